"""One attempt on one cell, as a worker makes it: a search, and then tries to prove it optimal."""

from contextlib import suppress
from typing import NamedTuple

from mcwc_search.atlas.improvement.baselines import code_origin
from mcwc_search.atlas.improvement.refutations import exhaust
from mcwc_search.atlas.lines import Line
from mcwc_search.atlas.pipeline.kernels import search_kernels
from mcwc_search.atlas.pipeline.timed_constructions import construction_strategies
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.stored_codes import orbits_origin
from mcwc_search.checks.method import Splits
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.search.schedule import Schedule
from mcwc_search.codes.search.state import Best, SearchState
from mcwc_search.codes.search.strategies import strategies
from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.records import Json
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.workers.kernels import expecting


class Attempt(NamedTuple):
    """`start` holds the entries that build the stored code, or none for a start from nothing.

    With any `splits`, half of the `seconds` go to exhaustive searches that take them.
    """

    cell: Cell
    size: int
    bound: UpperBound
    start: list[Line]
    seed: int
    seconds: float
    splits: list[Splits]


class AttemptOutcome(NamedTuple):
    """The `origin` of any larger code, of `size` words, and any better upper `bound`."""

    size: int
    origin: Json | None
    bound: UpperBound | None = None


def make_attempt(attempt: Attempt, report: Report) -> AttemptOutcome:
    seconds = attempt.seconds / 2 if attempt.splits else attempt.seconds
    best = _searched(attempt, seconds, report)
    size, origin = max(attempt.size, len(best.code)), None
    if size > attempt.size:
        origin = code_origin(best.code, best.made_by, best.compact)
    if not attempt.splits:
        return AttemptOutcome(size, origin)
    report(Progress("exhaustive search"))
    code, bound = exhaust(attempt.cell, size, attempt.bound.value, attempt.splits, seconds)
    if code:
        size, origin = len(code), orbits_origin(code, "a stored code, found by exhaustive search")
    return AttemptOutcome(size, origin, bound)


def _searched(attempt: Attempt, seconds: float, report: Report) -> Best:
    cell, atlas = attempt.cell, Atlas.of_lines(attempt.start)
    stored = atlas.offer(cell).build() if attempt.start else None
    options = SearchOptions(engine="tabu", seed=attempt.seed, time_limit=seconds)
    state = SearchState(cell.parameters, options, attempt.bound, None, report)
    if stored:
        state.offer(Best(stored, {"engine": "construction"}))
    with suppress(TimeoutError), expecting(search_kernels(state), report):
        chosen = construction_strategies(state)
        if cell.length <= limits.SEARCHED_LENGTH and attempt.size < state.room:
            chosen += strategies(state)
        state.deadline = now() + seconds
        Schedule(chosen).run(state, state.deadline)
    return state.best
