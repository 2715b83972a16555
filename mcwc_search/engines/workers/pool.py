"""Running many jobs at once in child processes, on this machine or on a Dask cluster."""

import os
import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from math import inf

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.engines.workers.jobs import Event, Job, run_job
from mcwc_search.engines.workers.processes import LONGEST_WAIT, Worker

__all__ = ["WORKER_WAIT", "Event", "core_count", "require_jobs", "run_here", "run_jobs"]

# The seconds that we wait for a cluster that has no worker. This is long enough for a worker to
# restart, and short enough that a dead cluster is soon noticed.
WORKER_WAIT = 30.0


def core_count() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def require_jobs(jobs: int) -> None:
    if not 1 <= jobs <= limits.JOBS:
        raise InputError(f"jobs must be from 1 to {limits.JOBS}, not {jobs}")


def run_jobs(
    function: Callable[..., object],
    jobs: Sequence[Job],
    cores: int,
    scheduler: str | None = None,
    wait: float = WORKER_WAIT,
) -> Generator[Event, None, None]:
    """Call `function(*job, report)` for each job, and yield the events as they happen.

    The jobs run on so many `cores` of this machine, or on the Dask cluster whose `scheduler` has
    the given address. Closing the generator stops them. It raises `CrashError` if a cluster loses
    its scheduler, or has no worker for `wait` seconds.
    """
    require_jobs(cores)
    # Written this way round, the test refuses NaN too.
    if not wait >= 0:
        raise InputError(f"the wait for a worker must be 0 or more seconds, not {wait}")
    if scheduler is None:
        return run_here(function, jobs, cores)
    from mcwc_search.engines.workers.cluster import run_on_cluster

    return run_on_cluster(function, jobs, scheduler, wait)


def run_here(
    function: Callable[..., object], jobs: Sequence[Job], cores: int, patience: float = inf
) -> Generator[Event, None, None]:
    """`run_jobs` on this machine.

    Each core has a worker process, and a thread here that gives it one job after another. Raises
    `TimeoutError` if no event comes for `patience` seconds.
    """
    waiting = deque(enumerate(jobs))
    events: queue.SimpleQueue[Event] = queue.SimpleQueue()

    def serve(worker: Worker, name: str) -> None:
        with worker:
            while True:
                # Another thread may take the last job at any moment, so we do not look first.
                try:
                    index, job = waiting.popleft()
                except IndexError:
                    return
                last_event = run_job(worker, name, function, index, job, post=events.put)
                events.put(last_event)

    workers = [Worker() for _ in range(min(cores, len(jobs)))]
    threads = [
        threading.Thread(target=serve, args=(worker, f"core {number}"), daemon=True)
        for number, worker in enumerate(workers, 1)
    ]
    unfinished = len(jobs)
    try:
        for thread in threads:
            thread.start()
        while unfinished:
            event = _next_event(events, patience)
            if event.kind != "progress":
                unfinished -= 1
            yield event
    finally:
        waiting.clear()
        for worker, thread in zip(workers, threads, strict=True):
            worker.kill_and_join(thread)


def _next_event(events: "queue.SimpleQueue[Event]", patience: float) -> Event:
    give_up_at = time.monotonic() + patience
    while time.monotonic() < give_up_at:
        with suppress(queue.Empty):
            return events.get(timeout=LONGEST_WAIT)
    raise TimeoutError
