"""Listing the orbits that are codes, in the subset of Python that numba compiles.

A word is one mask, and an orbit is listed by its largest. Words grow from their highest position
down. If a word is the largest of its orbit then so is each of its beginnings, so most of the space
is never visited. This is orderly generation.

numba widens each result to 64 bits. The casts narrow it again, so that more fit one instruction.
"""

from typing import NamedTuple

import numpy as np

from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import ones

# The elements tried between two looks at whether a word has already failed.
_BLOCK = 64
_WORK_A_NODE = 30


class Tree(NamedTuple):
    """The beginnings of words. Each array from `chosen` on has a row for each depth.

    `bits[p, e]` is the mask of the image of position p under element e, and `upward[p]` the mask
    of p and all above it. The position at depth k lies from `lowest[k]` to `highest[k]`. `images`
    holds the images of the beginning, and `near` the words of a code that it may yet clash with.
    """

    bits: arrays.MaskTable
    upward: arrays.MaskRow
    lowest: arrays.IntRow
    highest: arrays.IntRow
    chosen: arrays.IntRow
    images: arrays.MaskTable
    near: arrays.MaskTable
    near_count: arrays.IntRow
    overlap: int


class ListedOrbits(NamedTuple):
    """For each orbit, a word and the orbit's size."""

    words: arrays.PositionTable
    sizes: arrays.Int32Row


def list_orbits(tree: Tree, listed: ListedOrbits, work: int) -> tuple[int, bool]:
    """Return how many orbits were listed within the work, and whether those are all."""
    chosen, weight = tree.chosen, len(tree.chosen)
    depth, count, narrow = 0, 0, tree.bits.dtype.type
    chosen[0] = tree.highest[0] + 1
    while depth >= 0:
        if work < 0 or count == len(listed.sizes):
            return count, False
        chosen[depth] -= 1
        position = chosen[depth]
        if position < tree.lowest[depth]:
            depth -= 1
            continue
        is_whole = depth == weight - 1
        mask = narrow(tree.images[depth, 0] | tree.bits[position, 0])
        absent = narrow(tree.upward[0 if is_whole else position] ^ mask)
        tried = _first_bad_block(tree, depth, position, mask, absent)
        work -= _WORK_A_NODE + min(tried + _BLOCK, tree.bits.shape[1]) // 3
        if tried < tree.bits.shape[1]:
            continue
        work -= 3 * tree.near_count[depth]
        if not _fits_code(tree, depth, mask, absent):
            continue
        fixing = _descend(tree, depth, position, mask)
        if is_whole:
            for k in range(weight):
                listed.words[count, k] = chosen[weight - 1 - k]
            listed.sizes[count] = tree.bits.shape[1] // fixing
            count += 1
        else:
            depth += 1
            chosen[depth] = min(position, tree.highest[depth] + 1)
    return count, True


def _first_bad_block(tree: Tree, depth: int, position: int, mask: int, absent: int) -> int:
    """Where an image is first larger, or too close while sure to differ; else the group's order."""
    order, overlap, narrow = tree.bits.shape[1], np.int32(tree.overlap), tree.bits.dtype.type
    for first in range(0, order, _BLOCK):
        images = tree.images[depth, first : min(order, first + _BLOCK)]
        bits, bad = tree.bits[position, first:], False
        for k in range(len(images)):
            image = narrow(images[k] | bits[k])
            is_close = ones(narrow(image & mask)) > overlap
            bad |= (image > mask) | (is_close & (narrow(image & absent) != 0))
        if bad:
            return first
    return int(order)


def _fits_code(tree: Tree, depth: int, mask: int, absent: int) -> bool:
    """Whether no word of the code clashes so far. Those that yet may go to the next depth."""
    before, after = tree.near[depth], tree.near[depth + 1]
    half_distance = len(tree.chosen) - tree.overlap
    kept = 0
    for k in range(tree.near_count[depth]):
        word = before[k]
        shared = ones(word & mask)
        if shared > tree.overlap:
            return False
        after[kept] = word
        kept += (depth + 1 - shared < half_distance) & (ones(word & absent) < half_distance)
    tree.near_count[depth + 1] = kept
    return True


def _descend(tree: Tree, depth: int, position: int, mask: int) -> int:
    """Fill the next row of images, and count the elements that fix the beginning."""
    before, after, bits = tree.images[depth], tree.images[depth + 1], tree.bits[position]
    fixing = np.int32(0)
    for k in range(len(bits)):
        after[k] = before[k] | bits[k]
        fixing = np.int32(fixing + (after[k] == mask))
    return int(fixing)
