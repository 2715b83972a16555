"""The steps of a witness that change the words of one source: they move, flip or select."""

from collections.abc import Mapping, Sequence

import numpy as np

from mcwc_search.core.code import Array, chunks
from mcwc_search.core.compact.witness import CALL_WORK, Witness
from mcwc_search.core.errors import InputError, InvalidError


class Moved(Witness):
    """A run (start, count, target) takes `count` positions from `start` on to `target` on.

    Positions in no run are deleted, and those that no run reaches are 0. Every word must be left
    with `weight` positions. This reorders, lengthens and punctures.

    >>> from mcwc_search.core.compact.witness import Listed
    >>> Moved(Listed(4, np.array([[0, 1, 3]])), 9, 2, [(0, 1, 8), (2, 2, 0)]).develop().tolist()
    [[1, 8]]
    """

    def __init__(
        self, source: Witness, length: int, weight: int, runs: Sequence[Sequence[int]]
    ) -> None:
        super().__init__(length, weight, source.size, [source])
        self.source, self.runs = source, sorted(map(tuple, runs))
        _require_disjoint([(start, count) for start, count, _ in runs], source.length)
        _require_disjoint([(target, count) for _, count, target in runs], length)

    def work(self) -> int:
        return super().work() + self.source.size * self.source.weight

    def make(self, made: Mapping[Witness, Array]) -> Array:
        # An empty run in front gives every position a last run that starts no later.
        starts, counts, targets = np.array([(0, 0, 0), *self.runs], np.int64).T
        words = self.blank()
        for first, chunk in chunks(made[self.source]):
            run = np.searchsorted(starts, chunk, side="right") - 1
            offsets = chunk - starts[run]
            moved = _kept(targets[run] + offsets, offsets < counts[run], self.weight)
            words[first : first + len(chunk)] = moved
        return words


class Flipped(Witness):
    """0 and 1 change places in the runs (start, count), which leaves words of this `weight`.

    >>> from mcwc_search.core.compact.witness import Listed
    >>> Flipped(Listed(5, np.array([[0, 3]])), 3, [(2, 3)]).develop().tolist()
    [[0, 2, 4]]
    """

    def __init__(self, source: Witness, weight: int, runs: Sequence[Sequence[int]]) -> None:
        super().__init__(source.length, weight, source.size, [source])
        self.source, self.runs = source, sorted(map(tuple, runs))
        _require_disjoint(runs, source.length)
        self.flipped = sum(count for _, count in runs)
        if self.flipped > source.weight + weight:
            raise InvalidError(f"flipping {self.flipped} positions cannot leave weight {weight}")

    def work(self) -> int:
        return super().work() + self.flipped * 100 + self.size * self.source.weight

    def make(self, made: Mapping[Witness, Array]) -> Array:
        flipped = np.array([p for start, n in self.runs for p in range(start, start + n)], np.int64)
        words, source = self.blank(), made[self.source]
        rows = 1 + 2**16 // (1 + self.source.weight + self.weight)
        for first in range(0, self.size, rows):
            chunk, block = source[first : first + rows], words[first : first + rows]
            inside = np.isin(chunk, flipped)
            was_zero = np.ones((len(chunk), len(flipped)), bool)
            was_zero[np.nonzero(inside)[0], np.searchsorted(flipped, chunk[inside])] = False
            positions = np.hstack([chunk, np.broadcast_to(flipped, was_zero.shape)])
            block[:] = _kept(positions, np.hstack([~inside, was_zero]), self.weight)
        return words


class Selected(Witness):
    """The first `size` words that have exactly `ones` of the `positions`.

    This shortens a code or splits a part. With no positions it only cuts the code to a size.

    >>> from mcwc_search.core.compact.witness import Listed
    >>> Selected(Listed(4, np.array([[0, 1], [0, 2], [1, 3]])), 1, [1], 0).develop().tolist()
    [[0, 2]]
    """

    def __init__(
        self, source: Witness, size: int, positions: Sequence[int] = (), ones: int = 0
    ) -> None:
        super().__init__(source.length, source.weight, size, [source])
        _require_disjoint([(position, 1) for position in positions], source.length)
        self.source, self.positions, self.ones = source, positions, ones

    def work(self) -> int:
        batches = 1 + self.source.size * self.weight // 2**16
        reading = self.source.size * (self.weight + 1)
        return super().work() + reading + batches * (CALL_WORK + len(self.positions))

    def make(self, made: Mapping[Witness, Array]) -> Array:
        source, positions = made[self.source], np.array(self.positions, np.int64)
        fits = np.empty(len(source), bool)
        for first, chunk in chunks(source):
            fits[first : first + len(chunk)] = np.isin(chunk, positions).sum(axis=1) == self.ones
        chosen = np.flatnonzero(fits)
        if len(chosen) < self.size:
            raise self.wrong_size(len(chosen))
        return source[chosen[: self.size]]


def _require_disjoint(runs: Sequence[Sequence[int]], length: int) -> None:
    free = 0
    for start, count in sorted(map(tuple, runs)):
        if start < free or count < 1 or start + count > length:
            raise InputError(f"a step's positions must be distinct and lie in 0..{length - 1}")
        free = start + count


def _kept(positions: Array, keep: Array, weight: int) -> Array:
    """The marked positions of each row, rising."""
    if (keep.sum(axis=1) != weight).any():
        raise InvalidError(f"a step leaves a word whose weight is not the stated {weight}")
    return np.sort(positions[keep].reshape(len(positions), weight))
