"""The line on standard error that shows how far a long piece of work has come.

On a terminal the line is redrawn in place. Otherwise a new line is printed every few seconds.
"""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from mcwc_search.cli.output import CLEAR_LINE, warn
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.text import printable

# Work that ends within this time shows no progress at all.
_QUIET_SECONDS = 0.8
# The seconds between two lines on a terminal, and between two lines in a file or pipe.
_TERMINAL_INTERVAL = 0.2
PLAIN_INTERVAL = 5
_BAR_WIDTH = 20
# A line that wraps could not be erased, so it is cut to fit a terminal of 80 columns.
_LONGEST_LINE = 79


@contextmanager
def progress_line(prefix: str = "", notes: list[str] | None = None) -> Iterator[Report]:
    """Give a callback to pass as `report`, and show its latest report while the block runs.

    A notice is printed at once, after the `prefix`. If a list of `notes` is given, the notice is
    also added to it.
    """
    latest = Progress("working")
    started = time.monotonic()
    finished = threading.Event()
    is_terminal = sys.stderr.isatty()

    def report(progress: Progress) -> None:
        nonlocal latest
        if progress.notice:
            warn(f"note: {prefix}{progress.stage}")
            if notes is not None:
                notes.append(progress.stage)
        else:
            latest = progress

    def show_until_finished() -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        while True:
            line = printable(f"[{time.monotonic() - started:.0f} s] {_describe(latest)}")
            if is_terminal:
                _redraw(line[:_LONGEST_LINE])
            else:
                print(line, file=sys.stderr, flush=True)
            if finished.wait(_TERMINAL_INTERVAL if is_terminal else PLAIN_INTERVAL):
                break
        if is_terminal:
            _redraw("")

    thread = threading.Thread(target=show_until_finished, daemon=True)
    thread.start()
    try:
        yield report
    finally:
        finished.set()
        thread.join()


def _redraw(line: str) -> None:
    print(CLEAR_LINE + line, end="", file=sys.stderr, flush=True)


def _describe(progress: Progress) -> str:
    details = [progress.stage, _bar(progress), progress.engine, progress.group]
    return ", ".join(detail for detail in details if detail)


def _bar(progress: Progress) -> str:
    """Draw a bar such as `[#####...............] 25%`, if the total is known."""
    if not progress.total:
        return ""
    filled = min(_BAR_WIDTH, _BAR_WIDTH * progress.done // progress.total)
    bar = ("#" * filled).ljust(_BAR_WIDTH, ".")
    return f"[{bar}] {100 * progress.done // progress.total}%"
