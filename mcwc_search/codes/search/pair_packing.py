"""Distance 2w - 2, where a code is a packing of pairs: tabu search that needs no list of words."""

import random
from contextlib import suppress
from itertools import accumulate

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.orbits.masks import clashing
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.code import Array
from mcwc_search.core.compact.cyclic import Cycle, CyclicGroup
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import silent
from mcwc_search.engines.pairs.table import PairTable
from mcwc_search.engines.pairs.tabu import PairTabu

_MOVES = 2_000
_MOVES_A_WORD = 100
# The chance that a trial's moves double once more, which gives every length of run equal time.
_DOUBLING = 0.5
_MOST_MOVES = 3_000_000
# In a tight packing the last conflict is passed among a few words until a random move frees it.
_MOVES_A_KICK = 200
_SHORT_DRAWS = (0, 1, 2, 4, 12)


class PairPacking:
    """Draws a cyclic group and some short orbits, and packs as many full orbits as it can."""

    name, share = "pair packing", 10.0

    def __init__(self, state: SearchState) -> None:
        self._orders = [1] if len(state.kept) else range(1, max(state.parameters.lengths) + 1)
        self._odds = list(accumulate(_odds(state.parameters, order) for order in self._orders))

    def run(self, state: SearchState, stop: float) -> bool:
        while state.has_time(stop):
            order = state.rng.choices(self._orders, cum_weights=self._odds)[0]
            with suppress(TimeoutError):
                _pack(state, _cyclic_group(state.parameters, order, state.rng))
        return True


def _odds(parameters: Parameters, order: int) -> float:
    """A large group needs few base words. No word can pair up the positions that it fixes."""
    idle = sum(max(0, n % order - 1) for w, n in parameters.parts if w > 1)
    return order / (1 + idle) ** 2


def _cyclic_group(parameters: Parameters, order: int, rng: random.Random) -> CyclicGroup:
    """As many cycles as fit in each part, or at times fewer."""
    cycles = []
    for span in parameters.spans if order > 1 else ():
        count = len(span) // order - (rng.random() < 0.15)
        cycles += [Cycle(span.start + order * k) for k in range(count)]
    return CyclicGroup(parameters.length, order if cycles else 1, tuple(cycles))


def _pack(state: SearchState, cyclic: CyclicGroup) -> None:
    parameters, rng, order = state.parameters, state.rng, cyclic.order
    group = Group.generated([cyclic.shift(np.arange(cyclic.length), 1)], order)
    if not group:
        return
    table, short = PairTable(parameters, cyclic), _short_orbits(parameters, cyclic, group, rng)
    table.withdraw_words(np.vstack([state.kept, short.words]).astype(np.int64))
    before = len(state.kept) + short.size
    room = min(_capacity(table), -(-(min(state.enough, state.room) - before) // order))
    count = max(1, (state.size - before) // order + 1)
    moves = _MOVES + _MOVES_A_WORD * count
    while rng.random() < _DOUBLING and moves < _MOST_MOVES:
        moves *= 2
    search = PairTabu(table, room, rng.getrandbits(32), _MOVES_A_KICK) if count <= room else None
    while search and count <= room:
        if (words := search.solve(count, moves, state.deadline, silent)) is None:
            return
        state.offer_orbits(short + Orbits.through(words, group, parameters.overlap))
        count += 1 + (room - count) // 8


def _capacity(table: PairTable) -> int:
    """The Johnson bound on the base words, from the usable orbits at each orbit of positions."""
    sides = [(s, w) for s, w in zip(table.sides, table.parameters.weights, strict=True) if w]
    bounds = []
    for side, weight in sides:
        partners = [(other, w - (other is side)) for other, w in sides]
        through = np.min([table.degrees(side, other) // w for other, w in partners if w], axis=0)
        bounds.append(int(through.sum()) // weight)
    return min(bounds)


def _short_orbits(
    parameters: Parameters, cyclic: CyclicGroup, group: Group, rng: random.Random
) -> Orbits:
    """A few orbits that make a code, each of a word that some subgroup fixes."""
    short = Orbits.through(np.zeros((0, parameters.weight)), group, parameters.overlap)
    divisors = [k for k in range(2, parameters.weight + 1) if cyclic.order % k == 0]
    subgroup = rng.choice(divisors) if divisors else 0
    for _ in range(rng.choice(_SHORT_DRAWS) if subgroup else 0):
        new = Orbits.through(_fixed_word(parameters, cyclic, subgroup, rng), group, 1)
        if not clashing(short.words, new.developed, cyclic.length, 1).any():
            short += new
    return short


def _fixed_word(
    parameters: Parameters, cyclic: CyclicGroup, subgroup: int, rng: random.Random
) -> Array:
    """One row, made of fixed positions and orbits of the subgroup of this order; or none."""
    step, (_, moves, phase) = cyclic.order // subgroup, cyclic.coordinates
    word: list[int] = []
    for span, weight in zip(parameters.spans, parameters.weights, strict=True):
        starts = [p for p in span if moves[p] and phase[p] < step]
        fixed = [p for p in span if not moves[p]]
        if len(starts) < weight // subgroup or len(fixed) < weight % subgroup:
            return np.zeros((0, parameters.weight))
        for start in rng.sample(starts, weight // subgroup):
            word += range(start, start + cyclic.order, step)
        word += rng.sample(fixed, weight % subgroup)
    return np.array([word])
