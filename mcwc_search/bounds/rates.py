"""The asymptotic rates of section IV: log2 of the size, over the length, for large codes.

Words have weight omega * n in each part and distance delta * m * n. Both rates fall to 0 at
delta = 2 * omega * (1 - omega), and their formulas mean nothing past that point.
"""

from math import isclose, log2

from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.errors import InputError


def largest_delta(omega: float) -> float:
    if not 0 < omega < 1:
        raise InputError(f"omega must lie strictly between 0 and 1, not {omega}")
    return 2 * omega * (1 - omega)


@checks_arguments
def gilbert_varshamov_rate(delta: float, omega: float) -> float:
    """H(omega) - omega H(delta / 2 omega) - (1 - omega) H(delta / 2 (1 - omega)), as n grows.

    >>> round(gilbert_varshamov_rate(0.1, 0.5), 3)
    0.531
    """
    if not _in_range(delta, omega):
        return 0.0
    ball = sum(share * _entropy(delta / (2 * share)) for share in (omega, 1 - omega))
    return max(0.0, _entropy(omega) - ball)


@checks_arguments
def concatenation_rate(delta: float, omega: float) -> float | None:
    """omega log2(q) (1 - H_q(delta / 2 omega)) for q = 1/omega; None unless q is a whole number.

    >>> round(concatenation_rate(0.1, 0.5), 3)
    0.266
    """
    in_range, omega = _in_range(delta, omega), min(omega, 1 - omega)
    q, x = 1 / omega, delta / (2 * omega)
    if q < 2**53 and not isclose(q, round(q)):
        return None
    return max(0.0, omega * (log2(q) - x * log2(q - 1) - _entropy(x))) if in_range else 0.0


def _in_range(delta: float, omega: float) -> bool:
    if not 0 <= delta <= 1:
        raise InputError(f"delta must lie between 0 and 1, not {delta}")
    return delta < largest_delta(omega)


def _entropy(x: float) -> float:
    return -sum(p * log2(p) for p in (x, 1 - x) if p > 0)
