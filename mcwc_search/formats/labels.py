"""What a codebook holds beside its words: their names, the headings, and a user's own columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from mcwc_search.core.parameters import Parameters
from mcwc_search.core.text import from_cell
from mcwc_search.formats.request import Request

BIT_HEADING = re.compile(r"bit\d+|r(\d+)c(\d+)", re.ASCII)
_NAMED = "(?:gene|sample|target|probe|transcript|protein|label)"
NAME_HEADING = re.compile(rf"{_NAMED}s?|(?:{_NAMED}[ _.-]?)?(?:name|symbol|id)s?", re.IGNORECASE)


def bit_headings(spec: Parameters) -> list[str]:
    """A part is a round, and a position in it a channel.

    >>> bit_headings(Parameters.parse("A(2,2,1)")), bit_headings(Parameters.parse("M(2,2,2,1)"))
    (['bit0', 'bit1'], ['r0c0', 'r0c1', 'r1c0', 'r1c1'])
    """
    if len(spec.lengths) == 1:
        return [f"bit{position}" for position in range(spec.length)]
    return [f"r{part}c{place}" for part, n in enumerate(spec.lengths) for place in range(n)]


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

    @classmethod
    def of(cls, request: Request, length: int) -> "Labels":
        """Those of a file just read. Words that are not bits give up their columns to a matrix."""
        table, as_bits = request.table, str(request.read_as).startswith("bits")
        if not table or not table.word_columns:
            return cls()
        cells, words = list(table.rows()), table.word_columns
        width = max(len(table.headings), *map(len, cells))
        given = [heading.strip() for heading in _padded(table.headings, width)]
        others = sorted(set(range(width)) - set(words))
        rows = [[row[i] for i in others] for row in (_padded(row, width) for row in cells)]
        headings = [given[i] if table.headings else f"column{i + 1}" for i in others]
        place = sum(column < words[0] for column in others)
        named = name_column(headings, rows[0])
        if named is None:
            rows = [[f"word-{number}", *row] for number, row in enumerate(rows, 1)]
            named, place, headings = 0, place + 1, ["name", *headings]
        elif not table.headings:
            headings[named] = "name"
        for row in rows:
            row[named] = from_cell(row[named].strip())
        keeps_bits = as_bits and table.headings and len(words) in (1, length)
        return cls(rows, headings, named, place, [given[i] for i in words] if keeps_bits else ())

    @property
    def names(self) -> list[str]:
        return [row[self.name_column] for row in self.rows]

    def adding(self, names: Sequence[str]) -> "Labels":
        return replace(self, rows=[*self.rows, *map(self._row, names)])

    def each_row(self) -> Iterator[list[str]]:
        """Without end, as words that have no name are numbered."""
        yield from self.rows
        yield from (self._row(f"word-{number}") for number in count(len(self.rows) + 1))

    def _row(self, name: str) -> list[str]:
        return [name if column == self.name_column else "" for column in range(len(self.headings))]


def _padded(row: Sequence[str], width: int) -> list[str]:
    return [*row, *[""] * (width - len(row))]


def name_column(headings: list[str], first_row: list[str]) -> int | None:
    """The column headed `name`, or else likewise, or else the first that holds letters."""
    columns = range(len(headings))
    likeliest = [
        *(i for i in columns if headings[i].lower() == "name"),
        *(
            i
            for i in columns
            if NAME_HEADING.fullmatch(headings[i]) and headings[i].lower() != "id"
        ),
        *(i for i, cell in enumerate(first_row) if any(map(str.isalpha, cell))),
    ]
    return likeliest[0] if likeliest else None
