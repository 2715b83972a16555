"""What the heading and the first cells of a table's column say about it.

`word_columns.py` weighs these signs against each other, to find the columns that hold the words.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from mcwc_search.formats.headings import INDEX, PART, column_title, series_pattern
from mcwc_search.formats.request import Table
from mcwc_search.formats.rows import WHOLE, Rows, commonest, is_number, tidy

# In a wider table, only so many columns at each end are looked at. The rest belong to the words.
_OUTER_COLUMNS = 100
# A design's point at infinity is a position, though not one that can be read.
_INFINITY = {"\u221e", "inf", "Inf", "infty", "\\infty", "infinity", "oo"}


@dataclass(frozen=True, eq=False)
class Column:
    """One column. Each column equals only itself, so `in` and `==` do not compare cells."""

    place: int
    heading: str | None
    """None if the table has no header."""
    stands_apart: bool
    """Whether it has a heading of its own, and not one of a series like p1, p2, p3."""
    cells: list[str]
    """The tidy cells of the first rows."""
    height: int
    """The number of rows in the whole table."""
    is_ragged: bool
    """Whether some rows end before it."""

    def __str__(self) -> str:
        return column_title(self.place, self.heading)

    # What the heading says.

    def is_headed(self, kind: re.Pattern[str]) -> bool:
        """Whether it has a heading of its own, of a kind that `headings.py` defines."""
        return self.stands_apart and bool(kind.fullmatch((self.heading or "").lower()))

    @property
    def is_in_series(self) -> bool:
        return self.heading is not None and not self.stands_apart

    @property
    def is_part(self) -> bool:
        """Whether the heading is that of one position or bit, as p1, x and row are."""
        return self.is_in_series or self.is_headed(PART)

    # What the cells say.

    def holds(self, form: str) -> bool:
        """Whether the filled cells have this form. One may be damaged, or one in ten."""
        filled = self._filled_cells
        strays = sum(not re.fullmatch(form, cell) for cell in filled)
        return strays < len(filled) and strays <= max(1, len(filled) / 10)

    @cached_property
    def _filled_cells(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def is_blank(self) -> bool:
        return not self._filled_cells

    @cached_property
    def width(self) -> int:
        """The usual number of characters in a cell."""
        return 0 if self.is_blank else commonest(map(len, self._filled_cells))

    @cached_property
    def is_distinct(self) -> bool:
        """Whether the cells tell all the rows apart."""
        return "" not in self.cells and len(set(self.cells)) == len(self.cells)

    @property
    def is_varied(self) -> bool:
        """Whether most cells differ, as words do and as the symbols of a small alphabet do not."""
        return 2 * len(set(self.cells)) > len(self.cells)

    @cached_property
    def is_whole(self) -> bool:
        """Whether each cell is one whole number."""
        return all(map(WHOLE.fullmatch, self.cells))

    @cached_property
    def numbers_rows(self) -> bool:
        """Whether the cells are consecutive numbers in any order, as the index of a table is."""
        if not (self.is_whole and self.is_distinct and self.height > 1):
            return False
        numbers = list(map(int, self.cells))
        # Under its own heading a numbering may start anywhere. Otherwise it starts at 0 or 1.
        may_start_anywhere = self.stands_apart and self.height > 2
        start = min(numbers) if may_start_anywhere else min(1, *numbers)
        return max(numbers) - start < self.height

    @cached_property
    def is_label(self) -> bool:
        """Whether the cells are one name with a number each, like B1, B2, B3 or Gene7, Gene41."""
        stem = self.cells[0].rstrip("0123456789")
        is_just_a_number = is_number(stem + "0")
        if is_just_a_number:
            return False
        endings = replace(self, cells=[cell.removeprefix(stem) for cell in self.cells])
        # A7, A3, A9 could be hexadecimal, and two rows may share a stem by chance. Such cells are
        # labels only if their numbers count the rows.
        could_be_words = bool(re.fullmatch(r"[\da-fA-F]*|.* ", stem)) or self.height < 3
        return endings.numbers_rows or (endings.is_whole and not could_be_words)

    @cached_property
    def is_text(self) -> bool:
        """Whether the cells are names, remarks or letters, and not numbers with some damage."""
        filled = self._filled_cells
        # A single row shows no pattern, so its cell must plainly be a name.
        if self.height < 2 and not all(re.fullmatch(r"[^\W\d][\w .,-]*", cell) for cell in filled):
            return False
        entries = sum(map(_is_entry, filled))
        if self.stands_apart:
            return 2 * entries < len(filled)
        # With no heading to vouch for the column, a single number makes it a part of the words.
        if entries:
            return False
        # With no header at all, a surplus cell in some row is rather damage than a remark.
        if self.heading is None and (self.is_ragged or self.height < 2):
            return False
        # Cells like "0 1 x" are damaged lists, unless they are labels like "block 1".
        return self.is_label or not self.holds(r"\d+ .*|.* \d+")

    @cached_property
    def is_list(self) -> bool:
        """Whether each cell has several numbers, like "0 1 3"."""
        return self.holds(r"\d+(?:[ |]+\d+)+")

    @cached_property
    def is_bits(self) -> bool:
        """Whether each cell is a bit, or a string of bits."""
        if self.width == 1:
            return set(self.cells) <= {"0", "1"}
        # 10 and 101 could be positions, but 01 and 1001 hardly are.
        has_leading_zero = any(cell.startswith("0") for cell in self.cells)
        return self.holds("[01|]+") and (has_leading_zero or self.width > 3)

    @property
    def is_bit_string(self) -> bool:
        return self.is_bits and self.width > 1

    @property
    def is_word(self) -> bool:
        """Whether each cell could be a whole word: a list of positions, or a string of bits."""
        return self.is_list or self.is_bit_string

    @cached_property
    def spellings(self) -> set[str]:
        """The ways in which each cell could be a word or a symbol that is spelt out.

        The strings only serve to be compared with those of another column.
        """
        if self.is_bit_string:
            return {f"{self.width} bits"}
        if self.is_label:
            return set()
        # These are digits and letters of one case, or letters with dots for the dark rounds.
        forms = [f"[{alphabet}]{{{self.width}}}" for alphabet in ("0-9A-Z", "0-9a-z", ".A-Z")]
        if self.width > 1:
            # Hexadecimal words may be written without their leading zeros.
            forms += ["[0-9A-F]+", "[0-9a-f]+"]
        return set(filter(self.holds, forms))

    @cached_property
    def _names(self) -> set[str]:
        return {cell for cell in self._filled_cells if cell[0].isalpha()}

    def is_like(self, other: "Column") -> bool:
        """Whether two columns are spelt alike or share a name, under headings of one kind."""
        if other is self or self.stands_apart != other.stands_apart:
            return False
        return bool(self._names & other._names or self.spellings & other.spellings)

    @property
    def role(self) -> str:
        """What a note calls the column, if it is left out."""
        if self.is_text:
            return "names or remarks"
        return "the words' numbers" if self.numbers_rows else "no part of the words"


def _is_entry(cell: str) -> bool:
    """Whether the cell could be a number in a word, as a fraction cannot."""
    return (is_number(cell) and "." not in cell) or cell in _INFINITY


def columns_of(table: Table, rows: Rows) -> list[Column]:
    """The columns of the table, which has a row for each of `rows`."""
    top = list(islice(table.rows(), len(rows.sample)))
    narrowest, widest = min(map(len, top), default=0), max(map(len, top), default=0)
    outer_places = sorted({*range(widest)[:_OUTER_COLUMNS], *range(widest)[-_OUTER_COLUMNS:]})
    in_series = _headings_in_series(table.headings)
    columns = []
    for place in outer_places:
        cells = tidy([row[place] if place < len(row) else "" for row in top])
        heading = table.headings[place] if place < len(table.headings) else None
        column = Column(
            place,
            heading,
            stands_apart=heading is not None and heading not in in_series,
            cells=[cell.strip() for cell in cells],
            height=len(rows),
            is_ragged=place >= narrowest,
        )
        columns.append(column)
    if table.may_be_title and _are_headed_by_a_title(columns):
        return [replace(column, heading=None, stands_apart=False) for column in columns]
    return columns


def _are_headed_by_a_title(columns: list[Column]) -> bool:
    """Words like "Good code" over numbers alone, with no series and no id first, are a title."""
    starts_with_index = bool(columns) and columns[0].is_headed(INDEX)
    return not starts_with_index and all(
        column.stands_apart and not column.is_text for column in columns
    )


def _headings_in_series(headings: Sequence[str]) -> set[str]:
    """The headings that are of a series like p1, p2, p3 or x, y, z."""
    # pandas calls each column that had no heading "Unnamed: 0" and so on, which is no series.
    named = [
        heading for heading in headings if heading and not heading.lower().startswith("unnamed")
    ]
    patterns = {heading: series_pattern(heading) for heading in named}
    uses = Counter(patterns[heading] for heading in named)
    numbered = {heading for heading in named if uses[patterns[heading]] > 1}

    codes = {ord(heading) for heading in headings if len(heading) == 1 and heading.isalpha()}
    lettered = {chr(code) for code in codes if code - 1 in codes or code + 1 in codes}
    return numbered | lettered
