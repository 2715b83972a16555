"""Colourings, and the ways to make larger colourings from smaller ones.

A *colouring* is a list of disjoint codes of distance 4, its *classes*. A single code is a colouring
with one class. Colourings combine best if their classes are few and of uneven sizes. The *norm*,
which is the sum of the squares of the sizes, measures both.

Every operation here works on the sizes of the classes alone. The words are described only when a
witness is asked for.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import zip_longest

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness import Listed, Products, Witness
from mcwc_search.core.compact.witness_changes import Flipped
from mcwc_search.designs.abelian_groups import abelian_groups, differences, elements

# A class is a union of *terms*. A term is a list of factors, and stands for every way of putting
# one word from each factor side by side.
ProductTerms = list[list[Witness]]


class Colouring:
    """Classes of words, of which class k has `sizes[k]`. Some words may be in no class.

    The constructor takes the sizes in any order, with a function that gives the terms of the class
    at each index of that list. It drops the empty classes, and numbers the others from the largest.
    """

    def __init__(self, sizes: Sequence[int], terms: Callable[[int], ProductTerms]) -> None:
        nonempty = [index for index, size in enumerate(sizes) if size]
        self._given_index = sorted(nonempty, key=lambda index: -sizes[index])
        self.sizes = [sizes[index] for index in self._given_index]
        self.norm = sum(size * size for size in sizes)
        self._terms = terms
        self._witnesses: dict[int, Witness] = {}

    def __len__(self) -> int:
        return len(self.sizes)

    def terms(self, k: int) -> ProductTerms:
        return self._terms(self._given_index[k])

    def witness(self, k: int) -> Witness:
        """Return class k. It is always the same object, so a certificate holds it only once."""
        if k not in self._witnesses:
            terms = self.terms(k)
            is_single_factor = len(terms) == 1 and len(terms[0]) == 1
            self._witnesses[k] = terms[0][0] if is_single_factor else Products(terms)
        return self._witnesses[k]


def listed(length: int, sizes: Sequence[int], words: Callable[[int], Array]) -> Colouring:
    """Return the colouring in which class k has the `sizes[k]` supports that `words(k)` lists."""
    return Colouring(sizes, lambda k: [[Listed(length, np.sort(words(k)))]])


def complemented(colouring: Colouring) -> Colouring:
    """Exchange 0 and 1 in every word."""

    def terms(k: int) -> ProductTerms:
        source = colouring.witness(k)
        all_positions = (0, source.length)
        return [[Flipped(source, source.length - source.weight, [all_positions])]]

    return Colouring(colouring.sizes, terms)


def matched(left: Colouring, right: Colouring) -> Colouring:
    """Return one code: each word in class k of `left` beside each word in class k of `right`.

    A swap on either side changes the class of that side alone, and so leads out of the code.
    """

    def terms(_: int) -> ProductTerms:
        return [[left.witness(k), right.witness(k)] for k in range(min(len(left), len(right)))]

    return Colouring([matched_size(left, right)], terms)


def matched_size(left: Colouring, right: Colouring) -> int:
    """Return the size of the code that `matched` makes."""
    return sum(x * y for x, y in zip(left.sizes, right.sizes, strict=False))


def side_by_side(left: Colouring, right: Colouring) -> Colouring:
    """Colour all words that are a word of `left` beside a word of `right`.

    Each row of a Latin square matches the classes of the two sides in another way, and so gives one
    new class. Of several Latin squares, we take the one that gives the largest norm.

    >>> three = listed(3, [1, 1, 1], lambda k: np.array([[k]]))
    >>> side_by_side(three, three).witness(1).develop().tolist()
    [[0, 5], [1, 3], [2, 4]]
    """
    squares = _latin_squares(max(len(left), len(right)))
    largest_order = len(squares[-1])
    # The sizes can be past 64 bits, so the arrays hold Python's integers. A square may name classes
    # that `right` lacks, and those count as empty.
    left_sizes = np.array(left.sizes, object)
    right_sizes = np.array(right.sizes + [0] * largest_order, object)
    # partners[k, i] is the class of `right` that goes with class i of `left` in the new class k.
    choices = [square[:, : len(left)] for square in squares]
    outcomes = [(partners, right_sizes[partners] @ left_sizes) for partners in choices]
    partners, sizes = max(outcomes, key=lambda outcome: outcome[1] @ outcome[1])

    def terms(k: int) -> ProductTerms:
        pairs = enumerate(partners[k].tolist())
        return [[left.witness(i), right.witness(j)] for i, j in pairs if j < len(right)]

    return Colouring(sizes.tolist(), terms)


@cache
def _latin_squares(least_order: int) -> list[Array]:
    """Return subtraction tables of abelian groups, in which entry (k, i) is i - k.

    The groups are all those of the least order, and lastly the first Z_2 x ... x Z_2 that is large
    enough. That group has more rows, but its first rows pair large classes with large ones.
    """
    binary_digits = max(1, (least_order - 1).bit_length())
    groups = dict.fromkeys([*abelian_groups(least_order), (2,) * binary_digits])
    squares = []
    for moduli in groups:
        group = elements(moduli)
        squares.append(differences(moduli, group[None, :], group[:, None]))
    return squares


def overlaid(colourings: Sequence[Colouring]) -> Colouring:
    """Unite the classes with the same number. Words of different colourings must lie 4 apart."""
    sizes_by_class = zip_longest(*(colouring.sizes for colouring in colourings), fillvalue=0)

    def terms(k: int) -> ProductTerms:
        having_class_k = [colouring for colouring in colourings if k < len(colouring)]
        return [term for colouring in having_class_k for term in colouring.terms(k)]

    return Colouring([sum(sizes) for sizes in sizes_by_class], terms)


def joined(first: Colouring, second: Colouring) -> Colouring:
    """Return the colouring with the classes of both. They must have no word in common."""

    def terms(k: int) -> ProductTerms:
        return first.terms(k) if k < len(first) else second.terms(k - len(first))

    return Colouring(first.sizes + second.sizes, terms)
