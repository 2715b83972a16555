"""The kernel that finds the size of a word's orbit, and whether that orbit is good.

It applies every element of the group to the word. The orbit is good if each image either equals
the word or shares at most the overlap with it. The size of the orbit is the order of the group,
divided by the number of elements that fix the word.

The orbit also gets a *key*, by which other words of the same orbit are recognised. If a word fits
one mask, the key is the largest mask in the orbit. For a longer word, each image gets a hash of 64
bits, and the key is the largest hash.
"""

from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import ones

# The elements are applied in blocks of this many. A block has no branch, so that the compiler can
# handle many elements at once, and a bad word is given up after the first block that shows it.
_BLOCK = 128


class Action(NamedTuple):
    """A group that acts on the positions, in the forms that the kernel needs."""

    elements: arrays.PositionTable
    """Entry [e, p] is the image of position p under element e. Element 0 is the identity."""
    image_masks: arrays.MaskTable
    """Entry [p, e] is the mask of that image. It has no rows if a word does not fit one mask."""
    hashes: arrays.HashRow
    """A random number for each position. The hash of a long word is the sum over its positions."""
    images: arrays.MaskRow
    """Room for the mask of the word's image under each element."""
    in_word: arrays.ByteRow
    """Room to mark the positions of a long word. It is all 0 between two words."""


def measure(
    action: Action,
    words: arrays.PositionTable,
    overlap: int,
    sizes: arrays.Int32Row,
    keys: arrays.HashRow,
) -> None:
    """Fill `sizes` and `keys` for the orbit of each word. The size is 0 if the orbit is not good.

    The overlap must be less than the weight.
    """
    for index in range(len(words)):
        if len(action.image_masks):
            size, key = _measure_short_word(action, words[index], overlap)
        else:
            size, key = _measure_long_word(action, words[index], overlap)
        sizes[index], keys[index] = size, key


def _measure_short_word(action: Action, word: Array, overlap: int) -> tuple[int, np.uint64]:
    order = len(action.elements)
    fixing_elements = 0
    key = np.uint64(0)
    for first in range(0, order, _BLOCK):
        images = action.images[first : min(order, first + _BLOCK)]
        images[:] = 0
        for position in word:
            position_images = action.image_masks[position, first:]
            for k in range(len(images)):
                images[k] |= position_images[k]

        # The image under the identity is the word itself.
        mask = action.images[0]
        largest = mask
        # numba widens every sum to 64 bits. The casts narrow it, so that more fit one instruction.
        close_images, equal_images = np.int32(0), np.int32(0)
        for k in range(len(images)):
            is_close = ones(images[k] & mask) > np.int32(overlap)
            close_images = np.int32(close_images + is_close)
            equal_images = np.int32(equal_images + (images[k] == mask))
            largest = max(largest, images[k])
        key = max(key, np.uint64(largest))
        # An image that equals the word is close too. Any other close image clashes with it.
        if close_images > equal_images:
            return 0, key
        fixing_elements += int(equal_images)
    return order // fixing_elements, key


def _measure_long_word(action: Action, word: Array, overlap: int) -> tuple[int, np.uint64]:
    for position in word:
        action.in_word[position] = 1
    fixing_elements = 0
    key = np.uint64(0)
    for element in action.elements:
        shared, image_hash = 0, np.uint64(0)
        for position in word:
            shared += action.in_word[element[position]]
            image_hash += action.hashes[element[position]]
        if overlap < shared < len(word):
            # The identity fixes every word, so a count of 0 can mark an orbit that is not good.
            fixing_elements = 0
            break
        fixing_elements += shared == len(word)
        key = max(key, image_hash)
    for position in word:
        action.in_word[position] = 0
    size = len(action.elements) // fixing_elements if fixing_elements else 0
    return size, key
