"""What a codebook holds beside its words: names, headings, a user's own columns and comments."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from mcwc_search.core import files
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.text import from_cell
from mcwc_search.formats import delimited, merlin
from mcwc_search.formats.headings import bare_heading, distinct_headings, name_column
from mcwc_search.formats.name_lists import NameTable
from mcwc_search.formats.request import Request, Table
from mcwc_search.formats.user_files import UserFile

HEADER = -1
"""Where rows are counted from 0, this stands for the header."""
_NUMBERED_HEADING = re.compile(r"(.*?)(\d{1,9})")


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

    @classmethod
    def of(cls, file: UserFile, request: Request, length: int) -> "Labels":
        """Those of a file just read. Words that are not bits give up their columns to a matrix."""
        table = request.table
        if not table or not table.word_columns:
            return cls()
        wording = _wording(file, request, table)
        all_headings, all_rows = _own_cells(table, wording)
        word_columns = set(table.word_columns)
        others_by_row = [
            {column: cell for column, cell in enumerate(row) if column not in word_columns}
            for row in all_rows
        ]
        others = sorted(set(range(len(all_headings))).union(*others_by_row) - word_columns)
        rows = [[cells.get(column, "") for column in others] for cells in others_by_row]
        headings = [
            all_headings[column] if column < len(all_headings) else f"column{column + 1}"
            for column in others
        ]
        place = sum(column < table.word_columns[0] for column in others)
        named = name_column(headings, rows[0]) if table.name_column is None else table.name_column
        if named is None:
            rows = [[f"word-{number}", *row] for number, row in enumerate(rows, 1)]
            named, place, headings = 0, place + 1, ["name", *headings]
        elif not all_headings:
            headings[named] = "name"
        are_bits = str(request.read_as).startswith("bits") and len(word_columns) in (1, length)
        are_headed = max(word_columns) < len(all_headings)
        bits = [all_headings[column] for column in table.word_columns if are_bits and are_headed]
        return cls(rows, headings, named, place, bits, wording)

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
        taken = [own[self.name_column], *self.bits]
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
        preamble, rest = above[: merlin.PREAMBLE_LINES], above[merlin.PREAMBLE_LINES :]
        if merlin.opens_older_layout(preamble) and len(merlin.bit_names(preamble)) == len(places):
            names = _longer_headings(merlin.bit_names(preamble), places, spec)
            lines = {HEADER: [*merlin.with_bit_names(preamble, names), *rest]}
            lines_above = {**self.wording.lines_above, **lines}
            return replace(self, wording=replace(self.wording, lines_above=lines_above))
        return self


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


def _wording(file: UserFile, request: Request, table: Table) -> Wording:
    """Every line of a CSV is kept. Of any other table, the comments and titles are."""
    row_of_line = {line: row for row, line in enumerate(request.word_lines)}
    if table.header_line:
        row_of_line[table.header_line] = HEADER
    comments = {p.line: p.text for p in request.passed_over if p.role == "a comment" and p.line}
    remarks = {row_of_line[line]: text for line, text in comments.items() if line in row_of_line}
    if table.delimiter:
        lines = dict(delimited.records(file.exact_text, table.delimiter))
        records = {row: lines.pop(line) for line, row in row_of_line.items() if line in lines}
    else:
        titles = {p.line: f"# {p.text}" for p in request.passed_over if p.role == "a title"}
        lines = {
            line: text for line, text in (titles | comments).items() if line not in row_of_line
        }
        records = {}
    lines_above: dict[int, list[str]] = {}
    first_line = min(row_of_line, default=0)
    for line, text in sorted(lines.items()):
        if not delimited.SEPARATOR_LINE.fullmatch(text) and request.word_lines:
            row = HEADER if line < first_line else bisect_left(request.word_lines, line)
            lines_above.setdefault(row, []).append(text)
    return _with_remarks(Wording(records, lines_above), remarks, table)


def _with_remarks(wording: Wording, remarks: dict[int, str], table: Table) -> Wording:
    """What looks like a remark is a part of the last cell, if that holds a user's own text."""
    records, true_remarks = dict(wording.records), {}
    width = len(table.headings) or len(next(iter(table.rows())))
    for row, remark in remarks.items():
        record = records.get(row, "")
        cell_count = len(delimited.split(record, table.delimiter or ","))
        if record and cell_count <= width and cell_count - 1 not in table.word_columns:
            continue
        true_remarks[row] = remark if remark[0].isspace() else f" {remark}"
        if record:
            records[row] = files.with_plain_spaces(record).removesuffix(remark)
    return replace(wording, records=records, remarks=true_remarks)


def _own_cells(table: Table, wording: Wording) -> tuple[list[str], Iterator[Sequence[str]]]:
    """The headings and the rows, with each cell as the file has it, and not as it was read."""
    delimiter = table.delimiter
    if not delimiter:
        return [heading.strip() for heading in table.headings], iter(table.rows())

    def cells(row: int, as_read: Sequence[str]) -> list[str]:
        record = wording.records.get(row)
        written = delimited.split(record, delimiter) if record else as_read
        return [from_cell(cell) if "'" in cell else cell for cell in written]

    headings = cells(HEADER, table.headings)
    # R writes no heading for its row names.
    headings[:0] = [""] * (len(table.headings) - len(headings))
    return headings, (cells(row, as_read) for row, as_read in enumerate(table.rows()))
