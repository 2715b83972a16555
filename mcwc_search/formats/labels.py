"""What a codebook holds beside its words: names, headings, a user's own columns and comments."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from mcwc_search.core import files
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats import merlin
from mcwc_search.formats.headings import BIT_HEADING, bare_heading, distinct_headings

HEADER = -1
"""Where rows are counted from 0, this stands for the header."""
_NUMBERED_HEADING = re.compile(r"(.*?)(\d{1,9})")


class JsonValue(str):
    """A cell that was no string in the JSON, and is written back as what it was, or not at all."""


@dataclass(frozen=True)
class NameTable:
    """The names, and for each of them a row of further cells under `headings`."""

    names: Sequence[str]
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


def bit_headings(spec: Parameters) -> list[str]:
    """A part is a round, and a position in it a channel.

    >>> bit_headings(Parameters.parse("A(2,2,1)")), bit_headings(Parameters.parse("M(2,2,2,1)"))
    (['bit0', 'bit1'], ['r0c0', 'r0c1', 'r1c0', 'r1c1'])
    """
    if len(spec.lengths) == 1:
        return [f"bit{position}" for position in range(spec.length)]
    return [f"r{part}c{place}" for part, n in enumerate(spec.lengths) for place in range(n)]


@dataclass(frozen=True)
class Wording:
    """How a given table was written, so that a grown book can repeat it. Each key is a row."""

    records: Mapping[int, str] = field(default_factory=dict)
    """The row as it stood in the file."""
    lines_above: Mapping[int, Sequence[str]] = field(default_factory=dict)
    """The comments and titles directly above the row."""
    remarks: Mapping[int, str] = field(default_factory=dict)
    """The comment after the row's last cell."""

    @property
    def has_comments(self) -> bool:
        return bool(self.lines_above or self.remarks)


@dataclass(frozen=True)
class Labels:
    """`rows` has the first words' cells under `headings`, and the bits go in at `place`.

    `bits` heads each position, or else one column of bit strings. Empty, it stands for our own.
    """

    rows: Sequence[list[str]] = ()
    headings: list[str] = field(default_factory=lambda: ["name"])
    name_column: int = 0
    place: int = 1
    bits: Sequence[str] = ()
    wording: Wording = field(default_factory=Wording)
    replaced_columns: Sequence[str] = ()
    book_fields: Mapping[str, object] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return [files.with_plain_spaces(row[self.name_column]).strip() for row in self.rows]

    def adding(self, names: Sequence[str]) -> "Labels":
        return replace(self, rows=[*self.rows, *map(self._row, names)])

    def each_row(self) -> Iterator[list[str]]:
        """Without end, as words that have no name are numbered."""
        yield from self.rows
        yield from (self._row(f"word-{number}") for number in count(len(self.rows) + 1))

    def _row(self, name: str) -> list[str]:
        return [name if column == self.name_column else "" for column in range(len(self.headings))]

    def with_columns_of(self, table: NameTable) -> "Labels":
        """With the cells that a list of names has beside each name. No filled cell changes."""
        own = [bare_heading(heading) for heading in self.headings]
        like_bits = [heading for heading in table.headings if BIT_HEADING.fullmatch(heading)]
        taken = [own[self.name_column], *self.bits, *like_bits]
        wanted = distinct_headings(table.headings, taken)
        # The new columns stand together with the others, and before the bits if those do.
        new = [heading for heading in wanted if heading not in own]
        place = self.place + len(new) if self.place == len(own) and not self.bits else self.place
        columns = [[*own, *new].index(heading) for heading in wanted]
        cells_by_name = dict(zip(table.names, table.rows, strict=True))
        rows = [[*row, *[""] * len(new)] for row in self.rows]
        for name, row in zip(self.names, rows, strict=True):
            for column, cell in zip(columns, cells_by_name.get(name, ()), strict=False):
                row[column] = row[column] or cell
        return replace(self, rows=rows, headings=[*self.headings, *new], place=place)

    def lengthened(self, places: Sequence[int], spec: Parameters) -> "Labels":
        """For longer words, in which the old position i has become `places[i]`."""
        if len(places) == spec.length:
            return self
        if len(self.bits) > 1:
            return replace(self, bits=_longer_headings(self.bits, places, spec))
        above = self.wording.lines_above.get(HEADER, ())
        old_names = merlin.bit_names(above)
        if len(old_names) != len(places):
            return self
        above = merlin.with_bit_names(above, _longer_headings(old_names, places, spec))
        lines_above = {**self.wording.lines_above, HEADER: above}
        return replace(self, wording=replace(self.wording, lines_above=lines_above))


def _longer_headings(old: Sequence[str], places: Sequence[int], spec: Parameters) -> list[str]:
    """A heading for each position of `spec`. New ones go on with the series of the old, if any.

    >>> _longer_headings(["RS08", "RS09"], [0, 1], Parameters.parse("A(3,2,1)"))
    ['RS08', 'RS09', 'RS10']
    """
    held = dict(zip(places, old, strict=True))
    ours = bit_headings(spec)
    if all(ours[place] == heading.strip() for place, heading in held.items()):
        return [held.get(place, heading) for place, heading in enumerate(ours)]
    series = _continued_series(old)
    return [
        held[place] if place in held else next(series, f"new_{heading}")
        for place, heading in enumerate(ours)
    ]


def _continued_series(headings: Sequence[str]) -> Iterator[str]:
    """What comes after headings like b1, b2, b3. Nothing does, if they are no such series."""
    if not (first := _NUMBERED_HEADING.fullmatch(headings[0])):
        return iter(())
    stem, digits = first.groups()
    series = (f"{stem}{number:0{len(digits)}}" for number in count(int(digits)))
    return series if all(heading == next(series) for heading in headings) else iter(())
