"""Solving Delsarte's linear program, which `checks/delsarte.py` states and explains."""

from fractions import Fraction

from mcwc_search.checks.delsarte import Dual, eigenmatrix, proved_value, variable_count
from mcwc_search.core import limits
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts

# The work allowed for exact pivots, roughly in operations on fractions.
PIVOT_WORK = 60_000_000


def fits_lp(parts: Parts) -> bool:
    """Whether the program is small enough for its solution to be checked."""
    weight = sum(w for w, _ in parts)
    return variable_count(parts) <= limits.LP_VARIABLES and weight <= limits.LP_WEIGHT


def lp_bound(parts: Parts, u: int, pivot_work: int = PIVOT_WORK) -> tuple[Fraction, Dual] | None:
    """The value of the program and a dual solution that proves it.

    The result is None if the program is too large, or if the work ran out with no valid solution.

    >>> lp_bound(((3, 8),), 2)[0]
    Fraction(28, 3)
    """
    # This is imported late, since OR-Tools is slow to load.
    from mcwc_search.bounds.exact_lp import best_dual

    if not fits_lp(parts):
        return None
    q = eigenmatrix(parts, u)
    # The constraint 1 + sum of A_i q_k(i) >= 0 becomes: sum of A_i (-rows[i][k]) <= scales[k].
    columns = [[-entry for entry in row] for row in q.rows]
    multipliers = best_dual(columns, q.scales, pivot_work)
    dual = tuple(y * scale for y, scale in zip(multipliers, q.scales, strict=True))
    try:
        return proved_value(q, dual), dual
    except InvalidError:
        return None
