"""Jobs on a Dask cluster. Results come back over the connection, so workers need no shared disk.

Jobs are handed out a few at a time, each to the workers that are accepted just then. So a worker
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

# More hide the round trip between short jobs; fewer spread the last jobs more evenly.
_JOBS_A_THREAD = 3
_ROLL_CALL_SECONDS = 0.25


def run_on_cluster(
    function: Callable[..., object], jobs: Sequence[Job], address: str, wait: float
) -> Generator[Event, None, None]:
    with connect(address) as connection:
        roll, dispatcher = _Roll(connection, wait), _Dispatcher(connection, function, jobs)
        while dispatcher.busy:
            yield from roll.call()
            dispatcher.take_back_stranded(roll.accepted)
            until = time.monotonic() + _ROLL_CALL_SECONDS
            while dispatcher.busy and time.monotonic() < until:
                dispatcher.hand_out(roll.accepted)
                yield from dispatcher.news()


class _Roll:
    """The workers that may be given jobs, with their threads."""

    def __init__(self, connection: Connection, wait: float) -> None:
        self.connection, self.wait = connection, wait
        self.accepted: dict[str, int] = {}
        self._objections: dict[str, str | None] = {}
        self._empty_since: float | None = None

    def call(self) -> Iterator[Event]:
        """Note who came and went. `CrashError` once no worker was accepted for too long."""
        present = self.connection.threads()
        self._objections = {w: why for w, why in self._objections.items() if w in present}
        for worker in sorted(present.keys() - self._objections.keys()):
            why = self._objections[worker] = self.connection.objection(worker)
            if why:
                yield note(f"the worker {worker} is refused: {why}")
        self.accepted = {w: present[w] for w, why in self._objections.items() if why is None}
        if self.accepted:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            yield note(f"the cluster has no usable worker; waiting {self.wait:g} s for one")
        elif time.monotonic() > self._empty_since + self.wait:
            message = f"the cluster had no usable worker for {self.wait:g} s"
            if self._objections:
                message += f"; the last was refused because {list(self._objections.values())[-1]}"
            raise CrashError(message)


class _Submitted(NamedTuple):
    future: Any
    workers: frozenset[str]


class _Dispatcher:
    """Each job is waiting, running or finished."""

    def __init__(
        self, connection: Connection, function: Callable[..., object], jobs: Sequence[Job]
    ) -> None:
        self.connection, self.function, self.jobs = connection, function, jobs
        self._waiting = deque(range(len(jobs)))
        self._running: dict[int, _Submitted] = {}
        self._topic = f"mcwc-search-{uuid.uuid4().hex}"
        # A job's last event comes with the key of its future.
        self._inbox: queue.SimpleQueue[tuple[str | None, Event]] = queue.SimpleQueue()
        with connection.watched():
            connection.client.subscribe_topic(self._topic, self._relay)

    @property
    def busy(self) -> bool:
        return bool(self._waiting or self._running)

    def hand_out(self, threads: dict[str, int]) -> None:
        while self._waiting and len(self._running) < _JOBS_A_THREAD * sum(threads.values()):
            self._submit(self._waiting.popleft(), frozenset(threads))

    def take_back_stranded(self, threads: dict[str, int]) -> None:
        """Dask moves a dead worker's jobs, but only to the workers that they were meant for."""
        for index, (future, workers) in list(self._running.items()):
            if workers.isdisjoint(threads):
                future.release()
                del self._running[index]
                self._waiting.appendleft(index)

    def news(self) -> Iterator[Event]:
        """The next event, if one comes soon and is not of a job that was taken back."""
        try:
            key, event = self._inbox.get(timeout=_ROLL_CALL_SECONDS)
        except queue.Empty:
            return
        if event.job not in self._running or key not in (None, self._running[event.job].future.key):
            return
        if event.kind == "failed":
            # A lost scheduler fails every job, and that is to be told once.
            self.connection.threads()
        if event.kind != "progress":
            del self._running[event.job]
        yield event

    def _submit(self, index: int, workers: frozenset[str]) -> None:
        def collect(future: Any) -> None:
            try:
                event = pickle.loads(future.result())
            except BaseException as error:  # Dask's cancellations are not all Exceptions.
                event = Event(
                    "failed", index, "", CrashError(f"the cluster lost it: {error!r:.200}")
                )
            self._inbox.put((future.key, event))

        task = pickle.dumps(RemoteTask(self.function, index, self.jobs[index], self._topic))
        with self.connection.watched():
            future = self.connection.client.submit(
                pickle.loads, task, workers=list(workers), pure=False
            )
            future.add_done_callback(collect)
        self._running[index] = _Submitted(future, workers)

    def _relay(self, logged: tuple[float, dict[str, Any]]) -> None:
        _, news = logged
        progress = Progress(**news["progress"])
        self._inbox.put((None, Event("progress", news["job"], news["name"], progress)))
