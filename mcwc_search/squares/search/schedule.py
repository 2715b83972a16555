"""The search for a square: which engine runs under which group, and for how long."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from math import inf
from typing import Literal, NamedTuple

from mcwc_search.checks.absence import encoding_cost
from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.code import Array
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines import exact
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.pairs.tabu import tabu_search
from mcwc_search.engines.solvers.cnf import counts_conflicts
from mcwc_search.engines.solvers.constraints import OutOfConflictsError
from mcwc_search.engines.workers.processes import Worker, shared_worker
from mcwc_search.squares.search import cyclic_symmetry
from mcwc_search.squares.search.pair_orbits import PairOrbits
from mcwc_search.squares.search.sat_model import clause_estimate, require_model_fits, solve_whole
from mcwc_search.squares.search.staged_sat_model import solve_in_stages, suits_stages

# Each round gives every action this many times the effort of the round before.
_GROWTH = 3
# The first round's budgets. Larger ones linger on a plan or an action that has no square.
_STAGE_CONFLICTS = 2_000
_WHOLE_CONFLICTS = 20_000
_UNCOUNTED_SECONDS = 6
# A larger whole model waits for a later round, as long as something cheaper may yet succeed.
_WHOLE_CLAUSES = 200_000
# Beside tabu search, a model gets a turn only if there is time to get through it at this rate.
_CLAUSES_A_SECOND = 20_000
# An order, and the number of an action among those of that order.
_ActionKey = tuple[int, int]


@dataclass(frozen=True)
class SquareOutcome:
    """`base` is unchecked so far. `detail` says why there is none."""

    status: Literal["found", "infeasible", "unknown"]
    detail: str = ""
    base: BaseWords | None = None
    engine: str = ""
    seed: int = 0


class _Turn(NamedTuple):
    """One call of a solver: the number of its round, and the conflicts and seconds it may take."""

    effort: int
    conflicts: int | None
    seconds: float


def find_square(spec: SquareSpec, options: SearchOptions, report: Report) -> SquareOutcome:
    require_searchable(spec)
    if obstacle := spec.obstacle():
        return SquareOutcome("infeasible", obstacle)
    with shared_worker() as worker:
        try:
            return _SquareSearch(spec, options, worker, report).run()
        except TimeoutError:
            return SquareOutcome("unknown", f"the time limit of {options.time_limit:g} s ran out")


def require_searchable(spec: SquareSpec) -> None:
    limits.require_within(
        "points and rows to search", spec.points + spec.rows, limits.SQUARE_POSITIONS
    )
    limits.require_within("words to search for", spec.size, limits.DEVELOPED_WORDS)


class _SquareSearch:
    """Rounds over the group actions, best first, with more effort for each in every round."""

    def __init__(
        self, spec: SquareSpec, options: SearchOptions, worker: Worker, report: Report
    ) -> None:
        self.spec, self.options, self.worker, self.report = spec, options, worker, report
        self.deadline = now() + options.time_limit
        self.orders = [options.order] if options.order else cyclic_symmetry.orders(spec)
        self.solver = "cpsat" if options.engine == "cpsat" else "cnf"
        self.exhausted: set[_ActionKey] = set()

    def run(self) -> SquareOutcome:
        return next(filter(None, map(self._round, count())))

    def _round(self, effort: int) -> SquareOutcome | None:
        if self.options.is_exact:
            return self._solver_round(effort)
        started = now()
        outcome = self._tabu_round(effort)
        if outcome or self.options.engine == "tabu":
            return outcome
        return self._deciding_round(effort, max(2**effort, now() - started))

    def _tables(self, orders: list[int]) -> Iterator[tuple[_ActionKey, PairOrbits]]:
        for order in orders:
            for index, table in enumerate(
                cyclic_symmetry.presolve(self.spec, order, self.deadline)
            ):
                if (order, index) not in self.exhausted:
                    yield (order, index), table

    def _tabu_round(self, effort: int) -> SquareOutcome | None:
        table = None
        for _, table in self._tables(self.orders):
            self.report(Progress("searching", engine="tabu", group=str(table.group)))
            moves = (2000 + table.count * (200 + table.count)) * _GROWTH**effort
            seed = self.options.seed + (effort << 32)
            words = tabu_search(table, table.count, seed, moves, self.deadline, self.report)
            if words is not None:
                return self._found(table, words, "tabu")
        return None if table else self._nothing_to_try()

    def _solver_round(self, effort: int) -> SquareOutcome | None:
        """For each order, the quick stages under every action, and then the whole models."""
        affordable = min(limits.MODEL_CLAUSES, _WHOLE_CLAUSES * _GROWTH**effort)
        undecided = False
        for order in self.orders:
            for _, table in self._tables([order]):
                if suits_stages(table):
                    if outcome := self._in_stages(table, effort):
                        return outcome
                    undecided = True
            for key, table in self._tables([order]):
                if undecided and clause_estimate(table) > affordable:
                    return None
                require_model_fits(table)
                # The last question that is open has no other to make way for.
                last = order == 1 and not undecided
                conflicts = None if last else _WHOLE_CONFLICTS * _GROWTH**effort
                if outcome := self._whole(key, table, self._turn(effort, conflicts)):
                    return outcome
                undecided = undecided or key not in self.exhausted
        return None if undecided else self._nothing_to_try()

    def _deciding_round(self, effort: int, seconds: float) -> SquareOutcome | None:
        """Tabu search finds squares far sooner, so the solver gets the last order only."""
        actions = list(self._tables(self.orders[-1:]))
        for key, table in actions:
            turn = _Turn(effort, None, seconds / len(actions))
            affordable = min(limits.MODEL_CLAUSES, turn.seconds * _CLAUSES_A_SECOND)
            if clause_estimate(table) <= affordable and (outcome := self._whole(key, table, turn)):
                return outcome
        return None

    def _in_stages(self, table: PairOrbits, effort: int) -> SquareOutcome | None:
        turn = self._turn(effort, _STAGE_CONFLICTS * _GROWTH**effort)
        try:
            words = self._call(solve_in_stages, table, turn)
        except OutOfConflictsError:
            return None
        return None if words is None else self._found(table, words, self.solver)

    def _whole(self, key: _ActionKey, table: PairOrbits, turn: _Turn) -> SquareOutcome | None:
        try:
            words = self._call(solve_whole, table, turn)
        except OutOfConflictsError:
            return None
        if words is not None:
            return self._found(table, words, self.solver)
        if table.group.order == 1:
            return self._prove_absence()
        self.exhausted.add(key)
        return None

    def _turn(self, effort: int, conflicts: int | None) -> _Turn:
        """The clock stands in for the budget of a solver that cannot count its conflicts."""
        if conflicts is None or self.solver == "cpsat" or counts_conflicts(self.options.solver):
            return _Turn(effort, conflicts, inf)
        return _Turn(effort, conflicts, _UNCOUNTED_SECONDS * _GROWTH**effort)

    def _call(
        self, solve: Callable[..., Array | None], table: PairOrbits, turn: _Turn
    ) -> Array | None:
        """Run a solver in the worker. Using up the turn's seconds counts as using up its budget."""
        self.report(Progress("solving", engine=self.solver, group=str(table.group)))
        options = replace(self.options, seed=self.options.seed + turn.effort)
        stop = min(self.deadline, now() + turn.seconds)
        try:
            return self.worker.call(solve, (table, options, turn.conflicts), stop)
        except TimeoutError:
            if stop == self.deadline:
                raise
            raise OutOfConflictsError from None

    def _found(self, table: PairOrbits, words: Array, engine: str) -> SquareOutcome:
        base = BaseWords(table.group, words, table.partial)
        return SquareOutcome("found", "", base, engine, self.options.seed)

    def _prove_absence(self) -> SquareOutcome:
        """A solver's word is not enough: repeat the question with a proof, and check that."""
        spec = self.spec
        self.report(Progress("proving absence", engine="cnf"))
        question = (spec.parameters, spec.size, spec.hole_of().tolist())
        provable = encoding_cost(spec.parameters, spec.size) <= limits.COUNTER_VARIABLES
        if provable and (proof := self.worker.call(exact.prove_absence, question, self.deadline)):
            detail = f"a DRAT proof of {len(proof):,} lines was checked"
            return SquareOutcome("infeasible", detail)
        detail = f"{self.solver} says that there is none, but no proof fits the limits"
        return SquareOutcome("unknown", detail)

    def _nothing_to_try(self) -> SquareOutcome:
        if self.orders[-1] == 1:
            raise InputError(f"{self.spec} is past the limit of the pair table with no group")
        return SquareOutcome(
            "unknown",
            f"none of our actions of Z_{self.orders[-1]} gives one; other groups may",
        )
