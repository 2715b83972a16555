"""The cyclic groups of a given order that map each part onto itself, for `--symmetry ORDER`.

Up to renaming the positions, such a group is fixed by the *cycle type* of its generator: the
lengths of its cycles in each part, where a fixed position is a cycle of length 1. We write a cycle
type as one list, part after part, with the longest cycles of each part first. The order of the
group is the least common multiple of those lengths.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from heapq import nlargest
from itertools import accumulate
from math import gcd, prod
from typing import NamedTuple

from mcwc_search.core.permutations import Permutation
from mcwc_search.designs.field import prime_power


class _Room(NamedTuple):
    """What is left of a part while its cycles are being chosen."""

    free_positions: int
    longest_cycle: int


def cyclic_generators(lengths: Sequence[int], order: int) -> Iterator[Permutation]:
    """A generator for each cycle type of this order, on parts of these lengths.

    The first has as many cycles of the full length as fit, and fixes the other positions.

    >>> list(cyclic_generators([5], 2))
    [(1, 0, 3, 2, 4), (1, 0, 2, 3, 4)]
    """
    plainest_type = []
    for length in lengths:
        full_cycles, fixed_positions = divmod(length, order)
        plainest_type += [order] * full_cycles + [1] * fixed_positions
    if max(lengths) >= order:
        yield _permutation_of_type(plainest_type)
    for cycle_type in _cycle_types(lengths, order):
        if cycle_type != plainest_type:
            yield _permutation_of_type(cycle_type)


def _cycle_types(lengths: Sequence[int], order: int) -> Iterator[list[int]]:
    """Every cycle type of this order, by a depth-first search that tries long cycles first.

    Each cycle length must divide the order. And if the order is written as a product of powers of
    different primes, each of those powers must divide some cycle length. A partial type that leaves
    no room for that is dropped at once, since it may have a vast number of completions.
    """
    divisors = [k for k in range(1, max(lengths) + 1) if order % k == 0]
    prime_powers = [q for q in divisors if q > 1 and prime_power(q) and gcd(q, order // q) == 1]
    if prod(prime_powers) != order:
        # Some prime power of the order is longer than every part.
        return
    part_ends = list(accumulate(lengths))
    partial_types: list[list[int]] = [[]]
    while partial_types:
        cycles = partial_types.pop()
        missing = [q for q in prime_powers if not any(cycle % q == 0 for cycle in cycles)]
        used_positions = sum(cycles)
        part = bisect_right(part_ends, used_positions)
        if part == len(lengths):
            if not missing:
                yield cycles
            continue
        free = part_ends[part] - used_positions
        is_new_part = free == lengths[part]
        longest = free if is_new_part else min(free, cycles[-1])
        # The missing powers can use at most one part each, so only the longest later parts matter.
        later_rooms = [_Room(n, n) for n in nlargest(len(missing), lengths[part + 1 :])]
        if _can_hold([_Room(free, longest), *later_rooms], missing):
            partial_types += [[*cycles, cycle] for cycle in divisors if cycle <= longest]


def _can_hold(rooms: list[_Room], cycles: list[int]) -> bool:
    """Whether cycles of these lengths can be shared out among the rooms."""
    if not cycles:
        return True
    *other_cycles, cycle = cycles
    for index, room in enumerate(rooms):
        if cycle <= min(room.free_positions, room.longest_cycle):
            rooms_after = list(rooms)
            rooms_after[index] = _Room(room.free_positions - cycle, room.longest_cycle)
            if _can_hold(rooms_after, other_cycles):
                return True
    return False


def _permutation_of_type(cycle_type: list[int]) -> Permutation:
    """The permutation whose cycles have these lengths and lie on consecutive positions."""
    images: list[int] = []
    for cycle in cycle_type:
        start = len(images)
        images += [*range(start + 1, start + cycle), start]
    return tuple(images)
