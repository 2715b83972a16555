"""A colouring: disjoint codes of distance 4, its classes, on the same positions and weights.

Colourings are combined by their class sizes alone. Words appear only when a witness is asked for.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain, zip_longest

import numpy as np

from mcwc_search.compact.witness import Listed, Products, Witness
from mcwc_search.compact.witness_changes import Flipped
from mcwc_search.constructions.distance_four.groups import abelian_groups, differences, elements
from mcwc_search.core.code import Array

Terms = list[list[Witness]]


class Colouring:
    """Class k has `sizes[k]` words, the largest class first. Some words may have no class.

    It is given the sizes in any order, and a function from an index of those to the products that
    make up that class.
    """

    def __init__(self, sizes: Sequence[int], terms: Callable[[int], Terms]) -> None:
        self._order = sorted((k for k, size in enumerate(sizes) if size), key=lambda k: -sizes[k])
        self.sizes = [sizes[k] for k in self._order]
        self.norm = sum(size * size for size in sizes)
        self._terms = terms
        self._witnesses: dict[int, Witness] = {}

    def __len__(self) -> int:
        return len(self.sizes)

    def terms(self, k: int) -> Terms:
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
    def terms(k: int) -> Terms:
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

    def terms(k: int) -> Terms:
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
