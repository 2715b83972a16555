"""Weighting a group divisible design (GDD): Construction VI.4 of the paper.

Give each point x of a GDD a weight (s(x), v(x)). Suppose that for each block B there is an SFS
whose holes have the sizes (s(x), v(x)) for x in B. Then there is an SFS with one hole for each
group of the GDD, and the size of that hole is the sum of the group's weights.

    Step 1. Replace each point x by s(x) rows and v(x) points of the new square.
    Step 2. For each block, take an SFS whose holes have the weights of the block's points.
    Step 3. Place that SFS so that its holes fall on the rows and points of the block's points.

Two points of different groups lie in exactly one block. So no pair of positions is used twice, and
each row meets every point outside its own group. `weighted_words` carries out the three steps.

To tell the two kinds of point apart, the code below calls a point of the GDD an *element*.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, chunks, position_type
from mcwc_search.core.errors import InputError
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import Hole, SquareSpec
from mcwc_search.designs.gdd import GDD, check_gdd
from mcwc_search.frames.batches import gather_checked

# The two columns of a table of weights.
_ROWS, _POINTS = 0, 1
_NO_WEIGHT = Hole(0, 0)
_BLOCKS_PER_BATCH = 2**13


@checks_arguments
def weight_gdd(gdd: GDD, weights: ArrayLike, ingredients: Iterable[Square]) -> Square:
    """Build an SFS by weighting a GDD, as in Construction VI.4 of the paper.

    Args:
        gdd: The group divisible design.
        weights: A pair (rows, points) for each point of the GDD, in order.
        ingredients: The SFSs to put on the blocks. Each block needs one whose holes are the weights
            of the block's points, in any order. Points of weight (0, 0) are left out of that.

    Returns:
        The checked SFS. It has a hole for each group, whose size is the sum of the group's weights.

    Raises:
        InputError: The weights are not such pairs, or no ingredient fits some block.
        InvalidError: The design is not a GDD, or the result fails its check because an ingredient
            is not a valid SFS.

    Example:
        >>> from mcwc_search import Square, SquareSpec, search_square, transversal_design
        >>> spec = SquareSpec.sfs("(2,2)^5")
        >>> ingredient = Square.from_code(spec, search_square(spec).certificate)
        >>> weight_gdd(transversal_design(5, 4), [(2, 2)] * 20, [ingredient])
        <Square SFS (8,8)^5, size 320>
    """
    check_gdd(gdd)
    table = _table_of_weights(weights, sum(gdd.groups))
    group_ends = np.cumsum(gdd.groups)
    weights_by_group = np.split(table, group_ends[:-1])
    spec = SquareSpec.sfs(group.sum(axis=0) for group in weights_by_group)
    # `_layout` remembers a square by its identity, and the caller may have changed its words since
    # an earlier call. So we pass on new objects.
    ingredients = [replace(square) for square in ingredients]
    return gather_checked(spec, weighted_words(gdd, table, ingredients, first_row=spec.points))


def weighted_words(
    gdd: GDD, weights: Array, ingredients: Iterable[Square], first_row: int
) -> Iterator[Array]:
    """The words of the weighted GDD, in batches. `weights[x]` is (s(x), v(x)).

    The points of the new square are numbered from 0, and its rows from `first_row`. A caller can
    thus leave room for more points between the two.
    """
    sfs_of_type = {_type(sfs.spec.holes): sfs for sfs in ingredients if sfs.spec.kind == "SFS"}

    # Step 1: element x becomes s(x) consecutive rows and v(x) consecutive points.
    first_positions = _first_positions(weights, first_row)

    # Blocks with the same weights take the same SFS, so NumPy can handle them all at once.
    for blocks in _blocks_with_equal_weights(gdd, weights):
        block_weights = tuple(Hole(*weight) for weight in weights[blocks[0]].tolist())
        if not _needs_words(block_weights):
            continue

        # Step 2: take the SFS whose holes are the weights of the block.
        block_type = _type(block_weights)
        if block_type not in sfs_of_type:
            raise InputError(f"a block needs an {SquareSpec.sfs(block_type)}, and none is given")
        layout = _layout(sfs_of_type[block_type], block_weights)

        # Step 3: place a copy of that SFS on the rows and points of each block.
        for _, batch in chunks(blocks, _BLOCKS_PER_BATCH):
            yield layout.place(first_positions.take(batch, axis=0))


def _table_of_weights(weights: ArrayLike, elements: int) -> Array:
    try:
        table = np.array(weights, np.int64)
    except (TypeError, ValueError, OverflowError):
        raise InputError("the weights must be pairs of whole numbers") from None
    # The last test notices a fraction, which the conversion has rounded.
    if table.shape != (elements, 2) or (table < 0).any() or (table != weights).any():
        raise InputError(
            f"each of the {elements} points needs a weight (rows, points) of two whole numbers "
            "that are not negative"
        )
    return table


def _first_positions(weights: Array, first_row: int) -> Array:
    """For each element, the first of its rows and the first of its points in the new square."""
    first: Array = np.cumsum(weights, axis=0) - weights
    first[:, _ROWS] += first_row
    length = first_row + int(weights[:, _ROWS].sum())
    return first.astype(position_type(length))


def _type(holes: Iterable[Hole]) -> tuple[Hole, ...]:
    """The type of an SFS, which does not depend on the order of its holes or on empty ones."""
    return tuple(sorted((hole for hole in holes if hole != _NO_WEIGHT), reverse=True))


def _needs_words(block_weights: tuple[Hole, ...]) -> bool:
    """Whether one element of the block has a row, and another has a point for that row to meet."""
    return any(one.rows and other.points for one, other in permutations(block_weights, 2))


def _blocks_with_equal_weights(gdd: GDD, weights: Array) -> Iterator[Array]:
    """The blocks, split into arrays in which all have the same sequence of weights.

    A stored recipe must give its words in the same order in every release. So the order here is
    fixed: by the size of the block, then by its weights, and then as in the GDD.
    """
    # Number the different weights 0, 1, ... in rising order.
    weight_as_integer = weights[:, _ROWS] * (weights[:, _POINTS].max() + 1) + weights[:, _POINTS]
    different_weights, weight_number = np.unique(weight_as_integer, return_inverse=True)
    base = len(different_weights)

    for blocks in gdd.blocks:
        # The key of a block has the numbers of its weights as digits.
        keys = np.zeros(len(blocks), np.int64)
        for elements in blocks.T:
            if int(keys.max(initial=0)) * base > 2**62:
                # Another digit might overflow, so replace the keys by their ranks.
                _, keys = np.unique(keys, return_inverse=True)
            keys = keys * base + weight_number[elements]
        for key in np.unique(keys):
            yield blocks[keys == key]


class _BlockLayout(NamedTuple):
    """An SFS, arranged for blocks with a given sequence of weights.

    The *local positions* of a block are its points, element by element, and then its rows likewise.

    Attributes:
        anchor: Each local position counts from the first row or the first point of its element.
            This says from which, as an index into the block's first positions laid end to end.
        offset: How far each local position lies after its anchor.
        words: The words of the SFS in local positions, laid end to end.
    """

    anchor: Array
    offset: Array
    words: Array

    def place(self, first_positions: Array) -> Array:
        """The words on some blocks, where `first_positions[b, k]` is for element k of block b."""
        anchors = first_positions.reshape(len(first_positions), -1)
        positions = anchors.take(self.anchor, axis=1) + self.offset.astype(anchors.dtype)
        words: Array = positions.take(self.words, axis=1)
        return words.reshape(-1, 4)


@lru_cache(maxsize=256)
def _layout(sfs: Square, block_weights: tuple[Hole, ...]) -> _BlockLayout:
    element_of_hole = _match_holes(sfs.spec.holes, block_weights)
    anchor: list[int] = []
    offset: list[int] = []
    # The local position on which each position of the SFS falls.
    local_position: list[int] = []
    for column in (_POINTS, _ROWS):
        positions_of_element = []
        for element, weight in enumerate(block_weights):
            count = weight[column]
            positions_of_element.append(range(len(anchor), len(anchor) + count))
            anchor += [2 * element + column] * count
            offset += range(count)
        for element in element_of_hole:
            local_position += positions_of_element[element]
    words = np.sort(np.array(local_position)[sfs.words])
    return _BlockLayout(np.array(anchor), np.array(offset), words.ravel())


def _match_holes(holes: tuple[Hole, ...], block_weights: tuple[Hole, ...]) -> list[int]:
    """For each hole that is not empty, the first element of its weight that has no hole yet."""
    unmatched: list[Hole | None] = list(block_weights)
    elements = []
    for hole in holes:
        if hole != _NO_WEIGHT:
            element = unmatched.index(hole)
            unmatched[element] = None
            elements.append(element)
    return elements
