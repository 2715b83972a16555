"""More jobs: each runs the heuristics in a process of its own, and trades its best with ours."""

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

# Seconds between trades. The last one comes this long before the deadline.
_ROUND, _MARGIN = 0.5, 0.1
_SEED_STEP = 1_000_003


# The one search of this process, if it is such a job.
_job: list[tuple[SearchState, Schedule]] = []


@contextmanager
def other_cores(state: SearchState) -> Iterator[None]:
    """Within the block, all jobs but the first offer their finds to the state."""
    stopping, jobs = threading.Event(), []
    for number in range(1, state.options.jobs):
        worker = Worker()
        trade = partial(_trade, state, number, worker, stopping)
        thread = threading.Thread(target=trade, daemon=True)
        thread.start()
        jobs.append((worker, thread))
    try:
        yield
    finally:
        stopping.set()
        for worker, thread in jobs:
            worker.kill_and_join(thread)


def _trade(state: SearchState, number: int, worker: Worker, stopping: threading.Event) -> None:
    seed = state.options.seed + number * _SEED_STEP
    options = replace(state.options, seed=seed, jobs=1, engine="tabu")
    question = (state.asked, options, state.bound, state.wanted, silent, state.generators)
    kept, end = (
        Code(state.asked, state.best.code.words[: len(state.kept)]),
        state.deadline - _MARGIN,
    )
    with worker, suppress(TimeoutError):
        try:
            worker.call(_begin, (partial(SearchState, *question), kept), state.deadline)
            while state.has_time(end) and not stopping.is_set():
                ours = state.finds.ranked()[:1]
                for find in worker.call(_go_on, (ours, end - now()), state.deadline):
                    state.offer_orbits(find)
        except CrashError as error:
            if not stopping.is_set():
                state.report(Progress(f"one job has stopped: {error}", notice=True))


def _begin(new_state: Callable[[], SearchState], kept: Code, _: Report) -> None:
    state = new_state()
    state.keep(kept, {})
    _job[:] = [(state, Schedule(heuristics(state)))]


def _go_on(finds: list[Orbits], seconds_left: float, _: Report) -> list[Orbits]:
    [(state, schedule)] = _job
    state.deadline = now() + seconds_left
    for find in finds:
        state.offer_orbits(find)
    schedule.run(state, min(state.deadline, now() + _ROUND))
    return state.finds.ranked()[:1]
