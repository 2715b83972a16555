"""Reading a certificate, and recomputing everything that it claims."""

from mcwc_search.certificates.certificate import Certificate, Compact, checked
from mcwc_search.certificates.upper_bounds import read_bound
from mcwc_search.checks.methods import METHODS
from mcwc_search.checks.words import is_checkable
from mcwc_search.core import records
from mcwc_search.core.code import Code
from mcwc_search.core.compact.cyclic_json import read_words
from mcwc_search.core.compact.witness_json import read_witness
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.records import Record
from mcwc_search.squares.assembly.recipe import Recipe

# The fields that can hold the words, each with the first format version that has it.
_WORD_FIELDS = {"codewords": 1, "orbits": 1, "recipe": 1, "witness": 2}
NEWEST_VERSION = max(*_WORD_FIELDS.values(), *(method.first_version for method in METHODS.values()))
_NAMED_FIELDS = 100


def verify_record(record: Record, report: Report = silent) -> Certificate:
    """`InvalidError` for a false claim, and `InputError` for a file that is no certificate.

    A notice names the fields that were not checked, and the result does not keep them.
    """
    # An upper bound may truly be huge, and has its own limit.
    records.require_plain_numbers(record, but="upper_bound.value")
    version = record.number("format_version")
    if not 1 <= version <= NEWEST_VERSION:
        raise InputError(
            f"format_version is {version}, and this release reads 1 to {NEWEST_VERSION}"
        )
    parameters = read_parameters(record)
    size, status = record.number("size"), record.text("status")
    bound = read_bound(record.child("upper_bound"))
    if version < bound.description.first_version:
        raise InputError(
            f'a certificate of version {version} has no bound by the method "{bound.method}"'
        )
    square = records.read_square(record.child("square")) if "square" in record else None
    made_by = record.note("made_by")
    allowed = [key for key, first_version in _WORD_FIELDS.items() if first_version <= version]
    holders = [key for key in allowed if key in record]
    if len(holders) != 1:
        names = ", ".join(allowed)
        raise InputError(
            f"a certificate of version {version} has exactly one of the fields {names}"
        )
    code, compact = _read_code(record, holders[0], parameters, size, report)
    certificate = checked(code, bound, made_by, square, compact, report)
    if status != certificate.status:
        raise InvalidError(
            f"the status is stated as {status[:20]!r}, but {size} words under a bound of "
            f"{bound.value} are {certificate.status!r}"
        )
    if unread := list(record.unread()):
        names = ", ".join(unread[:_NAMED_FIELDS])
        if len(unread) > _NAMED_FIELDS:
            names += f" and {len(unread) - _NAMED_FIELDS:,} more"
        report(Progress(f"these fields were not checked, and are not kept: {names}", notice=True))
    return certificate


def read_parameters(record: Record) -> Parameters:
    claim = record.child("parameters")
    return Parameters(claim.numbers("lengths"), claim.numbers("weights"), claim.number("distance"))


def _read_code(
    record: Record, holder: str, parameters: Parameters, size: int, report: Report
) -> tuple[Code, Compact | None]:
    """The words in the field `holder`, and their short form if they have one."""

    def require_size(found: int) -> None:
        if found != size:
            raise InvalidError(f"the size is stated as {size}, but there are {found} words")

    if holder == "witness":
        witness = read_witness(record.children("witness"))
        require_size(witness.size)
        if not is_checkable(parameters, size):
            raise InputError(f"{size:,} words of {parameters} are past the limit of the checker")
        return witness.code(parameters), witness
    if holder == "recipe":
        recipe = Recipe.from_json(record.children("recipe"))
        if (made := recipe.steps[-1].spec.parameters) != parameters.with_even_distance():
            raise InvalidError(f"the recipe makes a code for {made}, not for {parameters}")
        words = recipe.build(report).words
        require_size(len(words))
        return Code(parameters, words), recipe
    base = read_words(record, parameters)
    words = base.develop()
    require_size(len(words))
    return Code(parameters, words), base if holder == "orbits" else None
