"""Weighted set packing: choose items of the greatest total weight, at most one from each clique."""

from dataclasses import dataclass
from math import gcd
from typing import NamedTuple

from mcwc_search.core.errors import CrashError
from mcwc_search.engines.solvers import cpsat
from mcwc_search.engines.solvers.constraints import Cardinality, Constraints


class Tally(NamedTuple):
    """A second way to count: `unit` times the weight is the sum of the met cliques' `values`."""

    values: list[int]
    unit: int


class PackingAnswer(NamedTuple):
    """`chosen` is empty if nothing was found. If `finished`, the solver sees nothing heavier."""

    chosen: list[int]
    finished: bool


@dataclass(frozen=True)
class SetPacking:
    """Items count from 0, and item i is the variable i + 1.

    >>> path = SetPacking([2, 3, 2], [[0, 1], [1, 2]])
    >>> path.maximise(least=1, seconds=60, workers=1, seed=0)
    PackingAnswer(chosen=[0, 2], finished=True)
    """

    weights: list[int]
    cliques: list[list[int]]
    tally: Tally | None = None

    def at_least(self, least: int) -> tuple[int, dict[str, Constraints]]:
        """The variables and constraints for this weight or more, by the smaller of two counts."""
        count = len(self.weights)
        if not self.tally or self._weight_cells(least) <= self._tally_cells(self.tally, least):
            unit = gcd(*self.weights) or 1
            units = _repeated(range(1, count + 1), self.weights, unit)
            size = Cardinality(units, -(-least // unit), len(units))
            return count, {"no clash": self._at_most_one(), "size": Constraints(counts=[size])}
        unmet = range(count + 1, count + 1 + len(self.cliques))
        once = [
            Cardinality([*(i + 1 for i in c), x], 1, 1)
            for c, x in zip(self.cliques, unmet, strict=True)
        ]
        unit = gcd(*self.tally.values)
        spare = Cardinality(
            _repeated(unmet, self.tally.values, unit), 0, _spare(self.tally, least) // unit
        )
        groups = {"no clash": Constraints(counts=once), "size": Constraints(counts=[spare])}
        return unmet.stop - 1, groups

    def counter_cells(self, least: int) -> int:
        """About how many variables the count in `at_least` takes in CNF."""
        cells = self._weight_cells(least)
        return min(cells, self._tally_cells(self.tally, least)) if self.tally else cells

    def maximise(self, least: int, seconds: float, workers: int, seed: int) -> PackingAnswer:
        """The heaviest choice of this weight or more that CP-SAT finds in the time."""
        from ortools.sat.python import cp_model

        model = cpsat.build(len(self.weights), {"no clash": self._at_most_one()})
        items = [model.get_bool_var_from_proto_index(i) for i in range(len(self.weights))]
        weight = cp_model.LinearExpr.weighted_sum(items, self.weights)
        model.add(weight >= least)
        model.maximize(weight)
        solver = cp_model.CpSolver()
        # The linear relaxation of the cliques is what closes the gap.
        solver.parameters.merge_text_format(
            f"linearization_level: 2 max_time_in_seconds: {seconds} num_workers: {workers} "
            f"random_seed: {seed % 2**31}"
        )
        status = solver.solve(model)
        if status == cp_model.MODEL_INVALID:
            raise CrashError(f"CP-SAT gave up with {solver.status_name(status)}")
        chosen = [i for i, value in enumerate(solver.response_proto.solution) if value]
        return PackingAnswer(chosen, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE))

    def completed(self, chosen: list[int]) -> list[int]:
        """With the heaviest items added for as long as one fits."""
        cliques_of: list[list[int]] = [[] for _ in self.weights]
        for number, clique in enumerate(self.cliques):
            for item in clique:
                cliques_of[item].append(number)
        others = sorted(set(range(len(self.weights))) - set(chosen), key=self.weights.__getitem__)
        taken, met = [], set[int]()
        for item in chosen + others[::-1]:
            if met.isdisjoint(cliques_of[item]):
                met.update(cliques_of[item])
                taken.append(item)
        return taken

    def _at_most_one(self) -> Constraints:
        cliques = dict.fromkeys(tuple(clique) for clique in self.cliques if len(clique) > 1)
        return Constraints(
            counts=[Cardinality([i + 1 for i in clique], 0, 1) for clique in cliques]
        )

    def _weight_cells(self, least: int) -> int:
        return sum(self.weights) * least // (gcd(*self.weights) or 1) ** 2

    @staticmethod
    def _tally_cells(tally: Tally, least: int) -> int:
        return sum(tally.values) * max(0, _spare(tally, least)) // gcd(*tally.values) ** 2


def _spare(tally: Tally, least: int) -> int:
    return sum(tally.values) - tally.unit * least


def _repeated(variables: range, weights: list[int], unit: int) -> list[int]:
    """Each variable once for each unit of its weight."""
    return [x for x, weight in zip(variables, weights, strict=True) for _ in range(weight // unit)]
