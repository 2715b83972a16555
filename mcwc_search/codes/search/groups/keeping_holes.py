"""Cyclic groups that *keep the holes* of a code: each element maps every hole onto a hole.

A generator of order m arranges equal holes in cycles of some length d that divides m. After d steps
each of those holes is back in its place, and its own positions have turned in cycles of length m/d.
So Z_18 can act on the holes (2,6)^9 with one cycle in the first part, and three in the second.

We make a few such groups of each order, and not all. A code may exist although it has none of them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from heapq import nlargest
from itertools import product

import numpy as np

from mcwc_search.codes.search.groups.group import order_of, power
from mcwc_search.core.code import Array
from mcwc_search.core.holes import NO_HOLE, HoleType, hole_of
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation
from mcwc_search.designs.field import prime_power

# The positions of one hole, or of those that are in no hole: a list for each part.
_Region = list[list[int]]

# A search that chooses its own groups takes this many, from among the groups of this many orders.
_GROUPS_CHOSEN = 24
_ORDERS_CHOSEN = 40
# A group counts as this much more promising if full orbits alone can make up the wanted size.
_DIVIDES_SIZE = 4


def keeps_holes(parameters: Parameters, holes: HoleType, permutation: Sequence[int]) -> bool:
    """Whether the permutation maps each hole onto a hole. A hole of one position is no hole."""
    regions, _ = _regions(parameters, holes)
    all_holes = [frozenset().union(*region) for region in regions]
    true_holes = {hole for hole in all_holes if len(hole) > 1}
    return {frozenset(permutation[p] for p in hole) for hole in true_holes} == true_holes


def promising_generators(parameters: Parameters, holes: HoleType, size: int) -> list[Permutation]:
    """A generator for each of the groups most likely to give a code of this size, the best first.

    A large order is good, since it needs few base words. Fixed positions are bad, unless they lie
    in one hole: a word through two of them must be fixed too, and few words are.
    """
    hole_indices = hole_of(parameters, holes)

    def promise(generator: Permutation) -> float:
        images = np.array(generator)
        order = order_of(images)
        bonus = _DIVIDES_SIZE if size % order == 0 else 1
        return bonus * order / (1 + _surplus_fixed(images, order, hole_indices)) ** 2

    orders = _promising_orders(parameters, holes)
    generators = (each for order in orders for each in hole_generators(parameters, holes, order))
    return nlargest(_GROUPS_CHOSEN, generators, key=promise)


def _promising_orders(parameters: Parameters, holes: HoleType) -> list[int]:
    """The orders whose cycles can take in nearly all positions, or nearly all outside one hole.

    This is a rough choice by arithmetic alone, which saves making the groups of every order.
    """
    left_out = np.array([(0,) * len(parameters.lengths), *set(holes.sizes)])
    to_move = np.array(parameters.lengths) - left_out

    def promise(order: int) -> float:
        left_over = int((to_move % order).sum(axis=1).min())
        return order / (1 + left_over) ** 2

    return nlargest(_ORDERS_CHOSEN, range(2, max(parameters.lengths) + 1), key=promise)


def hole_generators(parameters: Parameters, holes: HoleType, order: int) -> Iterator[Permutation]:
    """Generators of this order that keep each part and the holes. Those that move holes come first.

    >>> next(hole_generators(Parameters.parse("A(6,4,3)"), HoleType.parse("2^3"), 6))
    (2, 3, 4, 5, 1, 0)
    """
    regions, outside = _regions(parameters, holes)
    equal_holes = defaultdict(list)
    for size, region in zip(holes.sizes, regions, strict=True):
        equal_holes[size].append(region)
    most_equal = max(map(len, equal_holes.values()))
    largest_side = max(map(max, holes.sizes))
    hole_cycle_lengths = [
        d for d in _divisors(order) if d == 1 or (d <= most_equal and order // d <= largest_side)
    ]

    seen = set()
    choices = product(hole_cycle_lengths, (False, True), (True, False))
    for hole_cycle_length, with_short_cycles, turns_fixed_holes in choices:
        images = list(range(parameters.length))
        _turn(images, [outside], order, with_short_cycles)
        for equal in equal_holes.values():
            for indices in _cycles(range(len(equal)), hole_cycle_length, with_short_cycles):
                cycle = [equal[index] for index in indices]
                own_order = order // len(cycle) if len(cycle) > 1 or turns_fixed_holes else 1
                _turn(images, cycle, own_order, with_short_cycles)
        generator = tuple(images)
        if generator not in seen and order_of(np.array(generator)) == order:
            seen.add(generator)
            yield generator


def _turn(images: list[int], cycle: list[_Region], own_order: int, with_short_cycles: bool) -> None:
    """Map each of these equal regions to the next, and the last to the first with a turn.

    That turn moves the first region's own positions in cycles of length `own_order`.
    """
    for same_part in zip(*cycle, strict=True):
        for places in _cycles(range(len(same_part[0])), own_order, with_short_cycles):
            positions = [region[place] for place in places for region in same_part]
            for position, image in zip(positions, positions[1:] + positions[:1], strict=True):
                images[position] = image


def _cycles(items: range, length: int, with_short_cycles: bool) -> Iterator[range]:
    """Cut the items into as many cycles of this length as fit, and then into cycles of length 1.

    With short cycles, what is left over is first cut into the lengths that divide this one.

    >>> [len(cycle) for cycle in _cycles(range(10), 6, with_short_cycles=True)]
    [6, 3, 1]
    """
    for cycle_length in _divisors(length) if with_short_cycles else (length, 1):
        while len(items) >= cycle_length:
            yield items[:cycle_length]
            items = items[cycle_length:]


def _surplus_fixed(generator: Array, order: int, hole_indices: Array) -> int:
    """The most positions that an element fixes, other than one position or those of one hole."""
    # An element fixes no more than its powers do, so those of prime-power order are enough.
    surplus = 0
    for element_order in filter(prime_power, _divisors(order)):
        is_fixed = power(generator, order // element_order) == np.arange(len(generator))
        in_holes = hole_indices[is_fixed & (hole_indices != NO_HOLE)]
        harmless = np.bincount(in_holes).max(initial=1)
        surplus = max(surplus, int(is_fixed.sum() - harmless))
    return surplus


def _regions(parameters: Parameters, holes: HoleType) -> tuple[list[_Region], _Region]:
    """The positions of each hole, and those that are in no hole."""
    hole_indices = hole_of(parameters, holes).tolist()
    regions: dict[int, _Region] = defaultdict(lambda: [[] for _ in parameters.lengths])
    for part, span in enumerate(parameters.spans):
        for position in span:
            regions[hole_indices[position]][part].append(position)
    return [regions[hole] for hole in range(len(holes.sizes))], regions[NO_HOLE]


@cache
def _divisors(number: int) -> tuple[int, ...]:
    """All the divisors, the largest first."""
    return tuple(d for d in range(number, 0, -1) if number % d == 0)
