"""The words of one part as a graph, whose colourings are those of the part."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

import numpy as np

from mcwc_search.codes.constructions.distance_four.annealing_kernel import ColouringGraph
from mcwc_search.codes.constructions.distance_four.colouring import Colouring, listed
from mcwc_search.core.code import Array, incidence, supports
from mcwc_search.core.compact.masks import masks_of
from mcwc_search.core.compact.witness_sums import all_words


class WordGraph:
    """The words of weight w and length n <= 62. Two are neighbours if they differ by one swap.

    An array of colours has a class from 0 to n for each word, or `uncoloured`.

    >>> WordGraph(2, 4).neighbours[0].tolist()
    [3, 4, 1, 2]
    """

    def __init__(self, w: int, n: int) -> None:
        self.length, self.uncoloured = n, n + 1
        self.words = all_words([(w, n)]).astype(np.int64)
        self._masks = masks_of(self.words, n).astype(np.int64)
        self._by_mask = np.argsort(self._masks)
        zeros = supports(incidence(self.words, n) == 0, n - w)
        swaps = (1 << self.words)[:, :, None] | (1 << zeros)[:, None, :]
        self.neighbours = self._numbers(self._masks[:, None] ^ swaps.reshape(len(self), -1))
        self.graph = self.orbits([])[1]

    def __len__(self) -> int:
        return len(self.words)

    def _numbers(self, masks: Array) -> Array:
        return self._by_mask[
            np.searchsorted(self._masks, masks.astype(np.int64), sorter=self._by_mask)
        ]

    @cached_property
    def transposed(self) -> Array:
        """A row for each pair of positions, with the word that each word becomes if they swap."""
        rows = []
        for a, b in combinations(range(self.length), 2):
            differ = (self._masks >> a ^ self._masks >> b) & 1
            rows.append(self._numbers(self._masks ^ differ * (1 << a | 1 << b)))
        return np.array(rows)

    def colours(self, colouring: Colouring, classes: int) -> Array:
        """The colours of the first so many classes."""
        colours = np.full(len(self), self.uncoloured)
        for k in range(min(classes, len(colouring), self.uncoloured)):
            colours[self._numbers(masks_of(colouring.witness(k).develop(), self.length))] = k
        return colours

    def colouring(self, colours: Array) -> Colouring:
        sizes = np.bincount(colours)[: self.uncoloured].tolist()
        return listed(self.length, sizes, lambda k: self.words[colours == k])

    def orbits(self, generators: Sequence[Array]) -> tuple[Array, ColouringGraph]:
        """The graph of the orbits that are codes, and each word's vertex in it, or -1."""
        images = [self._numbers(masks_of(g[self.words], self.length)) for g in generators]
        everyone = np.arange(len(self))
        least, previous = everyone, everyone + 1
        while (least != previous).any():
            previous = least
            for image in images:
                least = np.minimum(least, least[image])
        leaders = np.flatnonzero(least == everyone)
        leaders = leaders[(least[self.neighbours[leaders]] != leaders[:, None]).all(axis=1)]
        numbers = np.full(len(everyone), -1)
        numbers[leaders] = np.arange(len(leaders))
        vertices = numbers[least]
        near = np.sort(vertices[self.neighbours[leaders]])
        distinct = np.diff(near, prepend=-1) > 0
        starts = np.append(0, np.cumsum(distinct.sum(axis=1)))
        weights = np.bincount(vertices[vertices >= 0], minlength=len(leaders))
        return vertices, ColouringGraph(starts, near[distinct].astype(np.int32), weights)
