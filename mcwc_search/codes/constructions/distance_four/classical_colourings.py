"""The known ways to split all words of one part into codes of distance 4.

- Weight 1: each word is a class.
- Weight 2 and even length: the classes are the rounds of a round-robin tournament.
- Weight 3, for some lengths: the classes are disjoint Steiner triple systems.
- Otherwise: the classes are the words with each sum, as in `sums.py`.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from math import comb, gcd

import numpy as np

from mcwc_search.codes.constructions.distance_four.classes import Colouring, listed
from mcwc_search.codes.constructions.distance_four.sums import class_sizes, sum_class
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.designs.abelian_groups import Moduli, abelian_groups
from mcwc_search.designs.resolvable import one_factor


@cache
def classical_colourings(w: int, n: int) -> list[Colouring]:
    """Return colourings of the words of length n and weight w <= n/2, the largest norm first.

    >>> classical_colourings(2, 8)[0].sizes
    [4, 4, 4, 4, 4, 4, 4]
    >>> classical_colourings(3, 8)[0].sizes
    [8, 8, 8, 8, 8, 8, 8]
    """
    if w <= 1:
        return [listed(n, [1] * comb(n, w), lambda k: np.full((1, w), k))]
    if w == 2 and n % 2 == 0:
        return [listed(n, [n // 2] * (n - 1), lambda k: np.array(one_factor(n, k)))]
    if w == 3 and comb(n, 3) <= limits.LISTED_WORDS:
        large_set = _large_set(n)
        if large_set is not None:
            return [large_set]
    if gcd(w, n) == 1:
        # In every group of order n all classes have the same size, so one group is enough.
        return [_by_sums(w, n, (n,), [comb(n, w) // n] * n)]
    colourings = [
        _by_sums(w, n, moduli, class_sizes(((w, n),), moduli)) for moduli in abelian_groups(n)
    ]
    return sorted(colourings, key=lambda colouring: -colouring.norm)


def _by_sums(w: int, n: int, moduli: Moduli, sizes: Sequence[int]) -> Colouring:
    return Colouring(sizes, lambda total: [[sum_class(((w, n),), moduli, total, sizes[total])]])


def _large_set(n: int) -> Colouring | None:
    """Return Schreiber and Wilson's *large set* of triple systems, or None if it fails for this n.

    It splits all triples on m + 2 points into m Steiner triple systems. For even n we delete the
    last of n + 1 points. The points are Z_m and two extra ones, and m must be coprime to 6.

    The triples of Z_m with sum 0 cover all pairs but those of the form {x, -2x}. Each such pair
    makes a triple with one of the extra points. The m translates of this system are the classes.
    """
    m = n - 2 if n % 2 == 1 else n - 1
    if gcd(m, 6) > 1:
        return None
    extra_point_of = _extra_points(m)
    if extra_point_of is None:
        return None
    triples = []
    for x, y in combinations(range(m), 2):
        z = -(x + y) % m
        if z > y:
            triples.append((x, y, z))
    triples += [(x, -2 * x % m, m + extra) for x, extra in extra_point_of.items()]
    triples.append((0, m, m + 1))
    base = np.array([triple for triple in triples if max(triple) < n])

    def translate(k: int) -> Array:
        return np.where(base < m, (base + k) % m, base)

    return listed(n, [len(base)] * m, translate)


def _extra_points(m: int) -> dict[int, int] | None:
    """For each nonzero x of Z_m, choose extra point 0 or 1 to go with the pair {x, -2x}.

    Each class is a code if x and -2x choose differently. The classes are disjoint if x and -x
    choose differently. Return None if both cannot be had.
    """
    choice: dict[int, int] = {}
    for start in range(1, m):
        # Alternate along the cycle x, -2x, 4x, ..., and begin with the opposite of -x's choice.
        extra = 1 if choice.get(m - start) == 0 else 0
        x = start
        while x not in choice:
            choice[x] = extra
            x = -2 * x % m
            extra = 1 - extra
    if any(choice[x] in (choice[m - x], choice[-2 * x % m]) for x in choice):
        return None
    return choice
