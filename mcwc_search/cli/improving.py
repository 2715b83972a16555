"""The command that searches the atlas's open cells: improve."""

import time
from contextlib import closing
from functools import partial
from math import inf
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from mcwc_search.api.verifying import verify
from mcwc_search.atlas.improvement.attempts import make_attempt
from mcwc_search.atlas.improvement.rounds import Improvement
from mcwc_search.atlas.improvement.slow_bounds import SlowBounds, run_bound_task
from mcwc_search.atlas.patterns import read_pattern
from mcwc_search.atlas.reader import Atlas
from mcwc_search.cli import options as flag
from mcwc_search.cli.dashboard import Dashboard
from mcwc_search.cli.output import Exit, note_unused, print_json, progress_line, say
from mcwc_search.core import files
from mcwc_search.core.errors import CrashError, InputError
from mcwc_search.engines.workers.pool import WORKER_WAIT, run_jobs

# The gains that the summary lists one by one.
_LISTED_GAINS = 20
_RESULTS = "Larger codes and lower upper bounds go to FOLDER/atlas."
_ADD = "Take in the codes of the FILEs, where they are larger."
_REPLAN = "Check each entry, and try the constructions and bounds again."
_SEMIDEFINITE = "Only solve the semidefinite programs, and search for no code."


def improve(
    pattern: flag.Pattern,
    results: Annotated[Path, Option(metavar="FOLDER", help=_RESULTS)] = Path("results"),
    sources: Annotated[list[Path] | None, Argument(metavar="FILE", help="For --add.")] = None,
    add: Annotated[bool, Option("--add", help=_ADD)] = False,
    replan: Annotated[bool, Option("--replan", help=_REPLAN)] = False,
    semidefinite: Annotated[bool, Option("--semidefinite", help=_SEMIDEFINITE)] = False,
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="The search for each cell; 0 for none.")
    ] = 10,
    total_time: Annotated[
        float | None, Option(metavar="SECONDS", help="How long the whole run may take.")
    ] = None,
    seed: flag.Seed = 0,
    jobs: flag.AllJobs = None,
    scheduler: flag.Scheduler = None,
    wait: flag.Wait = WORKER_WAIT,
    as_json: flag.AsJson = False,
) -> Exit:
    cores = flag.cores(jobs, scheduler)
    if not time_limit:
        note_unused("with --time-limit 0", "--seed")
    if not time_limit >= 0 or (total_time is not None and not total_time > 0):
        raise InputError("--time-limit must be 0 or more seconds, and --total-time more than 0")
    if add != bool(sources):
        raise InputError("give one PATTERN, in quotes, and any files as --add FILE...")
    deadline, places = time.monotonic() + (total_time or inf), read_pattern(pattern)
    files.make_folder(results)
    atlas, failures = Atlas.open(results), list[str]()
    run = Improvement(atlas, [place.cell for place in places], time_limit, deadline, seed)
    try:
        with progress_line() as atlas.report:
            run.add(sources or [], partial(verify, report=atlas.report))
            run.fill_in(replan)
        slow_bounds = SlowBounds(run, only="semidefinite" if semidefinite else None)
        _solve_programs(slow_bounds, cores, scheduler, wait, failures)
        while not semidefinite and _search_a_round(run, cores, scheduler, wait, failures):
            run.end_round()
    except (CrashError, KeyboardInterrupt):
        _conclude(run, failures, as_json)
        raise
    finally:
        run.editor.save()
    _conclude(run, failures, as_json)
    return Exit.UNDECIDED if failures else Exit.YES


def _solve_programs(
    programs: SlowBounds, cores: int, scheduler: str | None, wait: float, failures: list[str]
) -> None:
    run = programs.run
    while tasks := programs.next_round(cores):
        dashboard = Dashboard([str(task.cell) for task in tasks], [1] * len(tasks), "programs")
        jobs = run_jobs(run_bound_task, [(task,) for task in tasks], cores, scheduler, wait)
        try:
            with closing(dashboard.watch(run.until_due(jobs))) as events:
                for event in events:
                    programs.take(tasks[event.job], event.value)
        finally:
            # A rerun would not solve these again, and so would not carry their gains either.
            run.closure.spread_bounds(task.cell.u for task in tasks)
        failures += dashboard.failures


def _search_a_round(
    run: Improvement, cores: int, scheduler: str | None, wait: float, failures: list[str]
) -> bool:
    """False if there was nothing left to do."""
    if not (attempts := run.next_round(cores)):
        return False
    names = [str(attempt.cell) for attempt in attempts]
    dashboard, unfinished = (
        Dashboard(names, [1] * len(names), "attempts"),
        dict(enumerate(attempts)),
    )
    jobs = run_jobs(make_attempt, [(attempt,) for attempt in attempts], cores, scheduler, wait)
    with closing(dashboard.watch(run.until_due(jobs))) as events:
        for event in events:
            run.take(unfinished.pop(event.job), event.value)
    failures += dashboard.failures
    for attempt in () if run.is_overdue else unfinished.values():
        run.give_up(attempt.cell)
    return True


def _conclude(run: Improvement, failures: list[str], as_json: bool) -> None:
    atlas, editor = run.atlas, run.editor
    gains = [(str(cell), was, atlas.offer(cell).size) for cell, was in editor.grown.items()]
    still_open = sum(atlas.is_open(cell) for cell in run.cells)
    if as_json:
        improved = [{"spec": spec, "was": was, "lower_bound": size} for spec, was, size in gains]
        counts = {"cells": len(run.cells), "open": still_open, "searched": len(run.spent)}
        status = "unknown" if failures else "found" if still_open else "optimal"
        bounds = {"improved": improved, "new_upper_bounds": len(editor.lowered)}
        print_json({"status": status, **counts, **bounds, "failures": failures})
        return
    for spec, was, size in gains[:_LISTED_GAINS]:
        say(f"{spec}: {size:,} words, from {was:,}")
    if len(gains) > _LISTED_GAINS:
        say(f"and {len(gains) - _LISTED_GAINS:,} more")
    say(
        f"larger codes: {len(gains):,}; new upper bounds: {len(editor.lowered):,}; "
        f"still open: {still_open:,} of {len(run.cells):,}; kept in {editor.folder}"
    )
    for failure in failures:
        say(f"failed: {failure}")
