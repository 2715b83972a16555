"""The command that makes a codebook."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from mcwc_search.api import codebooks
from mcwc_search.cli import options as flag
from mcwc_search.cli import reading
from mcwc_search.cli.output import Exit, print_json, progress_line, say, warn
from mcwc_search.codebooks.book import (
    BookFormat,
    Codebook,
    changes_when_written,
    format_of,
    pieces,
    with_columns_of,
)
from mcwc_search.codebooks.shortest import TooFewWordsError
from mcwc_search.core.errors import InputError, blaming
from mcwc_search.core.parameters import as_spec
from mcwc_search.engines.options import CODE_TIME_LIMIT
from mcwc_search.formats.interpreting.name_lists import read_names
from mcwc_search.formats.request import Request

_SIZE = "This many words, counting those of --from."
_NAMES = "A word for each name in this list, table, workbook or JSON. A table's columns stay."
_NAME_COLUMN = "The column of --names that holds the names, by heading or from 1."
_FROM = "Add to this book, whose words, names and columns stay."
_FORMAT = "A 0/1 CSV, or starfish's JSON; by default, as -o ends."
_TIME = "How long to search where no stored code has enough words; 0 never searches."


def codebook(
    pattern: flag.Pattern,
    size: Annotated[int | None, Option(metavar="N", help=_SIZE)] = None,
    names: Annotated[str | None, Option(metavar="FILE", help=_NAMES)] = None,
    name_column: Annotated[str | None, Option(metavar="COLUMN", help=_NAME_COLUMN)] = None,
    blanks: Annotated[int, Option(metavar="K", help="Add K spare words, for controls.")] = 0,
    source: Annotated[str | None, Option("--from", metavar="FILE", help=_FROM)] = None,
    source_spec: reading.As = None,
    notation: reading.NotationFlag = None,
    base: reading.Base = None,
    columns: reading.ColumnsFlag = None,
    skip_lines: reading.Skip = 0,
    seed: flag.Seed = 0,
    time_limit: Annotated[float, Option(metavar="SECONDS", help=_TIME)] = CODE_TIME_LIMIT,
    format_: Annotated[BookFormat | None, Option("--format", help=_FORMAT)] = None,
    output: Annotated[
        Path | None, flag.output_option("Write here, not to standard output.")
    ] = None,
    as_json: flag.AsJson = False,
) -> Exit:
    format_ = format_ or (format_of(output) if output else "matrix")
    claim = None if source_spec is None else as_spec(source_spec)
    request = Request(claim, base, notation, skip_lines, exact=True, columns=columns)
    if source is None and (claim or columns or notation or base is not None):
        raise InputError("--as, --columns, --notation and --base go with --from FILE")
    if names is None and name_column:
        raise InputError("--name-column goes with --names FILE")
    if skip_lines and source is None and names is None:
        raise InputError("--skip-lines goes with --from FILE or --names FILE")
    if skip_lines and source and names:
        warn("note: with --from, --skip-lines applies to that file, and not to --names")
    try:
        with progress_line() as report:
            with blaming(names):
                skipped = 0 if source else skip_lines
                listed = None if names is None else read_names(names, report, name_column, skipped)
            book = codebooks.codebook(
                pattern,
                size,
                names=listed.names if listed else None,
                blanks=blanks,
                start=codebooks.read_book(source, pattern, request, report) if source else None,
                seed=seed,
                time_limit=time_limit,
                report=report,
            )
    except TooFewWordsError as error:
        if as_json:
            reach = {"spec": error.spec, "lower_bound": error.largest}
            print_json({"status": error.status, "detail": str(error)} | reach)
        else:
            (say if output else warn)(f"{error.status}: {error}")
        return Exit.NO if error.status == "infeasible" else Exit.UNDECIDED
    if listed:
        book = with_columns_of(book, listed)
    if output or not as_json:
        for change in changes_when_written(book, format_):
            warn(f"note: {change}")
    if output:
        book.save(output, format_)
        warn(f"wrote {output}")
    if as_json:
        facts = {"status": "found", "spec": str(book.code.parameters), "size": len(book)}
        words = {"names": book.names, "codewords": book.code.words.tolist()}
        print_json(facts | {"uses": book.uses, "shorter": book.shorter} | words)
        return Exit.YES
    if not output:
        sys.stdout.buffer.writelines(pieces(book, format_))
        sys.stdout.flush()
    for line in _summary(book):
        (say if output else warn)(line)
    return Exit.YES


def _summary(book: Codebook) -> list[str]:
    spec, uses = book.code.parameters, book.uses
    parts = [uses[span.start : span.stop] for span in spec.spans]
    ranges = [" to ".join(map(str, sorted({min(part), max(part)}))) for part in parts]
    used = ranges[0] if len(set(ranges)) == 1 else f"by part, {', '.join(ranges)}"
    u = spec.half_distance
    lines = [
        f"{spec}: {len(book):,} word{'s' * (len(book) != 1)} checked",
        f"words at each position: {used}",
        f"bit errors: {u - 1} corrected, {u} detected",
    ]
    if set(spec.weights) == {1} and u <= len(parts) > 1:
        corrected = f"wrong rounds: {(u - 1) // 2} corrected"
        lines.append(f"{corrected}, as two words differ in at least {u} of {len(parts)} rounds")
    return lines + [f"the cell before: {book.shorter}"] * bool(book.shorter)
