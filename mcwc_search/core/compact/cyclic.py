"""A cyclic group on the positions, and words given by base words under it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, position_type
from mcwc_search.core.errors import InvalidError


class Cycle(NamedTuple):
    """The positions start, start + stride, ..., as many as the order of the group."""

    start: int
    stride: int = 1


class PartialOrbit(NamedTuple):
    """A word shifted by 0, step, 2 * step, ..., for `shifts` words in all."""

    word: tuple[int, ...]
    step: int
    shifts: int


@dataclass(frozen=True)
class CyclicGroup:
    """Z_order, which turns every cycle at once and fixes the other positions.

    >>> CyclicGroup(5, 2, (Cycle(0), Cycle(3))).shift(np.array([0, 2, 4]), 1).tolist()
    [1, 2, 3]
    """

    length: int
    order: int = 1
    cycles: tuple[Cycle, ...] = ()

    @cached_property
    def members(self) -> Array:
        """The positions of each cycle, a row a cycle."""
        limits.require_within("group order", self.order, limits.GROUP_ORDER)
        limits.require_within("the length under a group", self.length, limits.TABULATED_LENGTH)
        last = self.order - 1
        if last < 0 or self.order * len(self.cycles) > self.length:
            raise InvalidError(f"cycles of length {self.order} do not fit {self.length} positions")
        if any(not (a >= 0 and 0 < d <= self.length > a + last * d) for a, d in self.cycles):
            raise InvalidError("a cycle of the group leaves the positions of the code")
        starts, strides = np.array(self.cycles, np.int64).reshape(-1, 2).T
        members: Array = starts[:, None] + strides[:, None] * np.arange(self.order)
        if np.bincount(members.ravel()).max(initial=0) > 1:
            raise InvalidError("two cycles of the group share a position")
        return members

    @cached_property
    def coordinates(self) -> tuple[Array, Array, Array]:
        """Each position's first orbit member, its stride (0 if fixed) and its phase."""
        members = self.members
        first = np.arange(self.length)
        stride, phase = np.zeros((2, self.length), np.int64)
        first[members] = members[:, :1]
        stride[members] = members[:, 1:2] - members[:, :1] if self.order > 1 else 0
        phase[members] = np.arange(self.order)
        return first, stride, phase

    def shift(self, positions: Array, by: Array | int) -> Array:
        first, stride, phase = self.coordinates
        moved: Array = first[positions] + stride[positions] * ((phase[positions] + by) % self.order)
        return moved

    def __str__(self) -> str:
        return f"Z_{self.order}" if self.order > 1 else "no group"


@dataclass(frozen=True, eq=False)
class BaseWords:
    """Every shift of each of `words`, followed by the words of the partial orbits."""

    group: CyclicGroup
    words: Array
    partial: tuple[PartialOrbit, ...] = ()

    def __len__(self) -> int:
        return len(self.words) * self.group.order + sum(orbit.shifts for orbit in self.partial)

    def develop(self) -> Array:
        """All the words, orbit after orbit, as rising supports."""
        limits.require_within("words after expansion", len(self), limits.DEVELOPED_WORDS)
        group, weight = self.group, self.words.shape[1]
        positions = len(self) * weight
        limits.require_within("positions after expansion", positions, limits.DEVELOPED_POSITIONS)
        if group.order == 1 and not self.partial:
            return np.sort(self.words).astype(position_type(group.length))
        words = np.empty((len(self), weight), position_type(group.length))
        batch = max(1, 2**14 // group.order)
        turns = np.arange(group.order)
        runs = [(self.words[i : i + batch], turns) for i in range(0, len(self.words), batch)]
        runs += [(np.array([p.word], int), np.arange(p.shifts) * p.step) for p in self.partial]
        done = 0
        for base, shifts in runs:
            images = group.shift(base[:, None, :], shifts[:, None])
            count = len(base) * len(shifts)
            words[done : done + count] = np.sort(images.reshape(count, weight))
            done += count
        return words
