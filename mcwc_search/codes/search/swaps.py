"""The strategy "swap search": add a word to a good code, and swap bits until no words clash.

It uses no group, so it can enlarge a code that has no symmetry left. `swap_kernel.py` has the
algorithm; this module prepares its arrays and decides how long it may run.
"""

import random

import numpy as np

from mcwc_search.codes.search import swap_kernel as kernel
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array, incidence
from mcwc_search.core.parameters import Parameters
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

# A move takes time in proportion to the words times their length, which may be at most this.
_MOST_BITS = 4_000_000
# Fitting in one word gets this much work, times a random factor, and never fewer than a few moves.
_WORK_PER_WORD = 50_000_000
_WORK_FACTORS = (0.1, 0.3, 1)
_FEWEST_MOVES = 10
# What a move costs however small the code is.
_FIXED_WORK_PER_MOVE = 2_000
# Before those moves, the new word gets this fraction as many to find a good place on its own.
_ALONE_FRACTION = 0.3
# The arrays have room for this many more words than the code has.
_SPARE_WORDS = 500


class Swaps:
    """Tries to add words to the largest code of one lineage after another."""

    name = "swap search"
    share = 1.0

    def run(self, state: SearchState, stop: float) -> bool:
        length = state.parameters.length
        while state.has_time(stop):
            if state.size * length > _MOST_BITS:
                return False
            chosen = state.finds.next_to_improve(state.rng)
            if chosen is None:
                words, lineage = state.kept, None
            else:
                _, lineage = chosen
                largest = lineage.ranked()[0]
                words = np.vstack([state.kept, largest.developed])
            grown = _grown(state, words, stop)
            if len(grown) > len(words):
                not_kept = grown[len(state.kept) :]
                state.offer_orbits(Orbits.single(not_kept, length), lineage=lineage)
        return True


def _grown(state: SearchState, words: Array, stop: float) -> Array:
    """Add words to the code one at a time, until one cannot be fitted in or the turn is over."""
    parameters, rng = state.parameters, state.rng
    # Another job may have passed `enough` since the caller looked.
    room = max(len(words), min(state.enough, len(words) + _SPARE_WORDS))
    code = _swapping(state, words, room)
    fit_last_word = Kernel(kernel.fit_last_word)
    move_number = 0
    while len(words) < room:
        count = len(words) + 1
        code.words[count - 1] = _random_word(parameters, rng)
        moves = _moves(parameters, count, rng)
        moves_alone = int(_ALONE_FRACTION * moves)
        if not fit_last_word(code, count, move_number, moves_alone, moves):
            break
        words = np.sort(code.words[:count])
        # The next word's moves are numbered from well past the last of these.
        move_number += 2 * moves
        if not state.has_time(stop):
            break
    return words


def _random_word(parameters: Parameters, rng: random.Random) -> list[int]:
    word = []
    for span, weight in zip(parameters.spans, parameters.weights, strict=True):
        word += rng.sample(span, weight)
    return word


def _moves(parameters: Parameters, count: int, rng: random.Random) -> int:
    """The moves to allow for fitting in word number `count`."""
    # For each of its ones, a word is compared with the other words and with the other positions.
    work_per_move = _FIXED_WORK_PER_MOVE + parameters.weight * (count + parameters.length) // 2
    work = _WORK_PER_WORD * rng.choice(_WORK_FACTORS)
    return _FEWEST_MOVES + int(work / work_per_move)


def _swapping(state: SearchState, words: Array, room: int) -> kernel.Swapping:
    """The kernel's arrays for this code, with room for it to grow to `room` words."""
    parameters = state.parameters
    length = parameters.length
    lanes = ceil_div(room, kernel.LANE)
    supports = np.zeros((room + 1, parameters.weight), np.int64)
    supports[: len(words)] = words
    bits = np.zeros((length, lanes * kernel.LANE), np.int16)
    bits[:, : len(words)] = incidence(words, length).T
    powers_of_two = 1 << np.arange(kernel.LANE)
    packed_bits = bits.reshape(length, lanes, kernel.LANE) @ powers_of_two
    spans = [(span.start, span.stop) for span in parameters.spans]
    return kernel.Swapping(
        words=supports,
        bits=bits,
        holders=packed_bits.T.copy(),
        excess=np.zeros(room, np.int32),
        barred_until=np.zeros((room, length), np.int64),
        spans=np.repeat(spans, parameters.weights, axis=0),
        overlap=parameters.overlap,
        kept=len(state.kept),
        random=random_state(state.rng.getrandbits(32)),
        shared=np.zeros(room, np.int16),
        tight=np.zeros(lanes, np.int64),
        clashing_holders=np.zeros(length, np.int64),
        cost=np.zeros(length, np.int64),
        clashing_words=np.zeros(room + 1, np.int64),
    )
