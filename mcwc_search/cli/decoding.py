"""The command `decode`, which finds the word that each read was meant to be."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from mcwc_search.api.decoding import open_book, reads_in_file
from mcwc_search.cli import options as flag
from mcwc_search.cli import reading_options as reading_flag
from mcwc_search.cli.output import Exit, counted, print_json, say, warn
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.codebooks.book import decoder_for
from mcwc_search.core import files
from mcwc_search.core.alphabets import chosen_alphabet
from mcwc_search.core.decoding import Decoding, status_counts
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report
from mcwc_search.formats.request import Request
from mcwc_search.formats.writing.decoded import HEADER_LINE, DecodedRowWriter

_BOOK = (
    "A codebook, a certificate or any other file of words. The flags from --as to --case say "
    "how to read it."
)
_READS = "A file with a read in each line or row, as bits or symbols. Give - for standard input."
_READ_COLUMNS = "The columns of READS that hold the reads, by heading or by number from 1."
_OUTPUT = "Write the CSV here, instead of to standard output."


def decode(
    book_path: Annotated[str, Argument(metavar="BOOK", help=_BOOK)],
    reads_path: Annotated[str, Argument(metavar="READS", help=_READS)],
    read_columns: Annotated[str | None, Option(metavar="LIST", help=_READ_COLUMNS)] = None,
    alphabet: reading_flag.AlphabetFlag = None,
    spec: reading_flag.Claim = None,
    base: reading_flag.Base = None,
    notation: reading_flag.NotationFlag = None,
    columns: reading_flag.ColumnsFlag = None,
    skip_lines: reading_flag.SkipLines = 0,
    case: reading_flag.CaseFlag = None,
    output: Annotated[Path | None, flag.output_option(_OUTPUT)] = None,
    as_json: flag.AsJson = False,
) -> Exit:
    if book_path == reads_path == "-":
        raise InputError("only one of BOOK and READS can be standard input")
    claim, symbols = reading_flag.claimed_parameters(spec), chosen_alphabet(alphabet)
    request = Request(
        claim, base, notation, skip_lines, exact=True, columns=columns, case=case, alphabet=symbols
    )
    with progress_line() as report:
        book = open_book(book_path, request, report)
    decoder = decoder_for(book, symbols)
    tally = _StatusCounts(decoder.names, counts_names=as_json)

    # On a terminal, a line of progress would be mixed up with the rows.
    writes_to_terminal = not output and not as_json and sys.stdout.isatty()
    with nullcontext(_print_notice) if writes_to_terminal else progress_line() as report:
        batches = reads_in_file(reads_path, book, decoder, read_columns, report)
        decodings = tally.counting(map(decoder.decode_batch, batches), report)
        if output or not as_json:
            _write(decodings, DecodedRowWriter(decoder.names), output)
        else:
            for _ in decodings:
                pass

    if output:
        warn(f"wrote {output}")
    parameters = book.code.parameters
    if as_json:
        counts = {"statuses": dict(tally.statuses), "counts": dict(tally.names)}
        print_json({"spec": str(parameters), "size": len(book), "reads": tally.total, **counts})
    else:
        # Without -o the rows take standard output, so the summary goes to standard error.
        tell = say if output else warn
        tell(_summary(parameters, tally))
    return Exit.YES


def _print_notice(progress: Progress) -> None:
    if progress.notice:
        warn(f"note: {progress.stage}")


class _StatusCounts:
    """How many reads have each status, and how many were decoded to each name."""

    def __init__(self, names: Iterable[str], counts_names: bool) -> None:
        self.statuses = Counter[str]()
        self.names = Counter(dict.fromkeys(names, 0))
        self._counts_names = counts_names

    @property
    def total(self) -> int:
        return self.statuses.total()

    def counting(self, decodings: Iterable[Decoding], report: Report) -> Iterator[Decoding]:
        """Pass each batch on, once it has been counted."""
        for decoding in decodings:
            self.statuses.update(status_counts(decoding))
            if self._counts_names:
                self.names.update(filter(None, decoding.names))
            report(Progress(f"decoded {counted(self.total, 'read')}"))
            yield decoding


def _write(decodings: Iterator[Decoding], writer: DecodedRowWriter, output: Path | None) -> None:
    # If the file cannot be read at all, not even the header is printed.
    first_rows = writer.rows(next(decodings))
    with files.atomic_writer(output) if output else nullcontext(sys.stdout.buffer) as file:
        file.writelines([HEADER_LINE, first_rows])
        file.writelines(map(writer.rows, decodings))
        file.flush()


def _summary(spec: Parameters, tally: _StatusCounts) -> str:
    counts = ", ".join(f"{count:,} {status}" for status, count in tally.statuses.items())
    corrected_errors = counted(spec.half_distance - 1, "bit error")
    return f"{counted(tally.total, 'read')}: {counts} ({spec} corrects {corrected_errors})"
