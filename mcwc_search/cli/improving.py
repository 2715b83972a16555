"""The command `improve`, which works on the open cells of the atlas and stores what it gains.

It first fills in what constructions and quick bounds give, then computes the slow upper bounds, and
then searches for larger codes in rounds. `atlas/improvement` decides what each round does. This
file runs the jobs of a round, and shows them on a dashboard.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from math import inf
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from mcwc_search.api.verifying import verify_file
from mcwc_search.atlas.improvement.attempts import make_attempt
from mcwc_search.atlas.improvement.rounds import Improvement
from mcwc_search.atlas.improvement.slow_bounds import SlowBounds, run_bound_task
from mcwc_search.atlas.patterns import read_pattern
from mcwc_search.atlas.reader import Atlas
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.cli import options as flag
from mcwc_search.cli.dashboard import Dashboard
from mcwc_search.cli.output import Exit, note_unused, print_json, say
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.core import files
from mcwc_search.core.errors import CrashError, InputError, blaming
from mcwc_search.core.progress import Report
from mcwc_search.engines.workers.pool import WORKER_WAIT, Event, run_jobs
from mcwc_search.formats.parsing.user_files import open_user_file
from mcwc_search.formats.request import Request, SeveralCasesError

# The summary lists at most this many of the improved codes.
_LISTED_GAINS = 20

_RESULTS = "Store larger codes and better upper bounds in FOLDER/atlas. A later run builds on them."
_SOURCES = "The files that --add reads."
_ADD = "Store the code of each FILE, if it is larger than ours."
_REPLAN = "Check each stored entry, and try all constructions and bounds on it again."
_SEMIDEFINITE = "Only compute the semidefinite upper bounds, and search for no code."
_TIME = "How long to search for each set of parameters. With 0, do not search."
_TOTAL_TIME = "How long the whole run may take."


@dataclass
class _Workers:
    """Where the jobs run, and the jobs that have failed so far."""

    cores: int
    scheduler: str | None
    wait: float
    failures: list[str] = field(default_factory=list)

    @contextmanager
    def running(
        self, function: Callable[..., object], tasks: Sequence[Any], unit: str, run: Improvement
    ) -> Iterator[Iterator[Event]]:
        """Call the function on each task, and give the "done" events until the run's time is up."""
        dashboard = Dashboard([str(task.cell) for task in tasks], unit)
        jobs = [(task,) for task in tasks]
        events = run_jobs(function, jobs, self.cores, self.scheduler, self.wait)
        with closing(dashboard.watch(run.until_due(events))) as done_events:
            yield done_events
        self.failures += dashboard.failures


def improve(
    pattern: flag.Pattern,
    results: Annotated[Path, Option(metavar="FOLDER", help=_RESULTS)] = Path("results"),
    sources: Annotated[list[Path] | None, Argument(metavar="FILE", help=_SOURCES)] = None,
    add: Annotated[bool, Option("--add", help=_ADD)] = False,
    replan: Annotated[bool, Option("--replan", help=_REPLAN)] = False,
    semidefinite: Annotated[bool, Option("--semidefinite", help=_SEMIDEFINITE)] = False,
    time_limit: Annotated[float, Option(metavar="SECONDS", help=_TIME)] = 10,
    total_time: Annotated[float | None, Option(metavar="SECONDS", help=_TOTAL_TIME)] = None,
    seed: flag.Seed = 0,
    jobs: flag.AllJobs = None,
    scheduler: flag.Scheduler = None,
    wait: flag.Wait = WORKER_WAIT,
    as_json: flag.AsJson = False,
) -> Exit:
    workers = _Workers(flag.cores(jobs, scheduler), scheduler, wait)
    if not time_limit:
        note_unused("with --time-limit 0", "--seed")
    if total_time is None:
        total_time = inf
    # Written this way, the test also refuses NaN.
    if not (time_limit >= 0 and total_time > 0):
        raise InputError("--time-limit must be 0 or more seconds, and --total-time more than 0")
    if add != bool(sources):
        raise InputError("give one PATTERN, in quotes, and any files as --add FILE...")

    deadline = time.monotonic() + total_time
    places = read_pattern(pattern)
    files.make_folder(results)
    atlas = Atlas.open(results)
    run = Improvement(atlas, [place.cell for place in places], time_limit, deadline, seed)
    try:
        with progress_line() as report:
            atlas.report = report
            run.note_the_table()
            run.add(sources or [], partial(_checked_codes, report=report))
            run.fill_in(replan)
        _compute_slow_bounds(run, workers, only="semidefinite" if semidefinite else None)
        if not semidefinite:
            _search_in_rounds(run, workers)
    except (CrashError, KeyboardInterrupt):
        _print_summary(run, workers.failures, as_json)
        raise
    finally:
        run.editor.save()
    _print_summary(run, workers.failures, as_json)
    return Exit.UNDECIDED if workers.failures else Exit.YES


def _checked_codes(path: Path, report: Report) -> Iterator[Certificate]:
    """The code in the file, or the code of each table if it has several tables of base words."""
    file = open_user_file(path)
    try:
        yield verify_file(file, Request(), report)
    except SeveralCasesError as error:
        for case in error.cases:
            with blaming(case):
                yield verify_file(file, Request(case=case), report)


def _compute_slow_bounds(run: Improvement, workers: _Workers, only: str | None) -> None:
    slow_bounds = SlowBounds(run, only=only)
    while tasks := slow_bounds.next_round(workers.cores):
        try:
            with workers.running(run_bound_task, tasks, "programs", run) as events:
                for event in events:
                    slow_bounds.take(tasks[event.job], event.value)
        finally:
            # Pass the new bounds on to the cells nearby even after Ctrl-C. A later run would not
            # compute them again, and so would not pass them on either.
            run.closure.spread_bounds(task.cell.u for task in tasks)


def _search_in_rounds(run: Improvement, workers: _Workers) -> None:
    while attempts := run.next_round(workers.cores):
        unfinished = dict(enumerate(attempts))
        with workers.running(make_attempt, attempts, "attempts", run) as events:
            for event in events:
                run.take(unfinished.pop(event.job), event.value)
        # If time is left, an attempt is unfinished only because it failed. It would fail again.
        if not run.is_overdue:
            for attempt in unfinished.values():
                run.give_up(attempt.cell)
        run.end_round()


def _print_summary(run: Improvement, failures: list[str], as_json: bool) -> None:
    atlas, editor = run.atlas, run.editor
    gains = [(str(cell), old, new) for cell, old, new in run.gains()]
    still_open = sum(atlas.is_open(cell) for cell in run.cells)
    if as_json:
        improved = [{"spec": spec, "was": old, "lower_bound": new} for spec, old, new in gains]
        print_json(
            {
                "status": _status(failures, still_open),
                "cells": len(run.cells),
                "open": still_open,
                "searched": len(run.spent),
                "improved": improved,
                "new_upper_bounds": len(editor.lowered),
                "failures": failures,
            }
        )
        return
    for spec, old, new in gains[:_LISTED_GAINS]:
        say(f"{spec}: improved from {old:,} to {new:,} words")
    if len(gains) > _LISTED_GAINS:
        say(f"and {len(gains) - _LISTED_GAINS:,} more")
    say(
        f"larger codes: {len(gains):,}; new upper bounds: {len(editor.lowered):,}; "
        f"still open: {still_open:,} of {len(run.cells):,}; kept in {editor.folder}"
    )
    for failure in failures:
        say(f"failed: {failure}")


def _status(failures: list[str], still_open: int) -> str:
    if failures:
        return "unknown"
    return "found" if still_open else "optimal"
