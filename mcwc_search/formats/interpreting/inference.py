"""The parameters that a bare list of words turns out to have."""

from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters


def infer_parameters(words: Array, length: int, cuts: list[int]) -> Parameters:
    """The true minimum distance, with the parts cut as given or else as finely as holds.

    >>> print(infer_parameters(np.array([[0, 1, 3], [0, 2, 4], [1, 2, 5]]), 6, []))
    T(2,3;1,3;4)
    """
    if not cuts and len(words) > 1:
        low, high = words.min(axis=0), words.max(axis=0)
        cuts = low[1:][low[1:] > high[:-1]].tolist()[: limits.PARTS - 1]
    edges = sorted({0, *cuts, length})
    weights = np.diff(np.searchsorted(words[0].astype(np.int64), edges)).tolist()
    lengths = tuple(end - start for start, end in pairwise(edges))
    shape = Parameters(lengths, tuple(weights), 2)

    def fails(half: int) -> bool:
        try:
            check_code(Code(replace(shape, distance=2 * half), words))
        except InvalidError:
            return True
        return False

    # If even distance 2 fails, the caller's own check reports why.
    half = bisect_left(range(1, shape.weight + 1), True, key=fails)
    return replace(shape, distance=2 * max(1, half))
