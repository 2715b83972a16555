"""A square in stages: a solver carries out a plan, one orbit of rows at a time.

Each stage is a small exact cover. It keeps all earlier choices, so its failure says nothing.
"""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.progress import Report
from mcwc_search.engines.exact import solve
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.solvers.constraints import Cardinality, Constraints, OutOfConflictsError
from mcwc_search.squares.search.orbit_matrix import FIRST, MOST_CYCLES, SECOND, OutlineMaker
from mcwc_search.squares.search.pair_orbits import PairOrbits

# Under a smaller group, a word has too few places for a stage to succeed.
_LEAST_ORDER = 5
# Points times the order, which is about the number of a stage's variables.
_LARGEST_STAGE = 50_000
# The plans of one call. With more, an action that has no square holds up the next for longer.
_PLANS = 8


def suits_stages(table: PairOrbits) -> bool:
    group = table.group
    return (
        group.order >= _LEAST_ORDER
        and len(group.cycles) <= MOST_CYCLES
        and table.spec.points * group.order <= _LARGEST_STAGE
    )


def solve_in_stages(
    table: PairOrbits, options: SearchOptions, conflicts: int, _: Report
) -> Array | None:
    """The base words, or None if none of a few plans works out. Each stage has this budget."""
    random = np.random.default_rng(options.seed % 2**64)
    planner = OutlineMaker(table, random)
    # A stage is shuffled already, and too short to gain from a second core.
    options = replace(options, seed=0, jobs=1)
    for _attempt in range(_PLANS):
        if (plan := planner.plan()) is not None:
            with suppress(OutOfConflictsError):
                if (words := _carry_out(table, plan, options, conflicts, random)) is not None:
                    return np.sort(words)
    return None


def _carry_out(
    table: PairOrbits,
    plan: Array,
    options: SearchOptions,
    conflicts: int,
    random: np.random.Generator,
) -> Array | None:
    """The fixed rows are right as planned, and the solver settles the others cycle by cycle."""
    _, moves, _ = table.group.coordinates
    words, settled = plan.copy(), moves[plan] == 0
    settled[:, :2] = True
    for row in table.group.members[:, 0]:
        here = (plan == row) & ~settled
        # A stage gives a word one row. So the first of two rows in one cycle has a stage before.
        early = np.zeros_like(here)
        early[:, 2] = here[:, 2] & here[:, 3]
        for slots in (early, here & ~early):
            if slots.any():
                stage = RowOrbitStage(table, words, settled, slots, random)
                true = solve(stage.variables, stage.groups, options, conflicts)
                if true is None:
                    return None
                words[slots] = stage.rows(true)
                settled |= slots
    return words


class RowOrbitStage:
    """An exact cover that fills some `slots` of the words with rows, all from one cycle.

    A variable puts a row in a slot. That takes the orbits of the row's pairs with the word's
    `settled` positions. No orbit may be taken twice.
    """

    def __init__(
        self,
        table: PairOrbits,
        words: Array,
        settled: Array,
        slots: Array,
        random: np.random.Generator,
    ) -> None:
        self._table = table
        cycle = table.group.shift(words[slots][:1], np.arange(table.group.order))
        both_settled = settled[:, FIRST] & settled[:, SECOND]
        self._taken = {-1, *table.orbit(words[:, FIRST], words[:, SECOND])[both_settled].tolist()}
        self._row_of: dict[int, int] = {}
        self._users: dict[int, list[int]] = defaultdict(list)
        filled = slots.any(axis=1)
        self._choices = [
            self._offer(word[known], random.permutation(cycle))
            for word, known in zip(words[filled], settled[filled], strict=True)
        ]
        self.variables = len(self._row_of)
        needed = self._needed_orbits(words[filled, :2], cycle[0])
        packing = [Cardinality(self._users.pop(orbit, []), 1, 1) for orbit in needed]
        packing += [Cardinality(users, 0, 1) for users in self._users.values()]
        self.groups = {
            "one row for each slot": Constraints(
                counts=[Cardinality(x, 1, 1) for x in self._choices]
            ),
            "no orbit twice": Constraints(counts=packing),
        }

    def rows(self, true: Collection[int]) -> list[int]:
        """Each slot's row in the solution with these true variables."""
        return [self._row_of[x] for choice in self._choices for x in choice if x in true]

    def _offer(self, positions: Array, rows: Array) -> list[int]:
        """A new variable for each of the rows whose pairs with these positions are free."""
        variables = []
        takes = self._table.orbit(rows[:, None], positions)
        for row, orbits in zip(rows.tolist(), takes.tolist(), strict=True):
            if self._taken.isdisjoint(orbits) and len(set(orbits)) == len(orbits):
                variable = len(self._row_of) + 1
                self._row_of[variable] = row
                variables.append(variable)
                for orbit in orbits:
                    self._users[orbit].append(variable)
        return variables

    def _needed_orbits(self, pairs: Array, row: Array) -> list[int]:
        """The free orbits from the row to each orbit of points of which the pairs spare none."""
        leader = self._table.group.coordinates[0]
        needed: list[int] = []
        for point, demand in zip(*np.unique(leader[pairs], return_counts=True), strict=True):
            orbits = self._table.orbit(row, np.flatnonzero(leader == point))
            free = set(orbits.tolist()) - self._taken
            if demand == len(free):
                needed += sorted(free)
        return needed
