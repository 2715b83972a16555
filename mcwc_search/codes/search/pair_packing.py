"""The strategy "pair packing", for words of weight w at distance 2w - 2.

At this distance two words may share only one position, so no pair of positions lies in two words.
The squares are codes of this kind, and this strategy uses their tabu search. It moves the positions
of base words until no orbit of pairs is used twice. It needs no list of candidate words, and so it
suits great lengths.

Each attempt draws a cyclic group and a few short orbits, and adds as many full orbits as it can.
A group does best if its cycles fill the parts. So some attempts work on a slightly longer
neighbour that they do fill, and then shorten its code.
"""

import random
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate
from math import ceil
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.neighbours import Neighbour, rounded_up
from mcwc_search.codes.search.orbits.masks import clashing
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array
from mcwc_search.core.compact.cyclic import Cycle, CyclicGroup
from mcwc_search.core.holes import avoids_holes, hole_of
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import cycles_of
from mcwc_search.core.progress import silent
from mcwc_search.engines.pairs.table import PairTable
from mcwc_search.engines.pairs.tabu import PairTabu

# The moves that tabu search gets for each number of base words.
_LEAST_MOVES = 2_000
_MOVES_PER_WORD = 100
# They are doubled again and again with this chance, which gives every length of run equal time.
_DOUBLING_CHANCE = 0.5
_MOST_MOVES = 3_000_000
# In a tight packing the last conflict is passed around among a few words, until a random move
# frees it. There is one such move in this many.
_MOVES_PER_KICK = 200
# After a success we ask for one base word more, and for one in this many of those that may yet fit.
_STEPS_TO_CAPACITY = 8
# The chance that a part gets one cycle fewer than would fit, and so more fixed positions.
_FEWER_CYCLES_CHANCE = 0.15
# A neighbour must be packed more tightly than our own parameters to give as many words. So its odds
# are multiplied by this power of the share of the words that survives shortening.
_SHORTENING_PENALTY = 12
# A neighbour has little time, so one attempt must not use it all.
_MOST_MOVES_FOR_NEIGHBOUR = 50_000
# The number of words that are drawn for short orbits is one of these.
_SHORT_ORBIT_DRAWS = (0, 1, 2, 4, 12)
# Of the given groups, one is drawn this much more often if its full orbits may end the search.
_MAY_SUFFICE = 10
# Under given groups the first turn lasts this long, since it often ends the search sooner than a
# solver could be loaded.
_HEAD_START_SECONDS = 2.0


class _Rotation(NamedTuple):
    """A cyclic group, on positions that are renumbered so that each cycle is a run of them."""

    neighbour: Neighbour
    """The parameters of the code on which it acts."""
    cyclic: CyclicGroup
    positions: Array
    """For each new number, the position of the code that has it. That lies in the same part."""

    def generator(self) -> Array:
        """The generator, as it acts on the positions of the code."""
        new_numbers = np.argsort(self.positions)
        images: Array = self.positions[self.cyclic.shift(new_numbers, 1)]
        return images

    def table(self, state: SearchState) -> PairTable:
        """The table of pair orbits, in the new numbers."""
        parameters = self.neighbour.parameters
        holes = hole_of(parameters, state.holes, self.positions) if state.holes else None
        return PairTable(parameters, self.cyclic, holes)


class PairPacking:
    """Makes attempts under random cyclic groups. With kept words, it uses no group."""

    name = "pair packing"
    share = 10.0

    def __init__(self, state: SearchState) -> None:
        largest_order = 1 if len(state.kept) else max(state.parameters.lengths)
        self._orders = range(1, largest_order + 1)
        odds = [_odds_of_order(state.parameters, order) for order in self._orders]
        self._cumulative_odds = list(accumulate(odds))

    def run(self, state: SearchState, stop: float) -> bool:
        while state.has_time(stop):
            [order] = state.rng.choices(self._orders, cum_weights=self._cumulative_odds)
            _attempt_with_order(state, Neighbour.own(state.parameters), order)
        return True


class PairPackingNearby:
    """Makes attempts on longer neighbours, each under a cyclic group whose cycles fill its parts.

    It has a share of its own, so that lengths which are good themselves lose little time to it.
    """

    name = PairPacking.name
    share = 2.5

    def __init__(self, state: SearchState) -> None:
        self._choices: list[tuple[Neighbour, int]] = []
        self._odds: list[float] = []
        for order in range(2, 2 * max(state.parameters.lengths)):
            neighbour = rounded_up(state.parameters, order)
            if not neighbour.is_own:
                self._choices.append((neighbour, order))
                # Only a large group can make up for the lost words, so the odds are squared.
                odds = _odds_of_order(neighbour.parameters, order) ** 2
                self._odds.append(odds * neighbour.share**_SHORTENING_PENALTY)

    def run(self, state: SearchState, stop: float) -> bool:
        while any(self._odds) and state.has_time(stop):
            [(neighbour, order)] = state.rng.choices(self._choices, self._odds)
            _attempt_with_order(state, neighbour, order)
        return any(self._odds)


class PairPackingUnder:
    """Makes attempts under those of the given groups that a `PairTable` can describe."""

    name = PairPacking.name
    share = PairPacking.share

    def __init__(self, state: SearchState, groups: Sequence[Group]) -> None:
        actions = (_action_of(state.parameters, group) for group in groups)
        self._actions = [action for action in actions if action is not None]
        self._odds = []
        for action in self._actions:
            order = action.cyclic.order
            most_words = order * action.table(state).capacity()
            self._odds.append(order * (_MAY_SUFFICE if most_words >= state.enough else 1))

    def run(self, state: SearchState, stop: float) -> bool:
        stop = max(stop, min(state.deadline, state.started + _HEAD_START_SECONDS))
        while self._actions and state.has_time(stop):
            [action] = state.rng.choices(self._actions, self._odds)
            with suppress(TimeoutError):
                _attempt(state, action)
        return bool(self._actions)


def _action_of(parameters: Parameters, group: Group) -> _Rotation | None:
    """The group as a `_Rotation`, if it has one generator, with equal cycles within the parts."""
    if len(group.generators) > 1:
        return None
    all_cycles = cycles_of(group.generators[0].tolist())
    positions: list[int] = []
    starts: list[int] = []
    for span in parameters.spans:
        cycles = [cycle for cycle in all_cycles if cycle[0] in span]
        moving = [position for cycle in cycles for position in cycle]
        if len(moving) != group.order * len(cycles) or not all(p in span for p in moving):
            return None
        starts += range(span.start, span.start + len(moving), group.order)
        positions += moving + sorted(set(span).difference(moving))
    cyclic = CyclicGroup(parameters.length, group.order, tuple(map(Cycle, starts)))
    return _Rotation(Neighbour.own(parameters), cyclic, np.array(positions))


def _odds_of_order(parameters: Parameters, order: int) -> float:
    """How often to draw this order, relative to the others.

    A large order is good, since it needs few base words. Fixed positions are bad: a pair of them
    would lie in every word of an orbit, so a part with several leaves pairs that cannot be used.
    """
    surplus_fixed = sum(max(0, n % order - 1) for w, n in parameters.parts if w > 1)
    return order / (1 + surplus_fixed) ** 2


def _cyclic_group(parameters: Parameters, order: int, rng: random.Random) -> CyclicGroup:
    """A group with as many cycles of this length as fit in each part, or at times one fewer."""
    if order == 1:
        return CyclicGroup(parameters.length)
    cycles = []
    for span in parameters.spans:
        count = len(span) // order
        if rng.random() < _FEWER_CYCLES_CHANCE:
            count -= 1
        cycles += [Cycle(span.start + order * index) for index in range(count)]
    if not cycles:
        return CyclicGroup(parameters.length)
    return CyclicGroup(parameters.length, order, tuple(cycles))


def _attempt_with_order(state: SearchState, neighbour: Neighbour, order: int) -> None:
    cyclic = _cyclic_group(neighbour.parameters, order, state.rng)
    with suppress(TimeoutError):
        _attempt(state, _Rotation(neighbour, cyclic, np.arange(cyclic.length)))


def _attempt(state: SearchState, action: _Rotation) -> None:
    """Look for a code under the group that beats the best, and then for ever larger ones."""
    neighbour, rng, order = action.neighbour, state.rng, action.cyclic.order
    group = Group.generated([action.generator()], order)
    if group is None:
        return
    table = action.table(state)
    short = _short_orbits(state, action, group)
    new_numbers = np.argsort(action.positions)
    table.withdraw_words(new_numbers[np.vstack([state.kept, short.words]).astype(np.int64)])

    # From here on we count base words. Each gives a full orbit of `order` words.
    words_in_hand = len(state.kept) + short.size
    words_wanted = ceil(min(state.enough, state.room) / neighbour.share) - words_in_hand
    words_to_beat = int(state.size / neighbour.share) - words_in_hand
    most_base_words = min(table.capacity(), ceil_div(words_wanted, order))
    base_words = max(1, words_to_beat // order + 1)
    most_moves = _MOST_MOVES if neighbour.is_own else _MOST_MOVES_FOR_NEIGHBOUR
    moves = _random_moves(base_words, most_moves, rng)
    if base_words > most_base_words:
        return

    search = PairTabu(table, most_base_words, rng.getrandbits(32), _MOVES_PER_KICK)
    while base_words <= most_base_words:
        words = search.solve(base_words, moves, state.deadline, silent)
        if words is None:
            return
        full = Orbits.through(action.positions[words], group, neighbour.parameters.overlap)
        neighbour.offer(state, short + full)
        base_words += 1 + (most_base_words - base_words) // _STEPS_TO_CAPACITY


def _random_moves(base_words: int, most_moves: int, rng: random.Random) -> int:
    moves = _LEAST_MOVES + _MOVES_PER_WORD * base_words
    while rng.random() < _DOUBLING_CHANCE and moves < most_moves:
        moves *= 2
    return moves


def _short_orbits(state: SearchState, action: _Rotation, group: Group) -> Orbits:
    """A few random short orbits that make a code. Tabu search itself can make only full ones."""
    parameters, cyclic, rng = action.neighbour.parameters, action.cyclic, state.rng
    short = Orbits.empty(group, parameters.weight)
    subgroup_orders = [k for k in range(2, parameters.weight + 1) if cyclic.order % k == 0]
    if not subgroup_orders or len(state.kept):
        return short
    subgroup_order = rng.choice(subgroup_orders)
    for _ in range(rng.choice(_SHORT_ORBIT_DRAWS)):
        word = _fixed_word(parameters, cyclic, subgroup_order, rng)
        if word is None:
            continue
        # This is empty if the word's orbit is not good, or meets a hole twice.
        new = Orbits.through(action.positions[[word]], group, parameters.overlap)
        new = new[avoids_holes(parameters, state.holes, new.words)]
        if not clashing(short.words, new.developed, cyclic.length, parameters.overlap).any():
            short += new
    return short


def _fixed_word(
    parameters: Parameters, cyclic: CyclicGroup, subgroup_order: int, rng: random.Random
) -> list[int] | None:
    """A random word that the subgroup of this order fixes, or None if we cannot make one.

    In each part, it takes as many whole orbits of the subgroup as fit, and then fixed positions.
    """
    # The subgroup consists of the shifts by multiples of this step.
    step = cyclic.order // subgroup_order
    _, stride, phase = cyclic.coordinates
    word: list[int] = []
    for span, weight in zip(parameters.spans, parameters.weights, strict=True):
        orbit_starts = [p for p in span if stride[p] != 0 and phase[p] < step]
        fixed_positions = [p for p in span if stride[p] == 0]
        orbit_count, fixed_count = divmod(weight, subgroup_order)
        if len(orbit_starts) < orbit_count or len(fixed_positions) < fixed_count:
            return None
        for start in rng.sample(orbit_starts, orbit_count):
            word += range(start, start + cyclic.order, step)
        word += rng.sample(fixed_positions, fixed_count)
    return word
