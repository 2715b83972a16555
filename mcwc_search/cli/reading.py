"""The commands that read a file: verify, export and show."""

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
from mcwc_search.cli.output import (
    Exit,
    certificate_json,
    print_json,
    progress_line,
    say,
    verdict,
    warn,
)
from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.core.progress import Report
from mcwc_search.core.records import Json
from mcwc_search.formats.parsing.user_files import UserFile, open_user_file
from mcwc_search.formats.request import Format, Notation, Request

_FORMAT_OF_ENDING = {
    ".csv": ("csv", "matrix"),
    ".json": ("rounds",),
    ".npy": ("npy",),
    ".tex": ("latex",),
}
_FORMAT = f"One of {', '.join(get_args(Format))}."
_FILE = "A certificate or a code file; - is standard input."
File = Annotated[str, Argument(metavar="FILE", help=_FILE)]
As = Annotated[
    str | None, Option("--as", metavar="SPEC", help="The parameters that the code claims.")
]
Base = Annotated[int | None, Option(min=0, max=1, help="The number of the first position.")]
NotationFlag = Annotated[Notation | None, Option("--notation", help="How the words are written.")]
_COLUMNS = "The columns that hold the words, by heading or from 1: codeword, or 3-18."
ColumnsFlag = Annotated[str | None, Option(metavar="LIST", help=_COLUMNS)]
Skip = Annotated[int, Option(min=0, metavar="N", help="Pass over the first N lines.")]


def _claim(spec: str | None) -> Parameters | None:
    return None if spec is None else as_spec(spec)


def _read(
    path: str, request: Request, notes: list[str] | None = None
) -> tuple[UserFile, Certificate]:
    try:
        with progress_line(f"{path}: ", notes) as report:
            file = open_user_file(path)
            return file, verifying.verify_file(file, request, report)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except InvalidError as error:
        raise InvalidError(f"{path}: {error}{_how_read(request)}") from error


def _how_read(request: Request) -> str:
    """The end of a verdict on a code file. It owns up to any word that may have been left out."""
    if not request.read_as:
        return ""
    return f" (read as {'; '.join([request.read_as, *request.left_out])})"


def verify(
    paths: Annotated[list[str], Argument(metavar="FILE...", help=_FILE)],
    spec: As = None,
    base: Base = None,
    notation: NotationFlag = None,
    columns: ColumnsFlag = None,
    skip_lines: Skip = 0,
    as_json: flag.AsJson = False,
) -> Exit:
    claim, worst = _claim(spec), Exit.YES
    findings: list[Json] = []
    for path in paths:
        notes: list[str] = []
        request = Request(claim, base, notation, skip_lines, columns=columns)
        try:
            _, certificate = _read(path, request, notes)
        except (InputError, InvalidError) as error:
            unreadable = isinstance(error, InputError)
            worst = max(worst, Exit.BAD_CALL if unreadable else Exit.NO)
            status = "error" if unreadable else "invalid"
            finding: Json = {"valid": False, "status": status, "error": str(error)}
            if unreadable:
                warn(f"error: {error}")
            elif not as_json:
                say(f"invalid: {error}")
        else:
            finding = {"valid": True} | certificate_json(certificate)
            if not as_json:
                say(f"valid: {path}: {verdict(certificate)}{_how_read(request)}")
        how_read = {"read_as": request.read_as, "left_out": request.left_out, "notes": notes}
        findings.append({"file": path} | how_read | finding)
    if as_json:
        overall: Json = {"valid": worst == Exit.YES, "files": findings}
        if worst != Exit.YES:
            overall["status"] = "error" if worst == Exit.BAD_CALL else "invalid"
        print_json((findings[0] if len(findings) == 1 else {}) | overall)
    return worst


def export(
    path: File,
    format_: Annotated[Format, Option("--format", metavar="FORMAT", help=_FORMAT)] = "blocks",
    output: Annotated[
        Path | None, flag.file_option("-o", "--output", help="Write here, not to standard output.")
    ] = None,
    spec: As = None,
    base: Base = None,
    notation: NotationFlag = None,
    columns: ColumnsFlag = None,
    skip_lines: Skip = 0,
) -> Exit:
    from mcwc_search.formats.writing.export import export as pieces

    if format_ == "npy" and not output and sys.stdout.isatty():
        raise InputError("npy is a binary format: give -o FILE, or redirect the output")
    request = Request(_claim(spec), base, notation, skip_lines, exact=True, columns=columns)
    source, certificate = _read(path, request)
    # Progress would tear the words on a terminal that shows both.
    watched = progress_line() if output or not sys.stdout.isatty() else nullcontext(lambda _: None)
    with watched as report:
        if format_ in ("matrix", "rounds"):
            content = _as_book(source, request, certificate, format_, output, report)
        else:
            content = pieces(certificate, format_, report)
        with files.atomic_writer(output) if output else nullcontext(sys.stdout.buffer) as file:
            file.writelines(content)
    if output and (named := _FORMAT_OF_ENDING.get(output.suffix.lower())) and format_ not in named:
        advice = " or ".join(f"--format {name}" for name in named)
        warn(f"note: despite its name, {output} holds the format {format_}; try {advice}")
    if (
        output
        and format_ not in ("cnf", "drat")
        and _is_too_large_to_read(output, certificate, format_)
    ):
        warn(
            f"note: {output} is past the limits of `verify`, which can still check the certificate"
        )
    return Exit.YES


def _as_book(
    source: UserFile,
    request: Request,
    certificate: Certificate,
    format_: Format,
    output: Path | None,
    report: Report,
) -> Iterator[bytes]:
    """With the names and the columns of the source, but as a bare table that any program reads."""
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


def _is_too_large_to_read(path: Path, certificate: Certificate, format_: Format) -> bool:
    if not path.is_file():
        return False
    if format_ in ("matrix", "rounds"):
        bits = certificate.size * certificate.parameters.length
        return bits > limits.CODEBOOK_BITS or certificate.size >= limits.FILE_LINES
    is_long = (
        certificate.size >= limits.FILE_LINES or certificate.code.words.size > limits.FILE_POSITIONS
    )
    return is_long or path.stat().st_size > limits.FILE_BYTES


def show(
    path: File,
    output: Annotated[
        Path | None, flag.file_option("-o", "--output", "--svg", help="Write an SVG picture here.")
    ] = None,
    spec: As = None,
    base: Base = None,
    notation: NotationFlag = None,
    columns: ColumnsFlag = None,
    skip_lines: Skip = 0,
) -> Exit:
    if output and output.suffix.lower() not in ("", ".svg"):
        raise InputError(f"the picture is SVG, so its name should end in .svg, unlike {output}")
    request = Request(_claim(spec), base, notation, skip_lines, columns=columns)
    _, certificate = _read(path, request)
    if output:
        files.write_text(output, pictures.square_svg(certificate))
        warn(f"wrote {output}")
    else:
        say(verdict(certificate) + _how_read(request))
        (pictures.print_square if certificate.parameters.is_weight_four else pictures.print_words)(
            certificate
        )
    return Exit.YES
