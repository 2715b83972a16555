"""The command `table`, which prints the figures of the atlas and can check them."""

import re
import shutil
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Annotated, Literal

from typer import Context, Option

from mcwc_search.atlas.audit import certificate_of, check_batches, check_cells, check_unstored
from mcwc_search.atlas.patterns import read_pattern
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.table import TableRow, row_json, tabulate
from mcwc_search.cli import options as flag
from mcwc_search.cli.atlas_page import table_html
from mcwc_search.cli.comparison import compare, comparison_text
from mcwc_search.cli.dashboard import Dashboard
from mcwc_search.cli.grids import table_csv, table_text
from mcwc_search.cli.latex_table import table_latex
from mcwc_search.cli.output import Exit, counted, note_unused, print_json, warn, write
from mcwc_search.cli.overwriting import guard_output
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.core import files
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.progress import Progress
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
_CERTIFICATES = "Build and check the code of each cell, and write its certificate into this folder."


def table(
    context: Context,
    pattern: flag.Pattern = "all",
    format: Annotated[TableFormat | None, Option(help=_FORMAT)] = None,
    check: Annotated[bool, Option("--check", help=_CHECK)] = False,
    compared: Annotated[Path | None, Option("--compare", metavar="FILE", help=_COMPARE)] = None,
    certificates: Annotated[Path | None, Option(metavar="FOLDER", help=_CERTIFICATES)] = None,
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
    if certificates:
        files.make_folder(certificates)
        files.require_writable(certificates / "any")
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
    if certificates and not faults:
        paths = _write_certificates(context, rows, atlas, certificates)
        for cell_fields, path in zip(fields["cells"], paths, strict=True):
            cell_fields["certificate"] = str(path) if path else None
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
    faults = _faults_in_unstored(rows, atlas) + atlas.damage
    jobs = [(batch, shown.intersection(batch), tuple(atlas.folders)) for batch in batches]
    with closing(dashboard.watch(run_jobs(check_cells, jobs, cores))) as events:
        for event in events:
            faults += event.value
    # Several jobs may have come across the same damaged line.
    return list(dict.fromkeys(faults)), dashboard.failures


def _faults_in_unstored(rows: Sequence[TableRow], atlas: Atlas) -> list[str]:
    faults = []
    figures_of_cell = {place.cell: figures for place, figures in rows}
    with progress_line() as atlas.report:
        for done, (cell, figures) in enumerate(figures_of_cell.items()):
            atlas.report(Progress(f"checking {cell}", done, len(figures_of_cell)))
            try:
                check_unstored(cell, figures, atlas)
            except InvalidError as error:
                faults.append(f"{cell}: {error}")
    return faults


def _write_certificates(
    context: Context, rows: Sequence[TableRow], atlas: Atlas, folder: Path
) -> list[Path | None]:
    """Write a file such as T-2-7-3-18-8.json for each row. Return the path of each, or None."""
    paths: list[Path | None] = []
    with progress_line() as atlas.report:
        for done, (place, figures) in enumerate(rows):
            spec = place.parameters
            atlas.report(Progress(f"certifying {spec}", done, len(rows)))
            certificate = certificate_of(spec, figures, atlas)
            path = None
            if certificate:
                path = folder / ("-".join(re.findall(r"\w+", str(spec))) + ".json")
                guard_output(context, "certificates", path)
                files.write_text(path, certificate.to_json())
            paths.append(path)
    too_large = paths.count(None)
    left_out = f"; {counted(too_large, 'code')} past the limits left out" if too_large else ""
    warn(f"wrote {counted(len(set(paths) - {None}), 'certificate')} into {folder}{left_out}")
    return paths


def _status_of_check(faults: list[str], crashes: list[str]) -> str:
    if faults:
        return "invalid"
    return "unknown" if crashes else "valid"


def _print_what_was_checked(rows: Sequence[TableRow]) -> None:
    built = sum(figures.buildable for _, figures in rows)
    not_built = f"; {len(rows) - built:,} are past the limits" if built < len(rows) else ""
    warn(f"valid: {built:,} codes rebuilt and checked{not_built}; all bounds recomputed")
