"""The cyclic groups of a given order that keep each part: one for each choice of cycle lengths."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from heapq import nlargest
from itertools import accumulate
from math import gcd, prod
from typing import NamedTuple

from mcwc_search.core.permutations import Permutation
from mcwc_search.designs.field import prime_power


class _Room(NamedTuple):
    """The free positions of a part, and the longest cycle that may still go there."""

    free: int
    longest: int


def cyclic_generators(lengths: Sequence[int], order: int) -> Iterator[Permutation]:
    """A generator for each, beginning with as many full cycles as fit and the rest fixed.

    >>> list(cyclic_generators([5], 2))
    [(1, 0, 3, 2, 4), (1, 0, 2, 3, 4)]
    """
    plain = [size for n in lengths for size in [order] * (n // order) + [1] * (n % order)]
    if max(lengths) >= order:
        yield _turning(plain)
    for cycle_type in _cycle_types(lengths, order):
        if cycle_type != plain:
            yield _turning(cycle_type)


def _cycle_types(lengths: Sequence[int], order: int) -> Iterator[list[int]]:
    """The cycle lengths from the first position on, falling within each part.

    Each prime power of the order must divide one of them. A beginning that leaves no room for that
    is dropped, since it may have a vast number of endings.
    """
    divisors = [k for k in range(1, max(lengths) + 1) if order % k == 0]
    powers = [q for q in divisors[1:] if prime_power(q) and gcd(q, order // q) == 1]
    ends = list(accumulate(lengths))
    beginnings: list[list[int]] = [[]] if prod(powers) == order else []
    while beginnings:
        cycles = beginnings.pop()
        missing = [q for q in powers if all(size % q for size in cycles)]
        part = bisect_right(ends, sum(cycles))
        if part == len(lengths):
            if not missing:
                yield cycles
            continue
        free = ends[part] - sum(cycles)
        longest = free if free == lengths[part] else min(free, cycles[-1])
        later = [_Room(n, n) for n in nlargest(len(missing), lengths[part + 1 :])]
        if _fit(missing, [_Room(free, longest), *later]):
            beginnings += [[*cycles, size] for size in divisors if size <= longest]


def _fit(sizes: list[int], rooms: list[_Room]) -> bool:
    """Whether the rooms can take a cycle of each size."""
    if not sizes:
        return True
    *rest, size = sizes
    return any(
        _fit(rest, [*rooms[:k], _Room(free - size, longest), *rooms[k + 1 :]])
        for k, (free, longest) in enumerate(rooms)
        if size <= min(free, longest)
    )


def _turning(cycle_type: list[int]) -> Permutation:
    images: list[int] = []
    for size in cycle_type:
        start = len(images)
        images += [*range(start + 1, start + size), start]
    return tuple(images)
