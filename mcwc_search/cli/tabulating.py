"""The command `table`, which prints the figures of the atlas and can check them."""

import shutil
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from mcwc_search.atlas.audit import check_batches, check_cells
from mcwc_search.atlas.patterns import read_pattern
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.table import TableRow, row_json, tabulate
from mcwc_search.cli import options as flag
from mcwc_search.cli.atlas_page import table_html
from mcwc_search.cli.comparison import compare, comparison_text
from mcwc_search.cli.dashboard import Dashboard
from mcwc_search.cli.grids import table_csv, table_latex, table_text
from mcwc_search.cli.output import Exit, note_unused, print_json, warn, write
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.core.errors import InputError
from mcwc_search.core.records import Json
from mcwc_search.engines.workers.pool import run_jobs
from mcwc_search.formats.interpreting.published import read_published

TableFormat = Literal["text", "csv", "latex", "html"]
_SUFFIX_OF_FORMAT: dict[TableFormat, str] = {
    "text": ".txt",
    "csv": ".csv",
    "latex": ".tex",
    "html": ".html",
}
_FORMAT_OF_SUFFIX = {suffix: format for format, suffix in _SUFFIX_OF_FORMAT.items()}
_FORMAT_OF_SUFFIX[".htm"] = "html"

_FORMAT = "By default the name of -o decides, and without -o the table is text."
_CHECK = "Rebuild and check each code in the table, and recompute each upper bound."
_COMPARE = "Compare our bounds with those in this CSV, which has the columns n,d,w,lower,upper."


def table(
    pattern: flag.Pattern = "all",
    format: Annotated[TableFormat | None, Option(help=_FORMAT)] = None,
    check: Annotated[bool, Option("--check", help=_CHECK)] = False,
    compared: Annotated[Path | None, Option("--compare", metavar="FILE", help=_COMPARE)] = None,
    results: flag.AtlasFolder = None,
    jobs: flag.AllJobs = None,
    output: Annotated[Path | None, flag.output_option("Write the table here.")] = None,
    as_json: flag.AsJson = False,
) -> Exit:
    cores = flag.cores(jobs)
    if not check:
        note_unused("without --check", "--jobs")
    if as_json and not output:
        note_unused("with --json and no -o", "--format")

    places = read_pattern(pattern)
    if compared:
        published = read_published(compared)
        places = [place for place in places if published.get(place.cell)]
        if not places:
            raise InputError(f"{compared} has no figure for any cell of {pattern[:80]}")
    with progress_line() as report:
        atlas = Atlas.open(results, report)
        rows = tabulate(places, atlas)
    fields: Json = {"cells": [row_json(row) for row in rows]}
    if compared:
        fields["comparison"] = compare(rows, published)

    faults: list[str] = []
    crashes: list[str] = []
    if check:
        is_whole_atlas = pattern.strip().lower() == "all"
        faults, crashes = _check(rows, atlas, is_whole_atlas, cores)
        fields |= {"status": _status_of_check(faults, crashes), "failures": faults + crashes}
    if as_json:
        print_json(fields)
    if faults:
        # No table is shown, since it would have false figures.
        for fault in faults:
            warn(f"invalid: {fault}")
        return Exit.NO

    format = format or _implied_format(output)
    if format != "text":
        note_unused(f"on {format}, except to choose the cells", "--compare")
    if output or not as_json:
        if compared and format == "text":
            text = comparison_text(fields["comparison"])
        else:
            text = _formatted(rows, format, results)
        _write_table(text, format, output)
    if crashes:
        return Exit.UNDECIDED
    if check:
        _print_what_was_checked(rows)
    return Exit.YES


def _implied_format(output: Path | None) -> TableFormat:
    return _FORMAT_OF_SUFFIX.get(output.suffix.lower(), "text") if output else "text"


def _formatted(rows: Sequence[TableRow], format: TableFormat, results: Path | None) -> str:
    match format:
        case "text":
            return table_text(rows, shutil.get_terminal_size().columns)
        case "csv":
            return table_csv(rows)
        case "latex":
            return table_latex(rows)
        case "html":
            return table_html(rows, results)


def _write_table(text: str, format: TableFormat, output: Path | None) -> None:
    if output:
        advice = "--format chooses the layout, and --json prints JSON"
        write(output, text, _SUFFIX_OF_FORMAT[format], advice)
    else:
        print(text, end="", flush=True)


def _check(
    rows: Sequence[TableRow], atlas: Atlas, is_whole_atlas: bool, cores: int
) -> tuple[list[str], list[str]]:
    """Check the cells. Return the faults that were found, and the jobs that crashed.

    The atlas also has entries that no table shows, because other codes are derived from them. A
    check of the whole atlas includes those.
    """
    shown = {place.cell for place, _ in rows}
    cells = [*shown, *atlas.cells()] if is_whole_atlas else list(shown)
    batches = check_batches(cells)
    names = [f"cells from {batch[0]}" for batch in batches]
    dashboard = Dashboard(names, "cells", sizes=[len(batch) for batch in batches])
    faults = list(atlas.damage)
    jobs = [(batch, shown.intersection(batch), tuple(atlas.folders)) for batch in batches]
    with closing(dashboard.watch(run_jobs(check_cells, jobs, cores))) as events:
        for event in events:
            faults += event.value
    # Several jobs may have come across the same damaged line.
    return list(dict.fromkeys(faults)), dashboard.failures


def _status_of_check(faults: list[str], crashes: list[str]) -> str:
    if faults:
        return "invalid"
    return "unknown" if crashes else "valid"


def _print_what_was_checked(rows: Sequence[TableRow]) -> None:
    built = sum(figures.buildable for _, figures in rows)
    not_built = f"; {len(rows) - built:,} are past the limits" if built < len(rows) else ""
    warn(f"valid: {built:,} codes rebuilt and checked{not_built}; all bounds recomputed")
