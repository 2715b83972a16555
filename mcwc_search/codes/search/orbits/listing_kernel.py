"""The kernel that lists the good orbits of a group by orderly generation.

Each word is one mask, and each orbit is listed by its largest mask. A depth-first search builds a
word from its highest position down. The positions that it has chosen so far are a *prefix*. It
drops a prefix, and with it every word that begins so, in three cases:

1. Some image of the prefix is larger than the prefix. Then no such word is the largest of its
   orbit. This is what keeps the search out of most of the space.
2. Some image of the prefix shares more than the overlap with the prefix, and has a position that
   the word is sure to lack. Then the word would clash with its own image.
3. The prefix shares more than the overlap with a word of the given code.

numba widens every result to 64 bits. The calls of `narrow` cast it back to the type of the masks,
so that more of them fit one vector instruction.
"""

from typing import NamedTuple

import numpy as np

from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import ones

# The elements are applied in blocks of this many. A block has no branch, so that the compiler can
# handle many elements at once, and a bad prefix is given up after the first block that shows it.
_BLOCK = 64
# The work for a prefix is a fixed amount, plus that for the elements and the code's words.
_WORK_PER_PREFIX = 30
_ELEMENTS_PER_UNIT = 3
_WORK_PER_CODE_WORD = 3


class Tree(NamedTuple):
    """The group, and the state of the depth-first search.

    At depth k the prefix has k positions, and the search is choosing the next one.
    """

    image_masks: arrays.MaskTable
    """Entry [p, e] is the mask of the image of position p under element e. Element 0 fixes all."""
    upward: arrays.MaskRow
    """Entry p is the mask of position p and of all higher positions."""
    lowest: arrays.IntRow
    """For each depth, the lowest position that may be chosen there."""
    highest: arrays.IntRow
    """For each depth, the highest position that may be chosen there."""
    chosen: arrays.IntRow
    """For each depth, the position that is being tried there."""
    images: arrays.MaskTable
    """Entry [k, e] is the image under element e of the prefix at depth k."""
    near: arrays.MaskTable
    """Row k lists the words of the code that may yet clash with the prefix at depth k."""
    near_count: arrays.IntRow
    """For each depth, the length of that list."""
    overlap: int


class ListedOrbits(NamedTuple):
    """Room for the result: a base word for each orbit, and the size of that orbit."""

    words: arrays.PositionTable
    sizes: arrays.Int32Row


def list_orbits(tree: Tree, listed: ListedOrbits, work: int) -> tuple[int, bool]:
    """Fill `listed` until the work or the room runs out.

    Return the number of orbits that were listed, and whether those are all.
    """
    chosen, weight = tree.chosen, len(tree.chosen)
    group_order, narrow = tree.image_masks.shape[1], tree.image_masks.dtype.type
    depth = count = 0
    # Each round tries the next lower position, so a depth starts one above its first choice.
    chosen[0] = tree.highest[0] + 1
    while depth >= 0:
        if work < 0 or count == len(listed.sizes):
            return count, False
        chosen[depth] -= 1
        position = chosen[depth]
        if position < tree.lowest[depth]:
            depth -= 1
            continue

        is_whole_word = depth == weight - 1
        prefix = narrow(tree.images[depth, 0] | tree.image_masks[position, 0])
        # The word is sure to lack the positions that were passed over, or if it is whole, all
        # those that it does not have.
        decided = tree.upward[0 if is_whole_word else position]
        absent = narrow(decided ^ prefix)

        passed = _elements_passed(tree, depth, position, prefix, absent)
        work -= _WORK_PER_PREFIX + min(passed + _BLOCK, group_order) // _ELEMENTS_PER_UNIT
        if passed < group_order:
            continue
        work -= _WORK_PER_CODE_WORD * tree.near_count[depth]
        if not _fits_code(tree, depth, prefix, absent):
            continue

        fixing_elements = _extend_images(tree, depth, position, prefix)
        if is_whole_word:
            for slot in range(weight):
                listed.words[count, slot] = chosen[weight - 1 - slot]
            listed.sizes[count] = group_order // fixing_elements
            count += 1
        else:
            depth += 1
            chosen[depth] = min(position, tree.highest[depth] + 1)
    return count, True


def _elements_passed(tree: Tree, depth: int, position: int, prefix: int, absent: int) -> int:
    """Test cases 1 and 2 for the prefix that ends in this position.

    Return the order of the group if the prefix passes, and otherwise the number of elements before
    the block in which it failed.
    """
    group_order, narrow = tree.image_masks.shape[1], tree.image_masks.dtype.type
    overlap = np.int32(tree.overlap)
    for first in range(0, group_order, _BLOCK):
        earlier_images = tree.images[depth, first : min(group_order, first + _BLOCK)]
        position_images = tree.image_masks[position, first:]
        fails = False
        for k in range(len(earlier_images)):
            image = narrow(earlier_images[k] | position_images[k])
            is_larger = image > prefix
            is_close = ones(narrow(image & prefix)) > overlap
            is_another_word = narrow(image & absent) != 0
            fails |= is_larger | (is_close & is_another_word)
        if fails:
            return first
    return int(group_order)


def _fits_code(tree: Tree, depth: int, prefix: int, absent: int) -> bool:
    """Test case 3. If the prefix passes, also fill the list `near` for the next depth."""
    near, still_near = tree.near[depth], tree.near[depth + 1]
    prefix_weight = depth + 1
    half_distance = len(tree.chosen) - tree.overlap
    count = 0
    for k in range(tree.near_count[depth]):
        code_word = near[k]
        shared = ones(code_word & prefix)
        if shared > tree.overlap:
            return False
        # Two words are far enough apart once either has `half_distance` ones that the other lacks.
        only_ours = prefix_weight - shared
        only_theirs = ones(code_word & absent)
        # Every word is written to the list, but only one that is near stays. This needs no branch.
        still_near[count] = code_word
        count += (only_ours < half_distance) & (only_theirs < half_distance)
    tree.near_count[depth + 1] = count
    return True


def _extend_images(tree: Tree, depth: int, position: int, prefix: int) -> int:
    """Fill `images` for the next depth, and count the elements that fix the prefix."""
    earlier_images, images = tree.images[depth], tree.images[depth + 1]
    position_images = tree.image_masks[position]
    fixing_elements = np.int32(0)
    for k in range(len(position_images)):
        images[k] = earlier_images[k] | position_images[k]
        fixing_elements = np.int32(fixing_elements + (images[k] == prefix))
    return int(fixing_elements)
