"""Whether a line has the shape of a table's rows. Such a line is never a title or a comment."""

from collections.abc import Sequence
from typing import NamedTuple

from mcwc_search.formats.rows import commonest

# Names use many characters. Words use few: bits, or the letters of DNA and a few more.
_LARGEST_ALPHABET = 6
# In fewer characters than this, a heading such as "tag" may be spelt like a word by chance.
_TELLING_WIDTH = 4


class _Spelling(NamedTuple):
    """How most cells of one column are spelt: their width, and their characters in lower case."""

    column: int
    width: int
    alphabet: frozenset[str]

    def strays(self, row: Sequence[str]) -> int:
        """How many characters of the row's cell are foreign, missing or surplus."""
        cell = row[self.column] if self.column < len(row) else ""
        if cell.istitle() and cell[1:].islower() and cell.isalpha():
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
        width = commonest(map(len, reversed(rows))) if rows else 0
        columns = zip(*(row for row in rows if len(row) == width), strict=True)
        spellings = (_spelling(place, cells) for place, cells in enumerate(columns))
        self._spellings = [spelling for spelling in spellings if spelling]

    def fits(self, row: Sequence[str], slips: int = 0) -> bool:
        """Whether the row spells a word where the others do, but for `slips` wrong characters."""
        for spelling in self._spellings:
            if spelling.width >= _TELLING_WIDTH and spelling.strays(row) <= slips:
                return True
        bits = [spelling for spelling in self._spellings if spelling.alphabet <= {"0", "1"}]
        bit_count = sum(spelling.width for spelling in bits)
        wrong_cells = sum(not _is_bits(row, spelling) for spelling in bits)
        return bit_count > 2 and wrong_cells <= min(slips, len(bits) // 3)


def _is_bits(row: Sequence[str], spelling: _Spelling) -> bool:
    return spelling._replace(alphabet=frozenset("01")).strays(row) == 0


def _spelling(column: int, cells: Sequence[str]) -> _Spelling | None:
    """None unless most cells are equally wide, and are made of few characters."""
    width = commonest(map(len, reversed(cells)))
    alike = [cell for cell in cells if len(cell) == width]
    # The first of them may be a heading.
    alphabet = frozenset("".join(alike[len(alike) > 2 :]).lower())
    is_bits = alphabet <= {"0", "1"}
    is_letters = all(map(str.isalpha, alphabet)) and len(alphabet) <= _LARGEST_ALPHABET
    if not width or 2 * len(alike) < len(cells) or not (is_bits or is_letters):
        return None
    if is_letters and len(set(alike)) < 2:
        return None
    return _Spelling(column, width, frozenset("01") if is_bits else alphabet)
