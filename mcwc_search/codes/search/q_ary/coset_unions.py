"""Unions of cosets of an additive code, by the matrix method of P. R. J. Ostergard.

Two cosets lie as far apart as the lightest word whose syndrome is the difference of theirs.
"""

import random
from math import isqrt

import numpy as np

from mcwc_search.bounds.gilbert_varshamov import gilbert_varshamov_bound
from mcwc_search.codes.derivations.rule import is_q_ary
from mcwc_search.codes.search.orbits.clique import heavy_set
from mcwc_search.codes.search.q_ary.additive_codes import AdditiveCode, random_additive_code
from mcwc_search.codes.search.q_ary.syndromes import space
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_changes import Moved
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.core.parts import Cell
from mcwc_search.designs.field import FiniteField, prime_power

_MOST_SYNDROMES, _MOST_COSETS = 2**17, 400
# Pairs of syndromes to compare in a trial, and the work of tabu search for each pair of orbits.
_PAIRS, _WORK_A_PAIR = 10**6, 30
# The codes that gave most are kept, and this share of the trials goes to them, with more work.
_LEADERS, _TO_A_LEADER, _MORE_WORK = 8, 0.1, 5


def suits_cosets(cell: Cell) -> bool:
    """Whether this is M(m,q,2d,1) for a prime power q and d >= 3, with a witness in reach."""
    if not is_q_ary(cell) or not 2 < cell.u < cell.weight:
        return False
    q, parts = cell.parts[0][1], [*cell.parts, (1, _MOST_COSETS)]
    is_small = q ** (cell.u - 1) <= _MOST_SYNDROMES and bool(prime_power(q))
    return is_small and can_sum(parts, _MOST_SYNDROMES.bit_length())


class CosetUnions:
    """A trial takes an additive code and a group, and seeks a heavy clique of orbits of cosets."""

    def __init__(self, state: SearchState) -> None:
        self._state, self._cell = state, Cell.of(state.asked)
        self._length, self._q = len(self._cell.parts), self._cell.parts[0][1]
        self._greedy_size = gilbert_varshamov_bound(*self._cell)
        self._leaders: list[tuple[int, AdditiveCode]] = []

    def trial(self) -> Witness | None:
        """The words, if they are more than those of any earlier trial."""
        rng, pairs = self._state.rng, _PAIRS
        if self._leaders and rng.random() < _TO_A_LEADER:
            code, pairs = rng.choice(self._leaders)[1], _MORE_WORK * _PAIRS
        elif drawn := self._new_code():
            code = drawn
        else:
            return None
        syndromes = self._far_apart(code, _random_group(code, rng), pairs)[:_MOST_COSETS]
        size = len(syndromes) * self._q**self._length // code.space.size
        is_best = size > max((known for known, _ in self._leaders), default=0)
        rivals = [(known, other) for known, other in self._leaders if other is not code]
        if all(known < size for known, other in self._leaders if other is code):
            self._leaders = sorted([(size, code), *rivals], key=lambda x: -x[0])[:_LEADERS]
        return self._witness(code, syndromes, size) if is_best else None

    def spaces(self) -> list[tuple[int, int]]:
        """The fields and ranks of syndromes in which a few cosets would beat the best code."""
        q, everything = self._q, self._q**self._length
        per_word = everything / max(self._greedy_size, self._state.size)
        most = min(_MOST_SYNDROMES, everything / 2, _MOST_COSETS * per_word)
        return [
            (field, rank)
            for field in {q, FiniteField(q).characteristic}
            for rank in range(1, _MOST_SYNDROMES.bit_length())
            if per_word / field < field**rank <= most
        ]

    def _new_code(self) -> AdditiveCode | None:
        rng, choices = self._state.rng, self.spaces()
        if not choices:
            return None
        syndromes = space(*rng.choice(choices))
        return random_additive_code(syndromes, self._q, self._length, self._cell.u, rng)

    def _far_apart(self, code: AdditiveCode, group: Array, pairs: int) -> Array:
        """The syndromes of many cosets that together keep the distance."""
        add, negatives, is_near = code.space.add, code.space.negatives, code.weights < self._cell.u

        def clashes(some: Array, others: Array) -> Array:
            found = np.zeros((len(some), len(others)), bool)
            for element in group:
                found |= is_near[add(element[some, None], negatives[others])]
            return found

        leaders = np.flatnonzero(group.min(axis=0) == group[0]).astype(np.int32)
        steps = add(group[:, leaders], negatives[leaders])
        leaders = leaders[~(is_near[steps] & (steps != 0)).any(axis=0)]
        chosen: list[int] = []
        # Too many orbits are thinned by taking some into the code. The first is often a short one.
        while len(leaders) > isqrt(pairs // len(group)):
            first = not chosen and self._state.rng.random() < 0.5
            chosen.append(leaders[0] if first else self._state.rng.choice(leaders))
            leaders = leaders[~clashes(np.array(chosen[-1:]), leaders)[0]]
        if len(leaders):
            sizes = len(group) // (group[:, leaders] == leaders).sum(axis=0)
            table, work = clashes(leaders, leaders).view(np.uint8), _WORK_A_PAIR * len(leaders) ** 2
            chosen.extend(leaders[heavy_set(self._state, table, sizes, work)])
        return np.unique(group[:, chosen])

    def _witness(self, code: AdditiveCode, syndromes: Array, size: int) -> Witness:
        """One more part, which is then deleted, takes a word's syndrome back to 0."""
        field, cell = FiniteField(code.space.q), self._cell
        vectors = np.concatenate([*code.columns, code.space.negatives[syndromes]])
        p, digits = field.characteristic, field.degree * code.space.rank
        labels = vectors[:, None] // p ** np.arange(digits) % p
        sums = Sums([*cell.parts, (1, len(syndromes))], [p] * digits, labels, [0] * digits, size)
        return Moved(sums, cell.length, cell.weight, [(0, cell.length, 0)])


def _random_group(code: AdditiveCode, rng: random.Random) -> Array:
    """The powers of v -> c A^k v + t, for the code's symmetry A, as a table of images."""
    space = code.space
    generator = space.multiples[rng.randrange(1, space.q)]
    for _ in range(rng.choice((0, 1, 1, 1, 2, 3))):
        generator = code.symmetry[generator]
    if rng.random() < 0.3:
        generator = space.add(generator, np.array(rng.randrange(space.size), np.int32))
    powers = [space.multiples[1]]
    while not np.array_equal(following := generator[powers[-1]], powers[0]):
        powers.append(following)
    return np.array(powers)
