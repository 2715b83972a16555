"""Largest packings of triples, and Steiner systems with t = 5.

In a *Steiner system* S(t,k,v), any t of the v points lie in exactly one block of k points. In a
*packing* they lie in at most one. Each is an array with one block to a row, in rising order.

The triples are built on three *levels*, each a copy of Z_m. Element x on level i is point 3x + i.
"""

from collections.abc import Iterator
from functools import cache
from itertools import chain, combinations
from math import comb
from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import nonzero_squares, tables

# The (k, q) for which an S(5, k, q + 1) is a union of orbits of PSL(2,q), and small enough to list.
FIVE_DESIGNS = ((6, 11), (6, 23), (7, 27))


def triple_count(n: int) -> int:
    """Return A(n,4,3), the size of a largest packing of triples on n points.

    >>> [triple_count(n) for n in range(6, 13)]
    [4, 7, 8, 12, 13, 17, 20]
    """
    most_through_a_point = (n - 1) // 2
    johnson_bound = n * most_through_a_point // 3
    return johnson_bound - 1 if n % 6 == 5 else johnson_bound


def triple_packing(n: int) -> Array:
    """Return `triple_count(n)` triples on n >= 3 points, no two of which share a pair."""
    if n % 2 == 0:
        # Delete the last of n + 1 points. No point lies in fewer triples than that one.
        triples = triple_packing(n + 1)
        return np.asarray(triples[(triples != n).all(axis=1)])
    m = n // 3
    if n % 6 == 1:
        return np.sort(_skolem(m))
    if n % 6 == 3:
        return np.sort(_bose(m))
    return np.sort(_with_two_more_points(m))


def _bose(m: int) -> Array:
    """Return Bose's triple system on 3m points, for odd m."""
    one_element_on_all_levels = np.arange(3 * m).reshape(m, 3)
    return np.vstack([one_element_on_all_levels, _pairs_with_midpoints(_halves(m))])


def _skolem(m: int) -> Array:
    """Return Skolem's triple system on 3m + 1 points, for even m.

    Only the elements x < m/2 are the midpoint of x and x, and get a triple on all three levels.
    For x + m/2 that midpoint is x too, and the extra point covers the pairs of these two elements.
    """
    half = m // 2
    extra_point = 3 * m
    one_element_on_all_levels = np.arange(3 * half).reshape(half, 3)
    with_extra_point = [
        (extra_point, 3 * (x + half) + level, 3 * x + (level + 1) % 3)
        for x in range(half)
        for level in range(3)
    ]
    with_midpoints = _pairs_with_midpoints(_halves(m))
    return np.vstack([one_element_on_all_levels, with_extra_point, with_midpoints])


def _with_two_more_points(m: int) -> Array:
    """Return a largest packing on 3m + 2 points, for odd m.

    It is Bose's system with the midpoints x and x + 1 exchanged, for each odd x. That leaves a
    hexagon of unused pairs on those two elements, whose edges the two new points take in turn.
    """
    first_new, second_new = 3 * m, 3 * m + 1
    # Element 0 and the new points are five points, on which only two triples fit.
    triples = [(0, 1, 2), (0, first_new, second_new)]
    exchanged = np.arange(m)
    for x in range(1, m, 2):
        exchanged[x], exchanged[x + 1] = x + 1, x
        for level in range(3):
            next_level = (level + 1) % 3
            triples.append((first_new, 3 * x + level, 3 * (x + 1) + next_level))
            triples.append((second_new, 3 * (x + 1) + level, 3 * x + next_level))
    return np.vstack([triples, _pairs_with_midpoints(exchanged[_halves(m)])])


def _halves(m: int) -> Array:
    """Return a permutation of Z_m that takes 2x to x for each x < m/2, and for odd m for all x."""
    evens_then_odds = np.concatenate([np.arange(0, m, 2), np.arange(1, m, 2)])
    return np.argsort(evens_then_odds)


def _pairs_with_midpoints(midpoint_of_sum: Array) -> Array:
    """Return a triple for each two elements on one level, with their midpoint on the next level."""
    m = len(midpoint_of_sum)
    x, y = np.triu_indices(m, 1)
    midpoint = midpoint_of_sum[(x + y) % m]
    by_level = [
        np.column_stack([3 * x + level, 3 * y + level, 3 * midpoint + (level + 1) % 3])
        for level in range(3)
    ]
    return np.vstack(by_level)


class _BlockOrbit(NamedTuple):
    """The images of one block under a group, and the bit masks of the sets of 5 points in them."""

    blocks: Array
    five_sets: set[int]


@cache
def five_design(k: int, q: int) -> Array:
    """Return Witt's or Denniston's S(5, k, q + 1), for a pair (k, q) from `FIVE_DESIGNS`.

    It is a union of orbits of PSL(2,q). We search among the orbits of blocks that have a symmetry,
    and take the first union, of as few orbits as possible, that holds each set of 5 points once.

    >>> five_design(6, 11).shape
    (132, 6)
    """
    orbits = [
        orbit
        for orbit in _short_orbits(_projective_group(q), k)
        if len(orbit.five_sets) == len(orbit.blocks) * comb(k, 5)  # No set of 5 is repeated.
    ]
    for orbit_count in range(1, len(orbits) + 1):
        for chosen in combinations(orbits, orbit_count):
            if _is_partition([orbit.five_sets for orbit in chosen], total=comb(q + 1, 5)):
                return np.sort(np.vstack([orbit.blocks for orbit in chosen])).astype(np.uint8)
    raise AssertionError(f"no union of short orbits is an S(5,{k},{q + 1})")


def _short_orbits(group: Array, k: int) -> Iterator[_BlockOrbit]:
    """Yield the orbit of each of the `_symmetric_blocks`, but no orbit twice."""
    five_columns = list(combinations(range(k), 5))
    seen = set()
    for block in _symmetric_blocks(group, k):
        images = group[:, block]
        masks = (1 << images).sum(axis=1)
        # The least mask of its blocks identifies an orbit.
        least_mask = int(masks.min())
        if least_mask not in seen:
            seen.add(least_mask)
            _, first_of_each = np.unique(masks, return_index=True)
            blocks = images[first_of_each]
            five_sets = (1 << blocks)[:, five_columns].sum(axis=2)
            yield _BlockOrbit(blocks, set(five_sets.ravel().tolist()))


def _is_partition(sets: list[set[int]], total: int) -> bool:
    if sum(map(len, sets)) != total:
        return False
    return all(first.isdisjoint(second) for first, second in combinations(sets, 2))


def _projective_group(q: int) -> Array:
    """Return PSL(2,q), with a row of images for each element. The first row is the identity.

    The points are GF(q) and infinity, which is numbered q. The elements are the maps x -> sx + t
    and x -> t - s/(x + c), where s is a nonzero square.
    """
    field = tables(q)
    squares = nonzero_squares(q)
    infinity = q
    on_the_field = field.plus[:, field.times[squares]].reshape(-1, q)
    affine = np.pad(on_the_field, ((0, 0), (0, 1)), constant_values=infinity).astype(np.int64)
    # For each t, the map with s = 1 comes first.
    translations = affine[:: len(squares)]
    # This is x -> -1/x, which exchanges 0 and infinity.
    inversion = np.array([infinity, *field.negative[field.inverse[1:]], 0])
    moving_infinity = affine[:, inversion[translations]].reshape(-1, q + 1)
    return np.vstack([affine, moving_infinity])


def _symmetric_blocks(group: Array, k: int) -> Iterator[list[int]]:
    """Yield sets of k points that some element other than the identity maps to themselves.

    For each exponent from 2 to k we take the first such element whose power is the identity, if
    there is one. The sets that it fixes are the unions of its cycles.
    """
    identity = group[0]
    # powers[e][g] is the e-th power of element number g.
    powers = [np.broadcast_to(identity, group.shape), group]
    for _ in range(2, k + 1):
        powers.append(np.take_along_axis(group, powers[-1], axis=1))
        roots_of_identity = np.flatnonzero((powers[-1] == identity).all(axis=1))
        if len(roots_of_identity) == 1:
            continue
        element = roots_of_identity[1]
        cycle_of_each_point = [{int(power[element, x]) for power in powers} for x in identity]
        cycles = sorted({tuple(sorted(cycle)) for cycle in cycle_of_each_point})
        # The element fixes at most two points, which limits the number of cycles in k points.
        most_cycles = k // 2 + 1
        for cycle_count in range(1, most_cycles + 1):
            for chosen in combinations(cycles, cycle_count):
                if sum(map(len, chosen)) == k:
                    yield list(chain.from_iterable(chosen))
