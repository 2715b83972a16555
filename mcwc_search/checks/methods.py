"""Every method of proving an upper bound: how it is checked, and how its evidence is stored.

This is the one place that describes a method for checking, as `bounds/finders.py` is the one place
for finding. Certificates, the atlas and the commands take all that they know about a method from
`METHODS`, at the end of this file. The mathematics is in the neighbouring files.
"""

import json
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import floor
from typing import TYPE_CHECKING, Any, NamedTuple

from mcwc_search.checks import counting
from mcwc_search.checks.absence import check_absence
from mcwc_search.checks.delsarte import Dual, dual_value
from mcwc_search.checks.holes import holey_pair_bound
from mcwc_search.checks.method import CheckCost, LongProof, Method, Splits, Subject
from mcwc_search.core import limits, records
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parts import Parts, as_parameters, require_countable
from mcwc_search.core.records import Json, Record

# The semidefinite check is imported only where it is used, so that other commands start sooner.
if TYPE_CHECKING:
    from mcwc_search.checks.semidefinite import Factors

# A slow check is remembered for this many proofs. One proof may stand behind the bounds of many
# cells, and of every checkpoint of a search.
_PROOFS_REMEMBERED = 32


# The formulas, which need no evidence.


def _formula(
    title: str, bound: Callable[[Subject], int | None], first_version: int = 1
) -> Method[None]:
    return Method(
        title,
        recompute=lambda subject, _: bound(subject),
        read=lambda _: None,
        write=lambda _: {},
        first_version=first_version,
    )


def _formula_of_parts(title: str, bound: Callable[[Parts, int], int | None]) -> Method[None]:
    def bound_within_limits(subject: Subject) -> int | None:
        require_countable(subject.parts)
        return bound(subject.parts, subject.u)

    return _formula(title, bound_within_limits)


def _trivial_bound(subject: Subject) -> int:
    # Reducing the parameters would hide a weight above its length, for which the bound is 0.
    return counting.trivial_bound(subject.as_stated)


def _pair_bound(subject: Subject) -> int | None:
    # Complementing a part changes the weight, so d = 2w - 2 may hold in only one of the two forms.
    if subject.as_stated.overlap == 1:
        return counting.pair_bound(subject.as_stated)
    return counting.pair_bound(as_parameters(subject.parts, subject.u))


def _holey_pair_bound(subject: Subject) -> int | None:
    # With no holes the method does not apply, so it can never pass for a bound on all codes.
    return holey_pair_bound(subject.as_stated, subject.holes) if subject.holes else None


# Delsarte's linear program. The evidence is a solution of its dual.

# Python refuses to read a whole number of more than 4,300 digits.
_FRACTION = re.compile(r"-?\d{1,4000}(/[1-9]\d{0,3999})?", re.ASCII)


def _read_dual(record: Record) -> Dual:
    entries = record.texts("dual") if "dual" in record else ()
    limits.require_within("entries of a dual solution", len(entries), limits.DUAL_ENTRIES)
    if not all(_FRACTION.fullmatch(entry) for entry in entries):
        raise InputError(f'the field {record.name("dual")} must list fractions like "28/3"')
    return tuple(Fraction(entry) for entry in entries)


_LINEAR_PROGRAM = Method[Dual](
    "the Delsarte LP",
    recompute=lambda subject, dual: floor(dual_value(subject.parts, subject.u, dual)),
    read=_read_dual,
    write=lambda dual: _not_empty(dual=[str(entry) for entry in dual]),
)


# Schrijver's semidefinite program. The evidence is a solution of its dual, as `Factors`.


@lru_cache(maxsize=_PROOFS_REMEMBERED)
def _semidefinite_bound(parts: Parts, u: int, factors: "Factors | None") -> int:
    from mcwc_search.checks.semidefinite import semidefinite_value

    if factors is None:
        raise InvalidError("the semidefinite bound comes without its factors")
    return floor(semidefinite_value(parts, u, factors))


def _read_factors(record: Record) -> "Factors":
    from mcwc_search.checks.semidefinite import Factor, Factors

    blocks = [
        Factor(
            label=tuple((k, ell) for k, ell in block.table("label", 2)),
            side=block.text("side"),
            shifts=block.numbers("shifts"),
            rows=tuple(tuple(row) for row in block.table("rows")),
        )
        for block in record.children("factors")
    ]
    return Factors(record.number("denominator"), tuple(blocks))


def _write_factors(factors: "Factors | None") -> Json:
    if factors is None:
        return {}
    blocks = [block._asdict() for block in factors.blocks]
    return {"denominator": factors.denominator, "factors": blocks}


def _factors_from_text(text: str, _bound: int) -> "Factors":
    record = Record(records.loads(text), "entry")
    records.require_plain_numbers(record)
    return _read_factors(record)


_SEMIDEFINITE_PROGRAM: "Method[Factors | None]" = Method(
    "the semidefinite bound",
    recompute=lambda subject, factors: _semidefinite_bound(subject.parts, subject.u, factors),
    read=lambda record: _read_factors(record) if "factors" in record else None,
    write=_write_factors,
    first_version=3,
    cost=CheckCost.SLOW,
    long_proof=LongProof(
        file="factors",
        field="dual",
        most_bytes=limits.FILE_BYTES,
        to_text=lambda factors: json.dumps(_write_factors(factors), separators=(",", ":")),
        from_text=_factors_from_text,
        leave_out=lambda _: None,
    ),
)


# A SAT solver's proof that no code has a certain size.


class DratProof(NamedTuple):
    """The lines of a DRAT proof that no code for the reduced parts has `refuted` words."""

    refuted: int
    lines: tuple[str, ...] = ()


_check_absence_once = lru_cache(maxsize=_PROOFS_REMEMBERED)(check_absence)


def _bound_by_drat_proof(subject: Subject, proof: DratProof) -> int:
    _check_absence_once(as_parameters(subject.parts, subject.u), proof.refuted, proof.lines)
    return proof.refuted - 1


def _read_refuted_size(record: Record) -> int:
    return record.number("refuted") if "refuted" in record else 0


def _read_drat_proof(record: Record) -> DratProof:
    refuted = _read_refuted_size(record)
    return DratProof(refuted, record.texts("proof") if "proof" in record else ())


_DRAT_PROOF = Method[DratProof](
    "a DRAT proof",
    recompute=_bound_by_drat_proof,
    read=_read_drat_proof,
    write=lambda proof: _not_empty(refuted=proof.refuted, proof=list(proof.lines)),
    cost=CheckCost.SLOW,
    long_proof=LongProof(
        file="proofs",
        field="proof",
        most_bytes=limits.PROOF_BYTES,
        to_text=lambda proof: "\n".join(proof.lines),
        from_text=lambda text, bound: DratProof(bound + 1, tuple(text.splitlines())),
        leave_out=lambda proof: DratProof(proof.refuted),
    ),
)


# An exhaustive search. It leaves no proof, so the check is to repeat it.


class Exhaustion(NamedTuple):
    """The search that takes these splits finds no code of `refuted` words."""

    refuted: int
    splits: Splits = ()


def _bound_by_exhaustion(subject: Subject, search: Exhaustion) -> int:
    subject.repeat_search(subject.parts, subject.u, search.refuted, search.splits)
    return search.refuted - 1


def _read_exhaustion(record: Record) -> Exhaustion:
    splits = record.table("splits", 2) if "splits" in record else []
    return Exhaustion(_read_refuted_size(record), tuple((part, bit) for part, bit in splits))


def _write_exhaustion(search: Exhaustion) -> Json:
    return _not_empty(refuted=search.refuted, splits=[list(split) for split in search.splits])


_EXHAUSTIVE_SEARCH = Method[Exhaustion](
    "an exhaustive search",
    recompute=_bound_by_exhaustion,
    read=_read_exhaustion,
    write=_write_exhaustion,
    first_version=2,
    cost=CheckCost.SEARCH,
)


def _not_empty(**fields: object) -> Json:
    """The format leaves out a field that is 0 or an empty list."""
    return {name: value for name, value in fields.items() if value}


METHODS: dict[str, Method[Any]] = {
    "trivial": _formula("counting words", _trivial_bound),
    "johnson": _formula("the Johnson bound", _pair_bound),
    "johnson_holes": _formula("the Johnson bound with holes", _holey_pair_bound, first_version=4),
    "johnson3": _formula_of_parts("the third Johnson bound", counting.continuous_plotkin_bound),
    "spherical": _formula_of_parts("the spherical bound", counting.spherical_bound),
    "plotkin": _formula_of_parts("the discrete Plotkin bound", counting.discrete_plotkin_bound),
    "lp": _LINEAR_PROGRAM,
    "semidefinite": _SEMIDEFINITE_PROGRAM,
    "proof": _DRAT_PROOF,
    "exhaustion": _EXHAUSTIVE_SEARCH,
}
"""Each method under its name in certificates and atlas files. A released name never changes."""
