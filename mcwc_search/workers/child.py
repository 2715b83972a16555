"""The program that a `Worker` runs: answer calls from the parent until it goes away."""

import ctypes
import os
import pickle
import queue
import signal
import sys
import threading
import time

from mcwc_search.core.errors import CrashError, McwcError
from mcwc_search.core.progress import Progress
from mcwc_search.workers.processes import Message, receive, shared_worker

_SET_PARENT_DEATH_SIGNAL = 1
_REPORT_INTERVAL = 0.1


def _serve() -> None:
    if sys.platform == "linux":
        # The listener below cannot run while a solver holds the interpreter lock.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    # A batch queue signals every process, and the parent must be the one to end the work.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
    next_report = 0.0

    def listen() -> None:
        receive(sys.stdin.buffer, inbox)
        os._exit(0)

    def send(kind: str, value: object) -> None:
        replies.write(pickle.dumps((kind, value)))
        replies.flush()

    def report(progress: Progress) -> None:
        nonlocal next_report
        if progress.notice or not progress.total or time.monotonic() > next_report:
            next_report = time.monotonic() + _REPORT_INTERVAL
            send("progress", progress)

    threading.Thread(target=listen, daemon=True).start()
    with shared_worker():
        for _, (function, arguments) in iter(inbox.get, ("closed", None)):
            try:
                send("result", function(*arguments, report))
            except McwcError as error:
                send("error", error)
            except Exception as error:
                send("error", CrashError(f"the work failed with {error!r:.200}"))


if __name__ == "__main__":
    _serve()
