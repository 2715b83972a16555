"""Finite abelian groups, each given by the orders of its cyclic factors, and sums in them."""

from collections.abc import Iterator
from functools import cache
from math import isqrt, prod

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts, word_count

Moduli = tuple[int, ...]


@cache
def abelian_groups(order: int) -> tuple[Moduli, ...]:
    """Every abelian group of this order once, the cyclic one first.

    >>> abelian_groups(8), abelian_groups(12)
    (((8,), (2, 4), (2, 2, 2)), ((12,), (2, 6)))
    """
    return tuple(_divisor_chains(order, 1))


def _divisor_chains(order: int, previous: int) -> Iterator[Moduli]:
    """The factorisations in which each factor is a multiple of the one before."""
    yield (order,)
    for first in range(max(2, previous), isqrt(order) + 1, previous):
        if order % first**2 == 0:
            for rest in _divisor_chains(order // first, first):
                yield (first, *rest)


def elements(moduli: Moduli) -> Array:
    """The elements as rows, in lexicographic order, by which they are numbered."""
    return np.indices(moduli).reshape(len(moduli), prod(moduli)).T


def differences(moduli: Moduli, first: Array, second: Array) -> Array:
    """The numbers of the elements `first` - `second`, which broadcast as NumPy's arrays do."""
    coordinates = np.moveaxis(first - second, -1, 0)
    return np.asarray(np.ravel_multi_index(tuple(coordinates), moduli, mode="wrap"))


def count_by_sum(parts: Parts, moduli: Moduli, labels: Array) -> Array:
    """The number of words with each sum. Row p of `labels` is the label of position p.

    >>> count_by_sum(((2, 4),), (4,), np.arange(4)[:, None]).tolist()
    [1, 2, 1, 2]
    """
    sizes = np.zeros(moduli, np.min_scalar_type(word_count(parts)))
    sizes.flat[0], rows, axes = 1, iter(labels.tolist()), range(1, len(moduli) + 1)
    for w, n in parts:
        by_weight = np.zeros((w + 1, *moduli), sizes.dtype)
        by_weight[0] = sizes
        for position in range(n):
            # Only these weights have been reached and can still grow to w.
            low, high = max(0, w - n + position), min(w, position + 1)
            by_weight[low + 1 : high + 1] += np.roll(by_weight[low:high], next(rows), tuple(axes))
        sizes = by_weight[w]
    return sizes
