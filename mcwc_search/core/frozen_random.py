"""Random draws that are the same with every version of NumPy.

NumPy promises the bits that PCG64 gives for a seed, but not what its `Generator` makes of them.
The searches for cosets and for splits draw from this class, which makes the draws that
`default_rng(0)` makes in NumPy 2. New atlas entries store what those searches find, but the
entries of earlier releases stand for "what the search finds", and keep their words only this way.
"""

import numpy as np

from mcwc_search.core.code import Array

_BATCH = 2_048


class FrozenRandom:
    """The draws of seed 0. `choice` and `permutation` act as they do in NumPy's `Generator`.

    >>> random = FrozenRandom()
    >>> random.permutation(5).tolist(), int(random.choice(np.arange(1000)))
    ([2, 4, 3, 0, 1], 75)
    """

    def __init__(self) -> None:
        self._bits = np.random.PCG64(0)
        self._unused: Array = np.empty(0, np.uint64)

    def choice(self, items: Array, size: int | tuple[int, ...] = ()) -> Array:
        """By the method of Lemire, "Fast random integer generation in an interval"."""
        bound, count = len(items), int(np.prod(size))
        # A choice from one item draws nothing.
        indices: Array = np.zeros(count if bound == 1 else 0, np.uint64)
        while len(indices) < count:
            products = self._take(count - len(indices)) * np.uint64(bound)
            is_fair = products & 0xFFFFFFFF >= 2**32 % bound
            indices = np.append(indices, products[is_fair] >> 32)
        return np.asarray(items[indices].reshape(size))

    def permutation(self, length: int) -> Array:
        return np.asarray(self.permutations(length, 1)[0])

    def permutations(self, length: int, count: int) -> Array:
        """Rows of the numbers below `length`, each shuffled by the method of Fisher and Yates."""
        rows = [list(range(length)) for _ in range(count)]
        masks = [(last, 2 ** last.bit_length() - 1) for last in range(length - 1, 0, -1)]
        swaps_left, draws = count * len(masks), list[int]()
        for row in rows:
            for last, mask in masks:
                other = length
                while other > last:
                    # Each swap needs a draw at least, so none of these will be left over.
                    draws = draws or self._take(swaps_left)[::-1].tolist()
                    other = draws.pop() & mask
                row[last], row[other] = row[other], row[last]
                swaps_left -= 1
        return np.array(rows, np.int64).reshape(count, length)

    def _take(self, count: int) -> Array:
        """The next numbers of 32 bits. Each output of PCG64 gives its low half, then its high."""
        if len(self._unused) < count:
            outputs = self._bits.random_raw(max(count, _BATCH))
            self._unused = np.append(self._unused, outputs.astype("<u8").view("<u4"))
        taken, self._unused = self._unused[:count], self._unused[count:]
        return taken
