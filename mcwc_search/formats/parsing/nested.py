"""Nested lists, as programs and papers print them.

`syntax.py` makes a tree of the text, `wrappers.py` finds the list of words in the tree, and
`structures.py` turns that list into rows.
"""

import re
from collections.abc import Iterable

from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing import structures, syntax
from mcwc_search.formats.parsing.text import refuse_abridged
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import Rows

# These give away a language that counts from 1: GAP's and Magma's "code :=", Mathematica's
# "Out[2]=", and Magma's "Design<2, 7 |".
_COUNTS_FROM_ONE = re.compile(r":=|Out\[\d+\]=|<[\d ,]*\|")
# They stand near the start, and a whole code may follow on the same line.
_OPENING_LINES, _OPENING_CHARACTERS = 5, 200
# A group for Sage names its points in this way.
_COUNTS_FROM_ZERO = "domain=list(range("


def read(lines: Lines, request: Request) -> Iterable[Rows]:
    refuse_abridged(lines)
    openings = [text[:_OPENING_CHARACTERS] for text in lines.texts[:_OPENING_LINES]]
    counts_from_one = any(map(_COUNTS_FROM_ONE.search, openings))
    text = lines.in_place()
    base = 1 if counts_from_one else 0 if _COUNTS_FROM_ZERO in text else None
    return structures.possible_rows(
        syntax.parse(text), Rows("nested lists", [], base=base), request
    )
