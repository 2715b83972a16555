"""One meaning given to the rows of a file, how well it fits, and the code that it makes."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.alphabets import Alphabet
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.interpreting.inference import infer_parameters
from mcwc_search.formats.request import Notation, Request
from mcwc_search.formats.rows import HALF, LONGEST_WORD, Ragged, Rows


@dataclass(frozen=True, eq=False)
class Reading:
    """Rows as positions of 1s. Some rows may be no words, and `code` then names the first."""

    notation: Notation
    name: str
    """What the verdict calls this reading, such as "supports from 1"."""
    rows: Rows
    claim: Parameters | None
    ones: Ragged
    """The positions of each row, counted from 0, in the order in which they are written."""
    length: int
    base: int = 0
    """The number that the file gives to the first position."""
    widths: Array | None = None
    """Only for strings of bits: how many each row has."""
    by_part: bool = False
    """Whether each part counts its positions afresh. One that leaves its part is then -1."""
    cuts: list[int] | None = None
    """The first position of each later part, if the notation itself implies them."""
    alphabet: Alphabet = ()
    """Only for symbols that have names: these in their order."""

    def __str__(self) -> str:
        return f"{self.name} in {self.rows.form}"

    @cached_property
    def weight(self) -> int:
        """The claimed weight, or else the commonest."""
        return self.claim.weight if self.claim else commonest_count(self.ones.counts)

    @property
    def _is_whole(self) -> Array:
        """Which rows have the right weight and, if they are bits, the right width."""
        has_weight: Array = self.ones.counts == self.weight
        return has_weight if self.widths is None else has_weight & (self.widths == self.length)

    @cached_property
    def _words(self) -> Array:
        """The whole rows, each with its positions sorted."""
        entries, counts = self.ones
        is_whole = self._is_whole
        if not is_whole.all():
            entries = entries[np.repeat(is_whole, counts)]
        words = entries.reshape(int(is_whole.sum()), self.weight)
        # The positions of bits are sorted already.
        return np.sort(words) if self.widths is None else words

    @cached_property
    def _repeats(self) -> Array:
        """Which of `_words` name a position twice. Bits cannot."""
        if self.widths is None:
            return repeats_a_position(self._words)
        return np.zeros(len(self._words), bool)

    def _fits(self, claim: Parameters) -> Array:
        """Which of `_words` have the claimed weight in each part."""
        # In a sorted word, each column must lie in one certain part.
        starts = np.repeat([span.start for span in claim.spans], claim.weights)
        stops = np.repeat([span.stop for span in claim.spans], claim.weights)
        leaves_a_part = _any_in_row((self._words < starts) | (self._words >= stops))
        return ~(leaves_a_part | self._repeats)

    def share_fitting(self, claim: Parameters) -> float:
        """The share of the rows that are words of the claimed lengths and weights."""
        return float(np.count_nonzero(self._fits(claim)) / max(1, len(self.ones.counts)))

    def fitting_words(self, claim: Parameters, request: Request) -> Code:
        """For a repair: the rows that are words. The request gets a note on each other row."""
        # If most rows are no words, the reading itself is in doubt, and `code` says what is wrong.
        if self.share_fitting(claim) < HALF:
            return self.code()
        fits = self._fits(claim)
        kept_rows = set(np.flatnonzero(self._is_whole)[fits].tolist())
        for index in range(len(self.ones.counts)):
            if index in kept_rows:
                request.word_names.append(self.rows.name(index))
            else:
                request.notes.append(f"dropped {self.rows.name(index)}: it is no word of {claim}")
        return Code(claim, self._words[fits].astype(position_type(claim.length)))

    def code(self) -> Code:
        """The code. A row that is no word raises `InvalidError`. Distances are not checked here."""
        if self.widths is not None:
            self._require_length(self.widths)
        self._require_weight()
        written = self.ones.entries.reshape(len(self.ones.counts), self.weight)
        cuts = [] if self.claim else self._cuts(written)
        self._require_positions_inside(written)
        limits.require_within("the length", self.length, LONGEST_WORD)
        if (index := _first_true(self._repeats)) is not None:
            raise InvalidError(f"{self.rows.name(index)} names a position twice")
        words = self._words.astype(position_type(self.length))
        return Code(self.claim or infer_parameters(words, self.length, cuts), words)

    def _require_length(self, widths: Array) -> None:
        wrong = np.flatnonzero(widths != self.length)
        if len(wrong) == 0:
            return
        fault = f"{self.rows.name(wrong[0])} has {widths[wrong[0]]} bits, not {self.length}"
        # A spreadsheet takes 0011 for a number. All words then start with 1, and differ in width.
        words = self.ones.matrix()
        all_start_with_one = words is not None and words.size > 0 and (words[:, 0] == 0).all()
        if all_start_with_one and widths.min() < widths.max() and len(wrong) > 1:
            raise InputError(f"{fault}: leading zeros seem lost, so save the words as text")
        raise InvalidError(fault)

    def _require_weight(self) -> None:
        weights = self.ones.counts
        if (index := _first_true(weights != self.weight)) is not None:
            raise InvalidError(
                f"{self.rows.name(index)} has weight {weights[index]}, not {self.weight}"
            )
        if self.weight == 0 and not self.claim:
            raise InputError(
                "the words are empty, so no parameters can be inferred: give --as SPEC"
            )

    def _require_positions_inside(self, written: Array) -> None:
        place = _first_true((written < 0) | (written >= self.length))
        if place is None:
            return
        index, column = divmod(place, self.weight)
        name = self.rows.name(index)
        if self.by_part:
            raise InvalidError(f"entry {column + 1} of {name} is outside its part")
        first, last = self.base, self.base + self.length - 1
        position = written[index, column] + self.base
        raise InvalidError(f"{name} has position {position}, outside {first}..{last}")

    def _cuts(self, written: Array) -> list[int]:
        """The first position of each later part, where the file marks its parts."""
        if self.cuts is not None:
            return self.cuts
        if not self.rows.has_bars:
            return []
        bars = self._bars()
        if self.widths is not None:
            return bars
        # Among positions, a part starts at the lowest one that stands behind its bar.
        inner_bars = [bar for bar in bars if 0 < bar < self.weight]
        cuts = [int(written[:, bar:].min()) for bar in inner_bars]
        if any(written[:, :bar].max() >= cut for bar, cut in zip(inner_bars, cuts, strict=True)):
            raise InputError(
                "positions do not rise across the bars: if each part counts afresh, give --as SPEC"
            )
        return cuts

    def _bars(self) -> list[int]:
        """How many entries stand before each | of a word. This must be the same in all words."""

        def entries_in(part: str) -> int:
            return len(part.split()) if self.notation == "supports" else len(part.replace(" ", ""))

        def bars_of(text: str) -> list[int]:
            *closed_parts, _ = text.split("|")
            return list(accumulate(map(entries_in, closed_parts)))

        lines, first = self.rows.lines, bars_of(self.rows.texts[0])
        for index, text in enumerate(self.rows.texts):
            if bars_of(text) != first:
                where = f"on line {lines[index]}" if lines else f"of word {index}"
                raise InvalidError(f"the bars {where} do not stand as in the first word")
        return first


def repeats_a_position(words: Array) -> Array:
    """Which of these sorted words name a position twice."""
    return _any_in_row(words[:, 1:] == words[:, :-1])


def _any_in_row(faults: Array) -> Array:
    """As `faults.any(axis=1)`, which is slow on many short rows."""
    row_count, width = faults.shape
    has_fault = np.zeros(row_count, bool)
    has_fault[np.flatnonzero(faults) // max(1, width)] = True
    return has_fault


def _first_true(flags: Array) -> int | None:
    """The place of the first true value, counted through all the rows."""
    return int(flags.argmax()) if flags.any() else None


def commonest_count(counts: Array) -> int:
    """The commonest of many small counts. In a tie, that of the first row wins."""
    tally = np.bincount(counts)
    return int(counts[0] if tally[counts[0]] == tally.max() else tally.argmax())
