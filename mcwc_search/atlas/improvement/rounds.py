"""Searching the open cells in rounds, the most promising first, and keeping each gain."""

import time
import zlib
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from mcwc_search.atlas.improvement.attempts import Attempt, AttemptOutcome
from mcwc_search.atlas.improvement.baselines import fill_in, take_in
from mcwc_search.atlas.improvement.closure import Closure
from mcwc_search.atlas.improvement.editor import Editor
from mcwc_search.atlas.improvement.effort import Effort
from mcwc_search.atlas.improvement.refutations import choose_splits
from mcwc_search.atlas.patterns import covered_cells
from mcwc_search.atlas.reader import Atlas
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.constructions.offer import can_list
from mcwc_search.codes.constructions.trivial import is_trivial
from mcwc_search.codes.search.q_ary.coset_unions import suits_cosets
from mcwc_search.core.errors import blaming
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress
from mcwc_search.engines.workers.jobs import Event

# The seconds of search for each worker in a round. Each round starts the workers anew, and only
# then learns from the last; so longer rounds waste less on starting, and more on settled cells.
_ROUND_SECONDS = 100
# What is left of a cell's time is not worth an attempt below this.
_LEAST_SECONDS = 0.01
# A search from nothing does not come near a constructed code of more words than this.
_FROM_NOTHING_WORDS = 20_000


@dataclass
class Improvement:
    """One run. Each cell may have `cell_seconds` of search, and all must end by the `deadline`."""

    atlas: Atlas
    cells: Sequence[Cell]
    cell_seconds: float
    deadline: float
    seed: int
    spent: dict[Cell, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.cells = [cell for cell in dict.fromkeys(self.cells) if not is_trivial(*cell)]
        self.editor = Editor(self.atlas)
        self.closure = Closure(self.editor, [*covered_cells(), *self.cells])
        self._proved: set[int] = set()

    @property
    def is_overdue(self) -> bool:
        return time.monotonic() >= self.deadline

    def add(self, paths: Sequence[Path], read: Callable[[Path], Certificate]) -> None:
        """Take in the files' codes, where they are larger than the entries."""
        try:
            for done, path in enumerate(paths):
                self.atlas.report(Progress(f"taking in {path.name}", done, len(paths)))
                with blaming(path):
                    take_in(self.editor, read(path))
        finally:
            # A rerun after a bad file would find no gain in the files before it.
            self.closure.spread()

    def fill_in(self, again: bool) -> None:
        fill_in(self.closure, self.cells, again, self.deadline)
        self.end_round()

    def next_round(self, workers: int) -> list[Attempt]:
        """Empty once each open cell has had its time, or the run has."""
        if (left := self.deadline - time.monotonic()) < _LEAST_SECONDS:
            return []
        bounds = {cell: bound for cell in self.cells if (bound := self.atlas.bound(cell))}
        ranks = {
            cell: Effort.of(self.atlas, cell).rank(self.atlas.offer(cell).size, bound.value)
            for cell, bound in bounds.items()
            if self._is_searchable(cell)
        }
        attempts: list[Attempt] = []
        room = workers * min(_ROUND_SECONDS, left)
        for cell in sorted(ranks, key=ranks.__getitem__):
            if room <= 0 and len(attempts) >= workers:
                break
            attempts.append(self._attempt(cell, bounds[cell], left))
            room -= attempts[-1].seconds
        return attempts

    def until_due(self, events: Generator[Event, None, None]) -> Generator[Event, None, None]:
        with closing(events):
            for event in events:
                yield event
                if self.is_overdue:
                    return

    def take(self, attempt: Attempt, outcome: AttemptOutcome) -> None:
        cell, editor = attempt.cell, self.editor
        self.spent[cell] = self.spent.get(cell, 0) + attempt.seconds
        gained = bool(outcome.origin and editor.propose(cell, outcome.size, outcome.origin))
        if outcome.bound and editor.put_bound(cell, outcome.bound):
            self._proved.add(cell.u)
        effort = Effort.of(self.atlas, cell).after(attempt.seconds, gained)
        editor.put("effort", cell, effort.line(cell))
        if gained:
            editor.save()
            self.closure.spread()
            editor.save()
        editor.save_if_due()

    def give_up(self, cell: Cell) -> None:
        """Search the cell no more in this run. Its stored code may be the fault, so check that."""
        self.spent[cell] = self.cell_seconds
        self.atlas.code(cell)

    def end_round(self) -> None:
        self.closure.spread()
        self.closure.spread_bounds(self._proved)
        self._proved.clear()
        self.editor.save()

    def _is_searchable(self, cell: Cell) -> bool:
        has_time = self.cell_seconds - self.spent.get(cell, 0) >= _LEAST_SECONDS
        if not has_time or not self.atlas.is_open(cell):
            return False
        has_witnesses = cell.u == 2 or suits_cosets(cell)
        return has_witnesses or can_list(self.atlas.offer(cell).size + 1, cell.parameters)

    def _attempt(self, cell: Cell, bound: UpperBound, most_seconds: float) -> Attempt:
        atlas, effort = self.atlas, Effort.of(self.atlas, cell)
        size = atlas.offer(cell).size
        is_large = size > _FROM_NOTHING_WORDS
        from_stored = can_list(size, cell.parameters) and (effort.attempts % 2 or is_large)
        start = list(atlas.ancestry([cell]).values()) if from_stored else []
        seed = zlib.crc32(f"{self.seed} {cell} {effort.attempts}".encode())
        left = self.cell_seconds - self.spent.get(cell, 0)
        seconds = min(effort.next_seconds, left, most_seconds)
        splits = choose_splits(cell, bound.value, atlas, seed, seconds)
        return Attempt(cell, size, bound, start, seed, seconds, splits)
