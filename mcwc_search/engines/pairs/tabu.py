"""Tabu search for base words whose pairs all lie in different usable orbits.

The search starts with the wanted number of base words, chosen at random, so that many pair orbits
are used more than once. Each *move* replaces one position of a word in conflict, and the old
position may not return to that word for a few moves. The search ends when no conflict is left. It
can never show that there is no solution.

This module sets the search up and runs it in slices. The moves are made in `tabu_kernel.py`.
"""

import random

import numpy as np

from mcwc_search.core.clock import now
from mcwc_search.core.code import Array
from mcwc_search.core.progress import Progress, Report, require_time
from mcwc_search.engines.pairs.table import PairTable
from mcwc_search.engines.pairs.tabu_kernel import BARRED, Layout, Packing, advance
from mcwc_search.engines.workers.kernels import Kernel, expecting
from mcwc_search.engines.workers.primitives import random_state

KERNEL = Kernel(advance)
# An unusable orbit counts as used this many times already, so that the moves keep away from it.
_UNUSABLE_LOAD = 4

# The kernel also runs as plain Python, with the same result. Up to this many base words, that
# usually finishes before the compiled kernel would have loaded.
_PLAIN_WORDS = 60
_PLAIN_MOVES_PER_SLICE = 20
# Plain Python gets a fair part of the time that it takes to load the kernel, or to compile it.
_PLAIN_SECONDS_BEFORE_LOADING = 0.25
_PLAIN_SECONDS_BEFORE_COMPILING = 1.5

# A move costs one unit of work for each position of the code, and this many more.
_WORK_PER_MOVE = 200
# Longer slices spend less time in Python, but notice the deadline later.
_WORK_PER_SLICE = 10**7


def tabu_search(
    table: PairTable, count: int, seed: int, moves: int, deadline: float, report: Report
) -> Array | None:
    """`count` base words, or None if `moves` moves do not find them.

    Raises `TimeoutError` at the deadline.
    """
    # If the kernel has to be compiled first, this tells the user through `report`.
    with expecting([], report):
        return PairTabu(table, count, seed).solve(count, moves, deadline, report)


class PairTabu:
    """A search that can be continued: each call of `solve` starts from the words of the last.

    Args:
        table: The pair orbits.
        room: The most base words that any call will ask for.
        seed: The same seed gives the same words.
        moves_a_kick: One move in this many is a random one. With 0, none is.
    """

    # The time that all the searches of this process together have spent in plain Python.
    _plain_seconds = 0.0

    def __init__(self, table: PairTable, room: int, seed: int, moves_a_kick: int = 0) -> None:
        self.table = table
        self._words_placed = 0
        self._moves_made = 0
        # The kernel numbers the positions in the order of the table, and this translates back.
        self._positions = np.concatenate([side.positions for side in table.sides])
        self._layout = _layout(table, self._positions)
        self._packing = Packing(
            words=np.zeros((room, table.parameters.weight), np.int64),
            load=np.multiply(table.unusable, _UNUSABLE_LOAD, dtype=np.int16),
            owners=np.zeros(len(table.unusable), np.int32),
            suspects=np.zeros(room, np.int64),
            suspect_count=np.zeros(1, np.int64),
            is_suspect=np.zeros(room, np.int64),
            barred=np.zeros((room, BARRED), np.int64),
            barred_until=np.zeros((room, BARRED), np.int64),
            cost=np.zeros(len(self._positions), np.int16),
            random=random_state(random.Random(seed).getrandbits(32)),
            moves_a_kick=moves_a_kick,
        )

    def solve(self, count: int, moves: int, deadline: float, report: Report) -> Array | None:
        """`count` base words, or None if `moves` more moves do not find them.

        Raises `TimeoutError` at the deadline.
        """
        first_move = self._moves_made
        last_move = first_move + moves
        while self._moves_made < last_move:
            require_time(deadline)
            if self._run_slice(count, last_move):
                return np.sort(self._positions[self._packing.words[:count]])
            done = self._moves_made - first_move
            report(Progress("searching", done, moves, engine="tabu", group=str(self.table.group)))
        return None

    def _run_slice(self, count: int, last_move: int) -> bool:
        """Make some of the moves up to `last_move`, and tell whether that solved the problem."""
        state = (self._layout, self._packing, self._words_placed, count, self._moves_made)
        if count <= _PLAIN_WORDS and self.is_worth_interpreting():
            end = min(last_move, self._moves_made + _PLAIN_MOVES_PER_SLICE)
            started = now()
            solved_at = advance(*state, end)
            PairTabu._plain_seconds += now() - started
        else:
            moves_per_slice = 1 + _WORK_PER_SLICE // (len(self._positions) + _WORK_PER_MOVE)
            end = min(last_move, self._moves_made + moves_per_slice)
            solved_at = KERNEL(*state, end)
        is_solved = solved_at >= 0
        self._words_placed = count
        self._moves_made = solved_at if is_solved else end
        return is_solved

    def is_worth_interpreting(self) -> bool:
        """Whether to go on in plain Python, and not to load or compile the kernel yet."""
        if KERNEL.is_loaded or self._plain_seconds >= _PLAIN_SECONDS_BEFORE_COMPILING:
            return False
        return self._plain_seconds < _PLAIN_SECONDS_BEFORE_LOADING or not KERNEL.is_compiled


def _layout(table: PairTable, positions: Array) -> Layout:
    """The table in the form that the kernel takes, with its positions in the given order."""
    parts = [
        (span.start, len(span), side.cycles, side.moving, side.column)
        for span, side in zip(table.parameters.spans, table.sides, strict=True)
    ]
    return Layout(
        row_start=table.row_start[positions],
        column=table.column[positions],
        phase=table.phase[positions],
        stride=table.stride[positions],
        slots=np.repeat(parts, table.parameters.weights, axis=0),
        order=table.group.order,
    )
