"""Reading a certificate, and recomputing everything that it claims."""

from mcwc_search.certificates.certificate import (
    HOLES_VERSION,
    WORD_FIELDS,
    Certificate,
    Compact,
    checked,
)
from mcwc_search.certificates.upper_bounds import read_bound
from mcwc_search.certificates.witness_json import STEP_VERSIONS, read_witness
from mcwc_search.checks.methods import METHODS
from mcwc_search.checks.words import is_checkable
from mcwc_search.core import records
from mcwc_search.core.code import Code
from mcwc_search.core.compact.cyclic_json import read_words
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.holes import HoleType, require_fit
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.records import Record
from mcwc_search.squares.assembly.recipe import Recipe

_METHOD_VERSIONS = {method.first_version for method in METHODS.values()}
NEWEST_VERSION = max(HOLES_VERSION, *WORD_FIELDS.values(), *STEP_VERSIONS, *_METHOD_VERSIONS)
# The notice about unchecked fields names at most this many.
_MOST_FIELDS_NAMED = 100


def verify_record(record: Record, report: Report = silent) -> Certificate:
    """Check every claim of a certificate's JSON, and return the certificate.

    It raises `InvalidError` for a false claim, and `InputError` if the JSON is no certificate.
    Fields that the format does not know are named in a notice, and are not kept.
    """
    # An upper bound may truly be huge, and has a limit of its own.
    records.require_plain_numbers(record, but="upper_bound.value")
    version = record.number("format_version")
    if not 1 <= version <= NEWEST_VERSION:
        raise InputError(
            f"format_version is {version}, and this release reads 1 to {NEWEST_VERSION}"
        )
    parameters = read_parameters(record)
    holes = read_holes(record, parameters)
    size, status = record.number("size"), record.text("status")
    bound = read_bound(record.child("upper_bound"))
    if version < bound.description.first_version:
        raise InputError(
            f'a certificate of version {version} has no bound by the method "{bound.method}"'
        )
    square = records.read_square(record.child("square")) if "square" in record else None
    made_by = record.note("made_by")
    code, compact = _read_code(record, _word_field(record, version), parameters, size, report)

    certificate = checked(code, bound, made_by, square, compact, report, holes)
    if status != certificate.status:
        raise InvalidError(
            f"the status is stated as {status[:20]!r}, but {size} words under a bound of "
            f"{bound.value} are {certificate.status!r}"
        )
    _report_unchecked_fields(record, report)
    return certificate


def read_parameters(record: Record) -> Parameters:
    claim = record.child("parameters")
    return Parameters(claim.numbers("lengths"), claim.numbers("weights"), claim.number("distance"))


def read_holes(record: Record, parameters: Parameters) -> HoleType | None:
    """The holes that a certificate states, if it states any."""
    if "holes" not in record:
        return None
    version = record.number("format_version")
    if version < HOLES_VERSION:
        raise InputError(f"a certificate of version {version} has no holes")
    holes = HoleType(tuple(map(tuple, record.table("holes"))))
    require_fit(parameters, holes)
    return holes


def _word_field(record: Record, version: int) -> str:
    """The name of the one field that holds the words."""
    allowed = [name for name, first_version in WORD_FIELDS.items() if first_version <= version]
    present = [name for name in allowed if name in record]
    if len(present) != 1:
        names = ", ".join(allowed)
        raise InputError(
            f"a certificate of version {version} has exactly one of the fields {names}"
        )
    return present[0]


def _read_code(
    record: Record, word_field: str, parameters: Parameters, size: int, report: Report
) -> tuple[Code, Compact | None]:
    """The unchecked words in this field, and their short form if they are not simply listed."""
    if word_field == "witness":
        witness = read_witness(record.children("witness"))
        version, needed = record.number("format_version"), witness.format_version()
        if version < needed:
            raise InputError(
                f"a certificate of version {version} has a step that needs version {needed}"
            )
        _require_size(witness.size, size)
        # Building millions of words would be in vain if they could not be checked.
        if not is_checkable(parameters, size):
            raise InputError(f"{size:,} words of {parameters} are past the limit of the checker")
        return witness.code(parameters), witness
    if word_field == "recipe":
        recipe = Recipe.from_json(record.children("recipe"))
        made = recipe.steps[-1].spec.parameters
        if made != parameters.with_even_distance():
            raise InvalidError(f"the recipe makes a code for {made}, not for {parameters}")
        words = recipe.build(report).words
        _require_size(len(words), size)
        return Code(parameters, words), recipe
    # Listed words are read as orbits under the trivial group.
    base_words = read_words(record, parameters)
    words = base_words.develop()
    _require_size(len(words), size)
    compact = base_words if word_field == "orbits" else None
    return Code(parameters, words), compact


def _require_size(found: int, stated: int) -> None:
    if found != stated:
        raise InvalidError(f"the size is stated as {stated}, but there are {found} words")


def _report_unchecked_fields(record: Record, report: Report) -> None:
    unread = list(record.unread())
    if not unread:
        return
    names = ", ".join(unread[:_MOST_FIELDS_NAMED])
    if len(unread) > _MOST_FIELDS_NAMED:
        names += f" and {len(unread) - _MOST_FIELDS_NAMED:,} more"
    report(Progress(f"these fields were not checked, and are not kept: {names}", notice=True))
