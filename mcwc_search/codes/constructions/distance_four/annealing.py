"""Searching for a better colouring of one part.

Every attempt ends by annealing all words. They differ in where that starts: from a known
colouring, from one that a group fixes, or from permuted copies of one large code.
"""

from collections.abc import Sequence
from math import gcd

import numpy as np
from numpy.random import Generator

from mcwc_search.codes.constructions.distance_four.annealing_kernel import (
    ColouringGraph,
    State,
    sweep,
)
from mcwc_search.codes.constructions.distance_four.colouring import Colouring
from mcwc_search.codes.constructions.distance_four.word_graph import WordGraph
from mcwc_search.core.code import Array
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

KERNEL = Kernel(sweep)
# Temperatures, as shares of the value of a word in the best class. Good classes form as the
# first range is crossed; the second keeps them, and rearranges the smaller ones.
MELTING, POLISHING = (0.17, 0.04), (0.08, 0.04)
# A single code, which no other class competes with, forms at a higher temperature.
MELTING_ONE_CODE = (0.3, 0.12)
TEMPERATURES = 16
# A class's value falls from 1 by a random slope in this range, but not below the least value.
# A steep fall favours the first classes, and a gentle one needs fewer classes.
SLOPES, LEAST_VALUE = (0.6, 1.2), 0.03
# A group that fixes many positions has few orbits that are codes.
FIXED_POSITIONS = 3
# Groups tried in one attempt, which share its work.
GROUPS = 8
# Transpositions tried for one copy of a code, and the noise, in words, that keeps them moving.
TRANSPOSITIONS, TRANSPOSITION_NOISE = 80, 0.7
# The kernel counts in whole numbers, and this is the value of the best class.
_UNIT = 10_000
# Quantiles of the exponential distribution: the losses that Metropolis's rule allows.
_LOSSES = -np.log((np.arange(4096) + 0.5) / 4096)


class Annealer:
    """Attempts on the words of weight w and length n. `visits` counts the words offered a move."""

    def __init__(self, w: int, n: int, random: Generator) -> None:
        self.words, self.random = WordGraph(w, n), random
        self.largest_code: Array = np.zeros(0, np.int64)

    def from_known(self, known: Colouring, visits: int) -> Colouring:
        hottest = self.random.uniform(POLISHING[1], MELTING[0])
        return self._finish(self.words.colours(known, len(known)), (hottest, POLISHING[1]), visits)

    def from_group(self, known: Colouring, visits: int) -> Colouring:
        values = self._values()
        tries = [self._under_group(values, MELTING, visits // GROUPS) for _ in range(GROUPS)]
        best = max(tries, key=lambda colours: np.append(values, 0)[colours].sum())
        return self._finish(best, POLISHING, visits // 2)

    def from_copies(self, known: Colouring, visits: int) -> Colouring:
        """Keep a few known classes, and make the next ones from copies of the largest code."""
        codes = [self.largest_code, np.flatnonzero(self.words.colours(known, 1) == 0)]
        for _ in range(GROUPS):
            colours = self._under_group(np.ones(1), MELTING_ONE_CODE, visits // 2)
            codes.append(np.flatnonzero(colours == 0))
        self.largest_code = max(reversed(codes), key=len)
        classes = self.words.uncoloured
        kept = int(self.random.integers(classes // 3))
        colours = self.words.colours(known, kept)
        for k in range(kept, int(self.random.integers(classes // 3, 2 * classes // 3) + 1)):
            colours[self._best_copy(colours == classes)] = k
        return self._finish(colours, POLISHING, visits)

    def _best_copy(self, free: Array) -> Array:
        """The free words of an image of the largest code that has many of them."""
        transposed, code = self.words.transposed, self.largest_code
        for row in self.random.integers(len(transposed), size=len(transposed)):
            code = transposed[row, code]
        best, most, last = code, 0, 0
        for noise in self.random.gumbel(0, TRANSPOSITION_NOISE, (TRANSPOSITIONS, len(transposed))):
            images = transposed.take(code, axis=1)
            counts = free.take(images).sum(axis=1)
            # Repeating the last transposition would undo it.
            noise[last] = -np.inf
            last = int((counts + noise).argmax())
            code = images[last]
            if counts[last] > most:
                best, most = code, counts[last]
        return np.asarray(best[free[best]])

    def _values(self) -> Array:
        falling = 1 - self.random.uniform(*SLOPES) * np.linspace(0, 1, self.words.uncoloured)
        return np.maximum(falling, LEAST_VALUE)

    def _under_group(self, values: Array, heat: Sequence[float], visits: int) -> Array:
        """Colours that a random group fixes. Orbits that are not codes are left uncoloured."""
        vertices, graph = self.words.orbits(_random_group(self.words.length, self.random))
        colours = np.full(len(graph.weights), len(values))
        if len(colours):
            colours = self._anneal(graph, colours, values, heat, visits)
        return np.asarray(np.append(colours, len(values))[vertices])

    def _finish(self, colours: Array, heat: Sequence[float], visits: int) -> Colouring:
        colours = self._anneal(self.words.graph, colours, self._values(), heat, visits)
        return self.words.colouring(colours)

    def _anneal(
        self,
        graph: ColouringGraph,
        colours: Array,
        values: Array,
        heat: Sequence[float],
        visits: int,
    ) -> Array:
        """Cool from `heat[0]` to `heat[1]`, with as many sweeps as `visits` allow on all words."""
        count, rows = len(graph.weights), len(values) + 1
        sources = np.repeat(np.arange(count), np.diff(graph.starts))
        cells = colours[sources] * count + graph.neighbours
        blocked = np.bincount(cells, graph.weights[sources], rows * count)
        state = State(colours, blocked.astype(np.int32).reshape(rows, count))
        whole_values = np.append(_UNIT * values, 0).astype(np.int64)
        sweeps = 1 + visits // (TEMPERATURES * len(self.words))
        kernel_random = random_state(int(self.random.integers(2**32)))
        for temperature in [*np.geomspace(heat[0], heat[1], TEMPERATURES - 1), 0]:
            losses = (_UNIT * temperature * graph.weights.max() * _LOSSES).astype(np.int64)
            KERNEL(graph, state, whole_values, losses, sweeps, kernel_random)
        return state.colours


def _random_group(n: int, random: Generator) -> list[Array]:
    """Generators: one that turns equal cycles, and half the time one that normalises it."""
    m = int(random.choice([m for m in range(2, n + 1) if n % m <= FIXED_POSITIONS]))
    cycle, place = np.divmod(np.arange(n - n % m), m)
    fixed = np.arange(n - n % m, n)
    generators = [np.append(cycle * m + (place + 1) % m, fixed)]
    if random.integers(2):
        unit = random.choice([a for a in range(1, m) if gcd(a, m) == 1])
        order, shifts = random.permutation(n // m), random.integers(m, size=n // m)
        moved = order[cycle] * m + (unit * place + shifts[cycle]) % m
        generators.append(np.append(moved, random.permutation(fixed)))
    return generators
