"""An upper bound and its reason: as JSON, and recomputed."""

import re
from fractions import Fraction
from math import inf

from mcwc_search.checks.johnson import JohnsonStep
from mcwc_search.checks.reasons import Splits, UpperBound, check_reason
from mcwc_search.checks.semidefinite import Factor, Factors
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Parts
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.records import Json, Record

_FRACTION = re.compile(r"-?\d{1,4000}(/[1-9]\d{0,3999})?", re.ASCII)
# The format version that first had each method, where that is not 1.
METHOD_VERSIONS = {"exhaustion": 2, "semidefinite": 3}


def check_bound(
    parameters: Parameters, bound: UpperBound, report: Report = silent, deadline: float = inf
) -> None:
    """Only an exhaustive search heeds the `deadline`, by raising `TimeoutError`."""

    def exhaust(parts: Parts, u: int, size: int, splits: Splits) -> None:
        # Loaded late, so that the other bounds need no compiler.
        from mcwc_search.bounds.exhaustion.checking import check_exhaustion

        check_exhaustion(parts, u, size, splits, report, deadline)

    check_reason(parameters, bound, exhaust)


def bound_json(bound: UpperBound) -> Json:
    reasons = {
        "steps": [list(step) for step in bound.steps],
        "dual": [str(y) for y in bound.dual],
        "refuted": bound.refuted,
        "proof": list(bound.proof),
        "splits": [list(split) for split in bound.splits],
    }
    given = {key: reason for key, reason in reasons.items() if reason}
    factors = factors_json(bound.factors) if bound.factors else {}
    return {"value": bound.value, "method": bound.method} | given | factors


def factors_json(factors: Factors) -> Json:
    blocks = [block._asdict() for block in factors.blocks]
    return {"denominator": factors.denominator, "factors": blocks}


def read_bound(record: Record) -> UpperBound:
    """The bound, with only those fields that its method uses."""
    value, method = record.number("value"), record.text("method")
    limits.require_within("bits in an upper bound", value.bit_length(), limits.BOUND_BITS)
    dual = record.texts("dual") if method == "lp" and "dual" in record else ()
    limits.require_within("entries of a dual solution", len(dual), limits.PARTS)
    if not all(map(_FRACTION.fullmatch, dual)):
        raise InputError(f'the field {record.name("dual")} must list fractions like "28/3"')
    refutes = method in ("proof", "exhaustion")
    splits = record.table("splits", 2) if method == "exhaustion" and "splits" in record else ()
    return UpperBound(
        value,
        method,
        tuple(JohnsonStep(*step) for step in record.table("steps", 3)) if "steps" in record else (),
        tuple(map(Fraction, dual)),
        record.number("refuted") if refutes and "refuted" in record else 0,
        record.texts("proof") if method == "proof" and "proof" in record else (),
        tuple((part, bit) for part, bit in splits),
        read_factors(record) if method == "semidefinite" and "factors" in record else None,
    )


def read_factors(record: Record) -> Factors:
    blocks = (
        Factor(
            tuple((k, ell) for k, ell in block.table("label", 2)),
            block.text("side"),
            block.numbers("shifts"),
            tuple(map(tuple, block.table("rows"))),
        )
        for block in record.children("factors")
    )
    return Factors(record.number("denominator"), tuple(blocks))
