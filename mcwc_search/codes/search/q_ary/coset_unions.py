"""Searching for q-ary codes that are unions of cosets of an additive code.

This is the matrix method of P. R. J. Ostergard. A coset is the set of all words with one syndrome.
The distance between two cosets is the least weight of a word whose syndrome is the difference of
theirs. So we need only choose syndromes that lie far apart, and each one gives a whole coset.

A trial draws an additive code, and a cyclic group of maps that keep the distances between its
syndromes. Tabu search then chooses orbits of syndromes that do not clash.

For a cell M(m,q,2d,1), the q-ary length m is the cell's weight, and the Hamming distance d its u.
"""

import random
from functools import lru_cache
from math import isqrt
from typing import NamedTuple

import numpy as np

from mcwc_search.bounds.gilbert_varshamov import gilbert_varshamov_bound
from mcwc_search.codes.derivations.rule import is_q_ary
from mcwc_search.codes.search.orbits.clique import heavy_set
from mcwc_search.codes.search.q_ary.additive_codes import AdditiveCode, random_additive_code
from mcwc_search.codes.search.q_ary.syndromes import Space, cached_space
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_changes import Moved
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.core.parts import Cell
from mcwc_search.designs.field import FiniteField, prime_power

_MOST_SYNDROMES = 2**17
_MOST_COSETS = 400
# The comparisons of two syndromes that a trial may make, to fill its table of clashes.
_COMPARISONS = 10**6
# The work of tabu search, for each entry of that table.
_WORK_PER_ENTRY = 30
# The *leaders* are the additive codes that have given the most words. With the given chance, a
# trial takes one of them again, with a new group and several times the comparisons.
_MOST_LEADERS = 8
_LEADER_CHANCE = 0.1
_LEADER_COMPARISONS = 5 * _COMPARISONS
# When orbits are taken into the code to thin out the rest, the chance to begin with the lowest.
_LOWEST_ORBIT_CHANCE = 0.5
# The generator of a group applies the code's symmetry this often. Once is the likeliest.
_SYMMETRY_POWERS = (0, 1, 1, 1, 2, 3)
_TRANSLATION_CHANCE = 0.3


def suits_cosets(cell: Cell) -> bool:
    """Whether this search applies: the cell is M(m,q,2d,1), with q a prime power and 2 < d < m.

    The syndromes must also be few enough to tabulate, and the result must fit a witness.
    """
    if not is_q_ary(cell) or not 2 < cell.u < cell.weight:
        return False
    _, q = cell.parts[0]
    # By the Singleton bound, an additive code of distance d has at least q^(d-1) syndromes.
    if q ** (cell.u - 1) > _MOST_SYNDROMES or not prime_power(q):
        return False
    # This is the largest step `Sums` that `_witness` could make.
    return can_sum([*cell.parts, (1, _MOST_COSETS)], _MOST_SYNDROMES.bit_length())


class _Leader(NamedTuple):
    """An additive code, and the size of the largest union of its cosets so far."""

    size: int
    code: AdditiveCode


class CosetUnions:
    """Makes trials for a search whose cell passes `suits_cosets`."""

    def __init__(self, state: SearchState) -> None:
        self._state = state
        self._cell = Cell.of(state.asked)
        self._length = len(self._cell.parts)
        _, self._q = self._cell.parts[0]
        self._distance = self._cell.u
        self._guaranteed_size = gilbert_varshamov_bound(self._cell.parts, self._cell.u)
        self._leaders: list[_Leader] = []

    def trial(self) -> Witness | None:
        """Make one trial. Return its code if that is larger than those of all earlier trials."""
        rng = self._state.rng
        code: AdditiveCode | None
        if self._leaders and rng.random() < _LEADER_CHANCE:
            code, comparisons = rng.choice(self._leaders).code, _LEADER_COMPARISONS
        else:
            code, comparisons = self._new_code(), _COMPARISONS
        if code is None:
            return None
        group = _random_group(code, rng)
        syndromes = self._far_apart(code, group, comparisons)[:_MOST_COSETS]
        size = len(syndromes) * self._q**self._length // code.space.size
        best_before = max((leader.size for leader in self._leaders), default=0)
        self._update_leaders(_Leader(size, code))
        return self._witness(code, syndromes, size) if size > best_before else None

    def spaces(self) -> tuple[tuple[int, int], ...]:
        """The (field order, rank) of each space of syndromes that could beat the best code."""
        size_to_beat = max(self._guaranteed_size, self._state.size)
        return _useful_spaces(self._q, self._length, size_to_beat)

    def _new_code(self) -> AdditiveCode | None:
        rng, spaces = self._state.rng, self.spaces()
        if not spaces:
            return None
        field_order, rank = rng.choice(spaces)
        space = cached_space(field_order, rank)
        return random_additive_code(space, self._q, self._length, self._distance, rng)

    def _update_leaders(self, new: _Leader) -> None:
        """Enter a result among the leaders, unless its additive code has done as well before."""
        if any(leader.code is new.code and leader.size >= new.size for leader in self._leaders):
            return
        others = [leader for leader in self._leaders if leader.code is not new.code]
        largest_first = sorted([new, *others], key=lambda leader: -leader.size)
        self._leaders = largest_first[:_MOST_LEADERS]

    def _far_apart(self, code: AdditiveCode, group: Array, comparisons: int) -> Array:
        """Many syndromes whose cosets keep the distance from each other, in whole orbits.

        `group` has a row of images for each element. An orbit is known by its least syndrome.
        """
        rng, space = self._state.rng, code.space
        # Two cosets are too close if this is true of the difference of their syndromes.
        is_too_light = code.weights < self._distance

        def clashes(orbits: Array, others: Array) -> Array:
            """Entry [i, j] says whether orbits[i] clashes with others[j], or is the same orbit."""
            table = np.zeros((len(orbits), len(others)), bool)
            for element in group:
                table |= is_too_light[space.add(element[orbits, None], space.negatives[others])]
            return table

        candidates = _good_orbits(space, group, is_too_light)
        # If there are too many orbits to compare every two, we take some into the code at once,
        # which rules out those that clash with them. The orbit of syndrome 0 is often a short one.
        most_candidates = isqrt(comparisons // len(group))
        chosen: list[int] = []
        while len(candidates) > most_candidates:
            takes_lowest = not chosen and rng.random() < _LOWEST_ORBIT_CHANCE
            orbit = candidates[0] if takes_lowest else rng.choice(candidates)
            chosen.append(orbit)
            [clashes_with_orbit] = clashes(np.array([orbit]), candidates)
            candidates = candidates[~clashes_with_orbit]

        if len(candidates):
            fixing_elements = (group[:, candidates] == candidates).sum(axis=0)
            orbit_sizes = len(group) // fixing_elements
            table = clashes(candidates, candidates).view(np.uint8)
            members = heavy_set(self._state, table, orbit_sizes, _WORK_PER_ENTRY * table.size)
            chosen.extend(candidates[members])
        return np.unique(group[:, chosen])

    def _witness(self, code: AdditiveCode, syndromes: Array, size: int) -> Witness:
        """A witness for the words that have one of these syndromes.

        The step `Sums` makes the words with one given sum. So we add a part of weight 1, with a
        position for each syndrome, whose label is minus that syndrome. The words with sum 0 are
        then the ones that we want, and a second step deletes the added part.
        """
        cell, field = self._cell, FiniteField(code.space.q)
        vectors = np.concatenate([*code.columns, code.space.negatives[syndromes]])
        # As an additive group, the space is a product of cyclic groups of the prime order p.
        p = field.characteristic
        digit_count = field.degree * code.space.rank
        labels = vectors[:, None] // p ** np.arange(digit_count) % p
        parts = [*cell.parts, (1, len(syndromes))]
        sums = Sums(parts, [p] * digit_count, labels, total=[0] * digit_count, size=size)
        return Moved(sums, cell.length, cell.weight, runs=[(0, cell.length, 0)])


# Every trial asks for these, and they change only when the best code grows.
@lru_cache(maxsize=16)
def _useful_spaces(q: int, length: int, size_to_beat: int) -> tuple[tuple[int, int], ...]:
    """The (field order, rank) of each space in which a few cosets could beat a code of this size.

    The field is GF(q), which gives linear codes, or its prime field, which gives all additive ones.
    """
    possible_words = q**length
    # With this many syndromes, a single coset would have just the size to beat.
    break_even = possible_words / size_to_beat
    # A coset must have two words or more, and the code must not need too many cosets.
    most_syndromes = min(_MOST_SYNDROMES, possible_words / 2, _MOST_COSETS * break_even)
    spaces = []
    for field_order in {q, FiniteField(q).characteristic}:
        for rank in range(1, _MOST_SYNDROMES.bit_length()):
            # We go at most one rank below break-even, where the additive code would win alone.
            if break_even / field_order < field_order**rank <= most_syndromes:
                spaces.append((field_order, rank))
    return tuple(spaces)


def _good_orbits(space: Space, group: Array, is_too_light: Array) -> Array:
    """The least syndrome of each orbit in which no two cosets are too close."""
    identity = group[0]
    least_syndromes = np.flatnonzero(group.min(axis=0) == identity).astype(np.int32)
    # Entry [e, k] is the difference between syndrome k and its image under element e.
    differences = space.add(group[:, least_syndromes], space.negatives[least_syndromes])
    clashes_with_image = is_too_light[differences] & (differences != 0)
    good: Array = least_syndromes[~clashes_with_image.any(axis=0)]
    return good


def _random_group(code: AdditiveCode, rng: random.Random) -> Array:
    """A cyclic group that keeps the distances between cosets, as a row of images for each element.

    Its generator is v -> c A^k v + t, for the code's symmetry A and a random scalar c, exponent k
    and vector t. The identity comes first.
    """
    space = code.space
    generator = space.multiples[rng.randrange(1, space.q)]
    for _ in range(rng.choice(_SYMMETRY_POWERS)):
        generator = code.symmetry[generator]
    if rng.random() < _TRANSLATION_CHANCE:
        generator = space.add(generator, np.array(rng.randrange(space.size), np.int32))
    identity = space.multiples[1]
    elements = [identity]
    power = generator[identity]
    while not np.array_equal(power, identity):
        elements.append(power)
        power = generator[power]
    return np.array(elements)
