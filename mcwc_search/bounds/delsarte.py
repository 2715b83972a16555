"""Solving Delsarte's linear program, which `checks/delsarte.py` states and explains."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from mcwc_search.bounds.tableau import best_vertex
from mcwc_search.checks.delsarte import Dual, eigenmatrix, proved_value, variable_count
from mcwc_search.core import limits
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts

# The work allowed for exact pivots, roughly in operations on fractions.
PIVOT_WORK = 60_000_000
# `lp_at_least` makes at most this many pivots, and takes a float below the tolerance for zero.
_ESTIMATE_PIVOTS = 200
_FLOAT_TOLERANCE = 1e-9
# It allows this share for rounding, so that a whole number is not missed by a hair.
_ROUNDING = 1e-12


def fits_lp(parts: Parts) -> bool:
    """Whether the program is small enough for its solution to be checked."""
    weight = sum(w for w, _ in parts)
    return variable_count(parts) <= limits.LP_VARIABLES and weight <= limits.LP_WEIGHT


@lru_cache(maxsize=16_384)
def lp_at_least(parts: Parts, u: int) -> float:
    """A quick estimate from below of the program's value, to tell when solving it is of no use.

    >>> round(lp_at_least(((3, 8),), 2), 3)
    9.333
    """
    q = eigenmatrix(parts, u)
    if not q.rows:
        return 1
    matrix = -(np.array(q.rows, object) / np.array(q.scales, object)).astype(float).T
    _, x = best_vertex(matrix, _FLOAT_TOLERANCE, _ESTIMATE_PIVOTS)
    # Rounding may have taken x outside the feasible region. A smaller multiple lies inside it.
    x = np.maximum(x, 0)
    overshoot = max(1, (matrix @ x).max())
    return float(1 + x.sum() / overshoot) * (1 + _ROUNDING)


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
