"""What every parser gives: a row of cells for each word, with no meaning attached yet."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.formats.headings import name_column
from mcwc_search.formats.request import Doubt, Notation, PassedOver, Table

# Guesses about a file's layout look at this much of it. More is surer, and slower.
SAMPLE_ROWS = 500
SAMPLE_CHARACTERS = 200_000

WHOLE = re.compile(r"[0-9]{1,15}")
_NUMBERS = re.compile(r"[-+]?[\d |]+(?:\.\d*)?(?:[eE][-+]?\d+)?|0[xb][\da-fA-F]+", re.ASCII)
_SEPARATORS = str.maketrans(",;\"'\t\f", "      ")
_FLOAT = re.compile(r"(?<![^ |\n])\d{1,15}\.\d*(?:[eE][+-]?\d{1,2})?(?![^ |\n])", re.ASCII)
_EXPONENT = re.compile(r"(?<![^ |\n])\d{1,15}[eE]\+\d{1,2}(?![^ |\n])", re.ASCII)
_GAP = re.compile(
    r"|[-\u2013\u2014?]+|#?n[/.]?a\.?|nan|none|null|tb[ad]|todo|missing|unknown", re.I
)
_TRUTH = re.compile(r"\b(?:(true)|false)\b", re.IGNORECASE)


class Ragged(NamedTuple):
    """Rows of unequal length: their entries one after another, and how many each row has."""

    entries: Array
    counts: Array

    def columns(self) -> Array:
        """The place of each entry within its row."""
        starts = np.cumsum(self.counts) - self.counts
        places: Array = np.arange(len(self.entries)) - np.repeat(starts, self.counts)
        return places

    def ones(self) -> "Ragged":
        """The places of the true entries within each row."""
        total = int(np.count_nonzero(self.entries))
        limits.require_within("positions in a file", total, limits.CODEBOOK_BITS)
        places, ends = np.flatnonzero(self.entries), np.cumsum(self.counts)
        counts = np.diff(places.searchsorted(ends), prepend=0)
        places -= np.repeat(ends - self.counts, counts)
        return Ragged(places, counts)

    def matrix(self) -> Array | None:
        """The rows, if they are equally long."""
        if (self.counts != self.counts[0]).any():
            return None
        return self.entries.reshape(len(self.counts), self.counts[0])

    @classmethod
    def of(cls, matrix: Array) -> "Ragged":
        return cls(matrix.ravel(), np.full(len(matrix), matrix.shape[1]))


@dataclass(frozen=True, eq=False)
class Rows:
    """Each text holds one word's cells, with spaces between them and `|` between parts.

    `lines` has each row's line in the file, where that is known. `notation`, `base` and `length`
    are what the format itself says. If the rows are `headless`, the first may be a header after
    all, and `header_doubt` is for a first row 0,1,2,... Notes and doubts are told only if these
    rows are taken.
    """

    form: str
    texts: Sequence[str]
    lines: Sequence[int] = ()
    notation: Notation | None = None
    base: int | None = None
    length: int | None = None
    table: Table | None = None
    written: Sequence[str] = ()
    unexplained: Mapping[str, list[str]] = field(default_factory=dict)
    enough: float = 0.5
    headless: bool = False
    header_doubt: Doubt | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    passed_over: tuple[PassedOver, ...] = ()

    def __len__(self) -> int:
        return len(self.texts)

    def holding(self, rows: Iterable[Iterable[str]], **changes: Any) -> "Rows":
        """Rows of the same file, with these cells."""
        return replace(self, texts=tidy(list(map(" ".join, rows))), **changes)

    def noted(self, *notes: str) -> "Rows":
        return replace(self, notes=self.notes + notes)

    def doubted(self, doubt: Doubt | None) -> "Rows":
        return replace(self, doubts=(*self.doubts, doubt)) if doubt else self

    def name(self, index: int) -> str:
        """How a message speaks of a row: by its line, and by the name that its table gives it."""
        place = f"the word on line {self.lines[index]}" if self.lines else f"word {index}"
        return (
            f"{place} ({self._names[index][:40]})" if any(self._names[index : index + 1]) else place
        )

    @cached_property
    def _names(self) -> list[str]:
        table = self.table
        column = name_column(table.headings, ()) if table else None
        if not table or column is None or column in table.word_columns:
            return []
        return [row[column].strip() if column < len(row) else "" for row in table.rows()]

    @cached_property
    def sample(self) -> list[list[str]]:
        """The cells of the first rows."""
        return [cells(text) for text in sample(self.texts)]

    @cached_property
    def text(self) -> str:
        return "\n".join(self.texts) + "\n"

    @cached_property
    def has_bars(self) -> bool:
        return "|" in self.text

    @cached_property
    def characters(self) -> Ragged:
        """The character codes of each row, without its spaces and bars."""
        packed = self.text.encode("ascii", "replace").translate(None, b" |")
        ends = np.flatnonzero(np.frombuffer(packed, np.uint8) == ord("\n"))
        codes = np.frombuffer(packed.replace(b"\n", b""), np.uint8)
        return Ragged(codes, np.diff(ends, prepend=-1) - 1)

    @cached_property
    def bits(self) -> Ragged | None:
        """The bits of each row as truth values, unless there is any other character."""
        if not are_bits(self.sample):
            return None
        codes, widths = self.characters
        if codes.min(initial=ord("0")) < ord("0") or codes.max(initial=0) > ord("1"):
            return None
        return Ragged(codes == ord("1"), widths)

    @cached_property
    def numbers(self) -> Ragged | None:
        """The cells as whole numbers, unless one is no such number or is too long for any code."""
        text = self.text.encode(errors="replace").replace(b"|", b" ")
        if text.translate(None, b"0123456789 \n"):
            return None
        codes = np.frombuffer(text, np.uint8)
        digit = codes >= ord("0")
        ends = np.flatnonzero(digit[:-1] > digit[1:])
        limits.require_within("positions in a file", len(ends), limits.FILE_POSITIONS)
        counts = np.diff(ends.searchsorted(np.flatnonzero(codes == ord("\n"))), prepend=0)
        # On Windows, NumPy refuses a text that is all spaces.
        entries = np.fromstring(text.strip(), np.int64, sep=" ")
        if entries.max(initial=0) > limits.LENGTH * limits.PARTS:
            return None
        return Ragged(entries, counts)


def cells(text: str) -> list[str]:
    return text.replace("|", " ").split()


def sample(texts: Iterable[str]) -> list[str]:
    taken: list[str] = []
    size = 0
    for text in texts:
        taken.append(text)
        size += len(text)
        if len(taken) == SAMPLE_ROWS or (size > SAMPLE_CHARACTERS and len(taken) > 2):
            break
    return taken


def tidy(texts: Sequence[str]) -> list[str]:
    """Spaces for all separators, and plain digits for whole floats and truth values.

    >>> tidy(["1.0,2.0e+01,2.5", "True;FALSE"])
    ['1 20 2.5', '1 0']
    """
    text = "\n".join(texts).translate(_SEPARATORS)
    if text.encode(errors="replace").translate(None, b"0123456789 |\n"):
        for number in (_FLOAT, _EXPONENT):
            text = number.sub(lambda match: _whole(match[0]), text)
        if "e" in text or "E" in text:
            text = _TRUTH.sub(lambda match: "1" if match[1] else "0", text)
    return text.split("\n") if texts else []


@lru_cache(maxsize=4096)
def _whole(number: str) -> str:
    return str(int(float(number))) if float(number).is_integer() else number


def commonest(counts: Iterable[int]) -> int:
    return Counter(counts).most_common(1)[0][0]


def is_number(cell: str) -> bool:
    """Whether a tidy cell is a number, or several."""
    return bool(_NUMBERS.fullmatch(cell))


def is_gap(cell: str) -> bool:
    """Whether the cell is blank, or says that its value is not known."""
    return bool(_GAP.fullmatch(cell))


def are_bits(rows: Iterable[Sequence[str]]) -> bool:
    return not any("".join(row).strip("01") for row in rows)


def rises(row: Sequence[str]) -> bool:
    """Whether the numbers rise, as positions mostly do."""
    return all((len(a), a) < (len(b), b) for a, b in pairwise(row))


def counts_up(row: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return len(row) > 1 and any(
        all(cell == str(number) for number, cell in enumerate(row, start)) for start in (0, 1)
    )
