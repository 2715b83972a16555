"""The strategy "pair packing", for words of weight w at distance 2w - 2.

At this distance two words may share only one position, so no pair of positions lies in two words.
The squares are codes of this kind, and this strategy uses their tabu search. It moves the positions
of base words until no orbit of pairs is used twice. It needs no list of candidate words, and so it
suits great lengths.

Each attempt draws a cyclic group and a few short orbits, and adds as many full orbits as it can.
"""

import random
from contextlib import suppress
from itertools import accumulate

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.orbits.masks import clashing
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.compact.cyclic import Cycle, CyclicGroup
from mcwc_search.core.parameters import Parameters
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
# The number of words that are drawn for short orbits is one of these.
_SHORT_ORBIT_DRAWS = (0, 1, 2, 4, 12)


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
            with suppress(TimeoutError):
                _attempt(state, _cyclic_group(state.parameters, order, state.rng))
        return True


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


def _attempt(state: SearchState, cyclic: CyclicGroup) -> None:
    """Look for a code under the group that beats the best, and then for ever larger ones."""
    parameters, rng, order = state.parameters, state.rng, cyclic.order
    generator = cyclic.shift(np.arange(cyclic.length), 1)
    group = Group.generated([generator], order)
    if group is None:
        return
    table = PairTable(parameters, cyclic)
    short = _short_orbits(parameters, cyclic, group, rng)
    table.withdraw_words(np.vstack([state.kept, short.words]).astype(np.int64))

    # From here on we count base words. Each gives a full orbit of `order` words.
    words_in_hand = len(state.kept) + short.size
    words_wanted = min(state.enough, state.room) - words_in_hand
    most_base_words = min(_capacity(table), ceil_div(words_wanted, order))
    base_words = max(1, (state.size - words_in_hand) // order + 1)
    moves = _random_moves(base_words, rng)
    if base_words > most_base_words:
        return

    search = PairTabu(table, most_base_words, rng.getrandbits(32), _MOVES_PER_KICK)
    while base_words <= most_base_words:
        words = search.solve(base_words, moves, state.deadline, silent)
        if words is None:
            return
        state.offer_orbits(short + Orbits.through(words, group, parameters.overlap))
        base_words += 1 + (most_base_words - base_words) // _STEPS_TO_CAPACITY


def _random_moves(base_words: int, rng: random.Random) -> int:
    moves = _LEAST_MOVES + _MOVES_PER_WORD * base_words
    while rng.random() < _DOUBLING_CHANCE and moves < _MOST_MOVES:
        moves *= 2
    return moves


def _capacity(table: PairTable) -> int:
    """An upper bound on the number of base words, by Johnson's argument.

    A word through a position pairs it with a known number of positions in each part. So the orbits
    of pairs that are still usable at a position limit the words through it. Adding those limits
    over a part counts each word once for each of its ones in that part.
    """
    all_parts = zip(table.sides, table.parameters.weights, strict=True)
    parts = [(side, weight) for side, weight in all_parts if weight > 0]
    bounds = []
    for side, weight in parts:
        limits_by_part = []
        for other_side, other_weight in parts:
            partners = other_weight - 1 if other_side is side else other_weight
            if partners > 0:
                limits_by_part.append(table.degrees(side, other_side) // partners)
        words_through = np.min(limits_by_part, axis=0)
        bounds.append(int(words_through.sum()) // weight)
    return min(bounds)


def _short_orbits(
    parameters: Parameters, cyclic: CyclicGroup, group: Group, rng: random.Random
) -> Orbits:
    """A few random short orbits that make a code. Tabu search itself can make only full ones."""
    short = Orbits.empty(group, parameters.weight)
    subgroup_orders = [k for k in range(2, parameters.weight + 1) if cyclic.order % k == 0]
    if not subgroup_orders:
        return short
    subgroup_order = rng.choice(subgroup_orders)
    for _ in range(rng.choice(_SHORT_ORBIT_DRAWS)):
        word = _fixed_word(parameters, cyclic, subgroup_order, rng)
        if word is None:
            continue
        # This is empty if the word's orbit is not good.
        new = Orbits.through(np.array([word]), group, parameters.overlap)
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
