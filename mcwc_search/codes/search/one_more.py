"""The strategy that asks a solver for one more word, or proves that there is none.

It uses the model with a variable for each bit of the code, and no group. See models/absence.md.
"""

from contextlib import suppress

from mcwc_search.checks.absence import encoding_cost
from mcwc_search.codes.search.state import Best, SearchState
from mcwc_search.core.clock import now
from mcwc_search.core.code import Code
from mcwc_search.core.progress import Progress
from mcwc_search.engines import exact
from mcwc_search.engines.workers.processes import shared_worker

# Beside other strategies, the solver is given only models with at most this many variables.
_MOST_SHARED_VARIABLES = 25_000
# The solver starts from nothing on each turn. So after a turn that runs out of time, the next one
# is this many times as long.
_GROWTH = 3
_FIRST_SECONDS = 1.0


class OneMore:
    """Asks for a code with one word more than the best. If it runs `alone`, it has all the time."""

    share = 4.0

    def __init__(self, state: SearchState, alone: bool) -> None:
        self.name = "cpsat" if state.options.engine == "cpsat" else "cnf"
        self._alone = alone
        self._seconds = state.options.time_limit if alone else _FIRST_SECONDS

    def run(self, state: SearchState, stop: float) -> bool:
        spec, size = state.asked, state.size + 1
        if not self._alone and encoding_cost(spec, size) > _MOST_SHARED_VARIABLES:
            return False
        # A solver cannot be paused, so it ignores the end of the turn.
        give_up_at = min(state.deadline, now() + self._seconds)
        with shared_worker() as worker:
            try:
                words = worker.call(exact.solve_code, (spec, size, state.options), give_up_at)
            except TimeoutError:
                self._seconds *= _GROWTH
                return True
            if words is not None:
                made_by = {"engine": self.name, "seed": state.options.seed, "group": "no group"}
                state.offer(Best(Code(spec, words), made_by))
                return True

            # The solver says that there is no such code. That becomes a bound only with a proof.
            state.largest_under_group = True
            state.ending = "the solver finds no larger code, but no proof of that was checked"
            state.report(Progress(f"proving that {size} words are impossible", engine="cnf"))
            with suppress(TimeoutError):
                proved_bound = worker.call(exact.prove_optimal, (spec, size - 1), state.deadline)
                state.bound = proved_bound or state.bound
        return False
