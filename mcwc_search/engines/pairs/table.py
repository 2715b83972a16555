"""The table that gives each pair of positions its orbit under a cyclic group.

A position is either *fixed* by the group, or *moving*. The moving ones lie in cycles, and the
*phase* of one is its place in its cycle. The first position of an orbit is its *leader*.

Any pair can be shifted so that its first position is a leader. So the table needs only a row for
each leader, which lets it fit the processor's cache when the group is large. The row has an entry
for the leader's pair with each position. For each part of the code in turn, it lists:

    the moving positions: phase 0 of every cycle, then phase 1 of every cycle, and so on
    the moving positions once more
    the fixed positions

Thanks to the second copy, the pairs of any one position with all the moving positions of a part
are consecutive entries, whatever its phase. The tabu search depends on that for its speed.
"""

from dataclasses import dataclass

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.cyclic import CyclicGroup
from mcwc_search.core.parameters import Parameters

# What `PairTable.orbit` gives for a pair that no base word may have.
UNUSABLE = -1


@dataclass(frozen=True)
class Side:
    """One part of the code, as the table lays it out.

    Attributes:
        positions: Its moving positions, phase by phase, and then its fixed ones.
        cycles: The number of its cycles.
        moving: The number of its moving positions.
        column: The column of the table at which its entries begin.
    """

    positions: Array
    cycles: int
    moving: int
    column: int

    @property
    def fixed(self) -> int:
        """The number of its fixed positions."""
        return len(self.positions) - self.moving

    @property
    def leaders(self) -> Array:
        """The first position of each cycle, and then each fixed position."""
        return np.concatenate([self.positions[: self.cycles], self.positions[self.moving :]])


def table_entries(group: CyclicGroup) -> int:
    """The size that the table would have under this group."""
    moving = group.order * len(group.cycles)
    fixed = group.length - moving
    rows = len(group.cycles) + fixed
    columns = 2 * moving + fixed
    return rows * columns


class PairTable:
    """The pair orbits of a code under a group, and which of them the base words may use.

    Base words give a code of distance 2w - 2 if their pairs lie in usable orbits, no two in the
    same. An orbit is unusable if it has fewer pairs than the group has elements, if it lies in a
    hole, or if it has been withdrawn.

    Args:
        parameters: The parts of the code.
        group: The group. Each of its cycles must lie within one part.
        hole_of: The index of each position's hole, or a negative number if it is in none.

    Attributes:
        sides: The layout of each part.
        unusable: The table itself, row after row. An entry is true if its orbit is unusable.
        row_start: For each position, the index at which the row of its leader begins.
        column: For each position, the column of its leader.
        stride: For each position, the columns from one phase to the next, or 0 if it is fixed.
        phase: For each position, its phase.
    """

    def __init__(
        self, parameters: Parameters, group: CyclicGroup, hole_of: Array | None = None
    ) -> None:
        self.parameters = parameters
        self.group = group
        leader_of, _, self.phase = group.coordinates

        self.column = np.zeros(group.length, np.int64)
        self.stride = np.zeros(group.length, np.int64)
        self.sides: list[Side] = []
        self._width = 0
        for span in parameters.spans:
            self._add_columns(span)

        self.leaders = np.concatenate([side.leaders for side in self.sides])
        row_of_leader = np.zeros(group.length, np.int64)
        row_of_leader[self.leaders] = np.arange(len(self.leaders))
        self.row_start = self._width * row_of_leader[leader_of]
        self.unusable = self._unusable_from_the_start(hole_of).ravel()

    def _add_columns(self, span: range) -> None:
        """Lay out the part that has these positions, after the parts before it."""
        _, group_stride, _ = self.group.coordinates
        all_cycles = self.group.members
        cycle_starts = all_cycles[:, 0]
        cycles = all_cycles[(span.start <= cycle_starts) & (cycle_starts < span.stop)]
        fixed = span.start + np.flatnonzero(group_stride[span.start : span.stop] == 0)

        first_column = self._width
        first_fixed_column = first_column + 2 * cycles.size
        positions = np.append(cycles.T, fixed)
        self.sides.append(Side(positions, len(cycles), cycles.size, first_column))
        self.column[cycles] = first_column + np.arange(len(cycles))[:, None]
        self.stride[cycles] = len(cycles)
        self.column[fixed] = first_fixed_column + np.arange(len(fixed))
        self._width = first_fixed_column + len(fixed)

    def _unusable_from_the_start(self, hole_of: Array | None) -> Array:
        """For each row and column of the table, whether its pair is short or lies in a hole."""
        order = self.group.order
        columns = []
        for side in self.sides:
            columns += [side.positions[: side.moving], side.positions]
        leader, other = self.leaders[:, None], np.concatenate(columns)

        # Within the leader's own orbit, phase 0 is the leader itself. Phase order/2 gives a short
        # orbit, because half a turn maps that pair to itself.
        same_orbit = self.row_start[leader] == self.row_start[other]
        unusable: Array = same_orbit & (2 * self.phase[other] % order == 0)
        if order > 1:
            # A pair of fixed positions would lie in every shift of its word.
            unusable |= (self.stride[leader] == 0) & (self.stride[other] == 0)
        if hole_of is not None:
            unusable |= (hole_of[leader] >= 0) & (hole_of[leader] == hole_of[other])
        return unusable

    def orbit(self, x: Array, y: Array) -> Array:
        """A number that names the orbit of the pair {x, y}, or `UNUSABLE`. Arrays broadcast."""
        # Both the row of x and the row of y have an entry for the pair. The first is the name.
        entry = np.minimum(self.entry(x, y), self.entry(y, x))
        return np.where(self.unusable[entry], UNUSABLE, entry)

    def entry(self, x: Array, y: Array) -> Array:
        """The index at which the row of x's leader has the orbit of {x, y}."""
        # Shift the pair until x is its leader. If x is fixed, shift it until y is its leader.
        phase_difference = (self.phase[y] - self.phase[x]) % self.group.order
        phase_of_y = np.where(self.stride[x] > 0, phase_difference, 0)
        entry: Array = self.row_start[x] + self.column[y] + phase_of_y * self.stride[y]
        return entry

    def withdraw(self, x: Array, y: Array) -> None:
        """Make the orbits of the pairs {x, y} unusable."""
        for one, other in ((x, y), (y, x)):
            entry = self.entry(one, other)
            second_copy = entry + self.group.order * self.stride[other]
            self.unusable[entry] = True
            self.unusable[second_copy] = True

    def withdraw_words(self, words: Array) -> None:
        """Make the orbits of all the pairs in these words unusable."""
        first, second = np.triu_indices(words.shape[1], 1)
        self.withdraw(words[:, first], words[:, second])

    def degrees(self, side: Side, other: Side) -> Array:
        """For each of `side.leaders`, the number of usable orbits that join it to `other`."""
        table = self.unusable.reshape(len(self.leaders), self._width)
        # The leaders of a part have consecutive rows. `row_start` is an index into the flat table.
        first_leader = side.positions[0]
        first_entry = self.row_start[first_leader]
        first_row = first_entry // self._width
        rows = table[first_row : first_row + side.cycles + side.fixed]
        moving_rows, fixed_rows = rows[: side.cycles], rows[side.cycles :]

        first_fixed_column = other.column + 2 * other.moving
        moving_columns = slice(other.column, other.column + other.moving)
        leader_columns = slice(other.column, other.column + other.cycles)
        fixed_columns = slice(first_fixed_column, first_fixed_column + other.fixed)

        def usable(block: Array) -> Array:
            counts: Array = block.shape[1] - block.sum(axis=1)
            return counts

        # A moving position meets each position in an orbit of its own. A fixed position meets a
        # whole cycle in one orbit, so only the leaders of the cycles count.
        of_moving = usable(moving_rows[:, moving_columns]) + usable(moving_rows[:, fixed_columns])
        of_fixed = usable(fixed_rows[:, leader_columns]) + usable(fixed_rows[:, fixed_columns])
        return np.append(of_moving, of_fixed)

    def capacity(self) -> int:
        """An upper bound on the number of base words, by Johnson's argument.

        A word through a position pairs it with a known number of positions in each part. So the
        orbits of pairs that are still usable at a position limit the words through it. Adding those
        limits over a part counts each word once for each of its ones in that part.
        """
        all_parts = zip(self.sides, self.parameters.weights, strict=True)
        parts = [(side, weight) for side, weight in all_parts if weight > 0]
        bounds = []
        for side, weight in parts:
            limits_by_part = []
            for other_side, other_weight in parts:
                partners = other_weight - 1 if other_side is side else other_weight
                if partners > 0:
                    limits_by_part.append(self.degrees(side, other_side) // partners)
            words_through = np.min(limits_by_part, axis=0)
            bounds.append(int(words_through.sum()) // weight)
        return min(bounds)
