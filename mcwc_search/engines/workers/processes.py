"""Calling a function in a child process, which can be killed at any time.

That is the only way to interrupt the SAT solvers. A child runs `child.py` in a new interpreter.
Forking is unsafe in a process with solver threads, and Dask workers may not use `multiprocessing`.

Parent and child exchange pickled pairs (kind, value) over pipes. The parent sends a "call". The
child answers with any number of "progress" messages, and then with one of these:

    "result"   what the function returned
    "error"    the `McwcError` that it raised
    "crash"    a line and a traceback, for any other exception

When a pipe ends, its reader adds the message "closed".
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
# The defaults for a child's environment.
_CHILD_SETTINGS = {
    # A job has one core.
    "OPENBLAS_NUM_THREADS": "1",
    # This keeps glibc from giving back memory that the child's next job would ask for again.
    "MALLOC_TOP_PAD_": str(2**25),
}
# How many lines of a child's standard error are kept, to tell why it died.
_LAST_LINES = 1000
# We wait in steps of this many seconds, because Windows delivers no Ctrl-C during a wait.
LONGEST_WAIT = 0.25


def receive(stream: IO[bytes], inbox: "queue.SimpleQueue[Message]") -> None:
    """Put each message of the stream in the inbox, and "closed" when the stream ends."""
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
    """A child process that runs one call at a time.

    The process starts with the first call, and a call after it has been stopped starts a new one.
    Leaving a `with` block stops it.
    """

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
        """The result of `function(*arguments, report)`, computed in the child.

        An `McwcError` that the function raises is raised here. Any other failure is a `CrashError`.
        At the deadline the child is killed, and this raises `TimeoutError`.
        """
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
        # The pipe has closed. If we killed the child ourselves, there is no bug to report.
        cause = f"the process for the work died with status {process.returncode}"
        raise crash(cause, "" if self._was_killed else self._last_output())

    def _start(self) -> "subprocess.Popen[bytes]":
        self._was_killed = False
        # The child must import the same modules as we do, so it gets our path and nothing more.
        command = [sys.executable, "-P", "-m", "mcwc_search.engines.workers.child"]
        environment = _CHILD_SETTINGS | os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        try:
            self._process = start_child(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=environment,
            )
        except OSError as error:
            raise CrashError(f"no process could be started: {error.strerror}") from error

        # One thread reads the child's replies, and another its standard error.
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
        # A broken pipe means that the child has died, and the inbox will then say "closed".
        with suppress(OSError):
            if process.stdin:
                pickle.dump(message, process.stdin)
                process.stdin.flush()

    def _answer(self, deadline: float, report: Report) -> Message:
        """Wait for the message that ends the call, and pass any progress on to `report`."""
        while True:
            seconds_left = deadline - now()
            if seconds_left <= 0:
                raise TimeoutError
            try:
                kind, value = self._inbox.get(timeout=min(seconds_left, LONGEST_WAIT))
            except queue.Empty:
                continue
            if kind != "progress":
                return kind, value
            report(value)

    def kill(self) -> None:
        """End the current call from another thread; that call raises `CrashError`."""
        # The calling thread may reset `_process` at any moment, so we read it only once.
        process = self._process
        if process:
            self._was_killed = True
            process.kill()

    def kill_and_join(self, caller: threading.Thread) -> None:
        """Kill the child, and wait for the thread that makes the calls to end.

        That thread may start the child again in the meantime, so we keep on killing it.
        """
        while caller.is_alive():
            self.kill()
            caller.join(0.02)

    def stop(self) -> None:
        """Kill the child and wait for it, from the thread that makes the calls."""
        process = self._process
        self._process = None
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
    outer_worker = getattr(_this_thread, "worker", None)
    if outer_worker is not None:
        yield outer_worker
        return
    try:
        with Worker() as worker:
            _this_thread.worker = worker
            yield worker
    finally:
        _this_thread.worker = None
