"""Finite abelian groups, and the number of words whose labels have each sum in one.

A group Z_a x Z_b x ... is given by its *moduli* (a, b, ...). An element is a row with one entry for
each modulus, and its *number* is its place in the lexicographic order of these rows.
"""

from collections.abc import Iterator
from functools import cache
from math import isqrt, prod

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts, word_count

Moduli = tuple[int, ...]


@cache
def abelian_groups(order: int) -> tuple[Moduli, ...]:
    """Return every abelian group of this order once, starting with the cyclic group.

    >>> abelian_groups(8)
    ((8,), (2, 4), (2, 2, 2))
    >>> abelian_groups(12)
    ((12,), (2, 6))
    """
    return tuple(_divisor_chains(order, previous=1))


def _divisor_chains(order: int, previous: int) -> Iterator[Moduli]:
    """Yield the factorisations of `order` in which each factor is a multiple of the one before.

    These are the invariant factors, of which every abelian group has exactly one list. The first
    factor is a multiple of `previous`.
    """
    yield (order,)
    for first in range(max(2, previous), isqrt(order) + 1, previous):
        # `first` must also divide the next factor.
        if order % first**2 == 0:
            for rest in _divisor_chains(order // first, previous=first):
                yield (first, *rest)


def elements(moduli: Moduli) -> Array:
    """Return all elements of the group as rows, in the order of their numbers."""
    return np.indices(moduli).reshape(len(moduli), prod(moduli)).T


def differences(moduli: Moduli, first: Array, second: Array) -> Array:
    """Return the numbers of the elements `first` - `second`.

    The last axis of each array holds the entries of an element. The other axes broadcast.
    """
    coordinates = np.moveaxis(first - second, -1, 0)
    return np.asarray(np.ravel_multi_index(tuple(coordinates), moduli, mode="wrap"))


def count_by_sum(parts: Parts, moduli: Moduli, labels: Array) -> Array:
    """Count the words with these (weight, length) parts by the sum of the labels of their ones.

    Row p of `labels` is the group element that labels position p. The result has one axis for each
    modulus. It is found by dynamic programming, one position after another.

    >>> count_by_sum(((2, 4),), (4,), np.arange(4)[:, None]).tolist()
    [1, 2, 1, 2]
    """
    counts = np.zeros(moduli, np.min_scalar_type(word_count(parts)))
    counts.flat[0] = 1  # Before the first part there is only the empty word, whose sum is 0.
    remaining_labels = iter(labels.tolist())
    group_axes = tuple(range(1, len(moduli) + 1))
    for w, n in parts:
        # by_weight[j] counts the beginnings of words that have j ones in this part so far.
        by_weight = np.zeros((w + 1, *moduli), counts.dtype)
        by_weight[0] = counts
        for position in range(n):
            # Only the weights in low..high-1 have been reached and can still grow to w.
            low, high = max(0, w - n + position), min(w, position + 1)
            # A 1 at this position raises the weight by one, and adds the label to the sum.
            with_a_one = np.roll(by_weight[low:high], next(remaining_labels), group_axes)
            by_weight[low + 1 : high + 1] += with_a_one
        counts = by_weight[w]
    return counts
