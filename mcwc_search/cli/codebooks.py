"""The command `codebook`, which chooses and names words of a code."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from mcwc_search.api import codebooks
from mcwc_search.cli import options as flag
from mcwc_search.cli import reading_options as reading_flag
from mcwc_search.cli.output import Exit, counted, print_json, say, warn
from mcwc_search.cli.progress_line import progress_line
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
from mcwc_search.core.records import Json
from mcwc_search.engines.options import CODE_TIME_LIMIT
from mcwc_search.formats.interpreting.name_lists import read_names
from mcwc_search.formats.request import Request

_SIZE = "How many words the book has, counting those of --from but not those of --blanks."
_NAMES = (
    "Give a word to each name in this file, which may be a list, a table, a workbook or JSON. "
    "The other columns of a table are kept."
)
_NAME_COLUMN = "The column of --names that holds the names, by heading or by number from 1."
_BLANKS = "Add K spare words, for use as controls."
_FROM = "Add to this book, and keep its words, names and columns."
_TIME = "How long to search, if no stored code has enough words. With 0, do not search."
_FORMAT = "matrix is a CSV of 0s and 1s, and rounds is JSON for starfish. By default, -o decides."
_OUTPUT = "Write the book here, instead of to standard output."


def codebook(
    pattern: flag.Pattern,
    size: Annotated[int | None, Option(metavar="N", help=_SIZE)] = None,
    names: Annotated[str | None, Option(metavar="FILE", help=_NAMES)] = None,
    name_column: Annotated[str | None, Option(metavar="COLUMN", help=_NAME_COLUMN)] = None,
    blanks: Annotated[int, Option(metavar="K", help=_BLANKS)] = 0,
    source: Annotated[str | None, Option("--from", metavar="FILE", help=_FROM)] = None,
    source_spec: reading_flag.Claim = None,
    notation: reading_flag.NotationFlag = None,
    base: reading_flag.Base = None,
    columns: reading_flag.ColumnsFlag = None,
    skip_lines: reading_flag.SkipLines = 0,
    seed: flag.Seed = 0,
    time_limit: Annotated[float, Option(metavar="SECONDS", help=_TIME)] = CODE_TIME_LIMIT,
    format_: Annotated[BookFormat | None, Option("--format", help=_FORMAT)] = None,
    output: Annotated[Path | None, flag.output_option(_OUTPUT)] = None,
    as_json: flag.AsJson = False,
) -> Exit:
    if format_ is None:
        format_ = format_of(output) if output else "matrix"
    claim = reading_flag.claimed_parameters(source_spec)
    request = Request(claim, base, notation, skip_lines, exact=True, columns=columns)
    _check_reading_flags(request, source, names, name_column)
    # Without -o the book takes standard output, so what we say about it goes to standard error.
    tell = say if output else warn

    try:
        with progress_line() as report:
            name_list = None
            if names is not None:
                with blaming(names):
                    name_list = read_names(names, report, name_column, 0 if source else skip_lines)
            book = codebooks.codebook(
                pattern,
                size,
                names=name_list.names if name_list else None,
                blanks=blanks,
                start=codebooks.read_book(source, pattern, request, report) if source else None,
                seed=seed,
                time_limit=time_limit,
                report=report,
            )
    except TooFewWordsError as error:
        if as_json:
            largest = {"spec": error.spec, "lower_bound": error.largest}
            print_json({"status": error.status, "detail": str(error), **largest})
        else:
            tell(f"{error.status}: {error}")
        return Exit.NO if error.status == "infeasible" else Exit.UNDECIDED

    if name_list:
        book = with_columns_of(book, name_list)
    if output or not as_json:
        _write_book(book, format_, output)
    if as_json:
        print_json(_book_json(book))
    else:
        for line in _summary(book):
            tell(line)
    return Exit.YES


def _check_reading_flags(
    request: Request, source: str | None, names: str | None, name_column: str | None
) -> None:
    """Refuse a flag that says how to read a file, if no such file is given."""
    describes_words = request.claim or request.columns or request.notation
    if source is None and (describes_words or request.base is not None):
        raise InputError("--as, --columns, --notation and --base go with --from FILE")
    if names is None and name_column:
        raise InputError("--name-column goes with --names FILE")
    if request.skip_lines and source is None and names is None:
        raise InputError("--skip-lines goes with --from FILE or --names FILE")
    if request.skip_lines and source and names:
        warn("note: with --from, --skip-lines applies to that file, and not to --names")


def _write_book(book: Codebook, format_: BookFormat, output: Path | None) -> None:
    for change in changes_when_written(book, format_):
        warn(f"note: {change}")
    if output:
        book.save(output, format_)
        warn(f"wrote {output}")
    else:
        sys.stdout.buffer.writelines(pieces(book, format_))
        sys.stdout.flush()


def _book_json(book: Codebook) -> Json:
    return {
        "status": "found",
        "spec": str(book.code.parameters),
        "size": len(book),
        "uses": book.uses,
        "shorter": book.shorter,
        "names": book.names,
        "codewords": book.code.words.tolist(),
    }


def _summary(book: Codebook) -> list[str]:
    """Say how evenly the book uses its positions, and which errors it corrects."""
    spec = book.code.parameters
    # A code at distance d corrects d/2 - 1 errors, and at the same time detects d/2.
    half_distance = spec.half_distance
    lines = [
        f"{spec}: {counted(len(book), 'word')} checked",
        f"words that use each position: {_uses_text(book)}",
        f"bit errors: {half_distance - 1} corrected, {half_distance} detected",
    ]
    # If each part has weight 1, it is one round of an experiment. A wrong round changes two bits.
    rounds = len(spec.weights)
    if set(spec.weights) == {1} and rounds > 1 and half_distance <= rounds:
        lines.append(
            f"wrong rounds: {(half_distance - 1) // 2} corrected, "
            f"as two words differ in at least {half_distance} of {rounds} rounds"
        )
    if book.shorter:
        lines.append(f"why not a shorter code: {book.shorter}")
    return lines


def _uses_text(book: Codebook) -> str:
    """Give the fewest and the most uses of a position, for each part if the parts differ."""
    uses = book.uses
    ranges = []
    for span in book.code.parameters.spans:
        uses_in_part = uses[span.start : span.stop]
        fewest, most = min(uses_in_part), max(uses_in_part)
        ranges.append(str(most) if fewest == most else f"{fewest} to {most}")
    return ranges[0] if len(set(ranges)) == 1 else f"by part, {', '.join(ranges)}"
