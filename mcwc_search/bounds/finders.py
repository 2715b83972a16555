"""Every way to find an upper bound, and when it is worth trying.

This is the one place that describes a method for finding, as `checks/methods.py` is the one place
for checking. `bounds` prints a row for each entry of `FINDERS`, at the end of this file, and
`search`, `explain`, `table` and `improve` take their bounds from the same entries.
"""

from collections.abc import Callable
from enum import IntEnum
from math import floor, inf
from typing import NamedTuple

from mcwc_search.bounds import delsarte
from mcwc_search.bounds.recursion import KnownStages, johnson_bound
from mcwc_search.bounds.weight_four import (
    exception_bound,
    is_exception,
    johnson_value,
    weight_four_lengths,
)
from mcwc_search.checks import counting
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core import limits
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts
from mcwc_search.core.progress import Progress, Report, silent

# The exact value of an LP is shown only if its numerator is below this.
_SHORT_NUMERATOR = 10**12


class BoundQuestion(NamedTuple):
    """What a finder is asked: to bound the codes for these parameters."""

    parameters: Parameters
    cell: Cell
    """The same parameters, in reduced form."""
    deadline: float = inf
    report: Report = silent
    to_beat: float = inf
    """A finder may give up as soon as it knows that its bound will not be below this."""
    known_stages: KnownStages | None = None
    """What the Johnson recursion has found for earlier questions."""


class Finding(NamedTuple):
    """A finder's answer: a bound with any remark on it, or no bound and the reason why not.

    With neither a bound nor a note, the finder gave up because it could not beat `to_beat`.
    """

    bound: UpperBound | None
    note: str = ""


class FindCost(IntEnum):
    """How long a finder takes. The cheaper finders go first, and win a tie."""

    FORMULA = 1
    """No time to speak of. These are tried even for a quick bound."""
    SOLVER = 2
    """Up to some seconds, on the parameters in hand."""
    RECURSION = 3
    """Up to some seconds, on many shorter parameters. The atlas does this with its own bounds."""
    ON_REQUEST = 4
    """Up to minutes. These run only in `improve`, or when the user asks for them."""


class Finder(NamedTuple):
    """One row of the upper bounds in the output of `bounds`.

    A finder that runs on request has the same key as its method, and that method has a
    `long_proof`: `improve` notes each attempt in the proofs' file, so as not to repeat it.
    """

    label: str
    """The name of the row in the text output. Its key in `FINDERS` names it in JSON."""
    find: Callable[[BoundQuestion], Finding]
    cost: FindCost = FindCost.FORMULA
    how_to_ask: str = ""
    """For a finder that runs on request: what its row says when it was not asked for."""
    estimated_seconds: Callable[[Cell], float] = lambda _: 0.0
    """For a finder that runs on request: its time, from which `improve` chooses the cells."""


def _trivial(question: BoundQuestion) -> Finding:
    return Finding(UpperBound(counting.trivial_bound(question.parameters), "trivial"))


def _pairs(question: BoundQuestion) -> Finding:
    value = counting.pair_bound(question.parameters)
    if value is None:
        return Finding(None, "needs d = 2w - 2")
    return Finding(UpperBound(value, "johnson"))


def _weight_four(question: BoundQuestion) -> Finding:
    lengths = weight_four_lengths(question.parameters)
    if lengths is None:
        return Finding(None, "needs T(2,n1;2,n2;6)")
    if is_exception(*lengths):
        return Finding(exception_bound(*lengths), "a DRAT proof")
    return Finding(UpperBound(johnson_value(*lengths), "johnson"))


def _formula(
    method: str, formula: Callable[[Parts, int], int | None], condition: str
) -> Callable[[BoundQuestion], Finding]:
    """A finder for a formula of `checks/counting.py`, which applies under this condition."""

    def find(question: BoundQuestion) -> Finding:
        value = formula(*question.cell)
        if value is None:
            return Finding(None, f"needs {condition}")
        return Finding(UpperBound(value, method))

    return find


def _linear_program(question: BoundQuestion) -> Finding:
    question.report(Progress("Delsarte LP"))
    if not delsarte.fits_lp(question.cell.parts):
        limit = f"{limits.LP_VARIABLES} variables or weight {limits.LP_WEIGHT}"
        return Finding(None, f"past the limit of {limit}")
    if question.to_beat < inf and delsarte.lp_at_least(*question.cell) >= question.to_beat:
        return Finding(None)
    solved = delsarte.lp_bound(*question.cell)
    if solved is None:
        return Finding(None, "no exact dual solution was found within the limit on pivots")
    value, dual = solved
    note = f"exactly {value}" if value.numerator < _SHORT_NUMERATOR else ""
    return Finding(UpperBound(floor(value), "lp", evidence=dual), note)


def _johnson_recursion(question: BoundQuestion) -> Finding:
    _, cell, deadline, report, to_beat, known_stages = question
    recursion = johnson_bound(cell, deadline, report, to_beat, known_stages)
    if recursion is None:
        return Finding(_trivial(question).bound, "no step to take")
    bound, is_complete = recursion
    return Finding(bound, str(bound) if is_complete else f"{bound}; cut off at the work limit")


def _semidefinite_program(question: BoundQuestion) -> Finding:
    # This is imported late, so that nothing else waits for SciPy.
    from mcwc_search.bounds.semidefinite.solving import semidefinite_bound

    parameters, cell, deadline, report, to_beat, _ = question
    if not cell.parts or counting.trivial_bound(parameters) == 0:
        return Finding(None, "needs more than one word")
    return Finding(semidefinite_bound(*cell, to_beat, deadline, report))


def _semidefinite_seconds(cell: Cell) -> float:
    from mcwc_search.bounds.semidefinite.sizes import estimated_seconds

    return estimated_seconds(*cell)


# The third Johnson bound and the continuous Plotkin bound are one formula under two names.
_continuous_plotkin = _formula("johnson3", counting.continuous_plotkin_bound, "b > 0")
_discrete_plotkin = _formula("plotkin", counting.discrete_plotkin_bound, "b > 0")
_spherical = _formula("spherical", counting.spherical_bound, "b >= 0")

FINDERS: dict[str, Finder] = {
    "trivial": Finder("trivial", _trivial),
    "pairs": Finder("distance 2w-2", _pairs),
    "weight_four": Finder("exact T(2,n1;2,n2;6)", _weight_four),
    "johnson3": Finder("third Johnson", _continuous_plotkin),
    "johnson": Finder("Johnson recursion", _johnson_recursion, FindCost.RECURSION),
    "spherical": Finder("spherical", _spherical),
    "plotkin_continuous": Finder("Plotkin, continuous", _continuous_plotkin),
    "plotkin": Finder("Plotkin, discrete", _discrete_plotkin),
    "lp": Finder("Delsarte LP", _linear_program, FindCost.SOLVER),
    "semidefinite": Finder(
        "semidefinite",
        _semidefinite_program,
        FindCost.ON_REQUEST,
        how_to_ask="ask with --semidefinite",
        estimated_seconds=_semidefinite_seconds,
    ),
}
"""Each finder under its key in the JSON output of `bounds`, in the order of that output."""
