"""The asymptotic lower bounds of section IV of the paper.

Take codes with m parts of length n, weight omega * n in each part, and distance delta * m * n.
Their *rate* is log2 of their size, divided by their length mn, in the limit of long codes.

Both bounds here fall to 0 at delta = 2 omega (1 - omega). The paper's formulas mean nothing past
that point, where the true rate is 0. Below, H is the binary entropy function.
"""

from math import isclose, log2

from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.errors import InputError

# Every float from here on is a whole number, or infinite.
_ALL_WHOLE_FROM = 2**53


def largest_delta(omega: float) -> float:
    """The relative distance from which the rate is 0."""
    if not 0 < omega < 1:
        raise InputError(f"omega must lie strictly between 0 and 1, not {omega}")
    return 2 * omega * (1 - omega)


@checks_arguments
def gilbert_varshamov_rate(delta: float, omega: float) -> float:
    """The rate that the Gilbert-Varshamov argument guarantees, as the length of a part grows.

    With H the binary entropy function, it is
    `H(omega) - omega H(delta / (2 omega)) - (1 - omega) H(delta / (2 (1 - omega)))`.
    This is Theorem IV.4 of Wang, Wei, Shangguan and Ge.

    Args:
        delta: The distance divided by the total length, from 0 to 1.
        omega: The weight of a part divided by its length, strictly between 0 and 1.

    Returns:
        A lower bound on log2 of the size of the best long codes, divided by their length. It is 0
        from `delta = 2 * omega * (1 - omega)` on.

    Raises:
        InputError: If `delta` or `omega` is out of its range.

    Example:
        >>> round(gilbert_varshamov_rate(0.1, 0.5), 3)
        0.531
    """
    if not _has_positive_rate(delta, omega):
        return 0.0
    # A word near a given one differs from it in delta/2 of the length among its ones, and as much
    # among its zeros.
    rate_of_ball = sum(share * _entropy(delta / (2 * share)) for share in (omega, 1 - omega))
    return max(0.0, _entropy(omega) - rate_of_ball)


@checks_arguments
def concatenation_rate(delta: float, omega: float) -> float | None:
    """The rate of the codes that come from good q-ary codes by concatenation, for q = 1/omega.

    With H_q the q-ary entropy function, it is `omega log2(q) (1 - H_q(delta / (2 omega)))`.
    This is Theorem IV.2 of Wang, Wei, Shangguan and Ge. An `omega` above 1/2 gives the same as
    `1 - omega`, by complementing the words.

    Args:
        delta: The distance divided by the total length, from 0 to 1.
        omega: The weight of a part divided by its length, strictly between 0 and 1.

    Returns:
        A lower bound on log2 of the size of the best long codes, divided by their length, or None
        if q is not a whole number. It is 0 from `delta = 2 * omega * (1 - omega)` on.

    Raises:
        InputError: If `delta` or `omega` is out of its range.

    Example:
        >>> round(concatenation_rate(0.1, 0.5), 3)
        0.266
        >>> concatenation_rate(0.1, 0.3) is None
        True
    """
    is_positive = _has_positive_rate(delta, omega)
    omega = min(omega, 1 - omega)
    q = 1 / omega
    if q < _ALL_WHOLE_FROM and not isclose(q, round(q)):
        return None
    if not is_positive:
        return 0.0
    # The relative distance of the q-ary code, and the bits that each of its symbols carries.
    x = delta / (2 * omega)
    bits_per_symbol = log2(q) - x * log2(q - 1) - _entropy(x)
    return max(0.0, omega * bits_per_symbol)


def _has_positive_rate(delta: float, omega: float) -> bool:
    if not 0 <= delta <= 1:
        raise InputError(f"delta must lie between 0 and 1, not {delta}")
    return delta < largest_delta(omega)


def _entropy(x: float) -> float:
    return -sum(p * log2(p) for p in (x, 1 - x) if p > 0)
