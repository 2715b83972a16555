"""The cyclic groups under which we search for a square.

Assuming that the group Z_m maps a square to itself leaves about 1/m of its words to find. An
*action* of Z_m arranges some of the points and some of the rows in *cycles* of m positions, which
the group turns together. It fixes the other positions.

The paper's appendix finds its SASs under Z_m with m = (n1-1)/4. We first try a group twice as
large, m = (n1-1)/2, which serves every odd n1. The points then form two cycles, and one is fixed.

The number of words is seldom a multiple of m. *Special words* make up the difference. A special
word {0, d; 0, d} has the points at places 0 and d of one cycle, and the rows at places 0 and d of
another. Only floor(m/2) of its shifts go into the square.

A square may exist although it has none of these groups, so failure under them proves nothing.
"""

from collections.abc import Iterator
from itertools import product
from math import inf
from typing import NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.compact.cyclic import Cycle, CyclicGroup, PartialOrbit
from mcwc_search.core.progress import require_time
from mcwc_search.core.square_spec import Hole, SquareSpec, hole_runs
from mcwc_search.engines.pairs.table import table_entries
from mcwc_search.squares.search.pair_orbits import PairOrbits

# The search goes on to the next order after this many actions that counting does not rule out.
_ACTIONS_PER_ORDER = 4
# We try as many cycles of rows as fit, then one fewer, and so on: this many choices in all.
_ROW_CYCLE_CHOICES = 3
# See `_special_word_counts`.
_FEW_SPECIAL_WORDS = 3


class _CyclicAction(NamedTuple):
    cycles: list[Cycle]
    special_words: tuple[PartialOrbit, ...] = ()


def orders(spec: SquareSpec) -> list[int]:
    """The orders of the groups worth trying, the most promising first. The last is always 1.

    >>> orders(SquareSpec.sas(13, 25))
    [6, 4, 3, 2, 13, 12, 1]
    """
    if spec.kind == "SFS":
        # A cycle runs either across the holes or within one, so it cannot be longer than this.
        largest_side = max(max(hole.rows, hole.points) for hole in spec.holes)
        longest_cycle = max(len(spec.holes), largest_side)
        return list(range(longest_cycle, 0, -1))

    # The cycles must take in all the points outside the hole, or all but one.
    outside = spec.points - sum(hole.points for hole in spec.holes)
    fitting = [order for order in range(outside, 1, -1) if outside % order <= 1]
    with_several_cycles = [order for order in fitting if 2 * order <= outside]
    with_one_cycle = [order for order in fitting if 2 * order > outside]
    return [*with_several_cycles, *with_one_cycle, 1]


def promising_actions(spec: SquareSpec, order: int, deadline: float = inf) -> Iterator[PairOrbits]:
    """The first few actions of Z_order that counting does not rule out, as tables of pair orbits.

    An action is left out if its table would be too large. Raises `TimeoutError` at the deadline.

    >>> action = next(promising_actions(SquareSpec.sas(13, 25), 6))
    >>> action.points.cycles, action.rows.cycles, action.count
    (2, 4, 12)
    """
    if order == 1:
        yield from _without_group(spec)
        return
    actions = _sfs_actions(spec, order) if spec.kind == "SFS" else _square_actions(spec, order)
    found = 0
    for action in actions:
        require_time(deadline)
        group = CyclicGroup(spec.points + spec.rows, order, tuple(action.cycles))
        if table_entries(group) > limits.TABLE_ENTRIES:
            continue
        table = PairOrbits(spec, group, action.special_words)
        if table.has_room():
            yield table
            found += 1
            if found == _ACTIONS_PER_ORDER:
                return


def _without_group(spec: SquareSpec) -> Iterator[PairOrbits]:
    """The table in which each pair is an orbit of its own, unless it would be too large."""
    group = CyclicGroup(spec.points + spec.rows)
    if table_entries(group) > limits.TABLE_ENTRIES:
        return
    table = PairOrbits(spec, group)
    if spec.kind == "SAS*":
        # One row of an SAS* misses three points. Any SAS* can be relabelled so that this is the
        # last row and these are the last points, so assuming it loses nothing.
        last_three_points = np.arange(spec.points - 3, spec.points)
        last_row = np.array([group.length - 1])
        table.withdraw(last_three_points, last_row)
    yield table


def _square_actions(spec: SquareSpec, order: int) -> Iterator[_CyclicAction]:
    """The actions on an SAS, an SAS*, an HSAS or a plain code.

    As many points as possible move, and most of the rows. The hole of an HSAS is either fixed, or
    has cycles of its own.
    """
    hole = spec.holes[0] if spec.holes else Hole(0, 0)
    first_row = spec.points
    outer_points = spec.points - hole.points
    outer_rows = spec.rows - hole.rows

    point_cycles = _cycles_within(0, outer_points, order)
    if not point_cycles:
        return

    all_row_cycles = _cycles_within(first_row, outer_rows, order)
    row_cycle_counts = range(len(all_row_cycles), 0, -1)[:_ROW_CYCLE_CHOICES]

    all_hole_cycles = _cycles_within(outer_points, hole.points, order)
    all_hole_cycles += _cycles_within(first_row + outer_rows, hole.rows, order)
    hole_choices: list[list[Cycle]] = [[]]
    if all_hole_cycles:
        hole_choices.append(all_hole_cycles)

    for row_cycle_count, hole_cycles in product(row_cycle_counts, hole_choices):
        row_cycles = all_row_cycles[:row_cycle_count]
        special_words = _special_words(point_cycles, row_cycles, order)
        for count in _special_word_counts(len(special_words), order):
            words_left = spec.size - count * (order // 2)
            if words_left >= 0 and words_left % order == 0:
                yield _CyclicAction(point_cycles + row_cycles + hole_cycles, special_words[:count])


def _special_words(
    point_cycles: list[Cycle], row_cycles: list[Cycle], order: int
) -> tuple[PartialOrbit, ...]:
    """The word {0, d; 0, d} in the first cycle of points and of rows, in the second, and so on."""
    if order % 2 == 0:
        # Half a turn maps this word to itself, so its whole orbit has only order/2 words.
        difference, step = order // 2, 1
    else:
        # Neighbouring shifts of {0, 1; 0, 1} share a point and a row, so we take every other one.
        # The square is then not quite invariant under the group, which does no harm.
        difference, step = 1, 2
    words = []
    for points, rows in zip(point_cycles, row_cycles, strict=False):
        word = (points.start, points.start + difference, rows.start, rows.start + difference)
        words.append(PartialOrbit(word, step, shifts=order // 2))
    return tuple(words)


def _special_word_counts(available: int, order: int) -> list[int]:
    """How many of the available special words an action may use.

    A small group has many cycles, and so offers many special words. To keep the actions few, we
    take only a few of them, or all, or all but one. Under an odd order we take at most one.
    """
    most = available if order % 2 == 0 else min(1, available)
    return [count for count in range(most + 1) if count <= _FEW_SPECIAL_WORDS or count >= most - 1]


def _sfs_actions(spec: SquareSpec, order: int) -> Iterator[_CyclicAction]:
    """The actions on an SFS: one that permutes equal holes, and one that keeps each in place."""
    if spec.size % order != 0:
        # An SFS gets no special words, so its words must fall into full orbits.
        return
    permuting = _sfs_cycles(spec, order, permute_holes=True)
    in_place = _sfs_cycles(spec, order, permute_holes=False)
    if permuting:
        yield _CyclicAction(permuting)
    if in_place and in_place != permuting:
        yield _CyclicAction(in_place)


def _sfs_cycles(spec: SquareSpec, order: int, permute_holes: bool) -> list[Cycle]:
    """The cycles on the points of an SFS, followed by those on its rows.

    With `permute_holes`, equal holes are taken in sets of `order`, and the group maps the holes of
    a set to one another. Every other hole gets as many cycles as fit inside it.
    """
    runs = hole_runs(spec)
    point_runs = [(hole.points, copies) for hole, copies in runs]
    row_runs = [(hole.rows, copies) for hole, copies in runs]
    cycles: list[Cycle] = []
    start = 0
    for size, copies in point_runs + row_runs:
        permuted_sets = copies // order if permute_holes else 0
        for _ in range(permuted_sets):
            # Such a cycle has one position in each hole of the set.
            cycles += [Cycle(start + offset, stride=size) for offset in range(size)]
            start += order * size
        for _ in range(copies - permuted_sets * order):
            cycles += _cycles_within(start, size, order)
            start += size
    return cycles


def _cycles_within(start: int, length: int, order: int) -> list[Cycle]:
    """As many cycles of consecutive positions as fit in the `length` positions from `start`."""
    return [Cycle(start + order * index) for index in range(length // order)]
