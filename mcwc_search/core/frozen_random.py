"""Random draws that are the same with every version of NumPy.

NumPy promises that PCG64 always gives the same bits for a seed, but not that its `Generator`
always turns them into the same draws. The searches for cosets and for splits need that promise.
An atlas entry without the field `found` is rebuilt by repeating its search, and it keeps its words
only if the search makes the same draws. So those searches use this class, which makes the draws
that `default_rng(0)` makes in NumPy 2.
"""

from math import prod
from operator import length_hint

import numpy as np

from mcwc_search.core.code import Array

# The fewest outputs to take from PCG64 at once.
_BATCH = 2_048
_LOW_32_BITS = 0xFFFFFFFF
_SPARE_DRAWS = 16


class FrozenRandom:
    """The draws of seed 0. `choice` and `permutation` act as they do in NumPy's `Generator`.

    >>> random = FrozenRandom()
    >>> random.permutation(5).tolist(), int(random.choice(np.arange(1000)))
    ([2, 4, 3, 0, 1], 75)
    """

    def __init__(self) -> None:
        self._generator = np.random.PCG64(0)
        self._unused: Array = np.empty(0, np.uint64)

    def choice(self, items: Array, size: int | tuple[int, ...] = ()) -> Array:
        """Draw an array of this shape from the items, with replacement.

        The method is that of Lemire, "Fast random integer generation in an interval". A random
        number of 32 bits is multiplied by the number of items, and the high half of the product is
        the index. A few products are rejected, so that every index is equally likely.
        """
        item_count = len(items)
        draw_count = size if isinstance(size, int) else prod(size)
        if item_count == 1:
            # NumPy uses no random number for a choice from one item.
            return np.asarray(items[np.zeros(draw_count, np.int64)].reshape(size))
        least_accepted = 2**32 % item_count
        products = self._take(draw_count) * np.uint64(item_count)
        while least_accepted and (is_rejected := (products & _LOW_32_BITS) < least_accepted).any():
            replacements = self._take(int(is_rejected.sum())) * np.uint64(item_count)
            products = np.append(products[~is_rejected], replacements)
        indices = (products >> 32).view(np.int64)
        return np.asarray(items[indices].reshape(size))

    def permutation(self, length: int) -> Array:
        return np.asarray(self.permutations(length, 1)[0])

    def permutations(self, length: int, count: int) -> Array:
        """Draw `count` permutations of the numbers below `length`, one in each row.

        The method is that of Fisher and Yates: from the end down, the entry at `last` is swapped
        with a random one at or before it. That one is found by cutting random numbers to as many
        bits as `last` has, until one of them is at most `last`.
        """
        swaps = [(last, 2 ** last.bit_length() - 1) for last in range(length - 1, 0, -1)]
        # A swap takes fewer than two numbers on average, so this many are nearly always enough.
        supply = 2 * count * len(swaps) + _SPARE_DRAWS
        while True:
            # Small whole numbers are much quicker in Python, and no higher bit is used.
            draws = iter((self._peek(supply) & (2 ** length.bit_length() - 1)).tolist())
            rows = [list(range(length)) for _ in range(count)]
            for row in rows:
                for last, bit_mask in swaps:
                    for draw in draws:
                        other = draw & bit_mask
                        if other <= last:
                            row[last], row[other] = row[other], row[last]
                            break
            left_over = length_hint(draws)
            if left_over > 0:
                self._take(supply - left_over)
                return np.array(rows, np.int64).reshape(count, length)
            supply *= 2

    def _take(self, count: int) -> Array:
        taken = self._peek(count)
        self._unused = self._unused[count:]
        return taken

    def _peek(self, count: int) -> Array:
        """The next numbers of 32 bits. Each output of PCG64 gives its low half, then its high."""
        if len(self._unused) < count:
            outputs = self._generator.random_raw(max(count, _BATCH))
            halves = outputs.astype("<u8", copy=False).view("<u4")
            self._unused = np.append(self._unused, halves)
        return self._unused[:count]
