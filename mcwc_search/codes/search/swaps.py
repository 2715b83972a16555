"""Swap search: add the word that clashes least to the best code, and swap bits until none does."""

import numpy as np

from mcwc_search.codes.search import swap_kernel as kernel
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.code import Array, incidence
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

# A move takes time in proportion to words times length.
_MOST_BITS = 4_000_000
_WORK_A_WORD = 50_000_000
_WORK_A_MOVE = 2_000
# The part of the moves in which the new word looks for its place while the others stand still.
_ALONE = 0.3
_SPARE_WORDS = 500


class Swaps:
    name, share = "swap search", 1.0

    def run(self, state: SearchState, stop: float) -> bool:
        parameters, kept = state.parameters, len(state.kept)
        while state.has_time(stop):
            if state.size * parameters.length > _MOST_BITS:
                return False
            _, lineage = state.finds.next_to_improve(state.rng) or (None, None)
            words = (
                np.vstack([state.kept, lineage.ranked()[0].developed]) if lineage else state.kept
            )
            if len(grown := _grown(state, words, stop)) > len(words):
                state.offer_orbits(Orbits.single(grown[kept:], parameters.length), lineage=lineage)
        return True


def _grown(state: SearchState, words: Array, stop: float) -> Array:
    """The code with as many more words as fit, one after another."""
    parameters, rng = state.parameters, state.rng
    # Another job may have passed `enough` since the caller looked.
    room = max(len(words), min(state.enough, len(words) + _SPARE_WORDS))
    code, clock = _swapping(state, words, room), 0
    while len(words) < room:
        count = len(words) + 1
        parts = zip(parameters.spans, parameters.weights, strict=True)
        code.words[count - 1] = [p for span, weight in parts for p in rng.sample(span, weight)]
        move = _WORK_A_MOVE + parameters.weight * (count + parameters.length) // 2
        moves = 10 + int(_WORK_A_WORD * rng.choice((0.1, 0.3, 1)) / move)
        if Kernel(kernel.fit_last_word)(code, count, clock, int(_ALONE * moves), moves) < 0:
            break
        words, clock = np.sort(code.words[:count]), clock + 2 * moves
        if not state.has_time(stop):
            break
    return words


def _swapping(state: SearchState, words: Array, room: int) -> kernel.Swapping:
    parameters, lanes = state.parameters, -(-room // kernel.LANE)
    length, rows = parameters.length, np.zeros((room + 1, parameters.weight), np.int64)
    rows[: len(words)] = words
    bits = np.zeros((length, lanes * kernel.LANE), np.int16)
    bits[:, : len(words)] = incidence(words, length).T
    columns = bits.reshape(length, lanes, kernel.LANE) @ (1 << np.arange(kernel.LANE))
    spans = [(span.start, span.stop) for span in parameters.spans]
    return kernel.Swapping(
        words=rows,
        bits=bits,
        columns=columns.T.copy(),
        clashes=np.zeros(room, np.int32),
        barred_until=np.zeros((room, length), np.int64),
        spans=np.repeat(spans, parameters.weights, axis=0),
        overlap=parameters.overlap,
        kept=len(state.kept),
        random=random_state(state.rng.getrandbits(32)),
        shared=np.zeros(room, np.int16),
        tight=np.zeros(lanes, np.int64),
        pull=np.zeros(length, np.int64),
        cost=np.zeros(length, np.int64),
        suspects=np.zeros(room + 1, np.int64),
    )
