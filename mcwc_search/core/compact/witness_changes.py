"""The steps of a witness that change the words of one source.

They move positions, exchange 0 and 1, or select some of the words. A *run* is a range of
consecutive positions, given by its start and its count.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from mcwc_search.core.code import Array, chunks
from mcwc_search.core.compact.witness import CALL_WORK, Witness
from mcwc_search.core.errors import InputError, InvalidError

# The source's words are handled in batches of about this many positions.
_POSITIONS_PER_BATCH = 2**16
# The work to list one flipped position, which is done in plain Python.
_WORK_PER_FLIPPED_POSITION = 100


class Moved(Witness):
    """The source's words with their positions moved, which reorders, lengthens or punctures them.

    A run (start, count, target) moves the positions start, start + 1, ... to target, target + 1,
    and so on. A position that is in no run is deleted, and a new position that no run reaches is 0
    in every word. Every word must be left with `weight` ones.

    >>> from mcwc_search.core.compact.witness import Listed
    >>> Moved(Listed(4, np.array([[0, 1, 3]])), 9, 2, [(0, 1, 8), (2, 2, 0)]).develop().tolist()
    [[1, 8]]
    """

    def __init__(
        self, source: Witness, length: int, weight: int, runs: Sequence[Sequence[int]]
    ) -> None:
        super().__init__(length, weight, source.size, [source])
        self.source = source
        self.runs = sorted(map(tuple, runs))
        _require_disjoint([(start, count) for start, count, _ in runs], source.length)
        _require_disjoint([(target, count) for _, count, target in runs], length)

    def work(self) -> int:
        return super().work() + self.source.size * self.source.weight

    def make(self, made: Mapping[Witness, Array]) -> Array:
        # Each position is looked up in the last run that starts at or before it. An empty run in
        # front makes sure that there is one.
        starts, counts, targets = np.array([(0, 0, 0), *self.runs], np.int64).T
        words = self.blank()
        for first, chunk in chunks(made[self.source], _POSITIONS_PER_BATCH):
            run = np.searchsorted(starts, chunk, side="right") - 1
            place_in_run = chunk - starts[run]
            is_in_run = place_in_run < counts[run]
            moved = _kept(targets[run] + place_in_run, is_in_run, self.weight)
            words[first : first + len(chunk)] = moved
        return words


class Flipped(Witness):
    """The source's words with 0 and 1 exchanged in the runs (start, count).

    Every word must be left with `weight` ones.

    >>> from mcwc_search.core.compact.witness import Listed
    >>> Flipped(Listed(5, np.array([[0, 3]])), 3, [(2, 3)]).develop().tolist()
    [[0, 2, 4]]
    """

    def __init__(self, source: Witness, weight: int, runs: Sequence[Sequence[int]]) -> None:
        super().__init__(source.length, weight, source.size, [source])
        self.source = source
        self.runs = sorted(map(tuple, runs))
        _require_disjoint(runs, source.length)
        self._flip_count = sum(count for _, count in runs)
        # Each flipped position is a 1 either before the step or after it.
        if self._flip_count > source.weight + weight:
            raise InvalidError(
                f"flipping {self._flip_count} positions cannot leave weight {weight}"
            )

    def work(self) -> int:
        listing = self._flip_count * _WORK_PER_FLIPPED_POSITION
        reading = self.size * self.source.weight
        return super().work() + listing + reading

    def make(self, made: Mapping[Witness, Array]) -> Array:
        ranges = [range(start, start + count) for start, count in self.runs]
        flipped = np.array([position for run in ranges for position in run], np.int64)
        words = self.blank()
        batch_size = 1 + _POSITIONS_PER_BATCH // (1 + self.source.weight + self.weight)
        for first in range(0, self.size, batch_size):
            batch = slice(first, first + batch_size)
            words[batch] = self._flip(made[self.source][batch], flipped)
        return words

    def _flip(self, words: Array, flipped: Array) -> Array:
        """A new word has its old ones that are not flipped, and the flipped positions it lacked."""
        is_flipped = np.isin(words, flipped)
        # Entry [k, j] says whether word k has a 0 at the position flipped[j].
        was_zero = np.ones((len(words), len(flipped)), bool)
        word_numbers, _ = np.nonzero(is_flipped)
        was_zero[word_numbers, np.searchsorted(flipped, words[is_flipped])] = False
        candidates = np.hstack([words, np.broadcast_to(flipped, was_zero.shape)])
        is_one = np.hstack([~is_flipped, was_zero])
        return _kept(candidates, is_one, self.weight)


class Selected(Witness):
    """The source's first `size` words that have a 1 at exactly `ones` of the `positions`.

    This serves to shorten a code or to split a part. With no positions, every word qualifies, so
    the step only cuts the code to a size.

    >>> from mcwc_search.core.compact.witness import Listed
    >>> Selected(Listed(4, np.array([[0, 1], [0, 2], [1, 3]])), 1, [1], 0).develop().tolist()
    [[0, 2]]
    """

    def __init__(
        self, source: Witness, size: int, positions: Sequence[int] = (), ones: int = 0
    ) -> None:
        super().__init__(source.length, source.weight, size, [source])
        _require_disjoint([(position, 1) for position in positions], source.length)
        self.source = source
        self.positions = positions
        self.ones = ones

    def work(self) -> int:
        batches = 1 + self.source.size * self.weight // _POSITIONS_PER_BATCH
        reading = self.source.size * (self.weight + 1)
        return super().work() + reading + batches * (CALL_WORK + len(self.positions))

    def make(self, made: Mapping[Witness, Array]) -> Array:
        source_words = made[self.source]
        positions = np.array(self.positions, np.int64)
        qualifies = np.empty(len(source_words), bool)
        for first, chunk in chunks(source_words, _POSITIONS_PER_BATCH):
            ones = np.isin(chunk, positions).sum(axis=1)
            qualifies[first : first + len(chunk)] = ones == self.ones
        chosen = np.flatnonzero(qualifies)
        if len(chosen) < self.size:
            raise self.wrong_size(len(chosen))
        return source_words[chosen[: self.size]]


def _require_disjoint(runs: Sequence[Sequence[int]], length: int) -> None:
    """Refuse runs (start, count) that overlap, are empty, or reach outside the length."""
    first_free = 0
    for start, count in sorted(map(tuple, runs)):
        if start < first_free or count < 1 or start + count > length:
            raise InputError(f"a step's positions must be distinct and lie in 0..{length - 1}")
        first_free = start + count


def _kept(positions: Array, keep: Array, weight: int) -> Array:
    """Make a sorted support from each row of `positions`, of the entries that `keep` marks."""
    if (keep.sum(axis=1) != weight).any():
        raise InvalidError(f"a step leaves a word whose weight is not the stated {weight}")
    return np.sort(positions[keep].reshape(len(positions), weight))
