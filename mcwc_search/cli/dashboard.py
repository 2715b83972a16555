"""The live view of a batch: overall progress, what each worker is on, and the failures."""

import sys
import time
from collections.abc import Generator, Sequence
from contextlib import closing, nullcontext

from rich.console import Console, Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Column, Table
from rich.text import Text

from mcwc_search.cli.output import PLAIN_INTERVAL, warn
from mcwc_search.core.progress import Progress
from mcwc_search.core.text import printable
from mcwc_search.engines.workers.jobs import Event

_SHOWN_WORKERS = 16
_SHOWN_FAILURES = 5


class Dashboard:
    """Job i is called `names[i]` and counts for `weights[i]` of the `unit`."""

    def __init__(self, names: Sequence[str], weights: Sequence[int], unit: str) -> None:
        self.names, self.weights, self.unit = names, weights, unit
        self.total, self.finished = sum(weights), 0
        self.failures: list[str] = []
        self._running: dict[int, tuple[str, Progress, float]] = {}
        self._started = time.monotonic()
        self._live = sys.stderr.isatty()

    def watch(self, events: Generator[Event, None, None]) -> Generator[Event, None, None]:
        """Show every event, and pass on those of the jobs that are done."""
        next_line, notices = self._started + 1, set()
        live = Live(self, console=Console(stderr=True), refresh_per_second=5, redirect_stdout=False)
        with closing(events), live if self._live else nullcontext():
            for event in events:
                now = time.monotonic()
                if event.kind == "note":
                    warn(f"note: {event.value}")
                elif event.kind == "progress":
                    name, _, since = self._running.get(event.job, (event.worker, None, now))
                    self._running[event.job] = (
                        event.worker,
                        event.value,
                        since if name == event.worker else now,
                    )
                    if event.value.notice and not self._live and event.value.stage not in notices:
                        notices.add(event.value.stage)
                        warn(f"note: {event.value.stage}")
                else:
                    self._running.pop(event.job, None)
                    self.finished += self.weights[event.job]
                    if event.kind == "failed":
                        self.fail(event.job, str(event.value))
                    else:
                        yield event
                if not self._live and now > next_line:
                    next_line = now + PLAIN_INTERVAL
                    warn(self._headline())

    def fail(self, job: int, reason: str) -> None:
        self.failures.append(f"{self.names[job]}: {reason}")
        if not self._live:
            warn(f"failed: {self.failures[-1]}")

    def _headline(self) -> str:
        seconds = time.monotonic() - self._started
        done = f"{self.finished:,}/{self.total:,} {self.unit}"
        return f"{done}, {len(self.failures)} failed, {seconds:.0f} s"

    def __rich__(self) -> Group:
        top = Table.grid(Column(ratio=1), Column(no_wrap=True), padding=(0, 2), expand=True)
        top.add_row(ProgressBar(max(1, self.total), self.finished), Text(self._headline()))
        widths = {"worker": 8, "on": 22, "stage": 14, "engine": 8, "group": 8, "time": 6}
        columns = (Column(name, no_wrap=True, ratio=width) for name, width in widths.items())
        workers = Table(*columns, box=None, pad_edge=False, expand=True)
        running = sorted(self._running.copy().items(), key=lambda item: item[1][0])
        for job, (worker, progress, since) in running[:_SHOWN_WORKERS]:
            seconds = f"{time.monotonic() - since:.1f} s"
            cells = (
                worker,
                self.names[job],
                progress.stage,
                progress.engine,
                progress.group,
                seconds,
            )
            workers.add_row(*(Text(printable(cell)) for cell in cells))
        failures = [
            Text(printable(f"failed: {line}"), "red") for line in self.failures[-_SHOWN_FAILURES:]
        ]
        return Group(top, *[workers] * bool(running), *failures)
