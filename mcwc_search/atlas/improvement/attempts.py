"""A worker's attempt on one cell: a search for a larger code, and then for a lower bound."""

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
    """All that a worker needs for an attempt, since it may not be able to read our files."""

    cell: Cell
    size: int
    """The size of the stored code, which is the one to beat."""
    bound: UpperBound
    start: list[Line]
    """The lines that build the stored code. If there are none, the search starts from nothing."""
    seed: int
    seconds: float
    splits: list[Splits]
    """The splits for some exhaustive searches. If there are any, they get half of the time."""


class AttemptOutcome(NamedTuple):
    """What an attempt has found. None of it has been checked."""

    size: int
    origin: Json | None
    """The origin of a code of that size, if it is larger than the stored code."""
    bound: UpperBound | None = None
    """A better upper bound, if one was found."""


def make_attempt(attempt: Attempt, report: Report) -> AttemptOutcome:
    seconds = attempt.seconds / 2 if attempt.splits else attempt.seconds
    size, origin = attempt.size, None
    best = _search(attempt, seconds, report)
    if len(best.code) > size:
        size = len(best.code)
        origin = code_origin(best.code, best.made_by, best.compact)
    if not attempt.splits:
        return AttemptOutcome(size, origin)
    report(Progress("exhaustive search"))
    larger, bound = exhaust(attempt.cell, size, attempt.bound.value, attempt.splits, seconds)
    if larger:
        size = len(larger)
        origin = orbits_origin(larger, "a stored code, found by exhaustive search")
    return AttemptOutcome(size, origin, bound)


def _search(attempt: Attempt, seconds: float, report: Report) -> Best:
    cell = attempt.cell
    stored = Atlas.of_lines(attempt.start).offer(cell).build() if attempt.start else None
    options = SearchOptions(engine="tabu", seed=attempt.seed, time_limit=seconds)
    state = SearchState(cell.parameters, options, attempt.bound, wanted=None, report=report)
    if stored:
        state.offer(Best(stored, {"engine": "construction"}))
    with suppress(TimeoutError), expecting(search_kernels(state), report):
        chosen = construction_strategies(state)
        if cell.length <= limits.SEARCHED_LENGTH and attempt.size < state.room:
            chosen += strategies(state)
        # An attempt can be very short, so its time starts only now that it is set up.
        state.deadline = now() + seconds
        Schedule(chosen).run(state, state.deadline)
    return state.best
