"""An upper bound together with the reason for it, in a form that anyone can recompute.

A reason has two stages. Some Johnson steps (`johnson.py`), often none, shorten the code. Then one
method (`methods.py`) bounds the shortened code, and the steps lift that bound back.
"""

from dataclasses import dataclass, field, replace
from typing import Any

from mcwc_search.checks.johnson import JohnsonStep
from mcwc_search.checks.method import Method, RepeatSearch, Subject
from mcwc_search.checks.methods import METHODS
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.holes import HoleType
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import as_parameters, reduced


@dataclass(frozen=True)
class UpperBound:
    """The claim that no code has more than `value` words, and its reason."""

    value: int
    method: str
    """The name of the method that bounds the shortened code: a key of `METHODS`."""
    steps: tuple[JohnsonStep, ...] = ()
    """The Johnson steps, in the order in which they shorten the code."""
    evidence: Any = field(default=None, repr=False)
    """What the method needs to recompute its bound. Each method has its own type for it."""

    def __post_init__(self) -> None:
        method_named(self.method)

    @property
    def description(self) -> Method[Any]:
        """The `Method` that `self.method` names. It says how the bound is checked and stored."""
        return METHODS[self.method]

    @property
    def lacks_proof(self) -> bool:
        """Whether the method's long proof must still be fetched before the bound can be checked."""
        long_proof = self.description.long_proof
        # If leaving the proof out changes nothing, then it is not there.
        return long_proof is not None and long_proof.leave_out(self.evidence) == self.evidence

    def without_proof(self) -> "UpperBound":
        """The same bound, less any long proof."""
        long_proof = self.description.long_proof
        if long_proof is None:
            return self
        return replace(self, evidence=long_proof.leave_out(self.evidence))

    def remainder(self, parameters: Parameters) -> Parameters:
        """What is left of the parameters after the Johnson steps have shortened them.

        These are the parameters that the bound's method is applied to, in reduced form.
        """
        limits.require_within("Johnson steps", len(self.steps), limits.JOHNSON_STEPS)
        parts = reduced(parameters.parts)
        for step in self.steps:
            if (step.weight, step.length) not in parts or step.bit not in (0, 1):
                raise InvalidError(f"the Johnson step {list(step)} names no part and bit")
            parts = step.shorten(parts)
        return as_parameters(parts, parameters.half_distance)

    def __str__(self) -> str:
        title = self.description.title
        if not self.steps:
            return title
        noun = "step" if len(self.steps) == 1 else "steps"
        return f"{title} after {len(self.steps)} Johnson {noun}"


def method_named(name: str) -> Method[Any]:
    if name not in METHODS:
        raise InputError(f"the upper bound has the unknown method {name[:40]!r}")
    return METHODS[name]


def check_reason(
    parameters: Parameters,
    bound: UpperBound,
    repeat_search: RepeatSearch,
    holes: HoleType | None = None,
) -> None:
    """Raise `InvalidError` unless the stated reason gives exactly the stated value.

    `repeat_search` repeats an exhaustive search. It is the one check outside this folder. With
    `holes`, which must fit the parameters, the bound need hold only for codes with those holes.
    """
    shortened = bound.remainder(parameters)
    subject = Subject(
        parts=reduced(shortened.parts),
        u=shortened.half_distance,
        as_stated=shortened if bound.steps else parameters,
        repeat_search=repeat_search,
        holes=None if bound.steps else holes,
    )
    value = bound.description.recompute(subject, bound.evidence)
    if value is None:
        raise InvalidError(f"{bound} does not apply to {shortened}")
    require_moderate(value)
    for step in reversed(bound.steps):
        value = step.lift(value)
        require_moderate(value)
    if value != bound.value:
        stated, found = _shown(bound.value), _shown(value)
        raise InvalidError(f"the upper bound is stated as {stated}, but {bound} gives {found}")


def require_moderate(value: int) -> None:
    """Refuse an upper bound that is too large to compute with and to print."""
    limits.require_within("bits in an upper bound", value.bit_length(), limits.BOUND_BITS)


def _shown(number: int) -> str:
    return str(number) if number < 10**30 else f"a number of {number.bit_length():,} bits"
