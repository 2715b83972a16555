"""The clock by which time limits are measured.

It stands still while kernels are compiled, so that compiling takes no time from a search. Each
process has its own clock. To pass a deadline to another process, send the seconds that are left,
and never a reading of the clock.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

_one_stop_at_a_time = threading.Lock()
# How long the clock has stood still in all.
_seconds_stopped = 0.0
# The reading at which the clock stands, or infinity while it runs.
_stopped_at = inf


def now() -> float:
    """The reading of the clock, in seconds. Only the difference of two readings has a meaning."""
    return min(_stopped_at, time.monotonic() - _seconds_stopped)


@contextmanager
def clock_stopped() -> Iterator[None]:
    """Stop the clock for all threads until the block ends."""
    global _seconds_stopped, _stopped_at
    with _one_stop_at_a_time:
        _stopped_at = now()
        try:
            yield
        finally:
            # In this order, no other thread can see the clock jump.
            _seconds_stopped = time.monotonic() - _stopped_at
            _stopped_at = inf
