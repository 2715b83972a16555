"""Bringing an assembled code to the lengths that are wanted.

A part that is too short gets unused positions. A part that is too long loses its least used
positions, with all the words through them.
"""

from collections.abc import Sequence

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_changes import Moved, Selected


def size_after_resizing(
    size: int, weights: Sequence[int], lengths: Sequence[int], wanted: Sequence[int]
) -> int:
    """The number of words that `resized` is sure to keep.

    In a part of weight w and length n, an average position lies in w/n of the words. So the t least
    used positions together lie in at most tw/n of them.

    >>> size_after_resizing(28, [2, 3], [8, 21], [7, 30])
    21
    """
    for weight, length, wanted_length in zip(weights, lengths, wanted, strict=True):
        deleted = max(0, length - wanted_length)
        size -= min(size, size * weight * deleted // length)
    return size


def resized(code: Witness, lengths: Sequence[int], wanted: Sequence[int]) -> Witness:
    """The code, whose parts have these `lengths`, on parts of the `wanted` lengths."""
    if tuple(lengths) == tuple(wanted):
        return code
    is_deleted = np.zeros(code.length, bool)
    if any(length > wanted_length for length, wanted_length in zip(lengths, wanted, strict=True)):
        is_deleted, size = _least_used(code.develop(), lengths, wanted)
        code = Selected(code, size, np.flatnonzero(is_deleted).tolist(), ones=0)

    runs = []
    start, new_start = 0, 0
    for length, wanted_length in zip(lengths, wanted, strict=True):
        target = new_start
        for first, count in _runs_of_true(~is_deleted[start : start + length]):
            runs.append((start + first, count, target))
            target += count
        start += length
        new_start += wanted_length
    return Moved(code, sum(wanted), code.weight, runs)


def _least_used(words: Array, lengths: Sequence[int], wanted: Sequence[int]) -> tuple[Array, int]:
    """Choose the positions to delete, one part after another, and count the words that remain."""
    is_deleted = np.zeros(sum(lengths), bool)
    start = 0
    for length, wanted_length in zip(lengths, wanted, strict=True):
        if length > wanted_length:
            uses = np.bincount(words.ravel(), minlength=len(is_deleted))[start : start + length]
            least_used = np.argsort(uses, kind="stable")[: length - wanted_length]
            is_deleted[start + least_used] = True
            words = words[~is_deleted[words].any(axis=1)]
        start += length
    return is_deleted, len(words)


def _runs_of_true(flags: Array) -> list[tuple[int, int]]:
    """The first index and the length of each run of true entries."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return [(first, end - first) for first, end in zip(edges[::2], edges[1::2], strict=True)]
