"""Many jobs at once, on local cores or on a Dask cluster, each in a process of its own."""

import os
import queue
import threading
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from math import inf

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.engines.workers.jobs import Event, Job, run_job
from mcwc_search.engines.workers.processes import Worker

__all__ = ["WORKER_WAIT", "Event", "core_count", "require_jobs", "run_here", "run_jobs"]

# Seconds for a cluster to come up with a worker: enough for a restart, yet a dead one is noticed.
WORKER_WAIT = 30.0


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
    """Run `function(*job, report)` for each job. Closing the generator stops the workers.

    It raises `CrashError` if a cluster loses its scheduler, or has no worker for `wait` seconds.
    """
    require_jobs(cores)
    if not wait >= 0:
        raise InputError(f"the wait for a worker must be 0 or more seconds, not {wait}")
    if scheduler is None:
        return run_here(function, jobs, cores)
    from mcwc_search.engines.workers.cluster import run_on_cluster

    return run_on_cluster(function, jobs, scheduler, wait)


def run_here(
    function: Callable[..., object], jobs: Sequence[Job], cores: int, patience: float = inf
) -> Generator[Event, None, None]:
    """`run_jobs` on this machine. It raises `TimeoutError` after `patience` seconds of no news."""
    waiting = list(enumerate(jobs))[::-1]
    events: queue.SimpleQueue[Event] = queue.SimpleQueue()

    def serve(worker: Worker, name: str) -> None:
        with worker, suppress(IndexError):
            while True:
                events.put(run_job(worker, name, function, *waiting.pop(), events.put))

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
        # In one long wait, Windows would not deliver Ctrl-C.
        with suppress(queue.Empty):
            return events.get(timeout=0.25)
    raise TimeoutError
