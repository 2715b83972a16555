"""Tabu search: keep the right number of base words, and move positions until no orbit repeats."""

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
_UNUSABLE_LOAD = 4
# Plain Python solves a search of this many base words before the compiled kernel has loaded.
_PLAIN_WORDS = 60
_PLAIN_MOVES = 20
# Plain Python runs for a fair part of the time that loading, or compiling, would take.
_PLAIN_SECONDS_IF_COMPILED, _PLAIN_SECONDS = 0.25, 1.5
# Longer slices cost less Python, and notice the deadline later.
_POSITIONS_A_SLICE = 10**7


class PairTabu:
    """A search for up to `room` base words. A later `solve` goes on from the words so far."""

    _plain_seconds = 0.0
    """What all searches of this process have spent in plain Python."""

    def __init__(self, table: PairTable, room: int, seed: int, moves_a_kick: int = 0) -> None:
        self.table, self.placed, self.clock = table, 0, 0
        self._positions = positions = np.concatenate([side.positions for side in table.sides])
        parts = zip(table.parameters.spans, table.sides, strict=True)
        sides = [(span.start, len(span), s.cycles, s.moving, s.column) for span, s in parts]
        self._layout = Layout(
            row_start=table.row_start[positions],
            column=table.column[positions],
            phase=table.phase[positions],
            stride=table.stride[positions],
            slots=np.repeat(sides, table.parameters.weights, axis=0),
            order=table.group.order,
        )
        self._packing = Packing(
            words=np.zeros((room, table.parameters.weight), np.int64),
            load=np.multiply(table.unusable, _UNUSABLE_LOAD, dtype=np.int16),
            owners=np.zeros(len(table.unusable), np.int32),
            suspects=np.zeros(room, np.int64),
            suspected=np.zeros(1, np.int64),
            is_suspect=np.zeros(room, np.int64),
            barred=np.zeros((room, BARRED), np.int64),
            barred_until=np.zeros((room, BARRED), np.int64),
            cost=np.zeros(len(positions), np.int16),
            random=random_state(random.Random(seed).getrandbits(32)),
            moves_a_kick=moves_a_kick,
        )

    def solve(self, count: int, moves: int, deadline: float, report: Report) -> Array | None:
        """This many base words, or None after the moves. Raises `TimeoutError` at the deadline."""
        start, end = self.clock, self.clock + moves
        while self.clock < end:
            require_time(deadline)
            if self._advance(count, end):
                return np.sort(self._positions[self._packing.words[:count]])
            report(Progress("searching", self.clock - start, moves, "tabu", str(self.table.group)))
        return None

    def _advance(self, count: int, end: int) -> bool:
        words = (self._layout, self._packing, self.placed, count)
        if count <= _PLAIN_WORDS and self.is_worth_interpreting():
            end, started = min(end, self.clock + _PLAIN_MOVES), now()
            solved_at = advance(*words, self.clock, end)
            PairTabu._plain_seconds += now() - started
        else:
            end = min(end, self.clock + 1 + _POSITIONS_A_SLICE // (len(self._positions) + 200))
            solved_at = KERNEL(*words, self.clock, end)
        self.placed, self.clock = count, end if solved_at < 0 else solved_at
        return solved_at >= 0

    def is_worth_interpreting(self) -> bool:
        if KERNEL.is_loaded or self._plain_seconds >= _PLAIN_SECONDS:
            return False
        return self._plain_seconds < _PLAIN_SECONDS_IF_COMPILED or not KERNEL.is_compiled


def tabu_search(
    table: PairTable, count: int, seed: int, moves: int, deadline: float, report: Report
) -> Array | None:
    """The base words, or None after this many moves. Raises `TimeoutError` at the deadline."""
    with expecting([], report):
        return PairTabu(table, count, seed).solve(count, moves, deadline, report)
