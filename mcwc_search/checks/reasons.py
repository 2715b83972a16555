"""An upper bound together with the reason for it, in a form that anyone can recompute."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from math import floor

from mcwc_search.checks.absence import check_absence
from mcwc_search.checks.counting import (
    continuous_plotkin_bound,
    discrete_plotkin_bound,
    pair_bound,
    spherical_bound,
    trivial_bound,
)
from mcwc_search.checks.delsarte import Dual, dual_value
from mcwc_search.checks.johnson import JohnsonStep
from mcwc_search.checks.semidefinite import Factors, semidefinite_value
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Parts, as_parameters, reduced, require_countable

Splits = tuple[tuple[int, int], ...]
Exhaust = Callable[[Parts, int, int, Splits], None]
METHODS = {
    "trivial": "counting words",
    "johnson": "the Johnson bound",
    "johnson3": "the third Johnson bound",
    "spherical": "the spherical bound",
    "plotkin": "the discrete Plotkin bound",
    "lp": "the Delsarte LP",
    "semidefinite": "the semidefinite bound",
    "proof": "a DRAT proof",
    "exhaustion": "an exhaustive search",
}
CLOSED_FORMS: dict[str, Callable[[Parts, int], int | None]] = {
    "johnson3": continuous_plotkin_bound,
    "spherical": spherical_bound,
    "plotkin": discrete_plotkin_bound,
}
# One proof may stand behind the bounds of many cells, and of each checkpoint of a search.
_check_absence_once = lru_cache(maxsize=32)(check_absence)
_semidefinite_value_once = lru_cache(maxsize=32)(semidefinite_value)


@dataclass(frozen=True)
class UpperBound:
    """`method` bounds the code that is left after the `steps`, and they lift that to `value`.

    The method "lp" comes with a `dual`, and "semidefinite" with `factors`. The method "proof" comes
    with a DRAT `proof` that no code of size `refuted` is left, stated for the reduced parts. The
    method "exhaustion" shows the same by a search, which takes the `splits`: each a part's index,
    and a bit.
    """

    value: int
    method: str
    steps: tuple[JohnsonStep, ...] = ()
    dual: Dual = ()
    refuted: int = 0
    proof: tuple[str, ...] = ()
    splits: Splits = ()
    factors: Factors | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"the upper bound has the unknown method {self.method[:40]!r}")

    def remainder(self, parameters: Parameters) -> Parameters:
        """The parameters after the steps, in reduced form."""
        limits.require_within("Johnson steps", len(self.steps), limits.JOHNSON_STEPS)
        parts = reduced(parameters.parts)
        for step in self.steps:
            if (step.weight, step.length) not in parts or step.bit not in (0, 1):
                raise InvalidError(f"the Johnson step {list(step)} names no part and bit")
            parts = step.shorten(parts)
        return as_parameters(parts, parameters.half_distance)

    def __str__(self) -> str:
        count = len(self.steps)
        return METHODS[self.method] + f" after {count} Johnson step{'s' * (count > 1)}" * bool(
            count
        )


def check_reason(parameters: Parameters, bound: UpperBound, exhaust: Exhaust) -> None:
    """Raise `InvalidError` unless the stated reason gives exactly the stated value.

    `exhaust` repeats an exhaustive search. It is the one check that stands outside this folder.
    """
    rest = bound.remainder(parameters)
    parts, u = reduced(rest.parts), rest.half_distance
    # Reducing would hide a weight above its length, and can change whether pairs may repeat.
    if not bound.steps and (
        bound.method == "trivial" or (bound.method == "johnson" and parameters.overlap == 1)
    ):
        rest = parameters
    value: int | None
    if bound.method == "trivial":
        value = trivial_bound(rest)
    elif bound.method == "johnson":
        value = pair_bound(rest)
    elif bound.method == "lp":
        value = floor(dual_value(parts, u, bound.dual))
    elif bound.method == "semidefinite":
        if not bound.factors:
            raise InvalidError("the semidefinite bound comes without its factors")
        value = floor(_semidefinite_value_once(parts, u, bound.factors))
    elif bound.method == "proof":
        _check_absence_once(rest, bound.refuted, tuple(bound.proof))
        value = bound.refuted - 1
    elif bound.method == "exhaustion":
        exhaust(parts, u, bound.refuted, bound.splits)
        value = bound.refuted - 1
    else:
        require_countable(parts)
        value = CLOSED_FORMS[bound.method](parts, u)
    if value is None:
        raise InvalidError(f"{bound} does not apply to {rest}")
    limits.require_within("bits in an upper bound", value.bit_length(), limits.BOUND_BITS)
    for step in reversed(bound.steps):
        value = step.lift(value)
        limits.require_within("bits in an upper bound", value.bit_length(), limits.BOUND_BITS)
    if value != bound.value:
        stated, found = _shown(bound.value), _shown(value)
        raise InvalidError(f"the upper bound is stated as {stated}, but {bound} gives {found}")


def _shown(number: int) -> str:
    return str(number) if number < 10**30 else f"a number of {number.bit_length():,} bits"
