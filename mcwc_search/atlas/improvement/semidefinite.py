"""Solving the semidefinite programs of the open cells, the cheapest first, and keeping gains."""

import json
from typing import NamedTuple

from mcwc_search.atlas.improvement.rounds import Improvement
from mcwc_search.atlas.lines import Line, packed
from mcwc_search.bounds.semidefinite.sizes import estimated_seconds
from mcwc_search.bounds.upper import Entry, semidefinite_entry
from mcwc_search.certificates.upper_bounds import check_bound, factors_json
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Report

# The estimated seconds for each worker in a round. Gains are carried between rounds, and a
# program stops early once it cannot beat what they give.
_ROUND_SECONDS = 30
# A program is begun only if its time limit is this many times its estimate.
_SPARE = 2


class SemidefiniteTask(NamedTuple):
    cell: Cell
    to_beat: int
    seconds: float


def solve(task: SemidefiniteTask, report: Report) -> Entry:
    return semidefinite_entry(task.cell.parameters, task.to_beat, task.seconds, report)


class Programs:
    """Those of the run's cells that are open, and have no line in `factors.txt` yet."""

    def __init__(self, run: Improvement) -> None:
        self.run, atlas = run, run.atlas
        has_time = run.cell_seconds and not run.is_overdue
        cells = [cell for cell in run.cells if has_time and atlas.is_open(cell)]
        costs = [(estimated_seconds(*c), c) for c in cells if not atlas.lines("factors", c)]
        self._waiting = sorted((x for x in costs if _SPARE * x[0] < run.cell_seconds), reverse=True)

    def next_round(self, workers: int) -> list[SemidefiniteTask]:
        """Empty once each program has had its turn, or the run has had its time."""
        run, tasks, room = self.run, list[SemidefiniteTask](), float(workers * _ROUND_SECONDS)
        while self._waiting and not run.is_overdue and (room > 0 or len(tasks) < workers):
            seconds, cell = self._waiting.pop()
            if (bound := run.atlas.bound(cell)) and run.atlas.is_open(cell):
                tasks.append(SemidefiniteTask(cell, bound.value, run.cell_seconds))
                room -= seconds
        return tasks

    def take(self, task: SemidefiniteTask, entry: Entry) -> None:
        """A program without a gain gets a line without factors, so that it is not solved again."""
        cell, bound, editor = task.cell, entry.bound, self.run.editor
        if bound and bound.factors:
            check_bound(cell.parameters, bound)
            dual = packed(json.dumps(factors_json(bound.factors), separators=(",", ":")))
            editor.put("factors", cell, Line.of(cell, bound.value, {"dual": dual}))
            editor.put_bound(cell, bound)
            editor.save()
        elif not entry.note:
            editor.put("factors", cell, Line.of(cell, task.to_beat, {}))
            editor.save_if_due()
