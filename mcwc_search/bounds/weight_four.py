"""The statement of the theorem: T(2,n1;2,n2;6) for all lengths. `theorem` checks its cases."""

from mcwc_search.checks.counting import pair_bound
from mcwc_search.checks.methods import DratProof
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import as_parameters, reduced

# How far T falls short of the Johnson bound. A stored code and a DRAT proof back each entry.
SHORTFALL = {(4, 4): 2, (4, 5): 1, (4, 6): 2, (4, 7): 2, (4, 8): 1, (5, 7): 1}


def weight_four_lengths(parameters: Parameters) -> tuple[int, int] | None:
    """The (n1,n2) if this is T(2,n1;2,n2;6), as it stands or in reduced form."""
    for form in (parameters, as_parameters(reduced(parameters.parts), parameters.half_distance)):
        if form.is_weight_four and all(w <= n for w, n in parameters.parts):
            return form.lengths[0], form.lengths[1]
    return None


def johnson_value(n1: int, n2: int) -> int:
    return pair_bound(Parameters.weight_four(n1, n2)) or 0


def is_exception(n1: int, n2: int) -> bool:
    return (min(n1, n2), max(n1, n2)) in SHORTFALL


def exact_value(n1: int, n2: int) -> int:
    """T(2,n1;2,n2;6).

    >>> exact_value(167, 333), exact_value(7, 5)
    (13819, 6)
    """
    return johnson_value(n1, n2) - SHORTFALL.get((min(n1, n2), max(n1, n2)), 0)


def exception_bound(n1: int, n2: int) -> UpperBound:
    """The upper bound of an exception, without the lines of the stored proof that it rests on."""
    value = exact_value(n1, n2)
    return UpperBound(value, "proof", evidence=DratProof(refuted=value + 1))
