"""Checking a file, which may be one of our certificates or a code that anyone has written down."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates.certificate import Certificate, checked
from mcwc_search.certificates.groups import group_note
from mcwc_search.certificates.verification import read_parameters, verify_record
from mcwc_search.core import limits, records
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.compact.symmetries import symmetries, word_images
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.core.permutations import Permutation, cycle_notation
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.records import Json
from mcwc_search.formats.parsing.comments import cut_whole_lines
from mcwc_search.formats.parsing.user_files import UserFile, open_user_file
from mcwc_search.formats.request import Notation, Request

SizeLimit = Callable[[Parameters, int], None]
"""Refuses a code that is too large for some purpose, before its words are built or checked."""

# A JSON file is a certificate if it has all the fields of one of these sets. The sets are small, so
# that a damaged certificate is still recognised. Other people's files may well have a field such as
# "size" or "codewords", so no such field is enough by itself.
_CERTIFICATE_FIELD_SETS = (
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
_ANY_FIELD_NAME = "|".join(set.union(*_CERTIFICATE_FIELD_SETS))
_CERTIFICATE_FIELD = re.compile(rf"""["']({_ANY_FIELD_NAME})["']\s*:""")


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
    group: str | None = None,
    case: str | None = None,
    report: Report = silent,
) -> Certificate:
    r"""Read a certificate or any other file of words, and check it.

    The layout of the file is worked out from its content. `base`, `notation`, `columns` and
    `skip_lines` are needed only where that fails, and they have no effect on a certificate.

    Args:
        path: The file, or "-" for standard input.
        parameters: The parameters that the code must have. By default they are taken from the
            file, or worked out from its words.
        base: The number that the file gives to the first position: 0 or 1.
        notation: How the words are written: "bits", "supports", "hex", "integers", "symbols" or
            "digits".
        columns: The columns of a table that hold the words. Give headings, or numbers that count
            from 1, as in "codeword" or "3-18".
        skip_lines: How many lines to skip at the top of the file.
        exact: Refuse the file if it is not clear which positions its words have. By default that
            is accepted as long as it does not affect whether the code is valid.
        repair: If the words do not meet `parameters`, drop as few of them as are needed.
        group: Take the words of the file as base words, and develop them under this group. Write
            it as "Z_7", as "x+1, 2x mod 7", or as generators like "(0,1,2); (0,1)". A file that
            names its own group does not need this.
        case: In a file with several tables of base words, the one to read, such as "n=13".
        report: A function that is called with a `Progress` as the work goes on. It gets a notice
            for each thing that was skipped or assumed, and for each word that was dropped.

    Returns:
        A certificate with the checked words, in the order in which the file has them.

    Raises:
        InvalidError: The words do not have the parameters, or a claim in the file is false.
        InputError: The file cannot be read, or could be read in more than one way.

    Example:
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     path = Path(folder, "words.txt")
        ...     _ = path.write_text("111000\n100110\n010101\n001011\n")
        ...     verify(path, "A(6,4,3)")
        <Certificate A(6,4,3), size 4, optimal>
    """
    claim = None if parameters is None else as_spec(parameters)
    request = Request(claim, base, notation, skip_lines, exact, columns, repair, group, case)
    return verify_file(open_user_file(path), request, report)


def verify_file(
    file: UserFile, request: Request, report: Report, require_size: SizeLimit | None = None
) -> Certificate:
    """Do the work of `verify`. Afterwards, `request` also says how a code file was read."""
    report(Progress("reading"))
    claim = request.claim
    # The claims of a certificate that needs repair may be false, so only its words are read.
    repairs_listed_words = request.repair and claim and '"codewords"' in file.text
    if _is_certificate(file, request) and not repairs_listed_words:
        record = records.parse(file.text, report)
        if require_size:
            require_size(read_parameters(record), record.number("size"))
        certificate = verify_record(record, report)
        for flag in request.flags_for_code_files():
            report(Progress(f"{flag} has no effect on a certificate", notice=True))
        request.generators = _true_generators(certificate, report)
        if claim is None or claim == certificate.parameters:
            return certificate
        code = _under_another_claim(certificate, claim)
    else:
        code = _read_words(file, request, report)
        if require_size:
            require_size(code.parameters, len(code))
    # The reader fills in `word_names` only for a repair, whose notices name the dropped words.
    if request.word_names:
        from mcwc_search.codebooks.repair import repaired

        code = repaired(code, request.word_names, report)
    made_by = {"engine": "file"} | _group_of_the_file(code, request)
    return checked(code, quick_bound(code.parameters), made_by, report=report)


def _true_generators(certificate: Certificate, report: Report) -> list[Permutation]:
    """Check the generators in `made_by`. The format promises nothing there, so none is an error."""
    stated = certificate.made_by.get("generators")
    if not stated or certificate.parameters.length > limits.PERMUTED_LENGTH:
        return []
    readable = certificate._stated_generators()
    true = [each for each in readable if word_images(certificate.code, each) is not None]
    if not isinstance(stated, list) or len(true) < len(stated):
        note = "made_by has a generator that does not map the code to itself, and that is not used"
        report(Progress(note, notice=True))
    return true


def _group_of_the_file(code: Code, request: Request) -> Json:
    """The entry of `made_by` that keeps the group which was stated or used in the reading."""
    if not request.generators:
        return {}
    if all(word_images(code, generator) is not None for generator in request.generators):
        return group_note(symmetries(code, request.generators))
    # Some words were not developed, or a repair has dropped some.
    return {"partial_generators": list(map(cycle_notation, request.generators))}


def _under_another_claim(certificate: Certificate, claim: Parameters) -> Code:
    """A certificate's words may be checked at another distance, or with their parts joined."""
    own = certificate.parameters
    as_one_part = [(own.weight, own.length)]
    if claim.parts not in (own.parts, as_one_part):
        raise InvalidError(f"the certificate is for {own}, not for {claim}")
    return Code(claim, certificate.code.words)


def _read_words(file: UserFile, request: Request, report: Report) -> Code:
    """Read a code file, and report what was assumed or left out even if the reading fails."""
    # This is imported late, so that checking a certificate does not load the readers.
    from mcwc_search.formats.interpreting.code_files import read_code

    try:
        return read_code(file, request)
    finally:
        for note in [*request.notes, *request.left_out]:
            report(Progress(note, notice=True))


def read_for(wanted: Parameters, file: UserFile, request: Request, report: Report) -> Certificate:
    """Read a code that a search or a codebook for the `wanted` parameters will start from.

    If the request claims parameters, only those are tried. Otherwise the file is read as a code for
    `wanted`, and failing that for whatever parameters its words have. Afterwards, `request` says
    how the file was read.
    """
    if request.claim:
        return verify_file(file, request, report)
    try:
        return _try_reading(file, request, wanted).accept(request, report)
    except (InputError, InvalidError) as error:
        first_error = error

    try:
        reading = _try_reading(file, request, None)
    except InputError as error:
        # A doubt about the notation comes before a verdict on words that may have been misread.
        is_doubt = "settle it with" in str(error)
        if is_doubt and isinstance(first_error, InvalidError):
            raise
        raise first_error from None
    except InvalidError:
        raise first_error from None

    own = reading.certificate.parameters
    if own.weight == wanted.weight and own.distance < wanted.distance:
        # These words are of the wanted kind, but some are too close. The first error names them.
        raise first_error
    return reading.accept(request, report)


class _TrialReading(NamedTuple):
    """A reading of a file, whose reports are held back until we know that we will use it."""

    certificate: Certificate
    request: Request
    reports: list[Progress]

    def accept(self, request: Request, report: Report) -> Certificate:
        request.adopt(self.request)
        for progress in self.reports:
            report(progress)
        return self.certificate


def _try_reading(file: UserFile, request: Request, claim: Parameters | None) -> _TrialReading:
    trial = request.afresh(claim)
    reports: list[Progress] = []
    return _TrialReading(verify_file(file, trial, reports.append), trial, reports)


def _is_certificate(file: UserFile, request: Request) -> bool:
    """Decide without parsing, so that a damaged certificate is never taken for bare words."""
    if ":" not in file.text:
        return False
    without_comments = cut_whole_lines(file.text)[0]
    fields = set(_CERTIFICATE_FIELD.findall(without_comments))
    if not any(field_set <= fields for field_set in _CERTIFICATE_FIELD_SETS):
        return False
    # Every certificate that we write starts like this, which saves loading the parsers below.
    if file.text.lstrip("{ \n").startswith('"format_version"'):
        return True
    from mcwc_search.formats.parsing.forms import is_table_or_book

    return not is_table_or_book(file, request)
