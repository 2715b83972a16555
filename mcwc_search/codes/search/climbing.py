"""Stinson's hill climbing: add a random word, and evict at most one. It suits light words."""

from itertools import combinations
from math import comb

import numpy as np

from mcwc_search.codes.search import climb_kernel as kernel
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.parameters import Parameters
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

KERNEL = Kernel(kernel.advance)
_STEPS = 20_000
# With more subsets in a word, a random word nearly always clashes with several.
_MOST_SUBSETS = 15
_MOST_OWNERS = 2**24
# The share of the time if some more such turns would give the best code, and if not.
_LEADING, _BEHIND, _TURNS_AHEAD = 30.0, 0.5, 10


def can_climb(parameters: Parameters) -> bool:
    length, overlap = parameters.length, parameters.overlap
    is_light = overlap > 0 and comb(parameters.weight, overlap + 1) <= _MOST_SUBSETS
    return is_light and comb(length, overlap) * length <= _MOST_OWNERS


class Climbing:
    """It starts from the kept words alone, since a constructed code seldom has room to move."""

    name, share = "hill climbing", _BEHIND

    def __init__(self, state: SearchState) -> None:
        self._climb = _climb(state)
        self._entered, self._size = 0, len(state.kept)

    def run(self, state: SearchState, stop: float) -> bool:
        before = self._size
        while state.has_time(stop) and self._size < len(self._climb.words):
            self._entered = self._size = KERNEL(self._climb, self._entered, self._size, _STEPS)
        if self._size > before:
            added = self._climb.words[len(state.kept) : self._size]
            state.offer_orbits(Orbits.single(added, state.parameters.length))
        in_reach = self._size + _TURNS_AHEAD * (self._size - before)
        self.share = _LEADING if in_reach >= state.size else _BEHIND
        return self._size < len(self._climb.words)


def _climb(state: SearchState) -> kernel.Climb:
    parameters, kept = state.parameters, state.kept
    length, weight, overlap = parameters.length, parameters.weight, parameters.overlap
    words = np.zeros((max(len(kept), min(state.enough, state.room)), weight), np.int64)
    words[: len(kept)] = kept
    spans = [(span.start, span.stop) for span in parameters.spans]
    return kernel.Climb(
        words=words,
        owners=np.full((comb(length, overlap), length), kernel.FREE, np.int32),
        subsets=np.array(list(combinations(range(weight), overlap))),
        binomials=np.array([[comb(p, k) for k in range(overlap + 1)] for p in range(length)]),
        spans=np.repeat(spans, parameters.weights, axis=0),
        kept=len(kept),
        random=random_state(state.rng.getrandbits(32)),
        word=np.empty(weight, np.int64),
        rivals=np.empty(length, np.int32),
    )
