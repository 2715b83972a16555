"""Colourings: split the words of each part into codes of distance 4, and combine the classes.

A swap changes the class of one part's word and no other, so a set of tuples of classes in which no
two tuples differ in one place alone gives a code. The fewer and the more uneven the classes are,
the larger it is; the norm, the sum of the squares of their sizes, measures both.
"""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import combinations
from math import comb, gcd

import numpy as np

from mcwc_search.constructions.distance_four.colouring import (
    Colouring,
    listed,
    matched,
    side_by_side,
)
from mcwc_search.constructions.distance_four.groups import Moduli, abelian_groups
from mcwc_search.constructions.distance_four.sums import class_sizes, sum_class
from mcwc_search.constructions.offer import Offer, witnessed_offer
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts

# Pairs of classes to combine, and the weight of a part. Past them sums are nearly as good.
CLASS_PAIRS = 250_000
COLOURED_WEIGHT = 20


def colouring_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """The code from the best classical colouring of each part.

    >>> [offer.size for offer in colouring_offers(((2, 100), (2, 100)), 2)]
    [247500]
    """
    if u == 2 and len(parts) > 1 and can_colour(parts):
        code = combined([classical_colourings(w, n) for w, n in parts])
        yield first_class_offer("a colouring of each part", parts, code)


def can_colour(parts: Parts) -> bool:
    longest = max(n for _, n in parts)
    return len(parts) * longest**2 <= CLASS_PAIRS and max(parts)[0] <= COLOURED_WEIGHT


def combined(options: Sequence[Sequence[Colouring]]) -> Colouring:
    """A code on two or more parts, from some colourings of each, the largest norm first."""
    rest = reduce(side_by_side, [colourings[0] for colourings in options[:-1]])
    return max((matched(rest, last) for last in options[-1]), key=lambda code: code.norm)


def first_class_offer(name: str, parts: Parts, code: Colouring) -> Offer:
    return witnessed_offer(name, parts, 2, code.sizes[0], lambda: code.witness(0))


@cache
def classical_colourings(w: int, n: int) -> list[Colouring]:
    """Colourings of the words of weight w <= n/2 and length n, the one of largest norm first.

    >>> [classical_colourings(w, 8)[0].sizes for w in (2, 3)]
    [[4, 4, 4, 4, 4, 4, 4], [8, 8, 8, 8, 8, 8, 8]]
    """
    if w <= 1:
        return [listed(n, [1] * comb(n, w), lambda k: np.full((1, w), k))]
    if w == 2 and n % 2 == 0:
        return [listed(n, [n // 2] * (n - 1), lambda k: _one_factor(n, k))]
    if w == 3 and comb(n, 3) <= limits.LISTED_WORDS and (large_set := _large_set(n)):
        return [large_set]
    groups = abelian_groups(n) if gcd(w, n) > 1 else [(n,)]
    return sorted((_by_sums(w, n, moduli) for moduli in groups), key=lambda c: -c.norm)


def _by_sums(w: int, n: int, moduli: Moduli) -> Colouring:
    parts = ((w, n),)
    sizes = class_sizes(parts, moduli) if gcd(w, n) > 1 else [comb(n, w) // n] * n
    return Colouring(sizes, lambda k: [[sum_class(parts, moduli, k, sizes[k])]])


def _one_factor(n: int, k: int) -> Array:
    """The pairs {k - i, k + i} modulo n - 1, and k with the last position."""
    return np.array(
        [(k, n - 1)] + [((k - i) % (n - 1), (k + i) % (n - 1)) for i in range(1, n // 2)]
    )


def _large_set(n: int) -> Colouring | None:
    """Schreiber and Wilson's m disjoint triple systems on m + 2 points, perhaps less one point.

    The triples of Z_m with sum 0 miss the pairs {x, -2x}, and the two further points take those in
    turn. The m translates are disjoint if x and -x always go to different points.
    """
    m = n - 2 if n % 2 else n - 1
    if gcd(m, 6) > 1:
        return None
    turn: dict[int, int] = {}
    for x in range(1, m):
        side = int(turn.get(m - x) == 0)
        while x not in turn:
            turn[x] = side
            x, side = -2 * x % m, 1 - side
    if any(turn[x] in (turn[m - x], turn[-2 * x % m]) for x in turn):
        return None
    triples = [(x, y, z) for x, y in combinations(range(m), 2) if (z := -(x + y) % m) > y]
    triples += [(x, -2 * x % m, m + turn[x]) for x in turn] + [(0, m, m + 1)]
    base = np.array([triple for triple in triples if max(triple) < n])
    return listed(n, [len(base)] * m, lambda k: np.where(base < m, (base + k) % m, base))
