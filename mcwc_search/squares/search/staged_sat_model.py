"""Finding a square with a series of small Boolean models, one for each cycle of rows.

An orbit matrix (see `orbit_matrix.py`) gives each base word its two points, and the orbits of its
two rows. What remains is to choose the rows within those orbits. Each *stage* does so for one cycle
of rows, as a small exact cover problem for a SAT solver or CP-SAT.

This is far quicker than the whole model of `sat_model.py`. But a stage keeps the matrix and all the
earlier choices, so its failure says nothing about the square. models/squares.md has the details.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.progress import Report
from mcwc_search.engines.exact import solve
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.pairs.table import UNUSABLE
from mcwc_search.engines.solvers.constraints import Cardinality, Constraints, OutOfConflictsError
from mcwc_search.squares.search.orbit_matrix import FIRST, MOST_CYCLES, SECOND, OrbitMatrixMaker
from mcwc_search.squares.search.pair_orbits import PairOrbits

# Under a smaller group, a word has too few rows to choose from for a stage to succeed.
_LEAST_ORDER = 5
_MOST_STAGE_VARIABLES = 50_000
# The matrices that one call tries. With more, an action that has no square delays the next action.
_MATRICES = 8


def suits_stages(table: PairOrbits) -> bool:
    """Whether the stages are worth trying under this action."""
    group = table.group
    stage_variables = table.spec.points * group.order  # This is only an estimate.
    return (
        group.order >= _LEAST_ORDER
        and len(group.cycles) <= MOST_CYCLES
        and stage_variables <= _MOST_STAGE_VARIABLES
    )


def solve_in_stages(
    table: PairOrbits, options: SearchOptions, conflicts: int, _report: Report
) -> Array | None:
    """The base words of a square, or None if none of a few orbit matrices can be completed.

    The solver gives up on a stage, and so on its matrix, after `conflicts` conflicts.
    """
    random = np.random.default_rng(options.seed % 2**64)
    maker = OrbitMatrixMaker(table, random)
    # A stage is shuffled as it is built, and is too short to gain from a second core.
    stage_options = replace(options, seed=0, jobs=1)
    for _ in range(_MATRICES):
        matrix = maker.draw()
        if matrix is None:
            continue
        try:
            words = _complete(table, matrix, stage_options, conflicts, random)
        except OutOfConflictsError:
            continue
        if words is not None:
            return np.sort(words)
    return None


def _complete(
    table: PairOrbits,
    matrix: Array,
    options: SearchOptions,
    conflicts: int,
    random: np.random.Generator,
) -> Array | None:
    """Base words that follow the orbit matrix, or None if a stage has no solution."""
    words = matrix.copy()
    # The points are settled from the start. So is a fixed row, which is alone in its orbit.
    _, stride, _ = table.group.coordinates
    is_fixed = stride == 0
    settled = is_fixed[matrix]
    settled[:, :2] = True

    for cycle in table.group.cycles:
        open_slots = (matrix == cycle.start) & ~settled
        # A stage gives a word only one row. So where a word has both of its rows in this cycle,
        # the first of them is chosen in an extra stage beforehand.
        first_of_two = np.zeros_like(open_slots)
        first_of_two[:, 2] = open_slots[:, 2] & open_slots[:, 3]
        for slots in (first_of_two, open_slots & ~first_of_two):
            if not slots.any():
                continue
            stage = RowOrbitStage(table, words, settled, slots, random)
            true_variables = solve(stage.variables, stage.groups, options, conflicts)
            if true_variables is None:
                return None
            words[slots] = stage.rows(true_variables)
            settled |= slots
    return words


class RowOrbitStage:
    """The model of one stage, which fills some slots of the base words with rows from one cycle.

    A *slot* is one of the four places of a word. Each variable puts one row in one slot. Doing so
    takes the orbits of the pairs that the row forms with the settled positions of that word, and no
    orbit may be taken twice.

    Args:
        table: The pair orbits.
        words: The base words so far. A slot that is not settled holds the leader of its cycle.
        settled: A mask of the slots whose positions are final.
        slots: A mask of the slots to fill, with at most one in each word.
        random: It shuffles the order of the variables.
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
        # All the slots to fill hold the leader of the same cycle, so any one of them gives it.
        leader = words[slots][:1]
        cycle = table.group.shift(leader, np.arange(table.group.order))

        pair_orbits = table.orbit(words[:, FIRST], words[:, SECOND])
        pair_is_settled = settled[:, FIRST] & settled[:, SECOND]
        self._unavailable = {UNUSABLE, *pair_orbits[pair_is_settled].tolist()}

        self._row_of_variable: dict[int, int] = {}
        self._takers_of_orbit: dict[int, list[int]] = defaultdict(list)
        in_stage = slots.any(axis=1)
        self._variables_of_slot = [
            self._new_variables(word[is_settled], random.permutation(cycle))
            for word, is_settled in zip(words[in_stage], settled[in_stage], strict=True)
        ]
        self.variables = len(self._row_of_variable)
        self.groups = {
            "one row for each slot": self._one_row_for_each_slot(),
            "no orbit twice": self._no_orbit_twice(words[in_stage, :2], cycle[0]),
        }

    def rows(self, true_variables: Collection[int]) -> list[int]:
        """The row that a solution puts in each slot."""
        return [
            self._row_of_variable[variable]
            for variables in self._variables_of_slot
            for variable in variables
            if variable in true_variables
        ]

    def _new_variables(self, settled_positions: Array, rows: Array) -> list[int]:
        """A variable for each row whose pairs with these positions lie in different free orbits."""
        variables = []
        orbits_of_rows = self._table.orbit(rows[:, None], settled_positions)
        for row, orbits in zip(rows.tolist(), orbits_of_rows.tolist(), strict=True):
            if self._unavailable.isdisjoint(orbits) and len(set(orbits)) == len(orbits):
                variable = len(self._row_of_variable) + 1
                self._row_of_variable[variable] = row
                variables.append(variable)
                for orbit in orbits:
                    self._takers_of_orbit[orbit].append(variable)
        return variables

    def _one_row_for_each_slot(self) -> Constraints:
        counts = [Cardinality(variables, least=1, most=1) for variables in self._variables_of_slot]
        return Constraints(counts=counts)

    def _no_orbit_twice(self, point_pairs: Array, row: Array) -> Constraints:
        """Each orbit is taken at most once, and exactly once where counting shows that it must."""
        takers = dict(self._takers_of_orbit)
        counts = []
        for orbit in self._needed_orbits(point_pairs, row):
            counts.append(Cardinality(takers.pop(orbit, []), least=1, most=1))
        counts += [Cardinality(variables, least=0, most=1) for variables in takers.values()]
        return Constraints(counts=counts)

    def _needed_orbits(self, point_pairs: Array, row: Array) -> list[int]:
        """The pair orbits that every solution of the stage takes.

        Each point of the stage's words takes one of the free pair orbits between the row's cycle
        and its own orbit of points. Where there are only just enough of those, all are needed.
        """
        leader_of, _, _ = self._table.group.coordinates
        point_leaders, demands = np.unique(leader_of[point_pairs], return_counts=True)
        needed: list[int] = []
        for point_leader, demand in zip(point_leaders, demands, strict=True):
            points = np.flatnonzero(leader_of == point_leader)
            free = set(self._table.orbit(row, points).tolist()) - self._unavailable
            if demand == len(free):
                needed += sorted(free)
        return needed
