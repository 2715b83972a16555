"""Searching on several cores, for `--jobs`.

The first job is the main search. Each further job is a child process that runs the heuristics with
a seed of its own. For each child, a thread of the main process sends it the best find so far, lets
it search for one round, and takes its best find back.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial

from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.schedule import Schedule
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.strategies import heuristics
from mcwc_search.core.clock import now
from mcwc_search.core.code import Code
from mcwc_search.core.errors import CrashError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.engines.workers.processes import Worker

_ROUND_SECONDS = 0.5
# The last round ends this long before the deadline, so that its find arrives in time.
_MARGIN_SECONDS = 0.1
# The seeds of the jobs lie this far apart, so that runs with nearby seeds share none.
_SEED_STEP = 1_000_003

# In a child process, this holds its search from one round to the next.
_child_search: tuple[SearchState, Schedule] | None = None


@contextmanager
def other_cores(state: SearchState) -> Iterator[None]:
    """Run all jobs but the first until the block ends. They offer their finds to the state."""
    stopping = threading.Event()
    jobs = []
    for number in range(1, state.options.jobs):
        worker = Worker()
        trade = partial(_trade_finds, state, number, worker, stopping)
        thread = threading.Thread(target=trade, daemon=True)
        thread.start()
        jobs.append((worker, thread))
    try:
        yield
    finally:
        stopping.set()
        for worker, thread in jobs:
            worker.kill_and_join(thread)


def _trade_finds(
    state: SearchState, number: int, worker: Worker, stopping: threading.Event
) -> None:
    """Start job `number` in the worker, and exchange finds with it until the search is over."""
    seed = state.options.seed + number * _SEED_STEP
    options = replace(state.options, seed=seed, jobs=1, engine="tabu")
    # A state holds a lock and cannot be sent, so the child makes its own.
    new_state = partial(
        SearchState,
        state.asked,
        options,
        state.bound,
        state.wanted,
        silent,
        state.generators,
        state.holes,
    )
    kept = Code(state.asked, state.best.code.words[: len(state.kept)])
    end = state.deadline - _MARGIN_SECONDS
    with worker, suppress(TimeoutError):
        try:
            worker.call(_begin_in_child, (new_state, kept), state.deadline)
            while state.has_time(end) and not stopping.is_set():
                arguments = (_best_find(state), end - now())
                for find in worker.call(_round_in_child, arguments, state.deadline):
                    state.offer_orbits(find)
        except CrashError as error:
            # When the search is over we kill the child ourselves, which is not worth a notice.
            if not stopping.is_set():
                state.report(Progress(f"one job has stopped: {error}", notice=True))


def _begin_in_child(new_state: Callable[[], SearchState], kept: Code, _: Report) -> None:
    global _child_search
    state = new_state()
    state.keep(kept, {})
    _child_search = state, Schedule(heuristics(state))


def _round_in_child(finds: list[Orbits], seconds_left: float, _: Report) -> list[Orbits]:
    """Take in the main search's finds, search for one round, and return the child's best find."""
    if _child_search is None:
        raise CrashError("its search has not begun")
    state, schedule = _child_search
    state.deadline = now() + seconds_left
    for find in finds:
        state.offer_orbits(find)
    schedule.run(state, min(state.deadline, now() + _ROUND_SECONDS))
    return _best_find(state)


def _best_find(state: SearchState) -> list[Orbits]:
    """A list of the largest find, or an empty list if there is none yet."""
    return state.finds.ranked()[:1]
