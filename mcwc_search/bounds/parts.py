"""Parts in reduced form, on which the bounds work, and the cases that need no bound."""

from collections.abc import Iterable
from math import comb, lcm, log2, prod

from mcwc_search.core import limits
from mcwc_search.core.parameters import Parameters

Parts = tuple[tuple[int, int], ...]
SPACE_BITS = 10_000


def reduced(parts: Iterable[tuple[int, int]]) -> Parts:
    """Sorted (w, n) with 0 < w <= n/2. Complementing a part keeps every distance.

    >>> reduced([(5, 7), (0, 3), (1, 2)])
    ((1, 2), (2, 7))
    """
    return tuple(sorted((min(w, n - w), n) for w, n in parts if 0 < w < n))


def as_parameters(parts: Parts, u: int) -> Parameters:
    weights, lengths = zip(*parts or [(0, 1)], strict=True)
    return Parameters(lengths, weights, 2 * u)


def word_count(parts: Iterable[tuple[int, int]]) -> int:
    return prod(comb(n, w) for w, n in parts)


def require_countable(parts: Parts) -> None:
    bits = sum(w * log2(n / w) + (n - w) * log2(n / (n - w)) for w, n in parts)
    limits.require_within("bits in the number of possible words", int(bits), SPACE_BITS)


def trivial_bound(parameters: Parameters) -> int:
    """The number of words, or 1 if no two lie far enough apart."""
    parts = reduced(parameters.parts)
    if any(w > n for w, n in parameters.parts):
        return 0
    require_countable(parts)
    return 1 if parameters.half_distance > sum(w for w, _ in parts) else word_count(parts)


def excess(parts: Parts, u: int) -> tuple[int, int]:
    """The numerator and denominator of b = u - sum of w(n - w)/n."""
    denominator = lcm(*(n for _, n in parts))
    return u * denominator - sum(w * (n - w) * (denominator // n) for w, n in parts), denominator
