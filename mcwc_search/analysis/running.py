"""Keeping the work on a code within the limits on size and time."""

from collections.abc import Callable
from math import inf
from typing import TypeVar

from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Report, require_time
from mcwc_search.engines.workers.processes import shared_worker

T = TypeVar("T")
# On a code up to this length and size, BLISS takes less time than it does to start a process.
_SMALL_LENGTH = 24
_SMALL_SIZE = 300


def require_analysable(parameters: Parameters, size: int) -> None:
    """Refuse a code of this size if it is past the limits, before any work is done on it."""
    length, ones = parameters.length, size * parameters.weight
    limits.require_within("the length of a code to analyse", length, limits.PERMUTED_LENGTH)
    limits.require_within("words to analyse", size, limits.LISTED_WORDS)
    limits.require_within("ones in the words to analyse", ones, limits.LISTED_POSITIONS)


def deadline_after(time_limit: float) -> float:
    # Written this way round, the test refuses NaN too.
    if not time_limit >= 0:
        raise InputError(f"the time limit must be 0 or more seconds, not {time_limit}")
    return now() + time_limit


def deadline_for_bliss(code: Code, deadline: float) -> float:
    """The deadline, or none for a code so small that it is not worth a process of its own."""
    require_time(deadline)
    is_small = code.parameters.length <= _SMALL_LENGTH and len(code) <= _SMALL_SIZE
    return inf if is_small else deadline


def before_deadline(
    function: Callable[..., T], arguments: tuple[object, ...], deadline: float, report: Report
) -> T:
    """The result of `function(*arguments, report)`, or `TimeoutError` at the deadline.

    BLISS has no time limit of its own, so it runs in a child process that can be killed. With no
    deadline it runs in this process, which saves the time to start another.
    """
    if deadline == inf:
        return function(*arguments, report)
    with shared_worker() as worker:
        return worker.call(function, arguments, deadline, report)
