"""The commands `ingredients` and `sweep`, which run many jobs and show them on a dashboard."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from mcwc_search.api import sweeping
from mcwc_search.api.ingredients import is_stored, solve_list
from mcwc_search.cli import options as flag
from mcwc_search.cli.dashboard import Dashboard
from mcwc_search.cli.output import Exit, note_unused, print_json, say, warn, write
from mcwc_search.cli.plane_map import plane_svg
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.core.errors import CrashError, InputError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.workers.pool import WORKER_WAIT
from mcwc_search.squares.instance_lists import read_lists, shipped_lists
from mcwc_search.squares.sweep import SweepRow, batches, table_text

_LISTS = "The squares to solve. By default, all that certify needs and all that the paper lists."
_RESULTS = "Write the squares to FOLDER/ingredients, and any proofs to FOLDER/proofs."
_WEIGHT = (
    "The total weight. 4 is for the squares. With 5 or 6, find the small codes from which long "
    "codes of that weight are assembled, and write them to FOLDER/packings."
)
_FORCE = "Also solve the squares that are already in the folder."
_MAX_N1 = "Take each odd n1 up to N, and each odd n2 with n1 <= n2 < 2*n1."
_ALL_PARITIES = "Take every n1 and every n2 <= 2*n1+1, even or odd."
_CERTIFICATES = "Write the certificate of each pair into this folder."
_MAP = "Draw the pairs as an SVG picture, coloured by construction."


def ingredients(
    lists: Annotated[list[Path] | None, Argument(metavar="LIST.toml", help=_LISTS)] = None,
    results: Annotated[Path, Option(metavar="FOLDER", help=_RESULTS)] = Path("results"),
    force: Annotated[bool, Option("--force", help=_FORCE)] = False,
    weight: Annotated[int, Option(metavar="4|5|6", help=_WEIGHT)] = 4,
    engine: flag.EngineFlag = "auto",
    symmetry: flag.Symmetry = "auto",
    seed: flag.Seed = 0,
    time_limit: flag.TimeLimit = SearchOptions.time_limit,
    jobs: flag.AllJobs = None,
    solver: flag.SolverFlag = SearchOptions.solver,
    scheduler: flag.Scheduler = None,
    wait: flag.Wait = WORKER_WAIT,
    as_json: flag.AsJson = False,
) -> Exit:
    cores = flag.cores(jobs, scheduler)
    if weight != 4:
        if lists:
            raise InputError("a list holds only squares, so it cannot be given with --weight")
        options = SearchOptions(seed=seed, jobs=cores)
        return _collections(weight, results, force, options, scheduler, wait, as_json)
    if engine in ("tabu", "cpsat"):
        note_unused(f"with --engine {engine}", "--solver")
    options = flag.search_options(engine, symmetry, seed, time_limit, cores, solver)
    with progress_line() as report:
        listed = read_lists(lists or shipped_lists(), report)
        missing = listed if force else _not_yet_stored(listed, results, report)
    kept = len(listed) - len(missing)
    dashboard = Dashboard([str(spec) for spec in missing], "squares")
    solved = 0
    any_is_impossible = False

    def conclude() -> Exit:
        return _conclude_ingredients(dashboard, results, kept, solved, any_is_impossible, as_json)

    events = dashboard.watch(solve_list(missing, results, options, scheduler, wait))
    with _even_if_cut_short(conclude), closing(events):
        for event in events:
            outcome = event.value
            if outcome.certificate_json:
                solved += 1
                continue
            dashboard.fail(event.job, f"{outcome.status}, {outcome.detail}")
            if outcome.status == "infeasible":
                any_is_impossible = True
    return conclude()


def _collections(
    weight: int,
    results: Path,
    force: bool,
    options: SearchOptions,
    scheduler: str | None,
    wait: float,
    as_json: bool,
) -> Exit:
    """Find the collections of small codes that have this total weight."""
    # This is imported late, since the commands for squares do not need it.
    from mcwc_search.api import packings

    listed = packings.collections_of_weight(weight)
    if not listed:
        raise InputError(f"there are ingredients for --weight 4, 5 and 6, but none for {weight}")
    note_unused(f"with --weight {weight}", "--engine", "--symmetry", "--time-limit", "--solver")
    missing = [each for each in listed if force or not packings.has_collection(each, results)]
    kept = len(listed) - len(missing)
    dashboard = Dashboard([collection.name for collection in missing], "collections")
    solved = 0

    def conclude() -> Exit:
        return _conclude_ingredients(dashboard, results, kept, solved, False, as_json)

    events = dashboard.watch(packings.find_collections(missing, results, options, scheduler, wait))
    with _even_if_cut_short(conclude), closing(events):
        for _ in events:
            solved += 1
    return conclude()


def _conclude_ingredients(
    dashboard: Dashboard,
    results: Path,
    kept: int,
    solved: int,
    any_is_impossible: bool,
    as_json: bool,
) -> Exit:
    if solved == dashboard.total:
        status, exit_code = "found", Exit.YES
    elif any_is_impossible:
        status, exit_code = "infeasible", Exit.NO
    else:
        status, exit_code = "unknown", Exit.UNDECIDED
    listed = kept + dashboard.total
    if as_json:
        counts = {"listed": listed, "kept": kept, "solved": solved}
        print_json({"status": status, **counts, "failures": dashboard.failures})
    else:
        line = f"{listed:,} {dashboard.unit} in {results}: {solved:,} solved, {kept:,} kept"
        _print_summary(line, dashboard, say)
    return exit_code


def _not_yet_stored(specs: Sequence[SquareSpec], results: Path, report: Report) -> list[SquareSpec]:
    missing = []
    for done, spec in enumerate(specs):
        report(Progress("checking the squares that are already there", done, len(specs)))
        if not is_stored(spec, results):
            missing.append(spec)
    return missing


def sweep(
    max_n1: Annotated[int, Option("--max-n1", metavar="N", help=_MAX_N1)],
    all_parities: Annotated[bool, Option("--all-parities", help=_ALL_PARITIES)] = False,
    output: Annotated[Path | None, flag.output_option("Write the CSV table here.")] = None,
    certificates: Annotated[Path | None, Option(metavar="FOLDER", help=_CERTIFICATES)] = None,
    picture: Annotated[Path | None, flag.file_option("--map", help=_MAP)] = None,
    jobs: flag.AllJobs = None,
    scheduler: flag.Scheduler = None,
    wait: flag.Wait = WORKER_WAIT,
    as_json: flag.AsJson = False,
) -> Exit:
    work = batches(max_n1, all_parities)
    cores = flag.cores(jobs, scheduler)
    names = [f"n1 = {n1}, n2 = {lengths[0]}..{lengths[-1]}" for n1, lengths in work]
    dashboard = Dashboard(names, "pairs", sizes=[len(lengths) for _, lengths in work])
    rows: list[SweepRow] = []

    def conclude() -> Exit:
        is_complete = len(rows) == dashboard.total
        if output and is_complete:
            advice = "use --json for JSON, or --map for a picture"
            write(output, table_text(rows), ".csv", advice)
        elif output and output.suffix and rows:
            # A table with gaps must not replace a complete one. A name with no suffix may be a
            # device such as /dev/stdout, beside which we write nothing.
            write(output.with_stem(f"{output.stem}-unfinished"), table_text(rows), ".csv")
        if picture and is_complete:
            write(picture, plane_svg(rows, step=1 if all_parities else 2), ".svg")
        _print_sweep(rows, dashboard, as_json, with_table=not output)
        return Exit.YES if is_complete else Exit.UNDECIDED

    events = dashboard.watch(sweeping.sweep(work, certificates, cores, scheduler, wait))
    with _even_if_cut_short(conclude), closing(events):
        for event in events:
            rows += event.value
    return conclude()


def _print_sweep(
    rows: list[SweepRow], dashboard: Dashboard, as_json: bool, with_table: bool
) -> None:
    below_bound = sorted((row.n1, row.n2, row.size) for row in rows if row.size < row.bound)
    open_in_paper = sum(row.open_in_paper for row in rows)
    if as_json:
        print_json(
            {
                "status": "optimal" if len(rows) == dashboard.total else "unknown",
                "pairs": dashboard.total,
                "certified": len(rows),
                "open_in_paper": open_in_paper,
                "below_bound": below_bound,
                "failures": dashboard.failures,
            }
        )
        return
    exceptions = ", ".join(f"({n1},{n2}) = {size}" for n1, n2, size in below_bound)
    line = (
        f"{len(rows):,} pairs certified optimal, {open_in_paper:,} of them open in the paper; "
        f"below the Johnson bound: {exceptions or 'none'}"
    )
    if with_table:
        print(table_text(rows), end="", flush=True)
    # If the table is on standard output, the summary must not end up in it.
    _print_summary(line, dashboard, warn if with_table else say)


@contextmanager
def _even_if_cut_short(conclude: Callable[[], Exit]) -> Iterator[None]:
    """After Ctrl-C or the loss of a cluster, still write and count what was finished."""
    try:
        yield
    except (CrashError, KeyboardInterrupt):
        conclude()
        raise


def _print_summary(line: str, dashboard: Dashboard, show: Callable[[str], None]) -> None:
    """Show the line with the numbers of failed and unfinished jobs, and then each failure."""
    line += f"; {len(dashboard.failures)} failed"
    unfinished = dashboard.total - dashboard.finished
    if unfinished:
        line += f", {unfinished:,} unfinished"
    show(line)
    for failure in dashboard.failures:
        show(f"failed: {failure}")
