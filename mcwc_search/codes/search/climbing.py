"""The strategy "hill climbing", after Stinson: add a random word, and evict at most one.

The code never shrinks. When no word can be added, exchanging one word for another changes the code
until one can. This works well for words of low weight. `climb_kernel.py` has the inner loop.
"""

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
# The steps between two looks at the clock.
_STEPS_PER_CALL = 20_000
# If a word has more subsets of overlap + 1 positions, a random word mostly clashes with several.
_MOST_SUBSETS_PER_WORD = 15
# The entries in the kernel's table `owners`.
_MOST_OWNERS = 2**24
# The climb gets the large share of the time if this many more turns like the last one would catch
# up with the best code, and otherwise the small share.
_TURNS_TO_CATCH_UP = 10
_LARGE_SHARE = 30.0
_SMALL_SHARE = 0.5


def can_climb(parameters: Parameters) -> bool:
    """Whether the words are light enough for hill climbing, and its table is small enough."""
    length, overlap = parameters.length, parameters.overlap
    if overlap <= 0 or comb(parameters.weight, overlap + 1) > _MOST_SUBSETS_PER_WORD:
        return False
    return comb(length, overlap) * length <= _MOST_OWNERS


class Climbing:
    """One long climb, which goes on from turn to turn.

    It starts from the kept words alone, since a constructed code seldom leaves room for a move.
    """

    name = "hill climbing"
    share = _SMALL_SHARE

    def __init__(self, state: SearchState) -> None:
        self._climb = _climb(state)
        self._size = len(state.kept)
        # The words that are recorded in the table `owners`. The first call records the kept ones.
        self._entered = 0

    def run(self, state: SearchState, stop: float) -> bool:
        size_before = self._size
        room = len(self._climb.words)
        while state.has_time(stop) and self._size < room:
            self._size = KERNEL(self._climb, self._entered, self._size, _STEPS_PER_CALL)
            self._entered = self._size
        gain = self._size - size_before
        if gain > 0:
            added = self._climb.words[len(state.kept) : self._size]
            state.offer_orbits(Orbits.single(added, state.parameters.length))
        is_catching_up = self._size + _TURNS_TO_CATCH_UP * gain >= state.size
        self.share = _LARGE_SHARE if is_catching_up else _SMALL_SHARE
        return self._size < room


def _climb(state: SearchState) -> kernel.Climb:
    """The kernel's arrays, for a code that holds only the kept words."""
    parameters, kept = state.parameters, state.kept
    length, weight, overlap = parameters.length, parameters.weight, parameters.overlap
    room = max(len(kept), min(state.enough, state.room))
    words = np.zeros((room, weight), np.int64)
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
        new_word=np.empty(weight, np.int64),
        rivals=np.empty(length, np.int32),
    )
