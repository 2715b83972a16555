"""Weighted set packing: choose items of the greatest total weight, at most one from each clique.

A *clique* is a set of items of which any two clash. A choice *meets* a clique if it has one of its
items. In the search for a code, an item is an orbit of words, and its weight is their number.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import gcd
from typing import NamedTuple

from mcwc_search.core.errors import CrashError
from mcwc_search.engines.solvers import cpsat
from mcwc_search.engines.solvers.constraints import Cardinality, Constraints


class Tally(NamedTuple):
    """A second way to count the weight of a choice, which some packings have.

    Each clique has one of the `values`. For any choice, the values of the cliques that it meets add
    up to `unit` times its weight.
    """

    values: list[int]
    unit: int


class PackingAnswer(NamedTuple):
    """The `chosen` items, if any were found, and whether the solver `finished` its search.

    If it did, it claims that no choice is heavier. That claim has no proof.
    """

    chosen: list[int]
    finished: bool


@dataclass(frozen=True)
class SetPacking:
    """A set packing problem, with the `weights` of its items and its `cliques`.

    The items are numbered from 0. In a model, the variable i + 1 says that item i is chosen.

    >>> path = SetPacking([2, 3, 2], [[0, 1], [1, 2]])
    >>> path.maximise(least=1, seconds=60, workers=1, seed=0)
    PackingAnswer(chosen=[0, 2], finished=True)
    """

    weights: list[int]
    cliques: list[list[int]]
    tally: Tally | None = None

    def at_least(self, least: int) -> tuple[int, dict[str, Constraints]]:
        """A model of the choices of weight `least` or more: its variables and its constraints.

        It counts by the weights or by the tally, whichever makes the smaller CNF.
        """
        if self.tally and self._tally_cells(self.tally, least) < self._weight_cells(least):
            return self._model_by_tally(self.tally, least)
        return self._model_by_weights(least)

    def counter_cells(self, least: int) -> int:
        """About how many variables the count in `at_least` takes when it is encoded as CNF."""
        cells = self._weight_cells(least)
        return min(cells, self._tally_cells(self.tally, least)) if self.tally else cells

    def maximise(self, least: int, seconds: float, workers: int, seed: int) -> PackingAnswer:
        """The heaviest choice of weight `least` or more that CP-SAT finds in the given time."""
        from ortools.sat.python import cp_model

        model = cpsat.build(len(self.weights), {"no clash": self._at_most_one()})
        items = [model.get_bool_var_from_proto_index(i) for i in range(len(self.weights))]
        weight = cp_model.LinearExpr.weighted_sum(items, self.weights)
        model.add(weight >= least)
        model.maximize(weight)
        solver = cp_model.CpSolver()
        # Here, unlike in `cpsat.py`, the linear relaxation helps: it gives the upper bound.
        solver.parameters.merge_text_format(
            f"linearization_level: 2 max_time_in_seconds: {seconds} num_workers: {workers} "
            f"random_seed: {seed % 2**31}"
        )
        status = solver.solve(model)
        if status == cp_model.MODEL_INVALID:
            raise CrashError(f"CP-SAT gave up with {solver.status_name(status)}")
        chosen = [item for item, value in enumerate(solver.response_proto.solution) if value]
        return PackingAnswer(chosen, finished=status in (cp_model.OPTIMAL, cp_model.INFEASIBLE))

    def completed(self, chosen: list[int]) -> list[int]:
        """The choice with further items added, the heaviest first, for as long as any fits."""
        cliques_of_item: list[list[int]] = [[] for _ in self.weights]
        for number, clique in enumerate(self.cliques):
            for item in clique:
                cliques_of_item[item].append(number)
        others = set(range(len(self.weights))) - set(chosen)
        lightest_first = sorted(others, key=lambda item: self.weights[item])

        taken = []
        cliques_met: set[int] = set()
        for item in [*chosen, *reversed(lightest_first)]:
            if cliques_met.isdisjoint(cliques_of_item[item]):
                cliques_met.update(cliques_of_item[item])
                taken.append(item)
        return taken

    def _model_by_weights(self, least: int) -> tuple[int, dict[str, Constraints]]:
        """The weights of the chosen items must add up to `least` or more."""
        items = len(self.weights)
        divisor = gcd(*self.weights) or 1
        counted = _repeated(range(1, items + 1), self.weights, divisor)
        least_counted = (least + divisor - 1) // divisor
        size = Cardinality(counted, least=least_counted, most=len(counted))
        return items, {"no clash": self._at_most_one(), "size": Constraints(counts=[size])}

    def _model_by_tally(self, tally: Tally, least: int) -> tuple[int, dict[str, Constraints]]:
        """The values of the cliques that are not met must add up to no more than can be spared."""
        items = len(self.weights)
        variables = items + len(self.cliques)
        # Each clique gets a variable that says that it is not met.
        unmet_variables = range(items + 1, variables + 1)
        met_once_or_unmet = [
            Cardinality([*_variables_of(clique), unmet], least=1, most=1)
            for clique, unmet in zip(self.cliques, unmet_variables, strict=True)
        ]
        divisor = gcd(*tally.values)
        counted = _repeated(unmet_variables, tally.values, divisor)
        size = Cardinality(counted, least=0, most=_spare_value(tally, least) // divisor)
        return variables, {
            "no clash": Constraints(counts=met_once_or_unmet),
            "size": Constraints(counts=[size]),
        }

    def _at_most_one(self) -> Constraints:
        """At most one item of each clique. Repeated cliques and those of one item are left out."""
        cliques = dict.fromkeys(tuple(clique) for clique in self.cliques if len(clique) > 1)
        counts = [Cardinality(_variables_of(clique), least=0, most=1) for clique in cliques]
        return Constraints(counts=counts)

    # A count is encoded as a sequential counter, which has a variable, or *cell*, for each counted
    # literal and each number up to the bound. Both are first divided by the common divisor.

    def _weight_cells(self, least: int) -> int:
        divisor = gcd(*self.weights) or 1
        return sum(self.weights) * least // divisor**2

    @staticmethod
    def _tally_cells(tally: Tally, least: int) -> int:
        divisor = gcd(*tally.values)
        return sum(tally.values) * max(0, _spare_value(tally, least)) // divisor**2


def _variables_of(items: Iterable[int]) -> list[int]:
    return [item + 1 for item in items]


def _spare_value(tally: Tally, least: int) -> int:
    """The total value of the cliques that a choice of weight `least` does not meet."""
    return sum(tally.values) - tally.unit * least


def _repeated(variables: range, weights: list[int], divisor: int) -> list[int]:
    """Each variable weight/divisor times, so that a plain count adds up the weights."""
    repeated = []
    for variable, weight in zip(variables, weights, strict=True):
        repeated += [variable] * (weight // divisor)
    return repeated
