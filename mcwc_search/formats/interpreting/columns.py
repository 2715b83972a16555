"""A table's columns: what the heading and the first cells say of each, and which ones are named."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from mcwc_search.formats.headings import INDEX, PART
from mcwc_search.formats.request import Table
from mcwc_search.formats.rows import WHOLE, Rows, commonest, is_number, tidy

# In a wider table, only so many columns at each end are looked at. The rest belong to the words.
_OUTER_COLUMNS = 100
# A design's point at infinity is a position, though not one that can be read.
_INFINITY = {"\u221e", "inf", "Inf", "infty", "\\infty", "infinity", "oo"}


def _is_entry(cell: str) -> bool:
    """Whether the cell could be a number in a word, as a fraction cannot."""
    return (is_number(cell) and "." not in cell) or cell in _INFINITY


@dataclass(frozen=True, eq=False)
class Column:
    """A column's first cells. It is `apart` if its heading is of no series like p1, p2, p3."""

    place: int
    heading: str | None
    apart: bool
    cells: list[str]
    height: int
    ragged: bool

    def __str__(self) -> str:
        return f"column {self.place + 1}" + (f" ({self.heading[:30]!r})" if self.heading else "")

    def is_headed(self, kind: re.Pattern[str]) -> bool:
        return self.apart and bool(kind.fullmatch((self.heading or "").lower()))

    def holds(self, form: str) -> bool:
        """Whether the cells have this form. One may be damaged, or one in ten."""
        filled = [cell for cell in self.cells if cell]
        strays = sum(not re.fullmatch(form, cell) for cell in filled)
        return strays < len(filled) and strays <= max(1, len(filled) / 10)

    @cached_property
    def width(self) -> int:
        return commonest([len(cell) for cell in self.cells if cell] or [0])

    @cached_property
    def is_distinct(self) -> bool:
        return "" not in self.cells and len(set(self.cells)) == len(self.cells)

    @cached_property
    def is_whole(self) -> bool:
        return all(map(WHOLE.fullmatch, self.cells))

    @cached_property
    def numbers_rows(self) -> bool:
        """Whether the cells are consecutive numbers in any order: from 0 or 1, if not `apart`."""
        if not (self.is_whole and self.is_distinct and self.height > 1):
            return False
        numbers = list(map(int, self.cells))
        start = min(numbers) if self.apart and self.height > 2 else min(1, *numbers)
        return max(numbers) - start < self.height

    @cached_property
    def is_label(self) -> bool:
        """Whether the cells are one name with a number each, like B1, B2, B3."""
        stem = self.cells[0].rstrip("0123456789")
        ends = replace(self, cells=[cell.removeprefix(stem) for cell in self.cells])
        could_be_word = re.fullmatch(r"[\da-fA-F]*|.* ", stem) or self.height < 3
        return not is_number(stem + "0") and (
            ends.numbers_rows or (ends.is_whole and not could_be_word)
        )

    @cached_property
    def is_text(self) -> bool:
        filled = [cell for cell in self.cells if cell]
        numbers = sum(_is_entry(cell) for cell in filled)
        if self.height < 2 and not all(re.fullmatch(r"[^\W\d][\w .,-]*", cell) for cell in filled):
            return False
        if self.apart:
            return 2 * numbers < len(filled)
        # With no heading to vouch for it, anything less than this could be damage to the words.
        if numbers or (self.heading is None and (self.ragged or self.height < 2)):
            return False
        return self.is_label or not self.holds(r"\d+ .*|.* \d+")

    @cached_property
    def is_list(self) -> bool:
        return self.holds(r"\d+(?:[ |]+\d+)+")

    @cached_property
    def is_bits(self) -> bool:
        """Whether each cell is a bit, or a string of bits that would be odd as a position."""
        if self.width == 1:
            return set(self.cells) <= {"0", "1"}
        padded = any(cell.startswith("0") for cell in self.cells)
        return self.holds("[01|]+") and (padded or self.width > 3)

    @property
    def is_word(self) -> bool:
        """Whether each cell could be a whole word: a list of positions, or a string of bits."""
        return self.is_list or (self.is_bits and self.width > 1)

    @property
    def is_part(self) -> bool:
        """Whether the heading is that of a position or a bit, as p1, x and row are."""
        return self.is_headed(PART) or (self.heading is not None and not self.apart)

    @property
    def is_varied(self) -> bool:
        return 2 * len(set(self.cells)) > len(self.cells)

    @cached_property
    def spellings(self) -> set[str]:
        """The ways in which each cell could be a word or a symbol that is spelt out."""
        if self.is_bits and self.width > 1:
            return {f"{self.width} bits"}
        forms = [f"[{alphabet}]{{{self.width}}}" for alphabet in ("0-9A-Z", "0-9a-z", ".A-Z")]
        forms += ["[0-9A-F]+", "[0-9a-f]+"] if self.width > 1 else []
        return set() if self.is_label else set(filter(self.holds, forms))

    @cached_property
    def names(self) -> set[str]:
        return {cell for cell in self.cells if cell[:1].isalpha()}

    def is_like(self, other: "Column") -> bool:
        """Whether two columns are spelt alike or share a name, under headings of one kind."""
        if other is self or self.apart != other.apart:
            return False
        return bool(self.names & other.names or self.spellings & other.spellings)

    @property
    def role(self) -> str:
        """What a note calls the column, if it is left out."""
        if self.is_text:
            return "names or remarks"
        return "the words' numbers" if self.numbers_rows else "no part of the words"


def columns_of(table: Table, rows: Rows) -> list[Column]:
    top = list(islice(table.rows(), len(rows.sample)))
    narrowest, widest = min(map(len, top), default=0), max(map(len, top), default=0)
    headings = dict(enumerate(table.headings))
    in_series = _in_series(table.headings)
    columns = []
    for place in sorted({*range(widest)[:_OUTER_COLUMNS], *range(widest)[-_OUTER_COLUMNS:]}):
        cells = tidy([row[place] if place < len(row) else "" for row in top])
        cells = [cell.strip() for cell in cells]
        heading = headings.get(place)
        apart = heading is not None and heading not in in_series
        columns.append(Column(place, heading, apart, cells, len(rows), place >= narrowest))
    # Words like "Good code" over numbers alone, with no series and no id first, are a title.
    over_numbers = all(column.apart and not column.is_text for column in columns)
    if table.may_be_title and over_numbers and not any(c.is_headed(INDEX) for c in columns[:1]):
        return [replace(column, heading=None, apart=False) for column in columns]
    return columns


def _in_series(headings: Sequence[str]) -> set[str]:
    """The headings that are of a series like p1, p2, p3 or x, y, z."""
    stems = [re.sub(r"\d+", "0", heading) for heading in headings]
    uses = Counter(stem for stem in stems if stem and not stem.lower().startswith("unnamed"))
    letters = {ord(heading) for heading in headings if len(heading) == 1 and heading.isalpha()}
    in_runs = {chr(letter) for letter in letters if {letter - 1, letter + 1} & letters}
    return in_runs | {name for name, stem in zip(headings, stems, strict=True) if uses[stem] > 1}
