"""Counting words by the sum of their positions' labels, in a product of cyclic groups."""

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts, word_count


def count_by_sum(parts: Parts, moduli: tuple[int, ...], labels: Array) -> Array:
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
