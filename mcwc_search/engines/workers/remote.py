"""What runs inside a Dask worker. Each of its threads runs its jobs in a child process."""

import pickle
import threading
from collections.abc import Callable
from dataclasses import asdict, dataclass

from mcwc_search.engines.workers.jobs import Event, Job, run_job
from mcwc_search.engines.workers.processes import Worker
from mcwc_search.engines.workers.version import LOADED_DIGEST, source_digest

_this_thread = threading.local()


@dataclass(frozen=True)
class RemoteTask:
    """A job that runs when it is unpickled. The unpickled value is the job's last event, as bytes.

    So all that Dask sees is a call of `pickle.loads` on some bytes. Its scheduler then needs no
    copy of this package, and does not search the job's lists and dataclasses for tasks of its own.
    The job publishes its progress under the `topic`.
    """

    function: Callable[..., object]
    index: int
    job: Job
    topic: str

    def __reduce__(self) -> tuple[Callable[..., bytes], tuple[object, ...]]:
        return _run, (self.function, self.index, self.job, self.topic, LOADED_DIGEST)


def digests() -> tuple[str, str]:
    """The digests of the source that this process loaded, and of what a new child would load."""
    return LOADED_DIGEST, source_digest()


def _run(function: Callable[..., object], index: int, job: Job, topic: str, digest: str) -> bytes:
    from distributed import get_worker

    # A worker with another version may have taken over the address of one that was accepted.
    if digest != LOADED_DIGEST:
        raise RuntimeError("the worker has another version")
    host = get_worker()
    if not hasattr(_this_thread, "worker"):
        _this_thread.worker = Worker()

    def log(event: Event) -> None:
        host.log_event(topic, {"job": index, "name": event.worker, "progress": asdict(event.value)})

    name = str(host.name).removeprefix("tcp://")
    return pickle.dumps(run_job(_this_thread.worker, name, function, index, job, log))
