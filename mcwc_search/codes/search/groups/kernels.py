"""The loops on permutations, in the subset of Python that numba compiles.

A permutation is a row of images, and a group is a table of such rows with the identity first.
"""

from typing import NamedTuple

from mcwc_search.core.code import Array
from mcwc_search.engines.workers.arrays import Int32Row, Int32Table, IntRow, IntTable, PositionTable
from mcwc_search.engines.workers.primitives import below

# Draws of images for the generators, before the search for a normalising element gives up.
_ATTEMPTS = 400


def close(
    generators: PositionTable, elements: PositionTable, products: Int32Table, buckets: Int32Row
) -> int:
    """List the group into `elements` and return its order, or 0 if that leaves no row to spare.

    `products[e, i]` becomes the index of generator i after element e. `buckets` is a hash table
    full of -1, whose length is a power of two.
    """
    for point in range(elements.shape[1]):
        elements[0, point] = point
    _index_of(elements, 0, buckets)
    done, order = 0, 1
    while done < order:
        for i in range(len(generators)):
            if order == len(elements):
                return 0
            generator, factor, product = generators[i], elements[done], elements[order]
            for point in range(len(product)):
                product[point] = generator[factor[point]]
            products[done, i] = _index_of(elements, order, buckets)
            order += products[done, i] == order
        done += 1
    return order


def _index_of(elements: Array, new: int, buckets: Array) -> int:
    """The first row that equals row `new`, which is entered in the hash table if there is none."""
    row, digest = elements[new], 0
    for point in range(len(row)):
        digest += (row[point] + 1) * (row[point] + 77) * (point * point * 40_503 + point + 1)
    bucket = (digest * 2_654_435_761 >> 16) & (len(buckets) - 1)
    while buckets[bucket] >= 0:
        other, differences = elements[buckets[bucket]], 0
        for point in range(len(row)):
            differences += row[point] != other[point]
        if not differences:
            return int(buckets[bucket])
        bucket = (bucket + 1) & (len(buckets) - 1)
    buckets[bucket] = new
    return new


def merge_cosets(products: Int32Table, subgroup: IntRow, leader: IntRow, pending: IntTable) -> int:
    """Set `leader` to the first element of each element's coset, and return the subgroup's index.

    The elements numbered in `subgroup` generate it. Two elements of one coset stay in one coset
    when a generator follows both, and that alone determines the cosets.
    """
    for element in range(len(leader)):
        leader[element] = element
    merged = 0
    for k in range(len(subgroup)):
        merged = _merge(leader, 0, subgroup[k], pending, merged)
    done = 0
    while done < merged:
        one, other = pending[done, 0], pending[done, 1]
        for i in range(products.shape[1]):
            merged = _merge(leader, products[one, i], products[other, i], pending, merged)
        done += 1
    for element in range(len(leader)):
        leader[element] = leader[leader[element]]
    return len(leader) - merged


def _merge(leader: Array, one: int, other: int, pending: Array, merged: int) -> int:
    one, other = _root(leader, one), _root(leader, other)
    if one == other:
        return merged
    leader[max(one, other)] = min(one, other)
    pending[merged, 0], pending[merged, 1] = one, other
    return merged + 1


def _root(leader: Array, element: int) -> int:
    while leader[element] != element:
        leader[element] = leader[leader[element]]
        element = leader[element]
    return element


class Conjugation(NamedTuple):
    """A permutation p being built so that p g = h p, for each generator g and its image h.

    `image` and `preimage` hold p and its inverse, with -1 where they are not set yet. A point may
    go only to one of the same `colour`. `trail` lists the points in the order that they were set.
    """

    generators: PositionTable
    targets: PositionTable
    colour: IntRow
    image: IntRow
    preimage: IntRow
    trail: IntRow
    random: IntRow


def normalise(
    elements: PositionTable, choices: IntTable, counts: IntRow, map_: Conjugation
) -> bool:
    """Try to set `map_.image` to a random permutation that normalises the group.

    Generator i may go to any of the first `counts[i]` elements numbered in `choices[i]`.
    """
    for _ in range(_ATTEMPTS):
        for i in range(len(map_.generators)):
            target = elements[choices[i, below(map_.random, counts[i])]]
            for point in range(len(target)):
                map_.targets[i, point] = target[point]
        if _conjugate(map_):
            return True
    return False


def _conjugate(map_: Conjugation) -> bool:
    """Send each orbit, in turn, onto a random one on which the targets act alike."""
    length, placed = len(map_.image), 0
    map_.image[:] = -1
    map_.preimage[:] = -1
    for point in range(length):
        offset = below(map_.random, length) if map_.image[point] < 0 else 0
        step = 0
        while map_.image[point] < 0:
            if step == length:
                return False
            placed = _send_orbit(map_, point, (offset + step) % length, placed)
            step += 1
    return True


def _send_orbit(map_: Conjugation, start: int, goal: int, placed: int) -> int:
    """Extend p from p(start) = goal, or leave it as it was. Return how many points it then has."""
    image, preimage, trail = map_.image, map_.preimage, map_.trail
    if preimage[goal] >= 0 or map_.colour[start] != map_.colour[goal]:
        return placed
    image[start], preimage[goal], trail[placed] = goal, start, start
    done, end = placed, placed + 1
    while done < end:
        point = trail[done]
        for i in range(len(map_.generators)):
            x, y = map_.generators[i, point], map_.targets[i, image[point]]
            if image[x] < 0 and preimage[y] < 0 and map_.colour[x] == map_.colour[y]:
                image[x], preimage[y], trail[end] = y, x, x
                end += 1
            elif image[x] != y:
                for k in range(placed, end):
                    preimage[image[trail[k]]] = -1
                    image[trail[k]] = -1
                return placed
        done += 1
    return end
