"""Words as bit masks. A mask is as narrow as it can be, since more then fit one instruction."""

from functools import cache

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.progress import require_time

ONE_MASK = 64
# The code's words between two looks at the clock, and at which words are already out.
_BLOCK = 32


def mask_type(length: int) -> type[np.uint32 | np.uint64]:
    return np.uint32 if length <= 32 else np.uint64


@cache
def position_masks(length: int) -> Array:
    """Column p is the mask of position p, with a row for each lane of 64 positions."""
    positions = np.arange(length)
    masks = np.zeros((-(-length // ONE_MASK), length), mask_type(length))
    masks[positions // ONE_MASK, positions] = np.uint64(1) << positions.astype(np.uint64) % ONE_MASK
    return masks


def word_masks(words: Array, length: int) -> Array:
    """A column for each word.

    >>> word_masks(np.array([[0, 1], [1, 3]]), 4).tolist()
    [[3, 10]]
    """
    lanes = position_masks(length)
    masks = np.zeros((len(lanes), len(words)), lanes.dtype)
    for positions in words.T:
        masks |= lanes.take(positions, axis=1)
    return masks


def clashing(words: Array, code: Array, length: int, overlap: int) -> Array:
    """For each word, whether some word of the code shares more than `overlap` positions with it."""
    masks, clashes = word_masks(words, length), np.zeros(len(words), bool)
    for other in word_masks(code, length).T:
        clashes |= np.bitwise_count(masks & other[:, None]).sum(axis=0, dtype=np.int16) > overlap
    return clashes


def fitting(words: Array, code: Array, length: int, overlap: int, deadline: float) -> Array:
    """The indices of the words that clash with none of the code. Most drop out early."""
    indices = np.arange(len(words))
    for first in range(0, len(code), _BLOCK):
        if not len(indices):
            break
        require_time(deadline)
        indices = indices[~clashing(words[indices], code[first : first + _BLOCK], length, overlap)]
    return indices
