"""Steiner quadruple systems, by Hanani's rules for making larger ones from smaller ones.

A *quadruple system* S(3,4,v) has blocks of 4 of its v points, and each triple of points lies in
exactly one block. It is an array with one block to a row. `doubled` and `tripled_on_a_stem` also
accept a packing, in which some triples lie in no block.

A *one-factor* splits an even number of points into pairs, and a *one-factorisation* splits all
pairs into one-factors. It is an array whose axes are the factor, the pair and the point.
"""

from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.geometry import circles
from mcwc_search.designs.resolvable import one_factor


@cache
def quadruple_system(v: int) -> Callable[[], Array] | None:
    """Return a function that builds a quadruple system on v points, or None if we know no way.

    We start from the single block on 4 points, and apply the rules v -> 2v and v -> 3v - 2.

    >>> [v for v in range(41) if quadruple_system(v)]
    [4, 8, 10, 16, 20, 22, 28, 32, 40]
    """
    if v == 4:
        return lambda: np.array([[0, 1, 2, 3]])
    if v < 4 or v % 2 == 1:
        return None
    half = v // 2
    if build_half := quadruple_system(half):
        return lambda: doubled(build_half(), half)
    if v % 3 == 1:
        third = (v + 2) // 3
        if build_third := quadruple_system(third):
            return lambda: _tripled_on_a_point(build_third(), third)
    return None


def doubled(blocks: Array, v: int) -> Array:
    """From blocks on an even number v of points, make blocks on 2v points.

    Take two copies of the given blocks, and cross a one-factorisation of one copy with the other's.
    """
    factors = _one_factorisation(v)
    return np.vstack([blocks, blocks + v, _crossed(factors, factors + v)])


def tripled_on_a_stem(blocks: Array, v: int, stem: int) -> Array:
    """From blocks on v points, make blocks on three copies of these that share `stem` points.

    The stem has 0, 2 or 4 points. The other g = v - stem points of each copy are read as Z_g, and
    g - stem must be a multiple of 6. The result has the three copies of Z_g first, then the stem.

    A triple (x, y, z) with a point in each copy is completed to a block according to x + y + z.
    The first sums take one point of the stem each, and each copy serves a third of the other sums
    with a second point of its own. The pairs of a copy that this leaves unused are crossed with
    those of the next copy, as in `doubled`.
    """
    g = v - stem
    if stem == 4:
        blocks = _with_first_block_last(blocks, v)
    copies = [np.where(blocks < g, blocks + copy * g, blocks + 2 * g) for copy in range(3)]
    # A block that lies in the stem is the same in all three copies.
    pieces = [np.unique(np.sort(np.vstack(copies)), axis=0)]

    x, y = np.indices((g, g)).reshape(2, -1)
    for total in range(stem):
        z = (total - x - y) % g
        stem_point = np.full(g * g, 3 * g + total)
        pieces.append(np.column_stack([x, g + y, 2 * g + z, stem_point]))

    # A block with the points x and x + 2k + 1 of one copy serves two sums, which lie 2k + 1 apart.
    # These pairs of sums are nested around the middle of the copy's share.
    pairs_of_sums = (g - stem) // 6
    unused_pairs = _one_factorisation_without(g, odd_differences_below=2 * pairs_of_sums)
    for copy in range(3):
        own, second, third = (g * ((copy + step) % 3) for step in range(3))
        middle = stem + (2 * copy + 1) * pairs_of_sums
        for k in range(pairs_of_sums):
            partner = (x + 2 * k + 1) % g
            z = (middle - k - 1 - x - y) % g
            pieces.append(np.column_stack([own + x, own + partner, second + y, third + z]))
        pieces.append(_crossed(own + unused_pairs, second + unused_pairs))
    return np.vstack(pieces)


def _with_first_block_last(blocks: Array, v: int) -> Array:
    """Renumber the points so that the first block has the last four, and can be the stem."""
    is_in_first_block = np.isin(np.arange(v), blocks[0])
    new_order = np.argsort(is_in_first_block, kind="stable")
    new_number = np.argsort(new_order)
    return np.asarray(new_number[blocks])


def _one_factorisation(v: int) -> Array:
    return np.sort([one_factor(v, k) for k in range(v - 1)])


def _one_factorisation_without(g: int, odd_differences_below: int) -> Array:
    """Split the pairs of Z_g into one-factors, leaving out those at a small odd difference."""
    half = g // 2
    evens = np.arange(0, g, 2)
    # Adding an odd step to each even point gives a one-factor. An odd step of g/2 is needed below.
    steps = range(odd_differences_below + 1, g - odd_differences_below, 2)
    at_odd_differences = [
        np.column_stack([evens, (evens + step) % g]) for step in steps if step != half
    ]
    if half % 2 == 0:
        # The even points have a one-factorisation among themselves, and so do the odd points.
        at_even_differences = [
            np.vstack([2 * factor, 2 * factor + 1]) for factor in _one_factorisation(half)
        ]
    else:
        # There is an odd number of even points, so factor k must miss one of them, the point 2k.
        # Its copy on the odd points misses the opposite point, and these two make the last pair.
        missing_one_point = _one_factorisation(half + 1)[:, 1:]
        at_even_differences = [
            np.vstack([2 * pairs, 2 * pairs + half, [2 * k, 2 * k + half]]) % g
            for k, pairs in enumerate(missing_one_point)
        ]
    return np.array([*at_odd_differences, *at_even_differences])


def _crossed(first: Array, second: Array) -> Array:
    """Join each pair in factor k of `first` with each pair in factor k of `second`, for all k."""
    left, right = np.broadcast_arrays(first[:, :, None], second[:, None])
    return np.concatenate([left, right], axis=3).reshape(-1, 4)


def _tripled_on_a_point(blocks: Array, v: int) -> Array:
    """From a quadruple system on v points, make one on 3v - 2 points.

    Each point x but the last becomes the three points 3x, 3x + 1 and 3x + 2. A block that holds
    the last point must have it in its last column, and the same is true of the result.
    """
    new_last_point = 3 * (v - 1)
    has_last_point = blocks[:, -1] == v - 1

    # Any other block becomes the 27 choices among the copies of its points whose sum is 0 mod 3.
    choices = np.array([choice for choice in product(range(3), repeat=4) if sum(choice) % 3 == 0])
    from_other_blocks = (3 * blocks[~has_last_point, None] + choices).reshape(-1, 4)

    # A block with the last point becomes ten points, which take a quadruple system S(3,4,10).
    nine_points = (3 * blocks[has_last_point, :3, None] + np.arange(3)).reshape(-1, 9)
    ten_points = np.pad(nine_points, ((0, 0), (0, 1)), constant_values=new_last_point)
    on_ten_points = ten_points[:, circles(2, 3)].reshape(-1, 4)
    # That system has the blocks {3i, 3i + 1, 3i + 2, 9}, which several sets of ten points share.
    return np.vstack([from_other_blocks, np.unique(on_ten_points, axis=0)])
