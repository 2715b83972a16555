"""More jobs: each runs the heuristics in a process of its own, and trades its best with ours."""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import NamedTuple

from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.code import Code
from mcwc_search.core.errors import CrashError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.search.codes.groups.group import Group
from mcwc_search.search.codes.orbits.orbits import Orbits
from mcwc_search.search.codes.schedule import Schedule
from mcwc_search.search.codes.state import SearchState
from mcwc_search.search.codes.strategies import heuristics
from mcwc_search.search.options import SearchOptions
from mcwc_search.workers.processes import Worker

# Seconds between trades. The last one comes this long before the deadline.
_ROUND, _MARGIN = 0.5, 0.1
_SEED_STEP = 1_000_003


class _Question(NamedTuple):
    asked: Parameters
    options: SearchOptions
    bound: UpperBound
    wanted: int | None
    kept: Code
    groups: Sequence[Group]
    deadline: float


# The one search of this process, if it is such a job.
_job: list[tuple[SearchState, Schedule]] = []


@contextmanager
def other_cores(state: SearchState, groups: Sequence[Group]) -> Iterator[None]:
    """Within the block, all jobs but the first offer their finds to the state."""
    kept = Code(state.asked, state.best.code.words[: len(state.kept)])
    stopping, jobs = threading.Event(), []
    for number in range(1, state.options.jobs):
        options = replace(
            state.options, seed=state.options.seed + number * _SEED_STEP, jobs=1, engine="tabu"
        )
        question = _Question(
            state.asked, options, state.bound, state.wanted, kept, groups, state.deadline - _MARGIN
        )
        worker = Worker()
        thread = threading.Thread(
            target=_trade, args=(state, question, worker, stopping), daemon=True
        )
        thread.start()
        jobs.append((worker, thread))
    try:
        yield
    finally:
        stopping.set()
        for worker, thread in jobs:
            worker.kill_and_join(thread)


def _trade(
    state: SearchState, question: _Question, worker: Worker, stopping: threading.Event
) -> None:
    with worker, suppress(TimeoutError):
        try:
            worker.call(_begin, (question,), state.deadline)
            while state.has_time(question.deadline) and not stopping.is_set():
                for find in worker.call(_go_on, (state.finds.ranked()[:1],), state.deadline):
                    state.offer_orbits(find)
        except CrashError as error:
            if not stopping.is_set():
                state.report(Progress(f"one job has stopped: {error}", notice=True))


def _begin(question: _Question, _: Report) -> None:
    state = SearchState(question.asked, question.options, question.bound, question.wanted, silent)
    state.deadline = question.deadline
    state.keep(question.kept, {})
    _job[:] = [(state, Schedule(heuristics(state, question.groups)))]


def _go_on(finds: list[Orbits], _: Report) -> list[Orbits]:
    [(state, schedule)] = _job
    for find in finds:
        state.offer_orbits(find)
    schedule.run(state, min(state.deadline, time.monotonic() + _ROUND))
    return state.finds.ranked()[:1]
