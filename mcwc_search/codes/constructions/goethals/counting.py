"""Counting the words that fit in translates of the Goethals or the Preparata code.

No word is listed. For each half, a table counts the subsets by their size, their sum, and the sum
of their powers. Joining a subset X to a subset Y adds their powers, so the counts for whole words
are a convolution of the two tables. The Walsh-Hadamard transform turns that into a product.
"""

from functools import lru_cache

import numpy as np

from mcwc_search.codes.constructions.goethals.fitting import HalvesFitting
from mcwc_search.codes.constructions.translates import walsh_hadamard
from mcwc_search.core.code import Array
from mcwc_search.designs.goethals_codes import HALF, PairCode, PairTranslate

# Scaling the field takes any other difference to 1, so on all 64 positions these two miss no size.
_DIFFERENCES = (0, 1)
_FIELD = np.arange(HALF)


class TranslateCounter:
    """Counts for one fitting. It must have below 2^48 possible words, or a count may overflow."""

    def __init__(self, fitting: HalvesFitting) -> None:
        self._fitting = fitting
        largest_size = max(map(max, fitting.splits))
        self._x_subsets, self._y_subsets = (
            _transformed_subset_counts(fitting.code, elements, largest_size)
            for elements in fitting.elements
        )

    def best_translate(self) -> tuple[PairTranslate, int]:
        """Return the first translate with the most words that fit, and the number of those."""
        best, most_words = PairTranslate(0, 0, 0, 0), 0
        for parity in (0, 1):
            for difference in _DIFFERENCES if self._fitting.splits_with(parity) else ():
                counts = self._counts(parity, difference)
                total, shift = np.unravel_index(counts.argmax(), counts.shape)
                if counts[total, shift] > most_words:
                    best = PairTranslate(parity, difference, int(shift), int(total))
                    most_words = int(counts[total, shift])
        return best, most_words

    def words_by_sum(self, translate: PairTranslate, split: tuple[int, int]) -> Array:
        """Entry s is the number of the translate's words with this split in which X has sum s."""
        pairs = _inverse_transform(self._transformed_pairs(split, translate.difference))
        needed_powers = translate.total ^ self._fitting.code.powers[_FIELD ^ translate.shift]
        return np.asarray(pairs[needed_powers, _FIELD])

    def _transformed_pairs(self, split: tuple[int, int], difference: int) -> Array:
        """Before the transform, entry [p, s] counts the (X,Y) with powers p where X has sum s."""
        x_size, y_size = split
        return np.asarray(self._x_subsets[x_size] * self._y_subsets[y_size][:, _FIELD ^ difference])

    def _counts(self, parity: int, difference: int) -> Array:
        """Entry [total, shift] is the number of words that fit in that translate."""
        splits = self._fitting.splits_with(parity)
        pairs = np.sum([self._transformed_pairs(split, difference) for split in splits], axis=0)
        # Adding the powers of s + shift, and summing over s, is one more convolution. It is with
        # the table that has a 1 at [powers of t, t] for each t, and it runs along both axes.
        graph = np.zeros_like(pairs)
        graph[self._fitting.code.powers, _FIELD] = 1
        transformed_graph = walsh_hadamard(walsh_hadamard(graph).T.copy())
        product = walsh_hadamard(pairs.T.copy()) * transformed_graph
        return _inverse_transform(_inverse_transform(product).T.copy())


def _inverse_transform(values: Array) -> Array:
    """Undo the transform along the first axis. The given array is overwritten."""
    return walsh_hadamard(values) // len(values)


@lru_cache(maxsize=4)
def _transformed_subset_counts(code: PairCode, elements: range, largest_size: int) -> Array:
    """Count the subsets of these elements, and transform the counts along the axis of the powers.

    Before the transform, entry [k, p, s] counts the subsets of size k with powers p and sum s.
    """
    power_sums = np.arange(2**code.power_bits)
    counts = np.zeros((largest_size + 1, len(power_sums), HALF), np.int64)
    # The empty set has the powers 0 and the sum 0.
    counts[0, :, 0] = 1
    for element in elements:
        # After the transform, adding this element's powers only changes some signs.
        is_odd = np.bitwise_count(power_sums & code.powers[element]) % 2 == 1
        signs = np.where(is_odd, -1, 1)[:, None]
        counts[1:] += signs * counts[:-1].take(_FIELD ^ element, axis=2)
    return counts
