"""Running the slow finders of upper bounds, such as the semidefinite program, on the open cells.

Each finder is tried once on each cell, and the tasks that are estimated to be quickest go first.
"""

from collections.abc import Iterable
from typing import NamedTuple

from mcwc_search.atlas.improvement.rounds import Improvement
from mcwc_search.atlas.lines import Line
from mcwc_search.bounds.finders import FINDERS, FindCost, Finding
from mcwc_search.bounds.upper import find_on_request
from mcwc_search.certificates.upper_bounds import check_bound
from mcwc_search.checks.methods import METHODS
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Report

# A round gives each worker about this many seconds of work. Between rounds the new bounds are
# carried to other cells, which lets a later task stop early if it cannot beat them.
_ROUND_SECONDS = 30
# A task is begun only if its time limit is more than this many times its estimated time.
_SAFETY_FACTOR = 2


class BoundTask(NamedTuple):
    """A worker's task: let one finder look for a bound below `to_beat`, for at most `seconds`."""

    finder: str
    cell: Cell
    to_beat: int
    seconds: float


def run_bound_task(task: BoundTask, report: Report) -> Finding:
    return find_on_request(task.finder, task.cell.parameters, task.to_beat, task.seconds, report)


class _Waiting(NamedTuple):
    estimated_seconds: float
    cell: Cell
    finder: str


class SlowBounds:
    """The tasks of one run of `improve`: for every finder on request, or `only` for one of them."""

    def __init__(self, run: Improvement, only: str | None = None) -> None:
        self.run = run
        finders = [
            key
            for key, finder in FINDERS.items()
            if finder.cost == FindCost.ON_REQUEST and only in (None, key)
        ]
        has_time = run.cell_seconds > 0 and not run.is_overdue
        # The quickest task stands last, from where it is taken.
        self._waiting = sorted(self._untried(finders), reverse=True) if has_time else []

    def next_round(self, workers: int) -> list[BoundTask]:
        """The next tasks. There are none once each has had its turn, or the run is out of time."""
        run = self.run
        tasks: list[BoundTask] = []
        seconds_to_fill = float(workers * _ROUND_SECONDS)
        while self._waiting and not run.is_overdue:
            if seconds_to_fill <= 0 and len(tasks) >= workers:
                break
            seconds, cell, finder = self._waiting.pop()
            bound = run.atlas.bound(cell)
            # A gain in an earlier round may have settled the cell.
            if bound and run.atlas.is_open(cell):
                tasks.append(BoundTask(finder, cell, bound.value, run.cell_seconds))
                seconds_to_fill -= seconds
        return tasks

    def take(self, task: BoundTask, finding: Finding) -> None:
        """Check and keep a better bound, or note that the finder has none for this cell."""
        cell, editor = task.cell, self.run.editor
        if finding.bound:
            check_bound(cell.parameters, finding.bound)
            editor.put_bound(cell, finding.bound)
            editor.save()
        elif not finding.note:
            # The finder ran to its end. A line with no proof keeps later runs from repeating that.
            editor.put(_proof_file(task.finder), cell, Line.of(cell, task.to_beat, {}))
            editor.save_if_due()

    def _untried(self, finders: list[str]) -> Iterable[_Waiting]:
        atlas = self.run.atlas
        for cell in filter(atlas.is_open, self.run.cells):
            for key in finders:
                if atlas.lines(_proof_file(key), cell):
                    continue
                seconds = FINDERS[key].estimated_seconds(cell)
                if _SAFETY_FACTOR * seconds < self.run.cell_seconds:
                    yield _Waiting(seconds, cell, key)


def _proof_file(finder: str) -> str:
    long_proof = METHODS[finder].long_proof
    if long_proof is None:
        raise TypeError(f"the finder {finder} runs on request, so its method needs a long proof")
    return long_proof.file
