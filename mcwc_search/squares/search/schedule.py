"""The search for a square: which engine runs under which group, and for how long.

Nobody knows beforehand under which action of a group a square exists. So the search goes in
*rounds*. A round gives each action a limited budget, the most promising action first, and each
round has a larger budget than the one before. What a round does depends on the engine:

    tabu          tabu search under each action
    cnf, cpsat    for each order of the group, the staged models and then the whole models
    auto          tabu search under each action, and then a SAT solver under the last order only

Only a solver with no group can show that there is no square, and its answer counts only once a
proof of it has been checked.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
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

# Each round multiplies the budgets below by this.
_GROWTH = 3

# The budgets of the first round. Larger ones would linger on an action that has no square.
_STAGE_CONFLICTS = 2_000
_WHOLE_CONFLICTS = 20_000
# This stands in for either budget if the solver cannot count its conflicts.
_UNCOUNTED_SECONDS = 6
# A whole model of more clauses waits for a later round, as long as a cheaper one may yet succeed.
_WHOLE_CLAUSES = 200_000

# The engine "auto" tries a whole model only if it has time to get through it at this rate.
_CLAUSES_PER_SECOND = 20_000
# The rounds' seeds for tabu search lie so far apart that no two searches of a race share one.
_SEED_SPACING = 2**32

# An action is named by the order of its group, and its index among the actions of that order.
_ActionKey = tuple[int, int]


@dataclass(frozen=True)
class SquareOutcome:
    """How a search ended.

    If a square was found, `base` holds its words, which the caller must still check, and `engine`
    and `seed` say what found it. Otherwise `detail` says why there is none.
    """

    status: Literal["found", "infeasible", "unknown"]
    detail: str = ""
    base: BaseWords | None = None
    engine: str = ""
    seed: int = 0


class _Budget(NamedTuple):
    """What one call of a solver may spend."""

    conflicts: int | None = None
    seconds: float = inf


def find_square(spec: SquareSpec, options: SearchOptions, report: Report) -> SquareOutcome:
    """Search until the square is found, or is shown not to exist, or the time limit runs out."""
    require_searchable(spec)
    obstacle = spec.obstacle()
    if obstacle is not None:
        return SquareOutcome("infeasible", obstacle)
    with shared_worker() as worker:
        try:
            return _SquareSearch(spec, options, worker, report).run()
        except TimeoutError:
            return SquareOutcome("unknown", f"the time limit of {options.time_limit:g} s ran out")


def require_searchable(spec: SquareSpec) -> None:
    """Raise `InputError` if the square is too large to search for."""
    positions = spec.points + spec.rows
    limits.require_within("points and rows to search", positions, limits.SQUARE_POSITIONS)
    limits.require_within("words to search for", spec.size, limits.DEVELOPED_WORDS)


class _SquareSearch:
    """The state of one search.

    Its rounds and attempts return an outcome to end the search, or None to let it go on. Any of
    them raises `TimeoutError` at the deadline.
    """

    def __init__(
        self, spec: SquareSpec, options: SearchOptions, worker: Worker, report: Report
    ) -> None:
        self.spec = spec
        self.options = options
        self.worker = worker
        self.report = report
        self.deadline = now() + options.time_limit
        self.orders = [options.order] if options.order else cyclic_symmetry.orders(spec)
        self.solver = "cpsat" if options.engine == "cpsat" else "cnf"
        self.round = 0
        # The actions under which the solver has found that there is no square.
        self.ruled_out: set[_ActionKey] = set()

    def run(self) -> SquareOutcome:
        while True:
            if self.options.is_exact:
                outcome = self._solver_round()
            elif self.options.engine == "tabu":
                outcome = self._tabu_round()
            else:
                outcome = self._auto_round()
            if outcome is not None:
                return outcome
            self.round += 1

    def _grown(self, first_budget: int) -> int:
        """What a budget of the first round has grown to by this round."""
        growth: int = _GROWTH**self.round
        return first_budget * growth

    def _open_actions(self, orders: list[int]) -> Iterator[tuple[_ActionKey, PairOrbits]]:
        """The actions of these orders that are not yet ruled out."""
        for order in orders:
            actions = cyclic_symmetry.promising_actions(self.spec, order, self.deadline)
            for index, table in enumerate(actions):
                if (order, index) not in self.ruled_out:
                    yield (order, index), table

    # One round of each engine.

    def _tabu_round(self) -> SquareOutcome | None:
        tried_any = False
        seed = self.options.seed + self.round * _SEED_SPACING
        for _, table in self._open_actions(self.orders):
            tried_any = True
            self.report(Progress("searching", engine="tabu", group=str(table.group)))
            moves = self._grown(_first_tabu_moves(table.count))
            words = tabu_search(table, table.count, seed, moves, self.deadline, self.report)
            if words is not None:
                return self._found(table, words, "tabu")
        return None if tried_any else self._nothing_to_try()

    def _solver_round(self) -> SquareOutcome | None:
        """For each order, try the quick stages under every action, and then the whole models."""
        affordable_clauses = min(limits.MODEL_CLAUSES, self._grown(_WHOLE_CLAUSES))
        # Whether this round has tried something that may yet succeed in the next.
        worth_retrying = False
        for order in self.orders:
            for _, table in self._open_actions([order]):
                if suits_stages(table):
                    outcome = self._try_stages(table)
                    if outcome is not None:
                        return outcome
                    worth_retrying = True

            for key, table in self._open_actions([order]):
                if worth_retrying and clause_estimate(table) > affordable_clauses:
                    # End the round here. The cheaper attempts get a larger budget first.
                    return None
                require_model_fits(table)
                # The model with no group comes last. If nothing else is left, it needs no budget.
                is_all_that_is_left = order == 1 and not worth_retrying
                budget = _Budget() if is_all_that_is_left else self._budget(_WHOLE_CONFLICTS)
                outcome = self._try_whole_model(key, table, budget)
                if outcome is not None:
                    return outcome
                if key not in self.ruled_out:
                    worth_retrying = True
        return None if worth_retrying else self._nothing_to_try()

    def _auto_round(self) -> SquareOutcome | None:
        """A round of tabu search, and then about as much time for the solver.

        Tabu search finds squares far sooner, so the solver's job is to show that there is none. It
        gets only the last order, which is 1 unless the user chose another.
        """
        started = now()
        outcome = self._tabu_round()
        if outcome is not None:
            return outcome
        tabu_seconds = now() - started
        # However short the tabu search was, the solver gets 1 s at first, then 2 s, 4 s and so on.
        solver_seconds = max(2**self.round, tabu_seconds)

        actions = list(self._open_actions([self.orders[-1]]))
        for key, table in actions:
            seconds = solver_seconds / len(actions)
            affordable_clauses = min(limits.MODEL_CLAUSES, seconds * _CLAUSES_PER_SECOND)
            if clause_estimate(table) <= affordable_clauses:
                outcome = self._try_whole_model(key, table, _Budget(seconds=seconds))
                if outcome is not None:
                    return outcome
        return None

    # One attempt of the solver under one action.

    def _try_stages(self, table: PairOrbits) -> SquareOutcome | None:
        try:
            words = self._run_solver(solve_in_stages, table, self._budget(_STAGE_CONFLICTS))
        except OutOfConflictsError:
            return None
        return None if words is None else self._found(table, words, self.solver)

    def _try_whole_model(
        self, key: _ActionKey, table: PairOrbits, budget: _Budget
    ) -> SquareOutcome | None:
        try:
            words = self._run_solver(solve_whole, table, budget)
        except OutOfConflictsError:
            return None
        if words is not None:
            return self._found(table, words, self.solver)
        if table.group.order == 1:
            return self._prove_absence()
        self.ruled_out.add(key)
        return None

    def _budget(self, first_conflicts: int) -> _Budget:
        """This round's conflicts, and a time limit too if the solver cannot count them."""
        conflicts = self._grown(first_conflicts)
        if self.solver == "cpsat" or counts_conflicts(self.options.solver):
            return _Budget(conflicts)
        return _Budget(conflicts, seconds=self._grown(_UNCOUNTED_SECONDS))

    def _run_solver(
        self, solve: Callable[..., Array | None], table: PairOrbits, budget: _Budget
    ) -> Array | None:
        """Call `solve` in the worker process, where it can be stopped.

        Raises `OutOfConflictsError` once the budget is spent, be it the conflicts or the seconds.
        """
        self.report(Progress("solving", engine=self.solver, group=str(table.group)))
        options = replace(self.options, seed=self.options.seed + self.round)
        stop_at = min(self.deadline, now() + budget.seconds)
        try:
            return self.worker.call(solve, (table, options, budget.conflicts), stop_at)
        except TimeoutError:
            if stop_at == self.deadline:
                raise
            raise OutOfConflictsError from None

    # The ways in which a search ends.

    def _found(self, table: PairOrbits, words: Array, engine: str) -> SquareOutcome:
        base = BaseWords(table.group, words, table.partial)
        return SquareOutcome("found", base=base, engine=engine, seed=self.options.seed)

    def _prove_absence(self) -> SquareOutcome:
        """The solver says that there is no square. Ask again for a proof, and check that proof."""
        spec = self.spec
        self.report(Progress("proving absence", engine="cnf"))
        unproved = f"{self.solver} says that there is none, but"
        if encoding_cost(spec.parameters, spec.size) > limits.COUNTER_VARIABLES:
            limit = f"the limit of {limits.COUNTER_VARIABLES:,} variables"
            return SquareOutcome("unknown", f"{unproved} the formula for a proof is past {limit}")
        question = (spec.parameters, spec.size, spec.hole_of().tolist())
        try:
            proof = self.worker.call(exact.prove_absence, question, self.deadline)
        except exact.ProofTooLongError as error:
            return SquareOutcome("unknown", f"{unproved} {error}")
        if proof is None:
            return SquareOutcome("unknown", f"{unproved} no proof of that was found")
        return SquareOutcome("infeasible", f"a DRAT proof of {len(proof):,} lines was checked")

    def _nothing_to_try(self) -> SquareOutcome:
        """End a search in which every action is ruled out, or was never offered."""
        last_order = self.orders[-1]
        if last_order == 1:
            # The action of order 1 is never ruled out, so it was left out for its size.
            raise InputError(
                f"{self.spec} is too large to search for with no group: its table of pairs would "
                f"be past the limit of {limits.TABLE_ENTRIES:,} entries"
            )
        detail = f"none of our actions of Z_{last_order} gives such a square; other groups may"
        return SquareOutcome("unknown", detail)


def _first_tabu_moves(base_words: int) -> int:
    """The first round's moves under one action. The more words, the more moves each one needs."""
    moves_per_word = 200 + base_words
    return 2000 + base_words * moves_per_word
