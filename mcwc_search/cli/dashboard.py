"""The live view of a batch of jobs: the overall progress, each worker's job, and the failures.

If standard error is not a terminal, the dashboard prints a plain line every few seconds instead.
"""

import sys
import time
from collections.abc import Generator, Sequence
from contextlib import closing, nullcontext
from typing import NamedTuple

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Column, Table
from rich.text import Text

from mcwc_search.cli.output import warn
from mcwc_search.cli.progress_line import PLAIN_INTERVAL
from mcwc_search.core.progress import Progress
from mcwc_search.core.text import printable
from mcwc_search.engines.workers.jobs import Event

_SHOWN_WORKERS = 16
_SHOWN_FAILURES = 5
# The headings of the table of workers, and the relative widths of their columns.
_COLUMNS = {"worker": 8, "on": 22, "stage": 14, "engine": 8, "group": 8, "time": 6}


class _RunningJob(NamedTuple):
    worker: str
    progress: Progress
    started: float


class Dashboard:
    """Shows the progress of a batch, and collects its failures.

    Job i is called `names[i]`. Progress is counted in a `unit`, such as "squares" or "pairs", and
    job i holds `sizes[i]` of these. By default each job holds one.
    """

    def __init__(self, names: Sequence[str], unit: str, sizes: Sequence[int] | None = None) -> None:
        self.names = names
        self.unit = unit
        self.sizes = [1] * len(names) if sizes is None else sizes
        self.total = sum(self.sizes)
        self.finished = 0
        self.failures: list[str] = []
        self._running: dict[int, _RunningJob] = {}
        self._printed_notices: set[str] = set()
        self._started = time.monotonic()
        self._is_live = sys.stderr.isatty()

    def watch(self, events: Generator[Event, None, None]) -> Generator[Event, None, None]:
        """Show every event, and pass on the "done" events to the caller."""
        # A batch that ends within a second prints no line of progress.
        next_plain_line = self._started + 1
        live = Live(self, console=Console(stderr=True), refresh_per_second=5, redirect_stdout=False)
        with closing(events), live if self._is_live else nullcontext():
            for event in events:
                now = time.monotonic()
                if event.kind == "note":
                    warn(f"note: {event.value}")
                elif event.kind == "progress":
                    self._record_progress(event, now)
                elif event.kind == "failed":
                    self._record_end(event.job)
                    self.fail(event.job, str(event.value))
                else:
                    self._record_end(event.job)
                    yield event
                if not self._is_live and now > next_plain_line:
                    next_plain_line = now + PLAIN_INTERVAL
                    warn(self._headline())

    def fail(self, job: int, reason: str) -> None:
        failure = f"{self.names[job]}: {reason}"
        self.failures.append(failure)
        if not self._is_live:
            warn(f"failed: {failure}")

    def _record_progress(self, event: Event, now: float) -> None:
        progress = event.value
        earlier = self._running.get(event.job)
        # On a cluster, a job starts again on another worker if its own worker dies.
        started = earlier.started if earlier and earlier.worker == event.worker else now
        self._running[event.job] = _RunningJob(event.worker, progress, started)
        if progress.notice and not self._is_live and progress.stage not in self._printed_notices:
            self._printed_notices.add(progress.stage)
            warn(f"note: {progress.stage}")

    def _record_end(self, job: int) -> None:
        self._running.pop(job, None)
        self.finished += self.sizes[job]

    def _headline(self) -> str:
        seconds = time.monotonic() - self._started
        done = f"{self.finished:,}/{self.total:,} {self.unit}"
        return f"{done}, {len(self.failures)} failed, {seconds:.0f} s"

    def __rich__(self) -> Group:
        """Draw the dashboard. Rich calls this from a thread of its own."""
        top = Table.grid(Column(ratio=1), Column(no_wrap=True), padding=(0, 2), expand=True)
        top.add_row(ProgressBar(max(1, self.total), self.finished), Text(self._headline()))
        parts: list[RenderableType] = [top]
        # `watch` may change the dictionary while we draw, so we work on a copy.
        running = self._running.copy()
        if running:
            parts.append(self._table_of_workers(running))
        for failure in self.failures[-_SHOWN_FAILURES:]:
            parts.append(Text(printable(f"failed: {failure}"), "red"))
        return Group(*parts)

    def _table_of_workers(self, running: dict[int, _RunningJob]) -> Table:
        columns = (Column(name, no_wrap=True, ratio=width) for name, width in _COLUMNS.items())
        table = Table(*columns, box=None, pad_edge=False, expand=True)
        jobs_by_worker = sorted(running, key=lambda job: running[job].worker)
        for job in jobs_by_worker[:_SHOWN_WORKERS]:
            worker, progress, started = running[job]
            elapsed = f"{time.monotonic() - started:.1f} s"
            name = self.names[job]
            cells = (worker, name, progress.stage, progress.engine, progress.group, elapsed)
            # `Text` keeps Rich from reading square brackets in a name as markup.
            table.add_row(*(Text(printable(cell)) for cell in cells))
        return table
