"""Searching for a better colouring of one part, by simulated annealing.

Each class has a *value* that every word in it earns, and earlier classes have higher values. So
raising the total makes the first classes large, which is what partitioning needs.

An *attempt* gives one new colouring, and always ends by annealing all the words. The three kinds of
attempt differ in where that starts: from a known colouring, from one that a random group fixes, or
from permuted copies of one large code.

Work is measured in *visits*. In a visit, the kernel tries to move one word to another class.
"""

from math import gcd
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from mcwc_search.codes.constructions.distance_four.annealing_kernel import (
    AnnealingState,
    ColouringGraph,
    sweep,
)
from mcwc_search.codes.constructions.distance_four.classes import Colouring
from mcwc_search.codes.constructions.distance_four.word_graph import WordGraph
from mcwc_search.core.code import Array
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

KERNEL = Kernel(sweep)


class Cooling(NamedTuple):
    """A range of temperatures, as shares of the value of a word in the first class."""

    hottest: float
    coldest: float


# Good classes form while the temperature falls through this range.
MELTING = Cooling(0.17, 0.04)
# This range keeps the large classes, and rearranges the smaller ones.
POLISHING = Cooling(0.08, 0.04)
# A single code, with no other class to compete with, forms at a higher temperature.
MELTING_ONE_CODE = Cooling(0.3, 0.12)
# The number of temperatures in one cooling. The last of them is 0.
TEMPERATURES = 16

# From the first class to the last, the value falls from 1 by a random amount in this range. A steep
# fall favours the first classes, and a gentle one leads to fewer classes.
SLOPES = (0.6, 1.2)
# No value falls below this, so that colouring a word is always better than leaving it out.
LEAST_VALUE = 0.03

# The number of random groups that one attempt tries.
GROUPS = 8
# A random group fixes at most this many positions, since otherwise few of its orbits are codes.
FIXED_POSITIONS = 3

# The number of transpositions of positions that are made in the search for one copy of a code.
TRANSPOSITIONS = 80
# The scale, in words, of the noise that lets that search leave a local optimum.
TRANSPOSITION_NOISE = 0.7

# The kernel counts in whole numbers, and this is its value for the first class.
_UNIT = 10_000
# By the Metropolis rule, the loss that a move may cause is the temperature times a draw from the
# exponential distribution. The kernel draws from this table of its quantiles.
_QUANTILES = 4_096
_EXPONENTIAL = -np.log((np.arange(_QUANTILES) + 0.5) / _QUANTILES)


class Annealer:
    """Makes attempts on the words of weight w and length n.

    Each kind of attempt takes a known colouring and a number of visits, and returns a colouring.
    `largest_code` has the numbers of the words in the largest single code that has been seen.
    """

    def __init__(self, w: int, n: int, random: Generator) -> None:
        self.words = WordGraph(w, n)
        self.random = random
        self.largest_code: Array = np.zeros(0, np.int64)

    def from_known(self, known: Colouring, visits: int) -> Colouring:
        """Heat the known colouring to a random temperature, and cool it again."""
        hottest = self.random.uniform(POLISHING.coldest, MELTING.hottest)
        colours = self.words.colours(known, len(known))
        return self._finish(colours, Cooling(hottest, POLISHING.coldest), visits)

    def from_group(self, known: Colouring, visits: int) -> Colouring:
        """Start afresh, from the best colouring found under one of several random groups."""
        values = self._random_values()
        results = [self._under_group(values, MELTING, visits // GROUPS) for _ in range(GROUPS)]
        # An uncoloured word has the last colour, and earns nothing.
        earnings = np.append(values, 0)
        best = max(results, key=lambda colours: earnings[colours].sum())
        return self._finish(best, POLISHING, visits // 2)

    def from_copies(self, known: Colouring, visits: int) -> Colouring:
        """Keep a few known classes, and make the next ones from copies of the largest code."""
        self._seek_larger_code(known, visits // 2)
        # Up to a third of the classes are kept, and copies fill up to between one and two thirds.
        classes = self.words.uncoloured
        kept = int(self.random.integers(classes // 3))
        last_copy = int(self.random.integers(classes // 3, 2 * classes // 3))
        colours = self.words.colours(known, kept)
        for k in range(kept, last_copy + 1):
            colours[self._best_copy(is_free=colours == self.words.uncoloured)] = k
        return self._finish(colours, POLISHING, visits)

    def _seek_larger_code(self, known: Colouring, visits: int) -> None:
        """Update `largest_code` from the known first class, and from single codes under groups."""
        codes = [self.largest_code, np.flatnonzero(self.words.colours(known, 1) == 0)]
        one_class = np.ones(1)
        for _ in range(GROUPS):
            colours = self._under_group(one_class, MELTING_ONE_CODE, visits)
            codes.append(np.flatnonzero(colours == 0))
        # The newest code wins a tie, which varies the code that is copied.
        self.largest_code = max(reversed(codes), key=len)

    def _best_copy(self, is_free: Array) -> Array:
        """Permute the largest code so that many of its words are free, and return those words."""
        transposed = self.words.transposed
        pairs = len(transposed)
        # Start from a random copy.
        code = self.largest_code
        for pair in self.random.integers(pairs, size=pairs):
            code = transposed[pair, code]
        best_copy, most_free = code, 0
        pair = 0
        # Then always make the transposition that leaves the most words free, up to some noise.
        for noise in self.random.gumbel(0, TRANSPOSITION_NOISE, (TRANSPOSITIONS, pairs)):
            images = transposed.take(code, axis=1)
            free_counts = is_free.take(images).sum(axis=1)
            # Repeating the last transposition would undo it.
            noise[pair] = -np.inf
            pair = int((free_counts + noise).argmax())
            code = images[pair]
            if free_counts[pair] > most_free:
                best_copy, most_free = code, free_counts[pair]
        return np.asarray(best_copy[is_free[best_copy]])

    def _random_values(self) -> Array:
        """Draw the value of each class."""
        slope = self.random.uniform(*SLOPES)
        falling = 1 - slope * np.linspace(0, 1, self.words.uncoloured)
        return np.maximum(falling, LEAST_VALUE)

    def _under_group(self, values: Array, cooling: Cooling, visits: int) -> Array:
        """Anneal the orbits of a random group, and return the colour of each word.

        There is a class for each of the values. Orbits that are not codes stay uncoloured.
        """
        vertex_of, graph = self.words.orbits(_random_group(self.words.length, self.random))
        uncoloured = len(values)
        colours = np.full(len(graph.weights), uncoloured)
        if len(colours):
            colours = self._anneal(graph, colours, values, cooling, visits)
        # A word with no vertex has the index -1, which finds the entry appended here.
        return np.asarray(np.append(colours, uncoloured)[vertex_of])

    def _finish(self, colours: Array, cooling: Cooling, visits: int) -> Colouring:
        """Anneal all the words, with no group."""
        colours = self._anneal(self.words.graph, colours, self._random_values(), cooling, visits)
        return self.words.colouring(colours)

    def _anneal(
        self, graph: ColouringGraph, colours: Array, values: Array, cooling: Cooling, visits: int
    ) -> Array:
        """Cool the colours of the graph's vertices, and return them.

        The number of sweeps is what `visits` would allow on the graph of all words.
        """
        state = _starting_state(graph, colours, classes=len(values))
        whole_values = np.append(_UNIT * values, 0).astype(np.int64)
        sweeps = 1 + visits // (TEMPERATURES * len(self.words))
        kernel_random = random_state(int(self.random.integers(2**32)))
        temperatures = [*np.geomspace(cooling.hottest, cooling.coldest, TEMPERATURES - 1), 0]
        for temperature in temperatures:
            # Moving a whole orbit changes the total by more, so the losses grow with the orbits.
            losses = (_UNIT * temperature * graph.weights.max() * _EXPONENTIAL).astype(np.int64)
            KERNEL(graph, state, whole_values, losses, sweeps, kernel_random)
        return state.colours


def _starting_state(graph: ColouringGraph, colours: Array, classes: int) -> AnnealingState:
    """Add up the weight of each vertex's neighbours in each class, and among the uncoloured."""
    vertices = len(graph.weights)
    rows = classes + 1
    # Edge e leads from `origins[e]` to `graph.neighbours[e]`.
    origins = np.repeat(np.arange(vertices), np.diff(graph.starts))
    entry_of_edge = colours[origins] * vertices + graph.neighbours
    blocked = np.bincount(entry_of_edge, graph.weights[origins], minlength=rows * vertices)
    return AnnealingState(colours, blocked.astype(np.int32).reshape(rows, vertices))


def _random_group(n: int, random: Generator) -> list[Array]:
    """Draw generators of a small group on n positions.

    The first rotates cycles of one random length m, and fixes the few positions that are left over.
    Half of the time there is a second, which normalises the first. It permutes the cycles, and acts
    within each as x -> unit*x + shift.
    """
    m = int(random.choice([m for m in range(2, n + 1) if n % m <= FIXED_POSITIONS]))
    cycles = n // m
    cycle, place = np.divmod(np.arange(cycles * m), m)
    left_over = np.arange(cycles * m, n)
    rotation = cycle * m + (place + 1) % m
    generators = [np.append(rotation, left_over)]
    if random.integers(2):
        unit = random.choice([a for a in range(1, m) if gcd(a, m) == 1])
        image_of_cycle = random.permutation(cycles)
        shifts = random.integers(m, size=cycles)
        normaliser = image_of_cycle[cycle] * m + (unit * place + shifts[cycle]) % m
        generators.append(np.append(normaliser, random.permutation(left_over)))
    return generators
