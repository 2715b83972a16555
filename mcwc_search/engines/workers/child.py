"""The program that a `Worker` runs: answer calls from the parent until it goes away."""

import faulthandler
import os
import pickle
import queue
import threading
import time
import traceback
from typing import BinaryIO

from mcwc_search.core.errors import McwcError
from mcwc_search.core.progress import Progress
from mcwc_search.engines.workers.crashes import cause_and_details
from mcwc_search.engines.workers.lifetime import depend_on_parent
from mcwc_search.engines.workers.processes import Message, receive, shared_worker

_REPORT_INTERVAL = 0.1
_STDIN, _STDOUT, _STDERR = range(3)


def _serve() -> None:
    depend_on_parent()
    # If a solver crashes, this prints where. The parent keeps the end of our standard error.
    faulthandler.enable()
    calls, replies = _take_pipes()
    inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
    next_report = 0.0

    def listen() -> None:
        try:
            receive(calls, inbox)
        except Exception:
            # Unpickling a call imports its modules, and one of them may be broken.
            traceback.print_exc()
            os._exit(1)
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
                send("crash", cause_and_details(error))


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes from and to the parent off the standard streams, which libraries touch.

    A solver that printed would garble the replies. And on Windows, a library that looks at
    standard input as it loads, as SciPy's do, waits for as long as a thread is reading from it.
    """
    calls, replies = os.fdopen(os.dup(_STDIN), "rb"), os.fdopen(os.dup(_STDOUT), "wb")
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, _STDIN)
    os.close(nothing)
    os.dup2(_STDERR, _STDOUT)
    return calls, replies


if __name__ == "__main__":
    _serve()
