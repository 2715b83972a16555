"""The cyclic presolve: the ways in which a cyclic group may act on a square."""

from collections.abc import Iterator
from itertools import groupby, product
from math import inf

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.compact.cyclic import Cycle, CyclicGroup, PartialOrbit
from mcwc_search.core.progress import require_time
from mcwc_search.core.square_spec import Hole, SquareSpec
from mcwc_search.engines.pairs.table import table_entries
from mcwc_search.squares.search.pair_orbits import PairOrbits

_ACTIONS_PER_ORDER = 4
_Action = tuple[list[Cycle], tuple[PartialOrbit, ...]]


def orders(spec: SquareSpec) -> list[int]:
    """The orders worth trying, best first, and last of all 1.

    For an SAS the first is the large group (n1 - 1) / 2, and the next the paper's (n1 - 1) / 4.

    >>> orders(SquareSpec.sas(13, 25))
    [6, 4, 3, 2, 13, 12, 1]
    """
    if spec.kind == "SFS":
        return list(range(max(len(spec.holes), *map(max, spec.holes)), 0, -1))
    free = spec.points - sum(hole.points for hole in spec.holes)
    divisors = [m for m in range(free, 1, -1) if free % m <= 1]
    return [*sorted(divisors, key=lambda m: (2 * m > free, -m)), 1]


def presolve(spec: SquareSpec, order: int, deadline: float = inf) -> Iterator[PairOrbits]:
    """The actions of Z_order that counting does not rule out, each with its pair orbits."""
    if order == 1:
        yield from _without_group(spec)
        return
    actions = _frame_actions(spec, order) if spec.kind == "SFS" else _square_actions(spec, order)
    found = 0
    for cycles, partial in actions:
        require_time(deadline)
        group = CyclicGroup(spec.points + spec.rows, order, tuple(cycles))
        if table_entries(group) <= limits.TABLE_ENTRIES:
            table = PairOrbits(spec, group, partial)
            if table.has_room():
                yield table
                if (found := found + 1) == _ACTIONS_PER_ORDER:
                    return


def _without_group(spec: SquareSpec) -> Iterator[PairOrbits]:
    group = CyclicGroup(spec.points + spec.rows)
    if table_entries(group) <= limits.TABLE_ENTRIES:
        table = PairOrbits(spec, group)
        if spec.kind == "SAS*":
            # Relabelling makes the last row the one that misses three points, the last three.
            table.withdraw(np.arange(spec.points - 3, spec.points), np.array([group.length - 1]))
        yield table


def _square_actions(spec: SquareSpec, order: int) -> Iterator[_Action]:
    """Most points move, and so do the rows of l cycles. The hole is fixed, or turns in place."""
    hole = spec.holes[0] if spec.holes else Hole(0, 0)
    points = _turning(0, spec.points - hole.points, order)
    all_rows = _turning(spec.points, spec.rows - hole.rows, order)
    in_hole = _turning(spec.points - hole.points, hole.points, order)
    in_hole += _turning(spec.points + spec.rows - hole.rows, hole.rows, order)
    counts = range(len(all_rows), max(0, len(all_rows) - 3), -1)
    for count, turned in product(counts, [[], in_hole] if in_hole else [[]]):
        rows = all_rows[:count]
        # A word {0, d; 0, d} has a short orbit for an even order. For an odd one, take
        # every other shift.
        gap, step = (1, 2) if order % 2 else (order // 2, 1)
        special = tuple(
            PartialOrbit((a, a + gap, i, i + gap), step, order // 2)
            for (a, _), (i, _) in zip(points, rows, strict=False)
        )
        most = min(1, len(special)) if order % 2 else len(special)
        for used in range(most + 1):
            rest = spec.size - used * (order // 2)
            if points and rest >= 0 and rest % order == 0 and not 3 < used < most - 1:
                yield points + rows + turned, special[:used]


def _frame_actions(spec: SquareSpec, order: int) -> Iterator[_Action]:
    """The group permutes equal holes and turns the others in place, or turns them all in place."""
    if spec.size % order:
        return
    seen: list[list[Cycle]] = [[]]
    for permute in (True, False):
        cycles: list[Cycle] = []
        start = 0
        for side in (1, 0):
            for hole, run in groupby(spec.holes):
                size, left = hole[side], len(list(run))
                while left:
                    holes = order if permute and left >= order else 1
                    across = [Cycle(start + offset, size) for offset in range(size)]
                    cycles += across if holes > 1 else _turning(start, size, order)
                    start, left = start + holes * size, left - holes
        if cycles not in seen:
            seen.append(cycles)
            yield cycles, ()


def _turning(start: int, count: int, order: int) -> list[Cycle]:
    return [Cycle(start + order * i) for i in range(count // order)]
