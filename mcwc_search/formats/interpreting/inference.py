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
    """The parameters of these sorted words, with their true minimum distance.

    A *cut* is the first position of a later part. If the file gives no `cuts`, the words are cut
    into as many parts of constant weight as possible.

    >>> print(infer_parameters(np.array([[0, 1, 3], [0, 2, 4], [1, 2, 5]]), 6, []))
    T(2,3;1,3;4)
    """
    if not cuts and len(words) > 1:
        cuts = _finest_cuts(words)
    edges = sorted({0, *cuts, length})
    lengths = tuple(end - start for start, end in pairwise(edges))
    ones_before_edges = np.searchsorted(words[0].astype(np.int64), edges)
    weights = tuple(np.diff(ones_before_edges).tolist())
    shape = Parameters(lengths, weights, 2)
    return replace(shape, distance=_minimum_distance(words, shape))


def _finest_cuts(words: Array) -> list[int]:
    """A part ends wherever the k-th 1 of every word lies before the next 1 of every word."""
    earliest, latest = words.min(axis=0), words.max(axis=0)
    starts_a_part = earliest[1:] > latest[:-1]
    cuts: list[int] = earliest[1:][starts_a_part].tolist()
    return cuts[: limits.PARTS - 1]


def _minimum_distance(words: Array, shape: Parameters) -> int:
    """The largest distance that the checker accepts, found by bisection."""

    def fails(distance: int) -> bool:
        try:
            check_code(Code(replace(shape, distance=distance), words))
        except InvalidError:
            return True
        return False

    distances = range(2, 2 * shape.weight + 1, 2)
    first_failure = bisect_left(distances, True, key=fails)
    # If even distance 2 fails, the caller's own check reports why.
    return distances[first_failure - 1] if first_failure else 2
