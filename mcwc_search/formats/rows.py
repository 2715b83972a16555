"""What every parser gives: a row of cells for each word, with no meaning attached yet.

The functions at the end are the small questions about cells that parsers and interpreters both ask.
"""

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
_SAMPLE_CHARACTERS = 200_000
_LEAST_SAMPLE_ROWS = 3

WHOLE = re.compile(r"[0-9]{1,15}")
"""A whole number that is short enough to be a position or a parameter."""
LONGEST_WORD = limits.LENGTH * limits.PARTS
HALF = 0.5
"""The share of the rows that must usually be words, for a reading to be believed."""

_NUMBERS = re.compile(r"[-+]?[\d |]+(?:\.\d*)?(?:[eE][-+]?\d+)?|0[xb][\da-fA-F]+", re.ASCII)
_SEPARATORS_TO_SPACES = str.maketrans(",;\"'\t\f", "      ")
# Whole cells like 2.0 and 2.0e+01, and like 2e+01. Without its sign, 2e01 could be hexadecimal.
_FLOAT = re.compile(r"(?<![^ |\n])\d{1,15}\.\d*(?:[eE][+-]?\d{1,2})?(?![^ |\n])", re.ASCII)
_EXPONENT = re.compile(r"(?<![^ |\n])\d{1,15}[eE]\+\d{1,2}(?![^ |\n])", re.ASCII)
_TRUTH_VALUE = re.compile(r"\b(?:(?P<true>true)|false)\b", re.IGNORECASE)
_GAP = re.compile(
    r"|[-\u2013\u2014?]+|#?n[/.]?a\.?|nan|none|null|tb[ad]|todo|missing|unknown", re.I
)


class Ragged(NamedTuple):
    """Rows of unequal length: their entries one after another, and how many each row has."""

    entries: Array
    counts: Array

    @classmethod
    def of(cls, matrix: Array) -> "Ragged":
        return cls(matrix.ravel(), np.full(len(matrix), matrix.shape[1]))

    def matrix(self) -> Array | None:
        """The rows as a matrix, or None if they are not equally long."""
        if (self.counts != self.counts[0]).any():
            return None
        return self.entries.reshape(len(self.counts), self.counts[0])

    def columns(self) -> Array:
        """The place of each entry within its row."""
        starts = np.cumsum(self.counts) - self.counts
        places: Array = np.arange(len(self.entries)) - np.repeat(starts, self.counts)
        return places

    def ones(self) -> "Ragged":
        """The places of the true entries within each row."""
        total = int(np.count_nonzero(self.entries))
        limits.require_within("positions in a file", total, limits.CODEBOOK_BITS)
        places = np.flatnonzero(self.entries)
        ends = np.cumsum(self.counts)
        ones_per_row = np.diff(places.searchsorted(ends), prepend=0)
        places -= np.repeat(ends - self.counts, ones_per_row)
        return Ragged(places, ones_per_row)


@dataclass(frozen=True, eq=False)
class Rows:
    """One way to divide a file into words.

    A file may give several of these, of which one is taken. So each carries its own notes and
    doubts, and the user hears only of those that go with the rows that are taken.
    """

    form: str
    """What the verdict calls the file's form, such as "a table"."""
    texts: Sequence[str]
    """The cells of each word, with spaces between them and `|` between parts."""
    lines: Sequence[int] = ()
    """The line of each row in the file, where that is known."""

    # What the form itself says, as Brouwer's $BASE=16 and $N=24 do, or as GAP does of its base.
    notation: Notation | None = None
    base: int | None = None
    length: int | None = None

    table: Table | None = None
    written: Sequence[str] = ()
    """The lines with their own separators, in which a wider gap may part two words."""
    unexplained: Mapping[str, list[str]] = field(default_factory=dict)
    """The first cells of each column that was left out for no sure reason, by its title."""
    enough: float = HALF
    """The share of these rows that must be words."""
    headless: bool = False
    """Whether no header was found, so that the first row may be one after all."""
    header_doubt: Doubt | None = None
    """The doubt to raise if the first row is 0,1,2,..., which may number the columns."""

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
        own_name = self._names[index] if index < len(self._names) else ""
        return f"{place} ({own_name[:40]})" if own_name else place

    @cached_property
    def _names(self) -> list[str]:
        if not self.table:
            return []
        column = name_column(self.table.headings)
        if column is None or column in self.table.word_columns:
            return []
        return [row[column].strip() if column < len(row) else "" for row in self.table.rows()]

    @cached_property
    def sample(self) -> list[list[str]]:
        """The cells of the first rows."""
        return [cells(text) for text in sample(self.texts)]

    @property
    def first_cell(self) -> str:
        """The first cell of the first row, or nothing if that row is empty."""
        return self.sample[0][0] if self.sample[0] else ""

    @cached_property
    def text(self) -> str:
        """All the rows, each with a line end. A million rows are converted quickest as one text."""
        return "\n".join(self.texts) + "\n"

    @cached_property
    def has_bars(self) -> bool:
        return "|" in self.text

    @cached_property
    def characters(self) -> Ragged:
        """The character codes of each row, without its spaces and bars."""
        packed = self.text.encode("ascii", "replace").translate(None, b" |")
        line_ends = np.flatnonzero(np.frombuffer(packed, np.uint8) == ord("\n"))
        widths = np.diff(line_ends, prepend=-1) - 1
        codes = np.frombuffer(packed.replace(b"\n", b""), np.uint8)
        return Ragged(codes, widths)

    @cached_property
    def bits(self) -> Ragged | None:
        """The bits of each row as truth values, or None if there is any other character."""
        if not are_bits(self.sample):
            return None
        codes, widths = self.characters
        if codes.min(initial=ord("0")) < ord("0") or codes.max(initial=0) > ord("1"):
            return None
        return Ragged(codes == ord("1"), widths)

    @cached_property
    def numbers(self) -> Ragged | None:
        """The cells as whole numbers, or None if one is no such number or is too large."""
        text = self.text.encode(errors="replace").replace(b"|", b" ")
        other_characters = text.translate(None, b"0123456789 \n")
        if other_characters:
            return None
        codes = np.frombuffer(text, np.uint8)
        is_digit = codes >= ord("0")
        # Among truth values, "greater" means that a digit is followed by something else.
        number_ends = np.flatnonzero(is_digit[:-1] > is_digit[1:])
        limits.require_within("positions in a file", len(number_ends), limits.FILE_POSITIONS)
        line_ends = np.flatnonzero(codes == ord("\n"))
        numbers_per_row = np.diff(number_ends.searchsorted(line_ends), prepend=0)
        # On Windows, NumPy refuses a text that is all spaces.
        entries = np.fromstring(text.strip(), np.int64, sep=" ")
        if entries.max(initial=0) > LONGEST_WORD:
            return None
        return Ragged(entries, numbers_per_row)


def cells(text: str) -> list[str]:
    """The cells of one of `Rows.texts`."""
    return text.replace("|", " ").split()


def sample(texts: Iterable[str]) -> list[str]:
    """The first texts, as many as a guess should look at."""
    taken: list[str] = []
    characters = 0
    for text in texts:
        taken.append(text)
        characters += len(text)
        is_long = characters > _SAMPLE_CHARACTERS and len(taken) >= _LEAST_SAMPLE_ROWS
        if is_long or len(taken) == SAMPLE_ROWS:
            break
    return taken


def tidy(texts: Sequence[str]) -> list[str]:
    """The texts with spaces for all separators, and plain digits for whole floats and truth values.

    >>> tidy(["1.0,2.0e+01,2.5", "True;FALSE"])
    ['1 20 2.5', '1 0']
    """
    if not texts:
        return []
    text = "\n".join(texts).translate(_SEPARATORS_TO_SPACES)
    # The two tests spare a large file of plain numbers the slow patterns.
    other_characters = text.encode(errors="replace").translate(None, b"0123456789 |\n")
    if other_characters:
        for number_form in (_FLOAT, _EXPONENT):
            text = number_form.sub(lambda number: _as_integer_if_whole(number[0]), text)
        if "e" in text or "E" in text:
            text = _TRUTH_VALUE.sub(lambda value: "1" if value["true"] else "0", text)
    return text.split("\n")


@lru_cache(maxsize=4096)
def _as_integer_if_whole(number: str) -> str:
    return str(int(float(number))) if float(number).is_integer() else number


def commonest(values: Iterable[int]) -> int:
    """The commonest value. Of several that are as common, the one that comes first."""
    [(value, _)] = Counter(values).most_common(1)
    return value


def is_number(cell: str) -> bool:
    """Whether a tidy cell is a number, or several."""
    return bool(_NUMBERS.fullmatch(cell))


def is_gap(cell: str) -> bool:
    """Whether the cell is blank, or says that its value is not known, as NA and TBD do."""
    return bool(_GAP.fullmatch(cell))


def is_bits(text: str) -> bool:
    """Whether the text has no character but 0 and 1."""
    return not text.strip("01")


def are_bits(rows: Iterable[Sequence[str]]) -> bool:
    return all(is_bits("".join(row)) for row in rows)


def by_value(number: str) -> tuple[int, str]:
    """A key that sorts written numbers by their value, however long or damaged they are."""
    return len(number), number


def rises(row: Sequence[str]) -> bool:
    """Whether the numbers rise, as positions mostly do."""
    return all(left < right for left, right in pairwise(map(by_value, row)))


def counts_up(row: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., and there are at least two."""

    def counts_from(start: int) -> bool:
        return all(cell == str(number) for number, cell in enumerate(row, start))

    return len(row) > 1 and (counts_from(0) or counts_from(1))
