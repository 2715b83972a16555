"""How a book spells its q-ary words, so that further words can be spelt in the same way."""

import re
import string
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from mcwc_search.core.alphabets import (
    Alphabet,
    can_spell,
    is_q_ary,
    require_can_spell,
    require_q_ary,
)
from mcwc_search.core.code import Array
from mcwc_search.core.parameters import Parameters

_SEPARATOR = re.compile(r"[\s,;|]+")
# Numbers that are run together go on with letters after 9, as hexadecimal digits do.
_DIGITS = string.digits + string.ascii_uppercase


@dataclass(frozen=True)
class Spelling:
    """The symbols, and how they lie in the cells of a row.

    >>> spelling = Spelling(tuple("ACGT")).as_in(["i7", "i5"], ["AC", "GT"], symbol_count=4)
    >>> list(spelling.spell(np.array([[3, 7, 8, 13]]), Parameters.parse("M(4,4,2,1)")))
    [['TT', 'AC']]
    """

    names: Alphabet = ()
    """The alphabet. If it is empty, the symbols are numbers."""
    first_number: int = 0
    headings: Sequence[str] = ()
    """The headings of the given book's columns of symbols, if it had any."""
    cell_sizes: Sequence[int] = ()
    """How many symbols each of those columns has. By default, one cell has them all."""
    separator: str | None = None
    """What stood between two symbols in a cell of the given book."""

    def as_in(self, headings: Sequence[str], cells: Sequence[str], symbol_count: int) -> "Spelling":
        """The same symbols, laid out as in these cells, which hold one word."""
        cells = [cell.strip() for cell in cells]
        separated_sizes = [len(_SEPARATOR.split(cell)) for cell in cells]
        if sum(separated_sizes) == symbol_count:
            gap = _SEPARATOR.search(max(cells, key=len))
            sizes, separator = separated_sizes, gap[0] if gap else None
        elif sum(map(len, cells)) == symbol_count:
            sizes, separator = list(map(len, cells)), ""
        else:
            return self
        return replace(self, headings=headings, cell_sizes=sizes, separator=separator)

    def alphabet(self, spec: Parameters) -> Alphabet:
        """The names of the symbols, or else as many numbers as the longest part needs."""
        if self.names:
            return self.names
        numbers = range(self.first_number, self.first_number + max(spec.lengths))
        if self.separator == "" and numbers.stop <= len(_DIGITS):
            return tuple(_DIGITS[number] for number in numbers)
        return tuple(map(str, numbers))

    def suits(self, spec: Parameters) -> bool:
        return is_q_ary(spec) and can_spell(self.alphabet(spec), spec)

    def require_suits(self, spec: Parameters) -> None:
        require_q_ary(spec)
        require_can_spell(self.alphabet(spec), spec)

    def spell(self, words: Array, spec: Parameters) -> Iterator[list[str]]:
        """The cells of each word."""
        alphabet = self.alphabet(spec)
        separator = self._separator_for(alphabet)
        cell_edges = list(pairwise([0, *accumulate(self.cell_sizes or [spec.weight])]))
        part_starts = np.array([span.start for span in spec.spans])
        for places in (words - part_starts).tolist():
            symbols = [alphabet[place] for place in places]
            yield [separator.join(symbols[start:end]) for start, end in cell_edges]

    def _separator_for(self, alphabet: Alphabet) -> str:
        if any(len(symbol) > 1 for symbol in alphabet):
            return self.separator or " "
        if self.separator is not None:
            return self.separator
        # A spreadsheet would take digits that are run together for a number, and drop its zeros.
        return " " if all(map(str.isdigit, alphabet)) else ""
