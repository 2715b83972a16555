"""Steiner systems and triple packings. Each is an array with a block a row, in rising order.

In an S(t, k, v), any t of the v points lie in one block of k points; in a packing, in at most one.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, count
from math import comb

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import primitive_powers, tables

# The (k, q) for which an S(5, k, q + 1) is a union of orbits, with few enough blocks to list.
FIVE_DESIGNS = ((6, 11), (6, 23), (7, 27))


def triple_count(n: int) -> int:
    """A(n,4,3).

    >>> [triple_count(n) for n in range(6, 13)]
    [4, 7, 8, 12, 13, 17, 20]
    """
    return n * ((n - 1) // 2) // 3 - (n % 6 == 5)


def triple_packing(n: int) -> Array:
    """So many triples on n >= 3 points. For even n, delete a point that lies in fewest triples."""
    if n % 2 == 0:
        triples = triple_packing(n + 1)
        return np.asarray(triples[(triples != n).all(axis=1)])
    return np.sort({1: _skolem, 3: _bose, 5: _with_five_points}[n % 6](n // 3))


def _bose(m: int) -> Array:
    """Point 3x + i is x of Z_m on level i, for odd m."""
    columns = np.arange(3 * m).reshape(m, 3)
    return np.vstack([columns, _across_levels(_halves(m))])


def _skolem(m: int) -> Array:
    """For even m, with one more point. Only half of the elements are their own midpoints."""
    half = m // 2
    columns = np.arange(3 * half).reshape(half, 3)
    extra = [
        (3 * m, 3 * (x + half) + i, 3 * x + (i + 1) % 3) for x in range(half) for i in range(3)
    ]
    return np.vstack([columns, extra, _across_levels(_halves(m))])


def _with_five_points(m: int) -> Array:
    """For odd m, with two more points. One block has five points, and two triples fit in it."""
    # Exchanging the midpoints 2k - 1 and 2k leaves a hexagon, whose edges the new points take.
    exchanged = np.arange(m)
    exchanged[1::2] += 1
    exchanged[2::2] -= 1
    triples = [(0, 1, 2), (0, 3 * m, 3 * m + 1)]
    for x in range(1, m, 2):
        for i in range(3):
            j = (i + 1) % 3
            triples += [(3 * m, 3 * x + i, 3 * x + 3 + j), (3 * m + 1, 3 * x + 3 + i, 3 * x + j)]
    return np.vstack([triples, _across_levels(exchanged[_halves(m)])])


def _halves(m: int) -> Array:
    """A permutation of Z_m that takes 2x to x, for x < m/2 at least."""
    return np.argsort(np.concatenate([np.arange(0, m, 2), np.arange(1, m, 2)]))


def _across_levels(midpoint: Array) -> Array:
    """Each pair x, y on one level, with midpoint[x + y] on the next."""
    x, y = np.triu_indices(len(midpoint), 1)
    z = midpoint[(x + y) % len(midpoint)]
    return np.vstack(
        [np.column_stack([3 * x + i, 3 * y + i, 3 * z + (i + 1) % 3]) for i in range(3)]
    )


@cache
def five_design(k: int, q: int) -> Array:
    """Witt's or Denniston's S(5, k, q + 1), from the fewest short orbits of PSL(2,q).

    >>> five_design(6, 11).shape
    (132, 6)
    """
    group = _projective_group(q)
    orbits: dict[int, tuple[Array, set[int]]] = {}
    for block in _symmetric_blocks(group, k):
        images = 1 << group[:, block]
        masks = images.sum(axis=1)
        if (least := int(masks.min())) not in orbits:
            images = images[np.unique(masks, return_index=True)[1]]
            fives = images[:, list(combinations(range(k), 5))].sum(axis=2)
            orbits[least] = images, set(fives.ravel().tolist())
    good = [orbit for orbit in orbits.values() if len(orbit[1]) == len(orbit[0]) * comb(k, 5)]
    unions = (chosen for number in count(1) for chosen in combinations(good, number))
    chosen = next(union for union in unions if _is_partition([f for _, f in union], comb(q + 1, 5)))
    return np.sort(np.bitwise_count(np.vstack([images for images, _ in chosen]) - 1))


def _is_partition(sets: list[set[int]], total: int) -> bool:
    return sum(map(len, sets)) == total and all(a.isdisjoint(b) for a, b in combinations(sets, 2))


def _projective_group(q: int) -> Array:
    """The maps x -> sx + t and x -> t - s/(x + c), for squares s. The point q is infinity."""
    field, squares = tables(q), primitive_powers(q)[::2]
    affine = field.plus[:, field.times[squares]].reshape(-1, q)
    affine = np.pad(affine, ((0, 0), (0, 1)), constant_values=q).astype(np.int64)
    inversion = np.array([q, *field.negative[field.inverse[1:]], 0])
    translations = affine[:: len(squares)]
    return np.vstack([affine, affine[:, inversion[translations]].reshape(-1, q + 1)])


def _symmetric_blocks(group: Array, k: int) -> Iterator[list[int]]:
    """The k-sets that some element fixes, for one element of each prime order up to k."""
    powers = [np.broadcast_to(group[0], group.shape), group]
    for _ in range(2, k + 1):
        powers.append(np.take_along_axis(group, powers[-1], axis=1))
        for index in np.flatnonzero((powers[-1] == group[0]).all(axis=1))[1:2]:
            cycles = sorted({tuple(sorted({int(p[index, x]) for p in powers})) for x in group[0]})
            for number in range(1, k // 2 + 2):
                unions = (list(sum(chosen, ())) for chosen in combinations(cycles, number))
                yield from (union for union in unions if len(union) == k)
