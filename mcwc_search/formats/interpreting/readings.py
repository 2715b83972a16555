"""One meaning given to the rows of a file, how well it fits, and the code that it makes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.interpreting.inference import infer_parameters
from mcwc_search.formats.request import Notation, Request
from mcwc_search.formats.rows import Ragged, Rows


@dataclass(frozen=True, eq=False)
class Reading:
    """`ones` has the 0-based positions of each word, which the file counts from `base`.

    Bits have `widths`. Positions that are counted `by_part` are -1 where they leave their part.
    """

    notation: Notation
    name: str
    rows: Rows
    claim: Parameters | None
    ones: Ragged
    length: int
    base: int = 0
    widths: Array | None = None
    by_part: bool = False
    cuts: list[int] | None = None

    def __str__(self) -> str:
        return f"{self.name} in {self.rows.form}"

    @cached_property
    def weight(self) -> int:
        """The claimed weight, or else the commonest."""
        return self.claim.weight if self.claim else most_common(self.ones.counts)

    @property
    def _is_whole(self) -> Array:
        whole: Array = self.ones.counts == self.weight
        return whole if self.widths is None else whole & (self.widths == self.length)

    @cached_property
    def words(self) -> Array:
        """The rows of the right weight and width, each with its positions sorted."""
        (entries, counts), whole = self.ones, self._is_whole
        if not whole.all():
            entries = entries[np.repeat(whole, counts)]
        words = entries.reshape(int(whole.sum()), self.weight)
        return words if self.widths is not None else np.sort(words)

    @cached_property
    def repeating(self) -> Array:
        """Which of the words name a position twice. Bits cannot."""
        return repeats(self.words) if self.widths is None else np.zeros(len(self.words), bool)

    def share_fitting(self, claim: Parameters) -> float:
        """The share of the rows that are words of the claimed lengths and weights."""
        return float(np.count_nonzero(self._fits(claim)) / max(1, len(self.ones.counts)))

    def _fits(self, claim: Parameters) -> Array:
        words = self.words
        starts, stops = np.repeat([(s.start, s.stop) for s in claim.spans], claim.weights, 0).T
        return ~(_any_in_row((words < starts) | (words >= stops)) | self.repeating)

    def fitting_words(self, claim: Parameters, request: Request) -> Code:
        """For a repair. Most rows must be words, or else the reading itself is in doubt."""
        if self.share_fitting(claim) < 0.5:
            return self.code()
        fits = self._fits(claim)
        kept = set(np.flatnonzero(self._is_whole)[fits].tolist())
        for index in range(len(self.ones.counts)):
            if index in kept:
                request.word_names.append(self.rows.name(index))
            else:
                request.notes.append(f"dropped {self.rows.name(index)}: it is no word of {claim}")
        return Code(claim, self.words[fits].astype(position_type(claim.length)))

    def code(self) -> Code:
        """Raise `InvalidError` for a row that is no word. Distances are left to the checker."""
        entries, counts = self.ones
        name, weight = self.rows.name, self.weight
        claim = self.claim
        if self.widths is not None:
            self._require_length(self.widths)
        for index in np.flatnonzero(counts != weight)[:1]:
            raise InvalidError(f"{name(index)} has weight {counts[index]}, not {weight}")
        if not weight and not claim:
            raise InputError(
                "the words are empty, so no parameters can be inferred: give --as SPEC"
            )
        written = entries.reshape(len(counts), weight)
        cuts = [] if claim else self._cuts(written)
        for place in np.flatnonzero((entries < 0) | (entries >= self.length))[:1]:
            index, column = divmod(int(place), weight)
            if self.by_part:
                raise InvalidError(f"entry {column + 1} of {name(index)} is outside its part")
            raise InvalidError(
                f"{name(index)} has position {written[index, column] + self.base}, outside "
                f"{self.base}..{self.length + self.base - 1}"
            )
        limits.require_within("the length", self.length, limits.LENGTH * limits.PARTS)
        words = self.words.astype(position_type(self.length))
        for index in np.flatnonzero(self.repeating)[:1]:
            raise InvalidError(f"{name(index)} names a position twice")
        return Code(claim or infer_parameters(words, self.length, cuts), words)

    def _require_length(self, widths: Array) -> None:
        wrong = np.flatnonzero(widths != self.length)
        if not len(wrong):
            return
        fault = f"{self.rows.name(wrong[0])} has {widths[wrong[0]]} bits, not {self.length}"
        words = self.ones.matrix()
        start_with_one = words is not None and words.size and not words[:, 0].any()
        if start_with_one and widths.min() < widths.max() and len(wrong) > 1:
            raise InputError(f"{fault}: leading zeros seem lost, so save the words as text")
        raise InvalidError(fault)

    def _cuts(self, written: Array) -> list[int]:
        """The first position of each later part, where the file marks its parts."""
        if self.cuts is not None or not self.rows.has_bars:
            return self.cuts or []
        if self.notation == "supports":
            bars = self._bars(lambda part: len(part.split()))
        else:
            bars = self._bars(lambda part: len(part.replace(" ", "")))
        if self.widths is not None:
            return bars
        bars = [bar for bar in bars if 0 < bar < written.shape[1]]
        cuts = [int(written[:, bar:].min()) for bar in bars]
        if any(written[:, :bar].max() >= cut for bar, cut in zip(bars, cuts, strict=True)):
            raise InputError(
                "positions do not rise across the bars: if each part counts afresh, give --as SPEC"
            )
        return cuts

    def _bars(self, measure: Callable[[str], int]) -> list[int]:
        """How far into a word each | stands, which must be the same in all."""
        places = (list(accumulate(map(measure, text.split("|")[:-1]))) for text in self.rows.texts)
        first = next(places)
        for index, bars in enumerate(places, 1):
            if bars != first:
                where = (
                    f"on line {self.rows.lines[index]}" if self.rows.lines else f"of word {index}"
                )
                raise InvalidError(f"the bars {where} do not stand as in the first word")
        return first


def repeats(words: Array) -> Array:
    """Which sorted words name a position twice."""
    return _any_in_row(words[:, 1:] == words[:, :-1])


def _any_in_row(faults: Array) -> Array:
    """As `any(axis=1)`, which is slow on many short rows."""
    found = np.zeros(len(faults), bool)
    found[np.flatnonzero(faults) // max(1, faults.shape[1])] = True
    return found


def most_common(counts: Array) -> int:
    """The commonest count, and the first row's if that is as common as any."""
    tally = np.bincount(counts)
    return int(counts[0] if tally[counts[0]] == tally.max() else tally.argmax())
