"""Colourings: split the words of each part into codes of distance 4, and combine these classes.

A swap changes the class of one part's word and no other, so a set of tuples of classes in which no
two tuples differ in one place alone gives a code. The fewer and the more uneven the classes are,
the larger it is; the norm, the sum of the squares of their sizes, measures both. Colourings are
combined by their class sizes alone, and words appear only when a witness is asked for.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from itertools import chain, combinations, zip_longest
from math import comb, gcd

import numpy as np

from mcwc_search.codes.constructions.distance_four.sums import class_sizes, sum_class
from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer, witnessed_offer
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness import Listed, Products, Witness
from mcwc_search.core.compact.witness_changes import Flipped
from mcwc_search.core.parts import Parts
from mcwc_search.designs.abelian_groups import Moduli, abelian_groups, differences, elements
from mcwc_search.designs.resolvable import one_factor

ProductTerms = list[list[Witness]]


class Colouring:
    """Class k has `sizes[k]` words, the largest class first. Some words may have no class.

    It is given the sizes in any order, and a function from an index of those to the products that
    make up that class.
    """

    def __init__(self, sizes: Sequence[int], terms: Callable[[int], ProductTerms]) -> None:
        self._order = sorted((k for k, size in enumerate(sizes) if size), key=lambda k: -sizes[k])
        self.sizes = [sizes[k] for k in self._order]
        self.norm = sum(size * size for size in sizes)
        self._terms = terms
        self._witnesses: dict[int, Witness] = {}

    def __len__(self) -> int:
        return len(self.sizes)

    def terms(self, k: int) -> ProductTerms:
        return self._terms(self._order[k])

    def witness(self, k: int) -> Witness:
        """Class k. It is one object however often it is used, so a certificate holds it once."""
        if k not in self._witnesses:
            terms = self.terms(k)
            alone = len(terms) == len(terms[0]) == 1
            self._witnesses[k] = terms[0][0] if alone else Products(terms)
        return self._witnesses[k]


def listed(length: int, sizes: Sequence[int], words: Callable[[int], Array]) -> Colouring:
    """Classes whose supports a function gives."""
    return Colouring(sizes, lambda k: [[Listed(length, np.sort(words(k)))]])


def complemented(colouring: Colouring) -> Colouring:
    def terms(k: int) -> ProductTerms:
        source = colouring.witness(k)
        return [[Flipped(source, source.length - source.weight, [(0, source.length)])]]

    return Colouring(colouring.sizes, terms)


def matched_size(left: Colouring, right: Colouring) -> int:
    return sum(x * y for x, y in zip(left.sizes, right.sizes, strict=False))


def matched(left: Colouring, right: Colouring) -> Colouring:
    """One code: a word of `left` beside a word of `right`, whenever their classes agree."""
    shared = range(min(len(left), len(right)))
    return Colouring(
        [matched_size(left, right)], lambda _: [[left.witness(k), right.witness(k)] for k in shared]
    )


def side_by_side(left: Colouring, right: Colouring) -> Colouring:
    """Every word of `left` beside every word of `right`, coloured by a Latin square of classes.

    Of several squares, it takes the one that gives the largest norm.

    >>> three = listed(3, [1, 1, 1], lambda k: np.array([[k]]))
    >>> side_by_side(three, three).witness(1).develop().tolist()
    [[0, 5], [1, 3], [2, 4]]
    """
    squares = _latin_squares(max(len(left), len(right)))
    padded = np.array(right.sizes + [0] * len(squares[-1]), object)
    sizes = [padded[square[:, : len(left)]] @ np.array(left.sizes, object) for square in squares]
    best = max(range(len(squares)), key=lambda index: sizes[index] @ sizes[index])

    def terms(k: int) -> ProductTerms:
        partners = enumerate(squares[best][k, : len(left)].tolist())
        return [[left.witness(i), right.witness(j)] for i, j in partners if j < len(right)]

    return Colouring(sizes[best].tolist(), terms)


@cache
def _latin_squares(least: int) -> list[Array]:
    """Row k pairs class i with class i - k, in each group of the least order and in one more.

    That is the next Z_2 x ... x Z_2, which pairs large classes with large ones in its first rows.
    """
    binary = (2,) * max(1, (least - 1).bit_length())
    squares = []
    for moduli in dict.fromkeys([*abelian_groups(least), binary]):
        group = elements(moduli)
        squares.append(differences(moduli, group[None, :], group[:, None]))
    return squares


def overlaid(colourings: Sequence[Colouring]) -> Colouring:
    """Class k is the union of all classes k. Words of two of the colourings must lie 4 apart."""
    sizes = [sum(column) for column in zip_longest(*(c.sizes for c in colourings), fillvalue=0)]
    return Colouring(
        sizes, lambda k: list(chain.from_iterable(c.terms(k) for c in colourings if k < len(c)))
    )


def joined(first: Colouring, second: Colouring) -> Colouring:
    """The classes of both, which must have no word in common."""
    return Colouring(
        first.sizes + second.sizes,
        lambda k: first.terms(k) if k < len(first) else second.terms(k - len(first)),
    )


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
    return len(parts) * longest**2 <= limits.CLASS_PAIRS and max(parts)[0] <= limits.COLOURED_WEIGHT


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
        return [listed(n, [n // 2] * (n - 1), lambda k: np.array(one_factor(n, k)))]
    if w == 3 and comb(n, 3) <= limits.LISTED_WORDS and (large_set := _large_set(n)):
        return [large_set]
    groups = abelian_groups(n) if gcd(w, n) > 1 else [(n,)]
    return sorted((_by_sums(w, n, moduli) for moduli in groups), key=lambda c: -c.norm)


def _by_sums(w: int, n: int, moduli: Moduli) -> Colouring:
    parts = ((w, n),)
    sizes = class_sizes(parts, moduli) if gcd(w, n) > 1 else [comb(n, w) // n] * n
    return Colouring(sizes, lambda k: [[sum_class(parts, moduli, k, sizes[k])]])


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


FAMILY = Family(key="colouring", label="colouring", offers=colouring_offers, cost=Cost.COUNTING)
