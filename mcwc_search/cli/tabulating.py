"""The command that prints the atlas, and checks it: table."""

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
from mcwc_search.cli.output import Exit, note_unused, print_json, progress_line, warn, write
from mcwc_search.core.errors import InputError
from mcwc_search.core.records import Json
from mcwc_search.engines.workers.pool import run_jobs
from mcwc_search.formats.interpreting.published import read_published

TableFormat = Literal["text", "csv", "latex", "html"]
_ENDINGS: dict[TableFormat, str] = {"text": ".txt", "csv": ".csv", "latex": ".tex", "html": ".html"}
_IMPLIED: dict[str, TableFormat] = {end: format for format, end in _ENDINGS.items()} | {
    ".htm": "html"
}
_COMPARE = "List the cells above, at and below this CSV of n,d,w,lower,upper."
_ADVICE = "--format chooses the layout, and --json prints JSON"
_FORMAT = "By default text, or what the name of -o implies."


def table(
    pattern: flag.Pattern = "all",
    format: Annotated[TableFormat | None, Option(help=_FORMAT)] = None,
    check: Annotated[bool, Option("--check", help="Rebuild and check each cell.")] = False,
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
        if not (places := [place for place in places if published.get(place.cell)]):
            raise InputError(f"{compared} has no figure for any cell of {pattern[:80]}")
    with progress_line() as report:
        atlas = Atlas.open(results, report)
        rows = tabulate(places, atlas)
    fields: Json = {"cells": list(map(row_json, rows))}
    if compared:
        fields["comparison"] = compare(rows, published)
    faults, crashes = (
        _check(rows, atlas, pattern.strip().lower() == "all", cores) if check else ([], [])
    )
    if check:
        status = "invalid" if faults else "unknown" if crashes else "valid"
        fields |= {"status": status, "failures": faults + crashes}
    if as_json:
        print_json(fields)
    for fault in faults:
        warn(f"invalid: {fault}")
    if faults:
        # The table would show the false figures.
        return Exit.NO
    format = format or _IMPLIED.get(output.suffix.lower() if output else "", "text")
    if compared and format == "text":
        text = comparison_text(fields["comparison"])
    else:
        text = _formatted(rows, format, results) if output or not as_json else ""
        note_unused(f"on {format}, except to choose the cells", "--compare")
    if output:
        write(output, text, _ENDINGS[format], _ADVICE)
    elif not as_json:
        print(text, end="", flush=True)
    if check and not crashes:
        _tell_valid(rows)
    return Exit.UNDECIDED if crashes else Exit.YES


def _formatted(rows: Sequence[TableRow], format: TableFormat, results: Path | None) -> str:
    if format == "html":
        return table_html(rows, results)
    if format == "text":
        return table_text(rows, shutil.get_terminal_size().columns)
    return table_csv(rows) if format == "csv" else table_latex(rows)


def _check(
    rows: Sequence[TableRow], atlas: Atlas, whole: bool, cores: int
) -> tuple[list[str], list[str]]:
    """What is wrong, and what a crash left unchecked. The `whole` has entries past the coverage."""
    shown = {place.cell for place, _ in rows}
    batches = check_batches([*shown, *(atlas.cells() if whole else ())])
    names = [f"{batch[0]} and on" for batch in batches]
    dashboard, faults = Dashboard(names, list(map(len, batches)), "cells"), list(atlas.damage)
    work = [(batch, shown.intersection(batch), tuple(atlas.folders)) for batch in batches]
    with closing(dashboard.watch(run_jobs(check_cells, work, cores))) as events:
        for event in events:
            faults += event.value
    return list(dict.fromkeys(faults)), dashboard.failures


def _tell_valid(rows: Sequence[TableRow]) -> None:
    built = sum(figures.buildable for _, figures in rows)
    rest = f"; {len(rows) - built:,} are past the limits" if built < len(rows) else ""
    warn(f"valid: {built:,} codes rebuilt and checked{rest}; all bounds recomputed")
