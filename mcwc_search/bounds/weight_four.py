"""The value of T(2,n1;2,n2;6) for all lengths n1 and n2.

It is the Johnson bound, Lemma VI.1 of the paper, except at the six pairs in `SHORTFALL`. This file
only states that theorem. docs/theorem.md proves it, and the command `theorem` checks its cases.
"""

from mcwc_search.checks.counting import pair_bound
from mcwc_search.checks.methods import DratProof
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell

# The exceptions (n1, n2) with n1 <= n2, and how far each falls short of the Johnson bound.
# Each rests on a stored code, and on a stored DRAT proof that no code is larger.
SHORTFALL = {(4, 4): 2, (4, 5): 1, (4, 6): 2, (4, 7): 2, (4, 8): 1, (5, 7): 1}


def weight_four_lengths(parameters: Parameters) -> tuple[int, int] | None:
    """The lengths (n1, n2) if this is T(2,n1;2,n2;6), as it stands or in reduced form."""
    if any(w > n for w, n in parameters.parts):
        return None
    for form in (parameters, Cell.of(parameters).parameters):
        if form.is_weight_four:
            n1, n2 = form.lengths
            return n1, n2
    return None


def johnson_value(n1: int, n2: int) -> int:
    """The Johnson bound on T(2,n1;2,n2;6)."""
    # The distance is 2w - 2, so the bound always applies and is never None.
    return pair_bound(Parameters.weight_four(n1, n2)) or 0


def is_exception(n1: int, n2: int) -> bool:
    """Whether T(2,n1;2,n2;6) is below the Johnson bound."""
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
