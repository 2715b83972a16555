"""Reading a certificate, and recomputing everything that it claims."""

import re
from fractions import Fraction

from mcwc_search.assembly.recipe import Recipe
from mcwc_search.bounds.reason import JohnsonStep, UpperBound
from mcwc_search.certificates.certificate import FORMAT_VERSION, Certificate, checked
from mcwc_search.core import limits, records
from mcwc_search.core.code import Code
from mcwc_search.core.cyclic import BaseWords
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.records import Record

_FRACTION = re.compile(r"-?\d{1,4000}(/[1-9]\d{0,3999})?", re.ASCII)


def verify_record(record: Record, report: Report = silent) -> Certificate:
    """`InvalidError` for a false claim, and `InputError` for a file that is no certificate."""
    if (version := record.number("format_version")) != FORMAT_VERSION:
        raise InputError(f"format_version is {version}, and this release reads {FORMAT_VERSION}")
    claim = record.child("parameters")
    parameters = Parameters(
        claim.numbers("lengths"), claim.numbers("weights"), claim.number("distance")
    )
    size, status = record.number("size"), record.text("status")
    bound = read_bound(record.child("upper_bound"))
    square = records.read_square(record.child("square")) if "square" in record else None
    made_by = record.child("made_by").fields
    if sum(witness in record for witness in ("codewords", "orbits", "recipe")) != 1:
        raise InputError("a certificate has exactly one of the fields codewords, orbits and recipe")

    compact: BaseWords | Recipe | None
    if "recipe" in record:
        compact = Recipe.from_json(record.children("recipe"))
        if (made := compact.steps[-1].spec.parameters) != parameters.with_even_distance():
            raise InvalidError(f"the recipe makes a code for {made}, not for {parameters}")
        words = compact.build(report).words
    else:
        base = records.read_words(record, parameters)
        words, compact = base.develop(), base if "orbits" in record else None
    if len(words) != size:
        raise InvalidError(f"the size is stated as {size}, but there are {len(words)} words")
    certificate = checked(Code(parameters, words), bound, made_by, square, compact, report)
    if status != certificate.status:
        raise InvalidError(
            f"the status is stated as {status[:20]!r}, but {size} words under a bound of "
            f"{bound.value} are {certificate.status!r}"
        )
    return certificate


def read_bound(record: Record) -> UpperBound:
    dual = record.texts("dual") if "dual" in record else ()
    limits.require_within("entries of a dual solution", len(dual), limits.PARTS)
    if not all(map(_FRACTION.fullmatch, dual)):
        raise InputError(f'the field {record.name("dual")} must list fractions like "28/3"')
    return UpperBound(
        record.number("value"),
        record.text("method"),
        tuple(JohnsonStep(*step) for step in record.table("steps", 3)) if "steps" in record else (),
        tuple(map(Fraction, dual)),
        record.number("refuted") if "refuted" in record else 0,
        record.texts("proof") if "proof" in record else (),
    )
