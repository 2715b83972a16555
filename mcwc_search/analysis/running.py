"""Keeping the work on a code within the limits on size and time."""

from collections.abc import Callable
from math import inf
from typing import TypeVar

from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.progress import Report
from mcwc_search.engines.workers.processes import shared_worker

Result = TypeVar("Result")


def require_analysable(code: Code) -> None:
    """Refuse a code that is past the limits, before any work is done on it."""
    length = code.parameters.length
    limits.require_within("the length of a code to analyse", length, limits.PERMUTED_LENGTH)
    limits.require_within("words to analyse", len(code), limits.LISTED_WORDS)
    limits.require_within("ones in the words to analyse", code.words.size, limits.LISTED_POSITIONS)


def before_deadline(
    function: Callable[..., Result], arguments: tuple[object, ...], deadline: float, report: Report
) -> Result:
    """The result of `function(*arguments, report)`, or `TimeoutError` at the deadline.

    BLISS has no time limit of its own, so it runs in a child process that can be killed. With no
    deadline it runs in this process, which saves the time to start another.
    """
    if deadline == inf:
        return function(*arguments, report)
    with shared_worker() as worker:
        return worker.call(function, arguments, deadline, report)
