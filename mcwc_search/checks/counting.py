"""The upper bounds that are a formula.

Several of them depend on

    b = u - sum over the parts of w(n - w)/n.

Twice that sum is the mean distance between two random words. So b > 0 says that the code's words
must be further apart than average, which only a few words can be.

The paper states these bounds for equal parts, and some of them without the conditions that they
need. docs/corrections.md lists the corrections.
"""

from math import lcm

from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Parts, reduced, require_countable, word_count

# The discrete Plotkin bound tries at most this many sizes. Stored bounds depend on the number.
_MOST_SIZES_TRIED = 100_000


def trivial_bound(parameters: Parameters) -> int:
    """The number of all words, or 1 if no two of them lie far enough apart."""
    if any(w > n for w, n in parameters.parts):
        return 0
    parts = reduced(parameters.parts)
    require_countable(parts)
    # In a reduced part, two words can be disjoint, and are then 2w apart.
    greatest_half_distance = sum(w for w, _ in parts)
    if parameters.half_distance > greatest_half_distance:
        return 1
    return word_count(parts)


def pair_bound(parameters: Parameters) -> int | None:
    """The Johnson bound where two words may share only one position; None for other distances.

    The words through one position of part i are disjoint everywhere else. So they number at most
    n_j / w_j for any other part j, and at most (n_i - 1) / (w_i - 1). If r is the least of these,
    rounded down, then counting the ones in part i shows that there are at most n_i r / w_i words.
    Lemma VI.1 of the paper is the case T(2,n1;2,n2;6).

    >>> pair_bound(Parameters.weight_four(9, 17)), pair_bound(Parameters.parse("M(2,6,6,2)"))
    (34, 9)
    """
    if parameters.overlap != 1:
        return None
    parts = [(w, n) for w, n in parameters.parts if w > 0]
    bounds = []
    for i, (w_i, n_i) in enumerate(parts):
        limits_on_r = [n_j // w_j for j, (w_j, n_j) in enumerate(parts) if j != i]
        if w_i > 1:
            limits_on_r.append((n_i - 1) // (w_i - 1))
        bounds.append(n_i * min(limits_on_r) // w_i)
    return min(bounds)


def continuous_plotkin_bound(parts: Parts, u: int) -> int | None:
    """The bound floor(u/b), which holds for b > 0.

    It comes from adding up the distances between all words in two ways. This is Corollary III.5
    of the paper, and also the third Johnson bound of its Proposition II.2.

    >>> continuous_plotkin_bound(((1, 4),) * 6, 5)
    10
    """
    numerator, denominator = _b_as_fraction(parts, u)
    if numerator <= 0:
        return None
    return u * denominator // numerator


def discrete_plotkin_bound(parts: Parts, u: int) -> int | None:
    """Plotkin's count again, now with a whole number of ones at each position.

    The distances between M words add up to at least 2u for each of the M(M - 1)/2 pairs. They
    also add up to the sum, over the positions, of the number of ones times the number of zeros.
    The bound is the largest M for which the second sum can reach the first. This is Corollary
    III.7 of the paper, and it needs b > 0.

    >>> discrete_plotkin_bound(((1, 4),) * 6, 5)
    9
    """
    continuous_bound = continuous_plotkin_bound(parts, u)
    if continuous_bound is None:
        return None
    # Every size that is passed over is impossible, so stopping early only weakens the bound.
    last_size = max(1, continuous_bound - _MOST_SIZES_TRIED + 1)
    for size in range(continuous_bound, last_size, -1):
        distance_needed = u * size * (size - 1)
        distance_possible = sum(most_total_distance(size, size * w, n) for w, n in parts)
        if distance_possible >= distance_needed:
            return size
    return last_size


def most_total_distance(size: int, total_ones: int, n: int) -> int:
    """The most that n positions with `total_ones` ones can add to the distances of `size` words.

    A position adds its number of ones times its number of zeros. The sum is greatest when the
    ones are spread as evenly as possible: some positions are "fuller" than the rest by one.
    """
    ones, fuller_positions = divmod(total_ones, n)
    zeros = size - ones
    return fuller_positions * (ones + 1) * (zeros - 1) + (n - fuller_positions) * ones * zeros


def spherical_bound(parts: Parts, u: int) -> int | None:
    """The bound from spherical codes, which holds for b >= 0: Theorem III.1 of the paper.

    Subtract the mean of all words from each word. The results lie on a sphere in D dimensions,
    where D is the sum of n - 1 over the parts. For b > 0 any two of them are at an obtuse angle,
    which leaves room for min(u/b, D + 1) words. For b = 0 no angle is acute, which leaves 2D.

    >>> spherical_bound(((2, 4), (2, 4)), 2)
    12
    """
    numerator, denominator = _b_as_fraction(parts, u)
    if numerator < 0:
        return None
    dimension = sum(n - 1 for _, n in parts)
    if numerator == 0:
        return 2 * dimension
    return min(u * denominator // numerator, dimension + 1)


def _b_as_fraction(parts: Parts, u: int) -> tuple[int, int]:
    """The numerator and denominator of b. A `Fraction` would slow the Johnson recursion down."""
    denominator = lcm(*(n for _, n in parts))
    numerator_of_sum = sum(w * (n - w) * (denominator // n) for w, n in parts)
    return u * denominator - numerator_of_sum, denominator
