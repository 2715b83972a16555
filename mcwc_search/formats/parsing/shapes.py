"""Whether a line has the shape of a table's rows. Such a line is never a title or a comment."""

from collections.abc import Sequence
from typing import NamedTuple

from mcwc_search.formats.rows import commonest

_BITS = frozenset("01")
# Names use many characters. Words use few: bits, or the letters of DNA and a few more.
_LARGEST_ALPHABET = 6
# In fewer characters than this, a heading such as "tag" may be spelt like a word by chance.
_TELLING_WIDTH = 4
# Fewer bits than this may be a flag or two, and not a word.
_TELLING_BITS = 3


class _WordShape(NamedTuple):
    """How most cells of one column are spelt: their width, and their characters in lower case."""

    column: int
    width: int
    alphabet: frozenset[str]

    def strays(self, row: Sequence[str]) -> int:
        """How many characters of the row's cell are foreign, missing or surplus."""
        cell = row[self.column] if self.column < len(row) else ""
        # No word is capitalised, as the heading "Data" is.
        is_capitalised = cell.isalpha() and cell.istitle() and cell[1:].islower()
        if is_capitalised:
            return self.width
        foreign = sum(character not in self.alphabet for character in cell.lower())
        return foreign + abs(len(cell) - self.width)


class RowShape:
    """The columns in which the rows spell out words, as bits or as letters.

    >>> shape = RowShape([["S1", "AACCGG"], ["S2", "CGTATC"], ["S3", "GTACCA"]])
    >>> shape.fits(["name", "ttggaa"]), shape.fits(["name", "barcode"])
    (True, False)
    """

    def __init__(self, rows: Sequence[Sequence[str]]) -> None:
        # In a tie, the later rows count, since the first may be titles.
        width = commonest(map(len, reversed(rows))) if rows else 0
        columns = zip(*(row for row in rows if len(row) == width), strict=True)
        spellings = (_spelling(place, cells) for place, cells in enumerate(columns))
        self._spellings = [spelling for spelling in spellings if spelling]

    def fits(self, row: Sequence[str], slips: int = 0) -> bool:
        """Whether the row spells a word where the others do, but for `slips` wrong characters."""
        return self._has_word_in_one_cell(row, slips) or self._has_bits_in_cells(row, slips)

    def _has_word_in_one_cell(self, row: Sequence[str], slips: int) -> bool:
        return any(
            spelling.width >= _TELLING_WIDTH and spelling.strays(row) <= slips
            for spelling in self._spellings
        )

    def _has_bits_in_cells(self, row: Sequence[str], slips: int) -> bool:
        bit_columns = [spelling for spelling in self._spellings if spelling.alphabet == _BITS]
        bit_count = sum(spelling.width for spelling in bit_columns)
        wrong_cells = sum(spelling.strays(row) > 0 for spelling in bit_columns)
        # A slip may spoil a third of the cells at most, or any line would fit a single column.
        return bit_count >= _TELLING_BITS and wrong_cells <= min(slips, len(bit_columns) // 3)


def _spelling(column: int, cells: Sequence[str]) -> _WordShape | None:
    """None unless most cells are equally wide, and are made of few characters."""
    width = commonest(map(len, reversed(cells)))
    alike = [cell for cell in cells if len(cell) == width]
    if not width or 2 * len(alike) < len(cells):
        return None
    # The first of them may be a heading, and is left out if there are enough others.
    models = alike[1:] if len(alike) > 2 else alike
    alphabet = frozenset("".join(models).lower())
    if alphabet <= _BITS:
        return _WordShape(column, width, _BITS)
    has_few_letters = all(map(str.isalpha, alphabet)) and len(alphabet) <= _LARGEST_ALPHABET
    # A column that says "ctl" in each row holds no words.
    is_constant = len(set(alike)) == 1
    return _WordShape(column, width, alphabet) if has_few_letters and not is_constant else None
