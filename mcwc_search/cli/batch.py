"""The commands that run many jobs: ingredients and sweep."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from mcwc_search.api import sweeping
from mcwc_search.api.ingredients import is_stored, solve_list
from mcwc_search.cli import options as flag
from mcwc_search.cli.dashboard import Dashboard
from mcwc_search.cli.output import Exit, note_unused, print_json, progress_line, say, warn, write
from mcwc_search.cli.plane_map import plane_svg
from mcwc_search.core.errors import CrashError
from mcwc_search.core.progress import Progress
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.workers.pool import WORKER_WAIT
from mcwc_search.squares.instance_lists import read_lists, shipped_lists
from mcwc_search.squares.sweep import SweepRow, batches, table_text

_RESULTS = "The squares go to FOLDER/ingredients, and their proofs to FOLDER/proofs."


def ingredients(
    lists: Annotated[
        list[Path] | None,
        Argument(metavar="LIST.toml", help="By default, the assembler's and the paper's."),
    ] = None,
    results: Annotated[Path, Option(metavar="FOLDER", help=_RESULTS)] = Path("results"),
    force: Annotated[bool, Option("--force", help="Solve again what is already there.")] = False,
    engine: flag.EngineFlag = "auto",
    symmetry: flag.Symmetry = "auto",
    seed: flag.Seed = 0,
    time_limit: flag.TimeLimit = SearchOptions.time_limit,
    jobs: flag.AllJobs = None,
    solver: flag.Solver = SearchOptions.solver,
    scheduler: flag.Scheduler = None,
    wait: flag.Wait = WORKER_WAIT,
    as_json: flag.AsJson = False,
) -> Exit:
    cores = flag.cores(jobs, scheduler)
    if engine in ("tabu", "cpsat"):
        note_unused(f"with --engine {engine}", "--solver")
    options = flag.search_options(engine, symmetry, seed, time_limit, cores, solver)
    with progress_line() as report:
        listed, missing = read_lists(lists or shipped_lists(), report), []
        for done, spec in enumerate(listed):
            report(Progress("checking what is there", done, len(listed)))
            if force or not is_stored(spec, results):
                missing.append(spec)
    dashboard = Dashboard(list(map(str, missing)), [1] * len(missing), "squares")
    solved, impossible, kept = 0, False, len(listed) - len(missing)

    def conclude() -> Exit:
        code = Exit.YES if solved == len(missing) else Exit.NO if impossible else Exit.UNDECIDED
        if as_json:
            status = {Exit.NO: "infeasible", Exit.UNDECIDED: "unknown"}.get(code, "found")
            counts = {"listed": len(listed), "kept": kept, "solved": solved}
            print_json({"status": status, **counts, "failures": dashboard.failures})
        else:
            line = f"{len(listed):,} squares in {results}: {solved:,} solved, {kept:,} kept"
            _summary(line, dashboard, say)
        return code

    events = dashboard.watch(solve_list(missing, results, options, scheduler, wait))
    with _even_if_cut_short(conclude), closing(events):
        for event in events:
            status, detail = event.value
            if status in ("infeasible", "unknown"):
                impossible = impossible or status == "infeasible"
                dashboard.fail(event.job, f"{status}, {detail}")
            else:
                solved += 1
    return conclude()


def sweep(
    max_n1: Annotated[int, Option("--max-n1", metavar="N", help="The largest n1.")],
    all_parities: Annotated[
        bool, Option("--all-parities", help="Every n2 <= 2*n1+1, not only admissible pairs.")
    ] = False,
    output: Annotated[Path | None, flag.output_option("Write the CSV table here.")] = None,
    certificates: Annotated[
        Path | None, Option(metavar="FOLDER", help="Write each certificate here.")
    ] = None,
    picture: Annotated[
        Path | None, flag.file_option("--map", help="Draw the (n1,n2) plane as SVG.")
    ] = None,
    jobs: flag.AllJobs = None,
    scheduler: flag.Scheduler = None,
    wait: flag.Wait = WORKER_WAIT,
    as_json: flag.AsJson = False,
) -> Exit:
    work, cores = batches(max_n1, all_parities), flag.cores(jobs, scheduler)
    names = [f"n1 = {n1}, n2 = {lengths[0]}..{lengths[-1]}" for n1, lengths in work]
    dashboard = Dashboard(names, [len(lengths) for _, lengths in work], "pairs")
    rows: list[SweepRow] = []

    def conclude() -> Exit:
        whole = len(rows) == dashboard.total
        if output and whole:
            write(output, table_text(rows), ".csv", "--json prints JSON; --map draws")
        elif output and output.suffix and rows:
            # A table with gaps must not take the place of a whole one.
            write(output.with_stem(f"{output.stem}-unfinished"), table_text(rows), ".csv")
        if picture and whole:
            write(picture, plane_svg(rows, 1 if all_parities else 2), ".svg")
        _print_sweep(rows, dashboard, as_json, with_table=not output)
        return Exit.YES if whole else Exit.UNDECIDED

    events = dashboard.watch(sweeping.sweep(work, certificates, cores, scheduler, wait))
    with _even_if_cut_short(conclude), closing(events):
        for event in events:
            rows += event.value
    return conclude()


def _print_sweep(
    rows: list[SweepRow], dashboard: Dashboard, as_json: bool, with_table: bool
) -> None:
    below = sorted((row.n1, row.n2, row.size) for row in rows if row.size < row.bound)
    opened = sum(row.open_in_paper for row in rows)
    if as_json:
        print_json(
            {
                "status": "optimal" if len(rows) == dashboard.total else "unknown",
                "pairs": dashboard.total,
                "certified": len(rows),
                "open_in_paper": opened,
                "below_bound": below,
                "failures": dashboard.failures,
            }
        )
        return
    line = (
        f"{len(rows):,} pairs certified optimal, {opened:,} of them open in the paper; below the "
        f"Johnson bound: {', '.join(f'({n1},{n2}) = {size}' for n1, n2, size in below) or 'none'}"
    )
    if with_table:
        print(table_text(rows), end="", flush=True)
    _summary(line, dashboard, warn if with_table else say)


@contextmanager
def _even_if_cut_short(conclude: Callable[[], Exit]) -> Iterator[None]:
    """After Ctrl-C or the loss of a cluster, keep and count what was finished."""
    try:
        yield
    except (CrashError, KeyboardInterrupt):
        conclude()
        raise


def _summary(line: str, dashboard: Dashboard, tell: Callable[[str], None]) -> None:
    line += f"; {len(dashboard.failures)} failed"
    if left := dashboard.total - dashboard.finished:
        line += f", {left:,} unfinished"
    tell(line)
    for failure in dashboard.failures:
        tell(f"failed: {failure}")
