"""The Boolean model of an SAS, or of any other square, for a SAT solver (as CNF) or for CP-SAT.

This is the *whole model*: every square with the given cyclic group is a solution of it. The small
models of `staged_sat_model.py` are quicker, but may miss a square.

Write [xy] for the orbit of the pair of positions {x, y}; with no group that is the pair itself.
An orbit is *usable* if a base word may have a pair in it, which rules out those in a hole, for
example. From each usable orbit of pairs of points we take one pair p = {a, b}. The variables are:

    used(p)         p lies in some cell
    in_row(p, i)    p lies in row i or in column i
    in_cell(p, c)   p lies in a cell of the orbit c
    missed(o)       no word uses o, an orbit of (point, row) pairs

The constraints are the conditions on an SAS in Section VI-A of the paper:

    pair-disjointness           condition 3: a pair lies in one cell or in none
    cell occupancy              conditions 1 and 2: cells (i,j) and (j,i) hold one pair at most
    row-plus-column partition   condition 4: a row and its column meet each point at most once,
                                and miss no more points than they must
    implied counts              the same count seen from the points, to help the solver

So the model chooses two rows for each pair, and not a pair for each cell. That solves far faster,
because nearly every pair must be used while many cells stay empty.

Variables are numbered from 1, and -x means "not x", as in DIMACS. `engines/solvers/cnf.py` turns
the counts into clauses, and `engines/solvers/cpsat.py` hands them to CP-SAT as they are.
models/squares.md states the model as mathematics.
"""

from collections import defaultdict
from collections.abc import Collection
from itertools import combinations
from math import comb

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.progress import Report
from mcwc_search.engines.exact import solve
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.pairs.table import UNUSABLE, Side
from mcwc_search.engines.solvers.constraints import Cardinality, Constraints
from mcwc_search.squares.search.pair_orbits import PairOrbits


def solve_whole(
    table: PairOrbits, options: SearchOptions, conflicts: int | None, _report: Report
) -> Array | None:
    """The base words of a square, or None if the solver finds that this action has no square.

    Raises `OutOfConflictsError` if the solver is still undecided after `conflicts` conflicts.
    """
    model = SquareModel(table)
    true_variables = solve(model.variables, model.groups, options, conflicts)
    return None if true_variables is None else model.base_words(true_variables)


def clause_estimate(table: PairOrbits) -> int:
    """About how many clauses the model has: one for each orbit of cells and each pair of points."""
    cell_orbits = comb(table.spec.rows, 2) // table.group.order
    return cell_orbits * comb(table.spec.points, 2)


def require_model_fits(table: PairOrbits) -> None:
    limits.require_within("clauses of the model", clause_estimate(table), limits.MODEL_CLAUSES)


class SquareModel:
    """The variables and the constraints for a square under one action of a group.

    Attributes:
        variables: The number of variables.
        blocks: The numbers that each of the four kinds of variable has, by its name.
        groups: The four kinds of constraint, by name. These are not groups of symmetries.
        pairs: One pair of points from each usable orbit.
        used: For each of the `pairs`, its variable used(p).
        in_row: For each of the `pairs`, a map from each row i that it may take to in_row(p, i).

    >>> from mcwc_search.core.compact.cyclic import CyclicGroup
    >>> from mcwc_search.core.square_spec import SquareSpec
    >>> model = SquareModel(PairOrbits(SquareSpec.sas(5, 5), CyclicGroup(10)))
    >>> {name: len(block) for name, block in model.blocks.items()}
    {'used': 10, 'in_row': 50, 'in_cell': 100, 'missed': 25}
    """

    def __init__(self, table: PairOrbits) -> None:
        self.table = table
        self.variables = 0
        self.blocks: dict[str, range] = {}
        positions = np.arange(table.group.length)
        # `_orbit[x][y]` is [xy]. Python reads single entries of a list faster than of an array.
        self._orbit: list[list[int]] = table.orbit(positions[:, None], positions).tolist()

        self.pairs = self._one_pair_from_each_orbit()
        self.used = self._new_variables("used", len(self.pairs))
        self.in_row = self._new_in_row_variables()
        pair_disjointness = self._pair_disjointness()
        cell_occupancy = self._cell_occupancy()
        self._missed = self._new_missed_variables()
        self.groups = {
            "pair-disjointness": pair_disjointness,
            "cell occupancy": cell_occupancy,
            "row-plus-column partition": self._row_plus_column_partition(),
            "implied counts": self._implied_counts(),
        }

    def base_words(self, true_variables: Collection[int]) -> Array:
        """The base words that a solution stands for."""
        words = []
        for pair, used, in_row in zip(self.pairs, self.used, self.in_row, strict=True):
            if used in true_variables:
                rows = [row for row, variable in in_row.items() if variable in true_variables]
                words.append([*pair, *rows])
        return np.array(words, np.int64).reshape(-1, 4)

    # The variables.

    def _new_variables(self, name: str, count: int) -> range:
        first = self.variables + 1
        self.variables += count
        self.blocks[name] = range(first, first + count)
        return self.blocks[name]

    def _one_pair_from_each_orbit(self) -> list[tuple[int, int]]:
        """Any orbit of words has exactly one word on one of these pairs, which is its base word."""
        point_pairs = combinations(range(self.table.spec.points), 2)
        pair_of_orbit = {self._orbit[a][b]: (a, b) for a, b in point_pairs}
        return [pair for orbit, pair in pair_of_orbit.items() if orbit != UNUSABLE]

    def _new_in_row_variables(self) -> list[dict[int, int]]:
        rows_of_pairs = [self._possible_rows(a, b) for a, b in self.pairs]
        numbers = iter(self._new_variables("in_row", sum(map(len, rows_of_pairs))))
        return [{row: next(numbers) for row in rows} for rows in rows_of_pairs]

    def _possible_rows(self, a: int, b: int) -> list[int]:
        """The rows i for which [ai] and [bi] are two different usable orbits."""
        with_a, with_b = self._orbit[a], self._orbit[b]
        rows = range(self.table.spec.points, self.table.group.length)
        return [
            i for i in rows if UNUSABLE not in (with_a[i], with_b[i]) and with_a[i] != with_b[i]
        ]

    def _new_missed_variables(self) -> dict[int, int]:
        """The variable missed(o) for each usable orbit o of (point, row) pairs."""
        orbits: set[int] = set()
        for row in self.table.rows.leaders:
            orbits.update(self._usable_orbits(row, self.table.points))
        return dict(zip(sorted(orbits), self._new_variables("missed", len(orbits)), strict=True))

    def _usable_orbits(self, position: int, side: Side) -> list[int]:
        """The usable orbits of the pairs that join this position to that side."""
        return sorted({self._orbit[position][other] for other in side.positions} - {UNUSABLE})

    # The constraints.

    def _pair_disjointness(self) -> Constraints:
        """A used pair lies in one cell, and so in exactly two rows. An unused pair lies in none."""
        constraints = Constraints()
        for used, in_row in zip(self.used, self.in_row, strict=True):
            row_variables = list(in_row.values())
            # A pair that lies in a row is used, and a used pair lies in some row.
            constraints.clauses += [[-in_this_row, used] for in_this_row in row_variables]
            constraints.clauses.append([-used, *row_variables])
            # A pair that lies in one row lies in a second, but not in a third.
            for index, in_this_row in enumerate(row_variables):
                in_other_rows = row_variables[:index] + row_variables[index + 1 :]
                constraints.clauses.append([-in_this_row, *in_other_rows])
            constraints.counts.append(Cardinality(row_variables, least=0, most=2))
        return constraints

    def _cell_occupancy(self) -> Constraints:
        """Each orbit of cells holds at most one pair of points, and an unusable one holds none.

        Cells (i,j) and (j,i) count as one cell {i,j}, which is what makes the square skew. The
        variables in_cell(p, c) are made here, for just the cells in which p can lie.
        """
        orbit = self._orbit
        clauses = []
        first_variable = self.variables + 1
        candidates_of_cell: dict[int, list[int]] = defaultdict(list)
        for (a, b), in_row in zip(self.pairs, self.in_row, strict=True):
            in_cell: dict[int, int] = {}
            for (i, in_row_i), (j, in_row_j) in combinations(in_row.items(), 2):
                cell = orbit[i][j]
                point_row_orbits = {orbit[a][i], orbit[a][j], orbit[b][i], orbit[b][j]}
                if cell == UNUSABLE or len(point_row_orbits) < 4:
                    # The word {a, b; i, j} is forbidden, or would clash with its own shifts.
                    clauses.append([-in_row_i, -in_row_j])
                    continue
                if cell not in in_cell:
                    self.variables += 1
                    in_cell[cell] = self.variables
                    candidates_of_cell[cell].append(in_cell[cell])
                # A pair that lies in rows i and j lies in the cell {i,j}.
                clauses.append([-in_row_i, -in_row_j, in_cell[cell]])
        self.blocks["in_cell"] = range(first_variable, self.variables + 1)
        counts = [
            Cardinality(candidates, least=0, most=1) for candidates in candidates_of_cell.values()
        ]
        return Constraints(clauses, counts)

    def _row_plus_column_partition(self) -> Constraints:
        """A row with its column meets each point once or misses it, and misses as few as it can."""
        # For each orbit of (point, row) pairs, the variables in_row(p, i) that would use it.
        meetings: dict[int, list[int]] = defaultdict(list)
        for pair, in_row in zip(self.pairs, self.in_row, strict=True):
            for row, variable in in_row.items():
                for point in pair:
                    meetings[self._orbit[point][row]].append(variable)
        counts = [
            Cardinality([*meetings[orbit], missed], least=1, most=1)
            for orbit, missed in self._missed.items()
        ]

        misses_of_rows = self._misses_by_position(self.table.rows, self.table.points)
        counts += self._bounds_on_misses(misses_of_rows)
        if self._spare_misses(misses_of_rows) != 0:
            # The rows' own bounds leave the total open, and the total sets the number of words.
            total = self._total_misses()
            counts.append(Cardinality(list(self._missed.values()), least=total, most=total))
        return Constraints(counts=counts)

    def _implied_counts(self) -> Constraints:
        """Bounds on how many rows each point misses. They follow from the other constraints."""
        misses_of_points = self._misses_by_position(self.table.points, self.table.rows)
        return Constraints(counts=self._bounds_on_misses(misses_of_points))

    # Counting the misses.

    def _misses_by_position(self, side: Side, other: Side) -> list[list[int]]:
        """For one position from each orbit of `side`, the variables missed(o) of its pairs."""
        return [
            [self._missed[orbit] for orbit in self._usable_orbits(position, other)]
            for position in side.leaders
        ]

    def _bounds_on_misses(self, misses_by_position: list[list[int]]) -> list[Cardinality]:
        """Words use a position's pair orbits two at a time, so an odd number forces one miss.

        Beyond that, a position can miss only as many as the whole square has to spare. An SAS has
        none to spare, so each of its rows misses exactly one point.
        """
        spare = self._spare_misses(misses_by_position)
        bounds = []
        for misses in misses_by_position:
            forced = len(misses) % 2
            bounds.append(Cardinality(misses, least=forced, most=forced + spare))
        return bounds

    def _spare_misses(self, misses_by_position: list[list[int]]) -> int:
        """How many orbits are missed in all, beyond those that parity forces."""
        forced = sum(len(misses) % 2 for misses in misses_by_position)
        return self._total_misses() - forced

    def _total_misses(self) -> int:
        """Each base word uses four orbits of (point, row) pairs, and all the others are missed."""
        return len(self._missed) - 4 * self.table.count
