"""The table from a pair of positions to its orbit under a cyclic group, or to "unusable".

It has a row for each orbit of positions, not for each position, so under a large group it fits the
cache. Within each part, a row lists the moving positions phase by phase and twice over, then the
fixed ones. The pairs of one position with a whole part are then two slices.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.cyclic import CyclicGroup
from mcwc_search.core.parameters import Parameters


@dataclass(frozen=True)
class Side:
    """One part. `positions` is in table order; `column` is where they begin."""

    positions: Array
    cycles: int
    moving: int
    column: int

    @property
    def leaders(self) -> Array:
        """One position of each orbit."""
        return np.concatenate([self.positions[: self.cycles], self.positions[self.moving :]])


def table_entries(group: CyclicGroup) -> int:
    moving = group.order * len(group.cycles)
    return (group.length - moving + len(group.cycles)) * (group.length + moving)


class PairTable:
    """Base words make a code of distance 2w - 2 if they use usable orbits, none of them twice.

    An orbit is unusable if it is short, if it was withdrawn, or if it lies in a hole. `hole_of`
    gives each position's hole, or -1.
    """

    def __init__(
        self, parameters: Parameters, group: CyclicGroup, hole_of: Array | None = None
    ) -> None:
        self.parameters, self.group = parameters, group
        leader, moves, self.phase = group.coordinates
        fixed, members = np.flatnonzero(moves == 0), group.members
        self.column, self.stride, self.row_start = np.zeros((3, group.length), np.int64)
        self.sides: list[Side] = []
        width = 0
        for span in parameters.spans:
            cycles = members[(span.start <= members[:, 0]) & (members[:, 0] < span.stop)]
            still = fixed[(span.start <= fixed) & (fixed < span.stop)]
            self.sides.append(Side(np.append(cycles.T, still), len(cycles), cycles.size, width))
            self.column[cycles] = width + np.arange(len(cycles))[:, None]
            self.stride[cycles] = len(cycles)
            self.column[still] = width + 2 * cycles.size + np.arange(len(still))
            width += 2 * cycles.size + len(still)
        self.leaders = np.concatenate([side.leaders for side in self.sides])
        self.row_start[self.leaders] = width * np.arange(len(self.leaders))
        self.row_start = self.row_start[leader]
        runs = [run for s in self.sides for run in (s.positions[: s.moving], s.positions)]
        self.unusable = self._unusable(self.leaders[:, None], np.concatenate(runs), hole_of).ravel()

    def _unusable(self, leader: Array, other: Array, hole_of: Array | None) -> Array:
        order = self.group.order
        alike = self.row_start[leader] == self.row_start[other]
        unusable: Array = alike & (2 * self.phase[other] % order == 0)
        if order > 1:
            unusable |= (self.stride[leader] == 0) & (self.stride[other] == 0)
        if hole_of is not None:
            unusable |= (hole_of[leader] >= 0) & (hole_of[leader] == hole_of[other])
        return unusable

    def withdraw(self, x: Array, y: Array) -> None:
        """Make the orbits of these pairs unusable."""
        for one, other in ((x, y), (y, x)):
            entry = self.entry(one, other)
            self.unusable[entry] = True
            self.unusable[entry + self.group.order * self.stride[other]] = True

    def withdraw_words(self, words: Array) -> None:
        """Make the orbits of all pairs in these words unusable."""
        first, second = np.array(list(combinations(range(words.shape[1]), 2))).T
        self.withdraw(words[:, first], words[:, second])

    def entry(self, x: Array, y: Array) -> Array:
        """Where the row of x records its pair with y."""
        turn = (self.phase[y] - self.phase[x]) % self.group.order * (self.stride[x] > 0)
        entry: Array = self.row_start[x] + self.column[y] + turn * self.stride[y]
        return entry

    def orbit(self, x: Array, y: Array) -> Array:
        """A number that names the orbit of the pair {x, y}, or -1 if it is unusable."""
        entry = np.minimum(self.entry(x, y), self.entry(y, x))
        return np.where(self.unusable[entry], -1, entry)

    def degrees(self, side: Side, other: Side) -> Array:
        """For each of `side.leaders`, how many usable orbits join it to the other side."""
        table = self.unusable.reshape(len(self.leaders), -1)[:, other.column :]
        first = self.row_start[side.positions[0]] * len(table) // len(self.unusable)
        size, fixed = len(other.positions), len(other.positions) - other.moving
        table = table[first : first + len(side.leaders)]
        moving = size - table[: side.cycles, other.moving : other.moving + size].sum(axis=1)
        still = other.cycles + fixed - table[side.cycles :, : other.cycles].sum(axis=1)
        still -= table[side.cycles :, 2 * other.moving : other.moving + size].sum(axis=1)
        return np.append(moving, still)
