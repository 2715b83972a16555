"""The whole model of a square under a group: every square with that group is a solution.

It gives each pair of points its two rows. Nearly every such pair must be used, so this solves
far faster than giving each cell its two points.
models/squares.md writes it out as mathematics. Variables are numbered from 1, and a negative
number denies one, as in DIMACS.
"""

from collections import defaultdict
from collections.abc import Collection
from itertools import combinations, product
from math import comb

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.progress import Report
from mcwc_search.engines.exact import solve
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.pairs.table import Side
from mcwc_search.engines.solvers.constraints import Cardinality, Constraints
from mcwc_search.squares.search.pair_orbits import PairOrbits


def clause_estimate(table: PairOrbits) -> int:
    return comb(table.spec.rows, 2) // table.group.order * comb(table.spec.points, 2)


def require_model_fits(table: PairOrbits) -> None:
    limits.require_within("clauses of the model", clause_estimate(table), limits.MODEL_CLAUSES)


def solve_whole(
    table: PairOrbits, options: SearchOptions, conflicts: int | None, _: Report
) -> Array | None:
    """The base words, or None if the solver finds that this action has none."""
    model = SquareModel(table)
    true = solve(model.variables, model.groups, options, conflicts)
    return None if true is None else model.base_words(true)


class SquareModel:
    """Named blocks of variables, and named groups of constraints on them."""

    def __init__(self, table: PairOrbits) -> None:
        self.table = table
        self.variables = 0
        self.blocks: dict[str, range] = {}
        everything = np.arange(table.group.length)
        self._orbit = table.orbit(everything[:, None], everything).tolist()
        orbit, rows = self._orbit, range(table.spec.points, table.group.length)
        one_an_orbit = {orbit[a][b]: (a, b) for a, b in combinations(range(table.spec.points), 2)}
        self.pairs = [pair for key, pair in one_an_orbit.items() if key >= 0]
        self.used = self._block("used", len(self.pairs))
        fitting = [[i for i in rows if 0 <= orbit[a][i] != orbit[b][i] >= 0] for a, b in self.pairs]
        numbers = iter(self._block("in_row", sum(map(len, fitting))))
        self.in_row = [{i: next(numbers) for i in choices} for choices in fitting]
        self.groups = {
            "pair-disjointness": self._pair_disjointness(),
            "cell occupancy": self._cell_occupancy(),
        }
        self.groups["row-plus-column partition"], self.groups["implied counts"] = self._partition()

    def base_words(self, true: Collection[int]) -> Array:
        """The words of a solution, given by its true variables."""
        words = [
            [*pair, *(i for i, variable in rows.items() if variable in true)]
            for pair, used, rows in zip(self.pairs, self.used, self.in_row, strict=True)
            if used in true
        ]
        return np.array(words, np.int64).reshape(-1, 4)

    def _block(self, name: str, count: int) -> range:
        self.variables += count
        self.blocks[name] = range(self.variables - count + 1, self.variables + 1)
        return self.blocks[name]

    def _pair_disjointness(self) -> Constraints:
        """A pair of points lies in one cell, so in two rows, if it is used, and in none if not."""
        group = Constraints()
        for used, rows in zip(self.used, self.in_row, strict=True):
            chosen = list(rows.values())
            group.clauses += [[-x, used] for x in chosen]
            group.clauses.append([-used, *chosen])
            group.clauses += [[-x, *chosen[:k], *chosen[k + 1 :]] for k, x in enumerate(chosen)]
            group.counts.append(Cardinality(chosen, 0, 2))
        return group

    def _cell_occupancy(self) -> Constraints:
        """Each orbit of cells holds at most one pair of points, and an unusable one holds none."""
        group, orbit, first = Constraints(), self._orbit, self.variables + 1
        holders: dict[int, list[int]] = defaultdict(list)
        for (a, b), rows in zip(self.pairs, self.in_row, strict=True):
            in_cell: dict[int, int] = {}
            for (i, x), (j, y) in combinations(rows.items(), 2):
                cell = orbit[i][j]
                if cell < 0 or len({orbit[a][i], orbit[a][j], orbit[b][i], orbit[b][j]}) < 4:
                    group.clauses.append([-x, -y])
                    continue
                if cell not in in_cell:
                    self.variables += 1
                    in_cell[cell] = self.variables
                    holders[cell].append(self.variables)
                group.clauses.append([-x, -y, in_cell[cell]])
        self.blocks["in_cell"] = range(first, self.variables + 1)
        group.counts = [Cardinality(pairs, 0, 1) for pairs in holders.values()]
        return group

    def _partition(self) -> tuple[Constraints, Constraints]:
        """A row and its column meet each point once or miss it, and miss as few as is due."""
        table, orbit = self.table, self._orbit
        meets: dict[int, list[int]] = defaultdict(list)
        for pair, rows in zip(self.pairs, self.in_row, strict=True):
            for (i, variable), a in product(rows.items(), pair):
                meets[orbit[a][i]].append(variable)
        keys = sorted(set().union(*self._orbits_at(table.rows, table.points)))
        missed = dict(zip(keys, self._block("missed", len(keys)), strict=True))
        partition = [Cardinality([*meets[key], missed[key]], 1, 1) for key in keys]
        partition += self._misses(table.rows, table.points, missed, total=True)
        implied = self._misses(table.points, table.rows, missed, total=False)
        return Constraints(counts=partition), Constraints(counts=implied)

    def _orbits_at(self, side: Side, other: Side) -> list[set[int]]:
        return [{self._orbit[x][y] for y in other.positions} - {-1} for x in side.leaders]

    def _misses(
        self, side: Side, other: Side, missed: dict[int, int], total: bool
    ) -> list[Cardinality]:
        """Words take a position's orbits two at a time, so an odd number leaves one missed."""
        misses = [[missed[key] for key in sorted(keys)] for keys in self._orbits_at(side, other)]
        due = len(missed) - 4 * self.table.count
        spare = due - sum(len(x) % 2 for x in misses)
        counts = [Cardinality(x, len(x) % 2, len(x) % 2 + spare) for x in misses]
        if spare and total:
            counts.append(Cardinality(list(missed.values()), due, due))
        return counts
