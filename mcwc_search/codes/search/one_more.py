"""The strategy that asks a solver for one more word, or proves that there is none.

It uses the model with a variable for each bit of the code, and no group. See models/absence.md.
"""

from functools import partial

from mcwc_search.checks.absence import encoding_cost
from mcwc_search.codes.search.state import Best, SearchState
from mcwc_search.core.clock import now
from mcwc_search.core.code import Code
from mcwc_search.core.progress import Progress
from mcwc_search.engines import exact
from mcwc_search.engines.workers.processes import Worker, shared_worker

# Beside other strategies, the solver is given only models with at most this many variables.
_MOST_SHARED_VARIABLES = 25_000
# The solver starts from nothing on each turn. So after a turn that runs out of time, the next one
# is this many times as long.
_GROWTH = 3
_FIRST_SECONDS = 1.0
_NO_LARGER_CODE = "the solver finds no larger code"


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

            _prove_no_more(state, worker)
        return False


def _prove_no_more(state: SearchState, worker: Worker) -> None:
    """The solver says that no code is larger. That becomes a bound only with a checked proof."""
    size = state.size
    state.largest_under_group = True
    state.ending = f"{_NO_LARGER_CODE}, but no proof of that was checked"
    state.report(Progress(f"proving that {size + 1} words are impossible", engine="cnf"))
    prove = partial(exact.prove_optimal, save_to=state.proof_file(size + 1))
    try:
        state.bound = worker.call(prove, (state.asked, size), state.deadline) or state.bound
    except TimeoutError:
        state.ending = f"{_NO_LARGER_CODE}, but the time ran out before a proof of that was checked"
    except exact.ProofTooLongError as error:
        state.ending = f"{_NO_LARGER_CODE}, but {error}"
        if not state.proof_folder:
            state.ending += "; --proof FILE writes it for another checker"
