"""Checking a file, be it one of our certificates or anyone's code."""

import re
from pathlib import Path

from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates.certificate import Certificate, checked
from mcwc_search.certificates.verification import verify_record
from mcwc_search.core import records
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.formats.parsing.comments import cut_whole_lines
from mcwc_search.formats.parsing.user_files import UserFile, open_user_file
from mcwc_search.formats.request import Notation, Request

# JSON with all the fields of any one of these sets is a certificate. Others may use a few of them.
_SIGNATURES = (
    {"format_version"},
    {"made_by"},
    {"orbits"},
    {"recipe"},
    {"witness"},
    {"status", "upper_bound"},
    {"status", "size", "codewords"},
    {"upper_bound", "method"},
    {"parameters", "lengths", "weights", "distance"},
)
_FIELD = re.compile(rf"""["']({"|".join(set.union(*_SIGNATURES))})["']\s*:""")


@checks_arguments
def verify(
    path: Path | str,
    parameters: Parameters | str | None = None,
    *,
    base: int | None = None,
    notation: Notation | None = None,
    columns: str | None = None,
    skip_lines: int = 0,
    exact: bool = False,
    repair: bool = False,
    report: Report = silent,
) -> Certificate:
    """Check a certificate or a code file; "-" is standard input. Words keep the file's order.

    Raises `InvalidError` if the file's claim, or `parameters`, is false, and `InputError` if it
    cannot be read. What was skipped or assumed goes to `report` as notices. With `exact`, a doubt
    about the positions is an error even where it would not change the verdict. With `repair`, as
    few words as it takes are dropped to meet `parameters`, each with a notice.
    """
    claim = None if parameters is None else as_spec(parameters)
    request = Request(claim, base, notation, skip_lines, exact, columns=columns, repair=repair)
    return verify_file(open_user_file(path), request, report)


def verify_file(file: UserFile, request: Request, report: Report) -> Certificate:
    """As `verify`, and `request` then tells how a code file was read."""
    report(Progress("reading"))
    claim = request.claim
    # A repair takes only the words that a certificate lists, since its claims may be false.
    repairs = request.repair and claim and '"codewords"' in file.text
    if _is_certificate(file, request) and not repairs:
        certificate = verify_record(records.parse(file.text, report), report)
        for flag in request.flags_for_code_files():
            report(Progress(f"{flag} has no effect on a certificate", notice=True))
        if claim is None or claim == certificate.parameters:
            return certificate
        # The words may be checked at another distance, or with their parts run together.
        joined = [(certificate.parameters.weight, certificate.parameters.length)]
        if claim.parts not in (certificate.parameters.parts, joined):
            raise InvalidError(f"the certificate is for {certificate.parameters}, not for {claim}")
        code = Code(claim, certificate.code.words)
    else:
        from mcwc_search.formats.interpreting.code_files import read_code

        try:
            code = read_code(file, request)
        finally:
            for note in [*request.notes, *request.left_out]:
                report(Progress(note, notice=True))
    if request.word_names:
        from mcwc_search.codebooks.repair import repaired

        code = repaired(code, request.word_names, report)
    return checked(code, quick_bound(code.parameters), {"engine": "file"}, report=report)


def read_for(wanted: Parameters, file: UserFile, request: Request, report: Report) -> Certificate:
    """A code to start from. It is read for the `wanted` parameters, or else for those that it has.

    If the request has a claim of its own, only that is tried. Afterwards the request tells of the
    reading that was taken. If neither works, the error is that of the wanted parameters.
    """
    if request.claim:
        return verify_file(file, request, report)
    errors: list[InputError | InvalidError] = []
    for claim in (wanted, None):
        attempt, reports = request.afresh(claim), list[Progress]()
        try:
            certificate = verify_file(file, attempt, reports.append)
        except (InputError, InvalidError) as error:
            errors.append(error)
            continue
        own = certificate.parameters
        # These words are of the wanted kind, but too close: the first error says which ones.
        if errors and own.weight == wanted.weight and own.distance < wanted.distance:
            break
        request.adopt(attempt)
        for progress in reports:
            report(progress)
        return certificate
    # A doubt about the notation comes before a verdict on words that may have been misread.
    is_doubt = isinstance(errors[-1], InputError) and "settle it with" in str(errors[-1])
    raise errors[-1] if is_doubt and isinstance(errors[0], InvalidError) else errors[0]


def _is_certificate(file: UserFile, request: Request) -> bool:
    """Judged without parsing, so that a damaged certificate is never taken for bare words."""
    if ":" not in file.text:
        return False
    fields = set(_FIELD.findall(cut_whole_lines(file.text)[0]))
    if not any(signature <= fields for signature in _SIGNATURES):
        return False
    if file.text.lstrip("{ \n").startswith('"format_version"'):
        return True
    from mcwc_search.formats.parsing.forms import is_table_or_book

    return not is_table_or_book(file, request)
