"""A cyclic group on the positions of a code, and words that are given by base words under it.

The generator of the group moves each position to the next one in its cycle, and fixes the positions
that are in no cycle. To *shift* a word by k is to apply the generator k times. To *develop* a base
word is to list all its shifts.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, position_type
from mcwc_search.core.errors import InvalidError

# Base words are developed in batches that give about this many words, to keep the arrays small.
_WORDS_PER_BATCH = 2**14


class Cycle(NamedTuple):
    """The positions start, start + stride, and so on. There are as many as the group's order."""

    start: int
    stride: int = 1


class PartialOrbit(NamedTuple):
    """A word with only some of its shifts: by 0, step, 2 * step and so on, `shifts` in all."""

    word: tuple[int, ...]
    step: int
    shifts: int


@dataclass(frozen=True)
class CyclicGroup:
    """The cyclic group of this order, acting on `length` positions by the given cycles.

    The cycles may come from a file. They are checked when `members` is first used.

    >>> CyclicGroup(5, 2, (Cycle(0), Cycle(3))).shift(np.array([0, 2, 4]), 1).tolist()
    [1, 2, 3]
    """

    length: int
    order: int = 1
    cycles: tuple[Cycle, ...] = ()

    @cached_property
    def members(self) -> Array:
        """A table with a row for each cycle, which lists its positions in order."""
        limits.require_within("group order", self.order, limits.GROUP_ORDER)
        limits.require_within("the length under a group", self.length, limits.TABULATED_LENGTH)
        if self.order < 1 or self.order * len(self.cycles) > self.length:
            raise InvalidError(f"cycles of length {self.order} do not fit {self.length} positions")
        for start, stride in self.cycles:
            last = start + (self.order - 1) * stride
            if start < 0 or last >= self.length or not 0 < stride <= self.length:
                raise InvalidError("a cycle of the group leaves the positions of the code")
        starts, strides = np.array(self.cycles, np.int64).reshape(-1, 2).T
        members: Array = starts[:, None] + strides[:, None] * np.arange(self.order)
        cycles_through = np.bincount(members.ravel())
        if cycles_through.max(initial=0) > 1:
            raise InvalidError("two cycles of the group share a position")
        return members

    @cached_property
    def coordinates(self) -> tuple[Array, Array, Array]:
        """Three arrays, such that each position p is start[p] + stride[p] * phase[p].

        They give the start and the stride of the position's cycle, and its place in that cycle,
        which we call its *phase*. A fixed position is its own start, and has stride and phase 0.
        """
        members = self.members
        start = np.arange(self.length)
        stride = np.zeros(self.length, np.int64)
        phase = np.zeros(self.length, np.int64)
        if self.order > 1:
            first_members, second_members = members[:, 0], members[:, 1]
            start[members] = first_members[:, None]
            stride[members] = (second_members - first_members)[:, None]
            phase[members] = np.arange(self.order)
        return start, stride, phase

    def shift(self, positions: Array, by: Array | int) -> Array:
        """The images of the positions. `positions` and `by` are broadcast against each other."""
        start, stride, phase = self.coordinates
        new_phase = (phase[positions] + by) % self.order
        images: Array = start[positions] + stride[positions] * new_phase
        return images

    def __str__(self) -> str:
        return f"Z_{self.order}" if self.order > 1 else "no group"


@dataclass(frozen=True, eq=False)
class BaseWords:
    """A code that consists of every shift of each of `words`, and then of the partial orbits.

    Its `len` is the number of words in the whole code.
    """

    group: CyclicGroup
    words: Array
    partial: tuple[PartialOrbit, ...] = ()

    def __len__(self) -> int:
        return len(self.words) * self.group.order + sum(orbit.shifts for orbit in self.partial)

    def develop(self) -> Array:
        """All the words, orbit after orbit, each with its positions in increasing order."""
        group, size, weight = self.group, len(self), self.words.shape[1]
        limits.require_within("words after expansion", size, limits.DEVELOPED_WORDS)
        limits.require_within(
            "positions after expansion", size * weight, limits.DEVELOPED_POSITIONS
        )
        if group.order == 1 and not self.partial:
            return np.sort(self.words).astype(position_type(group.length))
        words = np.empty((size, weight), position_type(group.length))
        done = 0
        for base_words, shifts in self._batches():
            # The axes are the base word, the shift, and the position within the word.
            images = group.shift(base_words[:, None, :], shifts[:, None])
            count = len(base_words) * len(shifts)
            words[done : done + count] = np.sort(images.reshape(count, weight))
            done += count
        return words

    def _batches(self) -> Iterator[tuple[Array, Array]]:
        """Some base words at a time, together with the shifts that each of them is to get."""
        batch_size = max(1, _WORDS_PER_BATCH // self.group.order)
        all_shifts = np.arange(self.group.order)
        for first in range(0, len(self.words), batch_size):
            yield self.words[first : first + batch_size], all_shifts
        for orbit in self.partial:
            yield np.array([orbit.word], int), np.arange(orbit.shifts) * orbit.step
