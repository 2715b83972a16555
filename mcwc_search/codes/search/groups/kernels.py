"""The kernels for permutation groups.

`close` lists a group's elements, `merge_cosets` finds the cosets of a subgroup, and `normalise`
finds a random element of the group's normaliser. A permutation is a row of images, and a group is a
table of such rows with the identity first.
"""

from typing import NamedTuple

from mcwc_search.core.code import Array
from mcwc_search.engines.workers.arrays import Int32Row, Int32Table, IntRow, IntTable, PositionTable
from mcwc_search.engines.workers.primitives import below

# `normalise` gives up after this many draws of targets for the generators.
_ATTEMPTS = 400


def close(
    generators: PositionTable, elements: PositionTable, products: Int32Table, buckets: Int32Row
) -> int:
    """List the group with these generators into `elements`, and return its order.

    The search is breadth first: each listed element is multiplied by each generator, and the
    product is listed if it is new. `products[e, i]` becomes the index of "e and then generator i".

    One row of `elements` must stay free to hold the next product. If none does, the result is 0.
    `buckets` is room for a hash table. It must be full of -1, with a power of two as its length.
    """
    for point in range(elements.shape[1]):
        elements[0, point] = point
    _find_or_enter(elements, 0, buckets)
    order = 1
    current = 0
    while current < order:
        for i in range(len(generators)):
            if order == len(elements):
                return 0
            generator, element, product = generators[i], elements[current], elements[order]
            for point in range(len(product)):
                product[point] = generator[element[point]]
            index = _find_or_enter(elements, order, buckets)
            products[current, i] = index
            is_new = index == order
            order += is_new
        current += 1
    return order


def _find_or_enter(elements: Array, new: int, buckets: Array) -> int:
    """The index of the row in the hash table that equals row `new`. If none does, enter that row.

    A bucket holds the index of a row, or -1. If a bucket is taken, the next one is tried.
    """
    row = elements[new]
    # The constants are arbitrary. Each term depends on one point only, so that the compiler can
    # handle many at once, and it is not linear, so that related permutations get different sums.
    digest = 0
    for point in range(len(row)):
        digest += (row[point] + 1) * (row[point] + 77) * (point * point * 40_503 + point + 1)
    bucket = ((digest * 2_654_435_761) >> 16) & (len(buckets) - 1)
    while buckets[bucket] >= 0:
        other = elements[buckets[bucket]]
        differences = 0
        for point in range(len(row)):
            differences += row[point] != other[point]
        if not differences:
            return int(buckets[bucket])
        bucket = (bucket + 1) & (len(buckets) - 1)
    buckets[bucket] = new
    return new


def merge_cosets(products: Int32Table, subgroup: IntRow, leader: IntRow, pending: IntTable) -> int:
    """Find the left cosets of a subgroup, and return their number.

    `subgroup` holds the indices of elements that generate it. `leader[e]` becomes the least index
    in the coset of element e. `pending` is room for a pair of elements in each row.

    The method is union-find. The subgroup's generators lie in the coset of the identity. If x and y
    lie in one coset, then so do "x and then g" and "y and then g", for each generator g of the
    group. Those two rules alone give all the cosets.
    """
    for element in range(len(leader)):
        leader[element] = element
    merges = 0
    for k in range(len(subgroup)):
        merges = _merge(leader, 0, subgroup[k], pending, merges)
    # `pending` lists the pairs that were merged. The second rule is applied to each in turn.
    done = 0
    while done < merges:
        one, other = pending[done, 0], pending[done, 1]
        for i in range(products.shape[1]):
            merges = _merge(leader, products[one, i], products[other, i], pending, merges)
        done += 1
    # An entry never points to a later one, so one pass in this order makes each point to its root.
    for element in range(len(leader)):
        leader[element] = leader[leader[element]]
    return len(leader) - merges


def _merge(leader: Array, one: int, other: int, pending: Array, merges: int) -> int:
    """Unite the classes of two elements if they differ, and return the new number of merges."""
    one, other = _root(leader, one), _root(leader, other)
    if one == other:
        return merges
    leader[max(one, other)] = min(one, other)
    pending[merges, 0], pending[merges, 1] = one, other
    return merges + 1


def _root(leader: Array, element: int) -> int:
    """The least element of this one's class. The path to it is halved on the way."""
    while leader[element] != element:
        leader[element] = leader[leader[element]]
        element = leader[element]
    return element


class Conjugation(NamedTuple):
    """A permutation p that is being built to conjugate each generator g into its target h.

    That means p(g(x)) = h(p(x)) for every point x. So once p is chosen at one point, it is fixed on
    that point's whole orbit.
    """

    generators: PositionTable
    """A row for each generator of the group."""
    targets: PositionTable
    """For each generator, the element of the group that it is to become."""
    colour: IntRow
    """A number for each point. p may send a point only to one of the same colour."""
    image: IntRow
    """p itself, with -1 where it is not chosen yet."""
    preimage: IntRow
    """The inverse of p, in the same form."""
    trail: IntRow
    """The points at which p is chosen, in order, so that the last choices can be undone."""
    random: IntRow
    """The state of the random generator."""


def normalise(
    elements: PositionTable, choices: IntTable, choice_counts: IntRow, conjugation: Conjugation
) -> bool:
    """Try to make `conjugation.image` a random permutation that normalises the group.

    A permutation does so if it conjugates each generator into an element of the group. We draw
    those targets at random, and see whether such a permutation exists. The target of generator i is
    one of the elements whose indices are the first `choice_counts[i]` entries of `choices[i]`.
    """
    for _ in range(_ATTEMPTS):
        for i in range(len(conjugation.generators)):
            target = elements[choices[i, below(conjugation.random, choice_counts[i])]]
            for point in range(len(target)):
                conjugation.targets[i, point] = target[point]
        if _conjugate(conjugation):
            return True
    return False


def _conjugate(conjugation: Conjugation) -> bool:
    """Build p for the present targets, one orbit at a time. False if some orbit can go nowhere."""
    image = conjugation.image
    degree = len(image)
    image[:] = -1
    conjugation.preimage[:] = -1
    chosen_count = 0
    for point in range(degree):
        if image[point] >= 0:
            continue
        # Try each image for the point, starting at a random one and wrapping round.
        first_goal = below(conjugation.random, degree)
        tried = 0
        while image[point] < 0:
            if tried == degree:
                return False
            goal = (first_goal + tried) % degree
            chosen_count = _send_orbit(conjugation, point, goal, chosen_count)
            tried += 1
    return True


def _send_orbit(conjugation: Conjugation, start: int, goal: int, chosen_count: int) -> int:
    """Set p(start) = goal, with all that follows from it. On a contradiction, leave p as it was.

    `chosen_count` is the number of points at which p is chosen. The new number is returned.
    """
    image, preimage = conjugation.image, conjugation.preimage
    trail, colour = conjugation.trail, conjugation.colour
    if preimage[goal] >= 0 or colour[start] != colour[goal]:
        return chosen_count
    image[start], preimage[goal] = goal, start
    trail[chosen_count] = start
    # A breadth-first search through the orbit. Its queue is trail[visited:end].
    visited, end = chosen_count, chosen_count + 1
    while visited < end:
        point = trail[visited]
        for i in range(len(conjugation.generators)):
            moved = conjugation.generators[i, point]
            required = conjugation.targets[i, image[point]]
            if image[moved] < 0 and preimage[required] < 0 and colour[moved] == colour[required]:
                image[moved], preimage[required] = required, moved
                trail[end] = moved
                end += 1
            elif image[moved] != required:
                for k in range(chosen_count, end):
                    preimage[image[trail[k]]] = -1
                    image[trail[k]] = -1
                return chosen_count
        visited += 1
    return end
