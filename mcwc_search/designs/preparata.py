"""The lightest words of the Preparata code of length 64, which form a 3-design."""

from functools import cache

import numpy as np

from mcwc_search.compact.witness_sums import all_words
from mcwc_search.core.code import Array
from mcwc_search.designs.field import tables

_Q = 32
# Every 3 of the 64 points lie in 20 blocks, and a block has 20 sets of 3.
PREPARATA_HEXADS = 64 * 63 * 62 // 6


@cache
def preparata_hexads() -> Array:
    """The words of weight 6. In Baker, van Lint and Wilson's form, a word is two even subsets X and
    Y of GF(32) with sum(x) = sum(y) and sum(x^3) + sum(x)^3 = sum(y^3).

    >>> preparata_hexads().shape
    (41664, 6)
    """
    times, elements = tables(_Q).times, np.arange(_Q)
    cubes, blocks = times[times[elements, elements], elements], []
    for size in (0, 2, 4, 6):
        left, right = all_words([(size, _Q)]), all_words([(6 - size, _Q)])
        left_sum, right_sum = (np.bitwise_xor.reduce(sets, axis=1) for sets in (left, right))
        left_cubes = np.bitwise_xor.reduce(cubes[left], axis=1) ^ cubes[left_sum]
        right_cubes = np.bitwise_xor.reduce(cubes[right], axis=1)
        agree = (left_sum[:, None] == right_sum) & (left_cubes[:, None] == right_cubes)
        i, j = np.nonzero(agree)
        blocks.append(np.hstack([left[i], right[j] + _Q]))
    return np.vstack(blocks)
