"""Words as bit masks, in the form that the kernels use.

In a *mask*, bit p is set if the word has position p. The positions that two words share are then
counted by one AND and one count of bits. Up to length 32 a mask has only 32 bits, so that twice as
many fit one vector instruction. Past length 64 a word takes several masks, one for each *lane* of
64 positions. A table of masks has a row for each lane and a column for each word.
"""

from functools import cache

import numpy as np

from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array
from mcwc_search.core.progress import require_time

# The greatest length at which a word fits one mask.
ONE_MASK = 64
# `fitting` compares with this many words of the code at a time.
_CODE_WORDS_PER_BATCH = 32


def mask_type(length: int) -> type[np.uint32 | np.uint64]:
    return np.uint32 if length <= 32 else np.uint64


@cache
def position_masks(length: int) -> Array:
    """A table of masks whose column p has only position p."""
    lanes = ceil_div(length, ONE_MASK)
    positions = np.arange(length)
    lane, bit = np.divmod(positions, ONE_MASK)
    masks = np.zeros((lanes, length), mask_type(length))
    masks[lane, positions] = np.uint64(1) << bit.astype(np.uint64)
    return masks


def word_masks(words: Array, length: int) -> Array:
    """Turn supports into a table of masks.

    >>> word_masks(np.array([[0, 1], [1, 3]]), 4).tolist()
    [[3, 10]]
    """
    single_positions = position_masks(length)
    masks = np.zeros((len(single_positions), len(words)), single_positions.dtype)
    for slot in words.T:
        masks |= single_positions.take(slot, axis=1)
    return masks


def clashing(words: Array, code: Array, length: int, overlap: int) -> Array:
    """For each word, whether some word of the code shares more than `overlap` positions with it."""
    masks = word_masks(words, length)
    clashes = np.zeros(len(words), bool)
    for code_word in word_masks(code, length).T:
        shared = np.bitwise_count(masks & code_word[:, None]).sum(axis=0, dtype=np.int16)
        clashes |= shared > overlap
    return clashes


def fitting(words: Array, code: Array, length: int, overlap: int, deadline: float) -> Array:
    """The indices of the words that clash with no word of the code.

    Most words clash with one of the first few, and are not compared with the rest. Raises
    `TimeoutError` at the deadline.
    """
    indices = np.arange(len(words))
    for first in range(0, len(code), _CODE_WORDS_PER_BATCH):
        if not len(indices):
            break
        require_time(deadline)
        batch = code[first : first + _CODE_WORDS_PER_BATCH]
        indices = indices[~clashing(words[indices], batch, length, overlap)]
    return indices
