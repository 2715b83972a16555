"""Child processes that can be stopped at once. The SAT solvers cannot be interrupted otherwise.

They are started afresh, not forked, and without `multiprocessing`, which Dask workers may not use.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from math import inf
from typing import IO, Any, Self, TypeVar

from mcwc_search.core.clock import now
from mcwc_search.core.errors import CrashError
from mcwc_search.core.progress import Report, silent
from mcwc_search.engines.workers.crashes import cause_and_details, crash
from mcwc_search.engines.workers.lifetime import start_child

T = TypeVar("T")
Message = tuple[str, Any]
_this_thread = threading.local()
# A job has one core. The pad keeps glibc from returning memory that the next code will want again.
_TUNING = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_TOP_PAD_": str(2**25)}
# How much of a child's standard error is kept, to tell why it died.
_LAST_LINES = 1000


def receive(stream: IO[bytes], inbox: "queue.SimpleQueue[Message]") -> None:
    """Pass each message of the stream to the inbox, and then word of its end."""
    with suppress(EOFError, OSError, pickle.UnpicklingError), stream:
        while True:
            inbox.put(pickle.load(stream))
    inbox.put(("closed", None))


def _receive_replies(stream: IO[bytes], inbox: "queue.SimpleQueue[Message]") -> None:
    try:
        receive(stream, inbox)
    except Exception as error:
        # Unpickling can fail in any way, and the caller must not wait for ever.
        inbox.put(("crash", cause_and_details(error)))


def _keep_last_lines(stream: IO[bytes], lines: deque[bytes]) -> None:
    with suppress(OSError), stream:
        lines.extend(stream)


class Worker:
    """A child process that runs one call at a time. It starts on demand, and again after a stop."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._was_killed = False

    def call(
        self,
        function: Callable[..., T],
        arguments: tuple[object, ...],
        deadline: float = inf,
        report: Report = silent,
    ) -> T:
        """`function(*arguments, report)`, or `TimeoutError` once the clock is past due."""
        if now() >= deadline:
            raise TimeoutError
        try:
            process = self._process or self._start()
            self._send(process, ("call", (function, arguments)))
            kind, value = self._answer(deadline, report)
        except BaseException:
            self.stop()
            raise
        if kind == "result":
            result: T = value
            return result
        if kind == "error":
            raise value
        self.stop()
        if kind == "crash":
            raise crash(*value)
        cause = f"the process for the work died with status {process.returncode}"
        raise crash(cause, "" if self._was_killed else self._last_output())

    def _start(self) -> "subprocess.Popen[bytes]":
        self._was_killed = False
        try:
            self._process = start_child(
                [sys.executable, "-P", "-m", "mcwc_search.engines.workers.child"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=_TUNING | os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            )
        except OSError as error:
            raise CrashError(f"no process could be started: {error.strerror}") from error
        self._inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
        threading.Thread(
            target=_receive_replies, args=(self._process.stdout, self._inbox), daemon=True
        ).start()
        self._last_lines: deque[bytes] = deque(maxlen=_LAST_LINES)
        self._line_keeper = threading.Thread(
            target=_keep_last_lines, args=(self._process.stderr, self._last_lines), daemon=True
        )
        self._line_keeper.start()
        return self._process

    def _last_output(self) -> str:
        """What the child printed before it died, such as a traceback."""
        self._line_keeper.join(timeout=5)
        return b"".join(self._last_lines).decode(errors="replace")

    @staticmethod
    def _send(process: "subprocess.Popen[bytes]", message: Message) -> None:
        # A broken pipe means that the child died, which the inbox will tell.
        with suppress(OSError):
            if process.stdin:
                pickle.dump(message, process.stdin)
                process.stdin.flush()

    def _answer(self, deadline: float, report: Report) -> Message:
        while (left := deadline - now()) > 0:
            try:
                kind, value = self._inbox.get(timeout=min(left, 0.25))
            except queue.Empty:
                continue
            if kind != "progress":
                return kind, value
            report(value)
        raise TimeoutError

    def kill(self) -> None:
        """End the current call from another thread; that call raises `CrashError`."""
        if process := self._process:
            self._was_killed = True
            process.kill()

    def kill_and_join(self, caller: threading.Thread) -> None:
        """End the thread that is making calls. It may start the process again, so keep killing."""
        while caller.is_alive():
            self.kill()
            caller.join(0.02)

    def stop(self) -> None:
        process, self._process = self._process, None
        if process and process.stdin:
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()


@contextmanager
def shared_worker() -> Iterator[Worker]:
    """This thread's worker. Nested uses share its process, and the outermost one stops it."""
    if outer := getattr(_this_thread, "worker", None):
        yield outer
        return
    try:
        with Worker() as _this_thread.worker:
            yield _this_thread.worker
    finally:
        _this_thread.worker = None
