"""The program that a `Worker` runs. It answers the parent's calls until the parent goes away.

`processes.py` describes the messages that pass between the two.
"""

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

_SECONDS_BETWEEN_REPORTS = 0.1
_STDIN, _STDOUT, _STDERR = 0, 1, 2


def _serve() -> None:
    depend_on_parent()
    # If a solver crashes, this prints where. The parent keeps the end of our standard error.
    faulthandler.enable()
    calls, replies = _take_pipes()
    parent = _Parent(replies)
    inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(calls, inbox), daemon=True).start()

    # A call may need a worker of its own. This keeps that one alive from call to call.
    with shared_worker():
        while True:
            kind, call = inbox.get()
            if kind == "closed":
                return
            function, arguments = call
            try:
                parent.send("result", function(*arguments, parent.report))
            except McwcError as error:
                parent.send("error", error)
            except Exception as error:
                parent.send("crash", cause_and_details(error))


def _listen(calls: BinaryIO, inbox: "queue.SimpleQueue[Message]") -> None:
    """Pass the calls to the inbox. Once the parent has gone, exit even in the middle of a call."""
    try:
        receive(calls, inbox)
    except Exception:
        # Unpickling a call imports its modules, and one of them may be broken.
        traceback.print_exc()
        os._exit(1)
    os._exit(0)


class _Parent:
    """The pipe on which replies go to the parent."""

    def __init__(self, replies: BinaryIO) -> None:
        self._replies = replies
        self._next_report_at = 0.0

    def send(self, kind: str, value: object) -> None:
        self._replies.write(pickle.dumps((kind, value)))
        self._replies.flush()

    def report(self, progress: Progress) -> None:
        """Send a report of progress. Those that only advance a counter are thinned out."""
        is_counter = progress.total != 0 and not progress.notice
        if not is_counter or time.monotonic() > self._next_report_at:
            self._next_report_at = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            self.send("progress", progress)


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes from and to the parent off the standard streams, which libraries touch.

    A solver that printed would garble the replies. And on Windows, a library that looks at
    standard input as it loads, as SciPy's do, waits for as long as a thread is reading from it.
    """
    calls = os.fdopen(os.dup(_STDIN), "rb")
    replies = os.fdopen(os.dup(_STDOUT), "wb")
    # From now on standard input is empty, and standard output goes to standard error.
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, _STDIN)
    os.close(nothing)
    os.dup2(_STDERR, _STDOUT)
    return calls, replies


if __name__ == "__main__":
    _serve()
