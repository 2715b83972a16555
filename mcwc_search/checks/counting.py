"""The bounds that are a count and a formula. Below, the distance is 2u."""

from itertools import product
from math import lcm

from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Parts, reduced, require_countable, word_count

_DESCENT = 100_000


def trivial_bound(parameters: Parameters) -> int:
    """The number of words, or 1 if no two lie far enough apart."""
    parts = reduced(parameters.parts)
    if any(w > n for w, n in parameters.parts):
        return 0
    require_countable(parts)
    return 1 if parameters.half_distance > sum(w for w, _ in parts) else word_count(parts)


def pair_bound(parameters: Parameters) -> int | None:
    """The Johnson bound for distance 2w - 2, where no pair of positions lies in two words.

    It is the least floor(n_i / w_i * r), where r bounds the words through a position of part i.
    Those words are disjoint elsewhere: r <= n_j / w_j for j != i, and r <= (n_i - 1) / (w_i - 1).

    >>> pair_bound(Parameters.weight_four(9, 17)), pair_bound(Parameters.parse("M(2,6,6,2)"))
    (34, 9)
    """
    if parameters.overlap != 1:
        return None
    parts = [(w, n) for w, n in parameters.parts if w]
    return min(
        n * ((other_n - (i == j)) // (other_w - (i == j))) // w
        for (i, (w, n)), (j, (other_w, other_n)) in product(enumerate(parts), repeat=2)
        if i != j or w > 1
    )


def excess(parts: Parts, u: int) -> tuple[int, int]:
    """The numerator and denominator of b = u - sum of w(n - w)/n."""
    denominator = lcm(*(n for _, n in parts))
    return u * denominator - sum(w * (n - w) * (denominator // n) for w, n in parts), denominator


def continuous_plotkin_bound(parts: Parts, u: int) -> int | None:
    """floor(u/b) for b > 0, from counting all distances in two ways: the third Johnson bound.

    >>> continuous_plotkin_bound(((1, 4),) * 6, 5)
    10
    """
    numerator, denominator = excess(parts, u)
    return u * denominator // numerator if numerator > 0 else None


def discrete_plotkin_bound(parts: Parts, u: int) -> int | None:
    """The largest M with M*b(M) <= u, where b(M) allows for whole numbers of ones in a column.

    >>> discrete_plotkin_bound(((1, 4),) * 6, 5)
    9
    """
    most = continuous_plotkin_bound(parts, u)
    if most is None:
        return None
    # Every size passed over is impossible, so to stop early only weakens the bound.
    for size in range(most, max(0, most - _DESCENT), -1):
        if sum(column_pairs(size, size * w, n) for w, n in parts) >= u * size * (size - 1):
            break
    return size


def column_pairs(size: int, all_ones: int, n: int) -> int:
    """The most pairs of a 0 and a 1 within n columns, which is with the ones spread evenly."""
    ones, fuller = divmod(all_ones, n)
    return fuller * (ones + 1) * (size - ones - 1) + (n - fuller) * ones * (size - ones)


def spherical_bound(parts: Parts, u: int) -> int | None:
    """Centred words lie on a sphere in D = sum of (n - 1) dimensions.

    For b > 0 their angles are obtuse, which leaves min(u/b, D + 1) of them. For b = 0 none is
    acute, which leaves 2D.

    >>> spherical_bound(((2, 4), (2, 4)), 2)
    12
    """
    numerator, denominator = excess(parts, u)
    dimension = sum(n - 1 for _, n in parts)
    if numerator > 0:
        return min(u * denominator // numerator, dimension + 1)
    return 2 * dimension if numerator == 0 else None
