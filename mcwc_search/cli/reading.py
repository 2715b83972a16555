"""The commands that read a certificate or a file of words: `verify`, `export` and `show`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Annotated, get_args

from typer import Argument, Option

from mcwc_search.api import verifying
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.cli import options as flag
from mcwc_search.cli import pictures
from mcwc_search.cli import reading_options as reading_flag
from mcwc_search.cli.output import Exit, print_json, say, warn
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.cli.reading_options import with_reading_flags
from mcwc_search.cli.results import certificate_json, verdict
from mcwc_search.core import files, limits
from mcwc_search.core.alphabets import chosen_alphabet
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.records import Json
from mcwc_search.formats.parsing.user_files import UserFile, open_user_file
from mcwc_search.formats.request import BOOK_FORMATS, Format, Request, SeveralCasesError

# The formats that a file with this suffix is expected to hold.
_FORMATS_OF_SUFFIX = {
    ".csv": ("csv", "matrix", "merlin"),
    ".h": ("c",),
    ".json": ("rounds",),
    ".npy": ("npy",),
    ".tex": ("latex", "base-words"),
}
# These formats hold a proof, and no words.
_PROOF_FORMATS = ("cnf", "drat")

_FILE = "A certificate or a file of words, or - for standard input."
_FORMAT = f"One of {', '.join(get_args(Format))}."
_EXPORT_OUTPUT = "Write to this file, instead of to standard output."
_FULL_GROUP = "Write the whole automorphism group, not only the group that the file keeps."
_CYCLIC = "Write only a cyclic subgroup, so that base words have points like 2_0 and infinity."
_SVG = "Write the square to this file as an SVG picture."
File = Annotated[str, Argument(metavar="FILE", help=_FILE)]


def read_checked(
    path: str, request: Request, require_size: verifying.SizeLimit | None = None
) -> tuple[UserFile, Certificate]:
    """Read and check a file. Any error starts with the file's name."""
    try:
        with progress_line(f"{path}: ") as report:
            file = open_user_file(path)
            return file, verifying.verify_file(file, request, report, require_size)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except InvalidError as error:
        raise InvalidError(f"{path}: {error}{how_it_was_read(request)}") from error


def how_it_was_read(request: Request) -> str:
    """End a verdict by saying how the words were read, and what was left out that could be one."""
    if not request.read_as:
        return ""
    return f" (read as {'; '.join([request.read_as, *request.left_out])})"


@with_reading_flags
def verify(
    paths: Annotated[list[str], Argument(metavar="FILE...", help=_FILE)],
    request: Request,
    as_json: flag.AsJson = False,
) -> Exit:
    verdicts = [each for path in paths for each in _verify_path(path, request, as_json)]
    worst = max(exit_code for exit_code, _ in verdicts)
    findings = [finding for _, finding in verdicts]

    if as_json:
        overall: Json = {"valid": worst == Exit.YES, "files": findings}
        if worst != Exit.YES:
            overall["status"] = "error" if worst == Exit.BAD_CALL else "invalid"
        # The keys of a single file are repeated at the top, where they are easier to get at.
        print_json(findings[0] | overall if len(findings) == 1 else overall)
    return worst


def _verify_path(path: str, flags: Request, as_json: bool) -> Iterator[tuple[Exit, Json]]:
    """Check a file. If it has several tables of base words, each gets its own verdict."""
    # Standard input can be read only once.
    open_file = cache(partial(open_user_file, path))
    try:
        yield _verify_one(path, open_file, flags.afresh(flags.claim), as_json)
    except SeveralCasesError as error:
        for case in error.cases:
            request = replace(flags.afresh(None), case=case)
            yield _verify_one(path, open_file, request, as_json)


def _verify_one(
    path: str, open_file: Callable[[], UserFile], request: Request, as_json: bool
) -> tuple[Exit, Json]:
    """Check one code and print the verdict. Return its exit code and its keys for --json."""
    name = f"{path}, {request.case}" if request.case else path
    notes: list[str] = []
    has_claim = request.claim is not None
    try:
        with progress_line(f"{name}: ", notes) as report:
            certificate = verifying.verify_file(open_file(), request, report)
    except InputError as error:
        # The parameters of --as are those of one table, so then the user must choose it.
        if isinstance(error, SeveralCasesError) and not has_claim:
            raise
        message = f"{name}: {error}"
        warn(f"error: {message}")
        exit_code, keys = Exit.BAD_CALL, {"valid": False, "status": "error", "error": message}
    except InvalidError as error:
        message = f"{name}: {error}{how_it_was_read(request)}"
        if not as_json:
            say(f"invalid: {message}")
        exit_code, keys = Exit.NO, {"valid": False, "status": "invalid", "error": message}
    else:
        if not as_json:
            say(f"valid: {name}: {verdict(certificate)}{how_it_was_read(request)}")
        exit_code, keys = Exit.YES, {"valid": True, **certificate_json(certificate)}
    how_read = {"read_as": request.read_as, "left_out": request.left_out, "notes": notes}
    return exit_code, {"file": path, "case": request.case, **how_read, **keys}


@with_reading_flags
def export(
    path: File,
    request: Request,
    format_: Annotated[Format, Option("--format", metavar="FORMAT", help=_FORMAT)] = "blocks",
    output: Annotated[Path | None, flag.output_option(_EXPORT_OUTPUT)] = None,
    full_group: Annotated[bool, Option("--full-group", help=_FULL_GROUP)] = False,
    cyclic: Annotated[bool, Option("--cyclic", help=_CYCLIC)] = False,
    channels: reading_flag.Channels = None,
    alphabet: reading_flag.AlphabetFlag = None,
) -> Exit:
    # The writers are imported late, so that `verify` starts without them.
    from mcwc_search.api import exporting
    from mcwc_search.formats.writing.export import require_use_for

    exporting.require_format_with_a_group(format_, full_group or cyclic)
    writes_to_terminal = not output and sys.stdout.isatty()
    if format_ == "npy" and writes_to_terminal:
        raise InputError("npy is a binary format: give -o FILE, or redirect the output")
    request = replace(request, exact=True, alphabet=chosen_alphabet(alphabet))
    source, certificate = read_checked(path, request)
    own_symbols = request.spelling.names if request.spelling else ()
    if own_symbols and format_ != "symbols":
        # An alphabet that has served to read the file need not be one to write in.
        alphabet = None
    elif own_symbols and not alphabet:
        listed = ",".join(own_symbols)[:80]
        warn(f"note: the numbers from 0 stand for {listed}; --alphabet writes those symbols")
    require_use_for(format_, channels, chosen_alphabet(alphabet))

    if certificate.holes and format_ != "base-words":
        warn(f"note: only the words are written, and not the holes {certificate.holes}")

    # On a terminal, a line of progress would be mixed up with the words.
    with nullcontext(silent) if writes_to_terminal else progress_line() as report:
        if format_ in BOOK_FORMATS:
            content = _as_book(source, request, certificate.code, format_, channels, output, report)
        else:
            content = exporting.export(
                certificate,
                format_,
                report,
                full_group=full_group,
                cyclic=cyclic,
                alphabet=alphabet,
            )
        with files.atomic_writer(output) if output else nullcontext(sys.stdout.buffer) as file:
            file.writelines(content)

    if output:
        _note_misleading_suffix(output, format_)
        if _is_too_large_to_read(output, certificate, format_):
            warn(f"note: {output} is past the limits of `verify`; verify the certificate instead")
    return Exit.YES


def _as_book(
    source: UserFile,
    request: Request,
    code: Code,
    format_: Format,
    channels: int | None,
    output: Path | None,
    report: Report,
) -> Iterator[bytes]:
    """Write the words with the names and the other columns of the source, but with no comments.

    Comments and titles would keep many programs from reading the table.
    """
    from mcwc_search.formats.interpreting.book_labels import labels_of
    from mcwc_search.formats.labels import Wording
    from mcwc_search.formats.spots import headed_spots
    from mcwc_search.formats.writing.books import delimiter_for, notes_on
    from mcwc_search.formats.writing.export import write_book

    spec = code.parameters
    labels = replace(labels_of(source, request, spec), channels=channels)
    if request.group and request.table:
        warn("note: the words are numbered afresh, since the rows of the file are base words")
    if request.parts_are_inferred and len(spec.lengths) > 1:
        # A few words may fall into parts by chance, and these must not become rounds.
        has_rounds = channels or headed_spots(labels.bit_headings)
        takes_our_layout = format_ == "rounds" or not labels.bit_headings
        if takes_our_layout and not has_rounds:
            warn(f'note: the file states no parts; for a round to each, give --as "{spec}"')
        spec = Parameters((spec.length,), (spec.weight,), spec.distance)
    if format_ != "merlin":
        if labels.wording.has_comments:
            warn("note: the comments and titles are not written; `codebook --from` keeps them")
        labels = replace(labels, wording=Wording())
    delimiter = delimiter_for(output)
    for note in notes_on(spec, labels, format_, delimiter):
        warn(f"note: {note}")
    return write_book(Code(spec, code.words), format_, labels, report, delimiter)


def _note_misleading_suffix(path: Path, format_: Format) -> None:
    expected = _FORMATS_OF_SUFFIX.get(path.suffix.lower())
    if expected and format_ not in expected:
        advice = " or ".join(f"--format {name}" for name in expected)
        warn(f"note: despite its name, {path} holds the format {format_}; try {advice}")


def _is_too_large_to_read(path: Path, certificate: Certificate, format_: Format) -> bool:
    """Whether `verify` would refuse the file of words that we have just written."""
    if format_ in _PROOF_FORMATS or not path.is_file():
        return False
    if certificate.size >= limits.FILE_LINES:
        return True
    if format_ in BOOK_FORMATS:
        return certificate.size * certificate.parameters.length > limits.CODEBOOK_BITS
    has_too_many_positions = certificate.code.words.size > limits.FILE_POSITIONS
    return has_too_many_positions or path.stat().st_size > limits.FILE_BYTES


@with_reading_flags
def show(
    path: File,
    request: Request,
    output: Annotated[Path | None, flag.file_option("-o", "--output", "--svg", help=_SVG)] = None,
) -> Exit:
    if output and output.suffix.lower() not in ("", ".svg"):
        raise InputError(f"the picture is SVG, so its name must end in .svg, and {output} does not")
    _, certificate = read_checked(path, request)
    if output:
        files.write_text(output, pictures.square_svg(certificate))
        warn(f"wrote {output}")
        return Exit.YES
    say(verdict(certificate) + how_it_was_read(request))
    if certificate.parameters.is_weight_four:
        pictures.print_square(certificate)
    else:
        pictures.print_words(certificate)
    return Exit.YES
