"""A job, and the events that tell of it, wherever it runs."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from mcwc_search.core.errors import McwcError
from mcwc_search.core.progress import Progress
from mcwc_search.engines.workers.crashes import cause_and_details, crash
from mcwc_search.engines.workers.processes import Worker

Job = tuple[object, ...]


class Event(NamedTuple):
    """News of `jobs[job]`: a `Progress`, its result, or the `McwcError` that ended it.

    A "note" is a line for the user about the run as a whole, and belongs to no job.
    """

    kind: Literal["progress", "done", "failed", "note"]
    job: int
    worker: str
    value: Any


Post = Callable[[Event], None]


def note(text: str) -> Event:
    return Event("note", -1, "", text)


def run_job(
    worker: Worker, name: str, function: Callable[..., object], index: int, job: Job, post: Post
) -> Event:
    """One job. A crash fails this job alone."""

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
