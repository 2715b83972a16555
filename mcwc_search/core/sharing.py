"""Sharing files with other processes: locks, and replacing a file that is in use."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from pathlib import Path
from typing import BinaryIO

_RETRY_SECONDS = 0.05
# How long to wait for a file that is open elsewhere. Only Windows refuses to replace such a file.
# Our own readers hold a file for milliseconds, and a virus scanner for a second or two.
_IN_USE_SECONDS = 5.0 if sys.platform == "win32" else 0.0


@contextmanager
def locked(path: Path, patience: float = inf) -> Iterator[None]:
    """Hold the lock on this file, or raise `TimeoutError` after waiting `patience` seconds for it.

    The system frees the lock of a process that is killed.
    """
    give_up_at = time.monotonic() + patience
    with path.open("ab") as file:
        # We poll, because `flock` would wait for ever and Windows would give up after 10 seconds.
        while not _try_to_lock(file):
            if time.monotonic() > give_up_at:
                raise TimeoutError
            time.sleep(_RETRY_SECONDS)
        try:
            yield
        finally:
            _unlock(file)


def replace(source: Path, target: Path) -> None:
    """Rename `source` over `target`. On Windows, wait a little if either file is in use."""
    give_up_at = time.monotonic() + _IN_USE_SECONDS
    while True:
        try:
            source.replace(target)
            return
        except PermissionError:
            if time.monotonic() >= give_up_at:
                raise
        time.sleep(_RETRY_SECONDS)


if sys.platform == "win32":
    import msvcrt

    def _try_to_lock(file: BinaryIO) -> bool:
        # Windows locks bytes from the current position on, so every process must seek to byte 0.
        file.seek(0)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        return True

    def _unlock(file: BinaryIO) -> None:
        msvcrt.locking(file.fileno(), msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    def _try_to_lock(file: BinaryIO) -> bool:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    def _unlock(file: BinaryIO) -> None:
        fcntl.flock(file, fcntl.LOCK_UN)
