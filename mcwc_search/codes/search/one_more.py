"""The exact model with no group: find one more word, or prove that there is none."""

from contextlib import suppress

from mcwc_search.checks.absence import encoding_cost
from mcwc_search.codes.search.state import Best, SearchState
from mcwc_search.core.clock import now
from mcwc_search.core.code import Code
from mcwc_search.core.progress import Progress
from mcwc_search.engines import exact
from mcwc_search.engines.workers.processes import shared_worker

# Beside other strategies, the solver gets only models of this many variables.
_SMALL_MODEL = 25_000
_FIRST_SECONDS = 1.0
_GROWTH = 3


class OneMore:
    """The solver starts afresh on each turn, so the turns grow. Alone, it has all the time."""

    share = 4.0

    def __init__(self, state: SearchState, alone: bool) -> None:
        self.name = "cpsat" if state.options.engine == "cpsat" else "cnf"
        self._alone = alone
        self._seconds = state.options.time_limit if alone else _FIRST_SECONDS

    def run(self, state: SearchState, stop: float) -> bool:
        spec, size = state.asked, state.size + 1
        if not self._alone and encoding_cost(spec, size) > _SMALL_MODEL:
            return False
        stop = min(state.deadline, now() + self._seconds)
        with shared_worker() as worker:
            try:
                words = worker.call(exact.solve_code, (spec, size, state.options), stop)
            except TimeoutError:
                self._seconds *= _GROWTH
                return True
            if words is not None:
                made_by = {"engine": self.name, "seed": state.options.seed, "group": "no group"}
                state.offer(Best(Code(spec, words), made_by))
                return True
            state.largest_under_group = True
            state.ending = "the solver finds no larger code, but no proof of that was checked"
            state.report(Progress(f"proving that {size} words are impossible", engine="cnf"))
            with suppress(TimeoutError):
                proved = worker.call(exact.prove_optimal, (spec, size - 1), state.deadline)
                state.bound = proved or state.bound
        return False
