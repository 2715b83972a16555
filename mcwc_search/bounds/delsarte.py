"""Solving Delsarte's linear program, which `checks/delsarte.py` states."""

from fractions import Fraction

from mcwc_search.checks.delsarte import Dual, eigenmatrix, proved_value, variable_count
from mcwc_search.core import limits
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts

PIVOT_WORK = 60_000_000


def fits_lp(parts: Parts) -> bool:
    return (
        variable_count(parts) <= limits.LP_VARIABLES
        and sum(w for w, _ in parts) <= limits.LP_WEIGHT
    )


def lp_bound(parts: Parts, u: int, pivot_work: int = PIVOT_WORK) -> tuple[Fraction, Dual] | None:
    """The value of the LP and a dual solution that proves it; None if it is too large.

    >>> lp_bound(((3, 8),), 2)[0]
    Fraction(28, 3)
    """
    from mcwc_search.bounds.exact_lp import best_dual

    if not fits_lp(parts):
        return None
    origin, rows = eigenmatrix(parts, u)
    weights = best_dual([[-q for q in row] for row in rows], origin, pivot_work)
    dual = tuple(weight * scale for weight, scale in zip(weights, origin, strict=True))
    try:
        return proved_value(origin, rows, dual), dual
    except InvalidError:
        return None
