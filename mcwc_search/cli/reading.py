"""The commands that read a certificate or a file of words: `verify`, `export` and `show`."""

import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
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
from mcwc_search.cli.results import certificate_json, verdict
from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.records import Json
from mcwc_search.formats.parsing.user_files import UserFile, open_user_file
from mcwc_search.formats.request import Format, Request

# The formats that a file with this suffix is expected to hold.
_FORMATS_OF_SUFFIX = {
    ".csv": ("csv", "matrix"),
    ".json": ("rounds",),
    ".npy": ("npy",),
    ".tex": ("latex",),
}
# These formats give each word a name, as a codebook does.
_BOOK_FORMATS = ("matrix", "rounds")
# These formats hold a proof, and no words.
_PROOF_FORMATS = ("cnf", "drat")

_FILE = "A certificate or a file of words, or - for standard input."
_FORMAT = f"One of {', '.join(get_args(Format))}."
_EXPORT_OUTPUT = "Write to this file, instead of to standard output."
_SVG = "Write the square to this file as an SVG picture."
File = Annotated[str, Argument(metavar="FILE", help=_FILE)]


def _read(
    path: str, request: Request, notes: list[str] | None = None
) -> tuple[UserFile, Certificate]:
    """Read and check a file. Any error starts with the file's name."""
    try:
        with progress_line(f"{path}: ", notes) as report:
            file = open_user_file(path)
            return file, verifying.verify_file(file, request, report)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except InvalidError as error:
        raise InvalidError(f"{path}: {error}{_how_read(request)}") from error


def _how_read(request: Request) -> str:
    """End a verdict by saying how the words were read, and what was left out that could be one."""
    if not request.read_as:
        return ""
    return f" (read as {'; '.join([request.read_as, *request.left_out])})"


def verify(
    paths: Annotated[list[str], Argument(metavar="FILE...", help=_FILE)],
    spec: reading_flag.Claim = None,
    base: reading_flag.Base = None,
    notation: reading_flag.NotationFlag = None,
    columns: reading_flag.ColumnsFlag = None,
    skip_lines: reading_flag.SkipLines = 0,
    as_json: flag.AsJson = False,
) -> Exit:
    claim = reading_flag.claimed_parameters(spec)
    worst = Exit.YES
    findings: list[Json] = []
    for path in paths:
        notes: list[str] = []
        request = Request(claim, base, notation, skip_lines, columns=columns)
        exit_code, finding = _verify_one(path, request, notes, as_json)
        worst = max(worst, exit_code)
        how_read = {"read_as": request.read_as, "left_out": request.left_out, "notes": notes}
        findings.append({"file": path, **how_read, **finding})

    if as_json:
        overall: Json = {"valid": worst == Exit.YES, "files": findings}
        if worst != Exit.YES:
            overall["status"] = "error" if worst == Exit.BAD_CALL else "invalid"
        # The keys of a single file are repeated at the top, where they are easier to get at.
        print_json(findings[0] | overall if len(findings) == 1 else overall)
    return worst


def _verify_one(path: str, request: Request, notes: list[str], as_json: bool) -> tuple[Exit, Json]:
    """Check one file and print the verdict. Return its exit code and its keys for --json."""
    try:
        _, certificate = _read(path, request, notes)
    except InputError as error:
        warn(f"error: {error}")
        return Exit.BAD_CALL, {"valid": False, "status": "error", "error": str(error)}
    except InvalidError as error:
        if not as_json:
            say(f"invalid: {error}")
        return Exit.NO, {"valid": False, "status": "invalid", "error": str(error)}
    if not as_json:
        say(f"valid: {path}: {verdict(certificate)}{_how_read(request)}")
    return Exit.YES, {"valid": True, **certificate_json(certificate)}


def export(
    path: File,
    format_: Annotated[Format, Option("--format", metavar="FORMAT", help=_FORMAT)] = "blocks",
    output: Annotated[Path | None, flag.output_option(_EXPORT_OUTPUT)] = None,
    spec: reading_flag.Claim = None,
    base: reading_flag.Base = None,
    notation: reading_flag.NotationFlag = None,
    columns: reading_flag.ColumnsFlag = None,
    skip_lines: reading_flag.SkipLines = 0,
) -> Exit:
    # The writers are imported late, so that `verify` starts without them.
    from mcwc_search.formats.writing.export import export as export_certificate

    writes_to_terminal = not output and sys.stdout.isatty()
    if format_ == "npy" and writes_to_terminal:
        raise InputError("npy is a binary format: give -o FILE, or redirect the output")
    claim = reading_flag.claimed_parameters(spec)
    request = Request(claim, base, notation, skip_lines, exact=True, columns=columns)
    source, certificate = _read(path, request)

    if certificate.holes:
        warn(f"note: only the words are written, and not the holes {certificate.holes}")

    # On a terminal, a line of progress would be mixed up with the words.
    with nullcontext(silent) if writes_to_terminal else progress_line() as report:
        if format_ in _BOOK_FORMATS:
            content = _as_book(source, request, certificate, format_, output, report)
        else:
            content = export_certificate(certificate, format_, report)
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
    certificate: Certificate,
    format_: Format,
    output: Path | None,
    report: Report,
) -> Iterator[bytes]:
    """Write the words with the names and the other columns of the source, but with no comments.

    Comments and titles would keep many programs from reading the table.
    """
    from mcwc_search.formats.interpreting.book_labels import labels_of
    from mcwc_search.formats.labels import Wording
    from mcwc_search.formats.writing.export import changes_to, delimiter_for, write_book

    labels = labels_of(source, request, certificate.parameters.length)
    if labels.wording.has_comments:
        warn("note: the comments and titles are not written; `codebook --from` keeps them")
    labels = replace(labels, wording=Wording())
    for change in changes_to(labels, format_):
        warn(f"note: {change}")
    return write_book(certificate.code, format_, labels, report, delimiter_for(output))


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
    if format_ in _BOOK_FORMATS:
        return certificate.size * certificate.parameters.length > limits.CODEBOOK_BITS
    has_too_many_positions = certificate.code.words.size > limits.FILE_POSITIONS
    return has_too_many_positions or path.stat().st_size > limits.FILE_BYTES


def show(
    path: File,
    output: Annotated[Path | None, flag.file_option("-o", "--output", "--svg", help=_SVG)] = None,
    spec: reading_flag.Claim = None,
    base: reading_flag.Base = None,
    notation: reading_flag.NotationFlag = None,
    columns: reading_flag.ColumnsFlag = None,
    skip_lines: reading_flag.SkipLines = 0,
) -> Exit:
    if output and output.suffix.lower() not in ("", ".svg"):
        raise InputError(f"the picture is SVG, so its name must end in .svg, and {output} does not")
    claim = reading_flag.claimed_parameters(spec)
    request = Request(claim, base, notation, skip_lines, columns=columns)
    _, certificate = _read(path, request)
    if output:
        files.write_text(output, pictures.square_svg(certificate))
        warn(f"wrote {output}")
        return Exit.YES
    say(verdict(certificate) + _how_read(request))
    if certificate.parameters.is_weight_four:
        pictures.print_square(certificate)
    else:
        pictures.print_words(certificate)
    return Exit.YES
