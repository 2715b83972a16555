"""Nested lists, as programs and papers print them."""

import re
from collections.abc import Iterator

from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing import structures, syntax
from mcwc_search.formats.parsing.text import refuse_abridged
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import Rows

_COUNTS_FROM_ONE = re.compile(r":=|Out\[\d+\]=|<[\d ,]*\|")


def read(lines: Lines, request: Request) -> Iterator[Rows]:
    refuse_abridged(lines)
    from_one = any(_COUNTS_FROM_ONE.search(text[:200]) for text in lines.texts[:5])
    blank = Rows("nested lists", [], base=1 if from_one else None)
    return structures.layouts(syntax.parse(lines.in_place()), blank, request)
