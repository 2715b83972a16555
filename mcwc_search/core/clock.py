"""The clock of the time limits. It stands still while kernels are compiled.

Each process has its own, so another process is given seconds, never a reading.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

_one_stop_at_a_time = threading.Lock()
_seconds_stopped, _stopped_at = 0.0, inf


def now() -> float:
    return min(_stopped_at, time.monotonic() - _seconds_stopped)


@contextmanager
def clock_stopped() -> Iterator[None]:
    global _seconds_stopped, _stopped_at
    with _one_stop_at_a_time:
        _stopped_at = now()
        try:
            yield
        finally:
            _seconds_stopped, _stopped_at = time.monotonic() - _stopped_at, inf
