"""A job is one call of a function in a worker process. *Events* report on it, wherever it runs."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from mcwc_search.core.errors import McwcError
from mcwc_search.core.progress import Progress
from mcwc_search.engines.workers.crashes import cause_and_details, crash
from mcwc_search.engines.workers.processes import Worker

# A job is given by the arguments of its call.
Job = tuple[object, ...]


class Event(NamedTuple):
    """Something that happened during a run of jobs. Each job ends with "done" or with "failed".

    Attributes:
        kind: What happened. A "note" is about the run as a whole, and belongs to no job.
        job: The index of the job, or -1 for a note.
        worker: The name of the worker that has the job.
        value: A `Progress` for "progress", the result for "done", the `McwcError` for "failed", and
            a line for the user for "note".
    """

    kind: Literal["progress", "done", "failed", "note"]
    job: int
    worker: str
    value: Any


Post = Callable[[Event], None]


def note(text: str) -> Event:
    return Event("note", job=-1, worker="", value=text)


def run_job(
    worker: Worker, name: str, function: Callable[..., object], index: int, job: Job, post: Post
) -> Event:
    """Run one job on the worker of this `name`, and return the job's last event.

    The events before that go to `post`. Any error, even a crash, fails this job alone.
    """

    def report(progress: Progress) -> None:
        post(Event("progress", index, name, progress))

    report(Progress("starting"))
    try:
        return Event("done", index, name, worker.call(function, job, report=report))
    except McwcError as error:
        return Event("failed", index, name, error)
    except Exception as error:
        # This runs in a thread of its own, and the pool would wait for ever if that died.
        return Event("failed", index, name, crash(*cause_and_details(error)))
