"""Running jobs on a Dask cluster. Results come back over the network, so no shared disk is needed.

A Dask worker is *accepted* only if it has the same source as this process. Jobs are handed out a
few at a time, and each may run only on the workers that are accepted at that moment. So a worker
that joins late gets its share, and one that is refused gets nothing.
"""

import pickle
import queue
import time
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, NamedTuple

from mcwc_search.core.errors import CrashError
from mcwc_search.core.progress import Progress
from mcwc_search.engines.workers.connection import Connection, connect
from mcwc_search.engines.workers.jobs import Event, Job, note
from mcwc_search.engines.workers.remote import RemoteTask

# More jobs in advance hide the network's delay, and fewer spread the last jobs more evenly.
_JOBS_PER_THREAD = 3
# How often we look for workers that have joined or left.
_REFRESH_SECONDS = 0.25


def run_on_cluster(
    function: Callable[..., object], jobs: Sequence[Job], address: str, wait: float
) -> Generator[Event, None, None]:
    """`run_jobs` on the cluster whose scheduler has this address."""
    with connect(address) as connection:
        roster = _Roster(connection, wait)
        dispatcher = _Dispatcher(connection, function, jobs)
        while dispatcher.busy:
            yield from roster.refresh()
            dispatcher.take_back_stranded(roster.accepted)
            next_refresh = time.monotonic() + _REFRESH_SECONDS
            while dispatcher.busy and time.monotonic() < next_refresh:
                dispatcher.hand_out(roster.accepted)
                event = dispatcher.next_event()
                if event is not None:
                    yield event


class _Roster:
    """Keeps track of the workers. `accepted` maps each accepted one to its number of threads."""

    def __init__(self, connection: Connection, wait: float) -> None:
        self.connection = connection
        self.wait = wait
        self.accepted: dict[str, int] = {}
        # For each worker that is present, why it is refused, or None if it is accepted.
        self._objections: dict[str, str | None] = {}
        self._empty_since: float | None = None

    def refresh(self) -> Iterator[Event]:
        """Forget the workers that have left, and examine the new ones. Yields notes about them."""
        present = self.connection.threads()
        for worker in self._objections.keys() - present.keys():
            del self._objections[worker]
        for worker in sorted(present.keys() - self._objections.keys()):
            objection = self.connection.objection(worker)
            self._objections[worker] = objection
            if objection is not None:
                yield note(f"the worker {worker} is refused: {objection}")
        self.accepted = {
            worker: present[worker]
            for worker, objection in self._objections.items()
            if objection is None
        }
        yield from self._watch_for_no_worker()

    def _watch_for_no_worker(self) -> Iterator[Event]:
        """Raise `CrashError` once no worker has been accepted for `wait` seconds."""
        if self.accepted:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            yield note(f"the cluster has no usable worker; waiting {self.wait:g} s for one")
        elif time.monotonic() > self._empty_since + self.wait:
            message = f"the cluster had no usable worker for {self.wait:g} s"
            if self._objections:
                last_objection = list(self._objections.values())[-1]
                message += f"; the last was refused because {last_objection}"
            raise CrashError(message)


class _Submitted(NamedTuple):
    """A job that Dask has been given, and the workers on which it may run."""

    future: Any
    workers: frozenset[str]


class _Dispatcher:
    """Submits the jobs to Dask, and collects their events. A job is known by its index."""

    def __init__(
        self, connection: Connection, function: Callable[..., object], jobs: Sequence[Job]
    ) -> None:
        self.connection = connection
        self.function = function
        self.jobs = jobs
        self._waiting = deque(range(len(jobs)))
        self._running: dict[int, _Submitted] = {}
        # The workers publish their progress under this name, which is unique to this run.
        self._topic = f"mcwc-search-{uuid.uuid4().hex}"
        # Dask's threads put the events here. A job's last event comes with the key of its future,
        # and a report of progress with None.
        self._inbox: queue.SimpleQueue[tuple[str | None, Event]] = queue.SimpleQueue()
        with connection.watched():
            connection.client.subscribe_topic(self._topic, self._relay)

    @property
    def busy(self) -> bool:
        return bool(self._waiting or self._running)

    def hand_out(self, accepted: dict[str, int]) -> None:
        """Submit as many waiting jobs as the threads of the accepted workers have room for."""
        room = _JOBS_PER_THREAD * sum(accepted.values())
        while self._waiting and len(self._running) < room:
            self._submit(self._waiting.popleft(), frozenset(accepted))

    def take_back_stranded(self, accepted: dict[str, int]) -> None:
        """Put each job back in the queue if all the workers on which it may run have gone.

        Dask itself moves the jobs of a dead worker, but only to the others of those workers.
        """
        for index, (future, workers) in list(self._running.items()):
            if workers.isdisjoint(accepted):
                future.release()
                del self._running[index]
                self._waiting.appendleft(index)

    def next_event(self) -> Event | None:
        """The next event, or None if none comes soon or if it is out of date."""
        try:
            future_key, event = self._inbox.get(timeout=_REFRESH_SECONDS)
        except queue.Empty:
            return None
        # A job that was taken back may still send events, even after it is submitted again.
        submitted = self._running.get(event.job)
        if submitted is None:
            return None
        if future_key is not None and future_key != submitted.future.key:
            return None
        if event.kind == "failed":
            # Losing the scheduler fails every job. In that case this raises one error for them all.
            self.connection.threads()
        if event.kind != "progress":
            del self._running[event.job]
        return event

    def _submit(self, index: int, workers: frozenset[str]) -> None:
        def collect(future: Any) -> None:
            try:
                event = pickle.loads(future.result())
            except BaseException as error:  # Dask's cancellations are not all Exceptions.
                failure = CrashError(f"the cluster lost it: {error!r:.200}")
                event = Event("failed", index, "", failure)
            self._inbox.put((future.key, event))

        # Unpickling a `RemoteTask` runs it.
        task = pickle.dumps(RemoteTask(self.function, index, self.jobs[index], self._topic))
        with self.connection.watched():
            future = self.connection.client.submit(
                pickle.loads, task, workers=list(workers), pure=False
            )
            future.add_done_callback(collect)
        self._running[index] = _Submitted(future, workers)

    def _relay(self, logged: tuple[float, dict[str, Any]]) -> None:
        """Turn what a worker has published under our topic into an event."""
        _timestamp, news = logged
        progress = Progress(**news["progress"])
        self._inbox.put((None, Event("progress", news["job"], news["name"], progress)))
