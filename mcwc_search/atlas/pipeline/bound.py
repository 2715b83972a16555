"""The upper bound at which a search may stop: a stored one, recomputed, or one found now."""

from contextlib import suppress

from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.upper_bounds import checked_bound, looked_up_bound
from mcwc_search.bounds.exhaustion import classes
from mcwc_search.bounds.upper import best_bound, find_on_request
from mcwc_search.certificates.theorem_proofs import with_theorem_proof
from mcwc_search.checks.method import CheckCost
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.clock import now
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress
from mcwc_search.engines.workers.processes import shared_worker

# The best upper bound gets this share of the time limit, and at most this many seconds.
_BOUND_SHARE, _BOUND_SECONDS = 1 / 3, 20


def bound(state: SearchState, atlas: Atlas, semidefinite: bool) -> None:
    cell = Cell.of(state.asked)
    stored = looked_up_bound(cell, atlas)
    if stored and stored.value < state.bound.value and _is_worth_recomputing(stored, state):
        stored = checked_bound(state.asked, atlas, state.deadline)
        if stored and stored.value < state.bound.value:
            state.bound = stored
    if not atlas.has_planned(cell):
        find_bound(state)
    if semidefinite:
        _run_requested_finder(state, "semidefinite")


def find_bound(state: SearchState) -> None:
    if state.settled:
        return
    # The LP cannot be interrupted, so a worker runs it, for part of the time.
    spec, seconds = state.asked, min(state.options.time_limit * _BOUND_SHARE, _BOUND_SECONDS)
    state.watch(state)
    with suppress(TimeoutError), shared_worker() as worker:
        stop = min(state.deadline, now() + seconds + 1)
        found = worker.call(best_bound, (spec, seconds / 2), stop, state.report)
        # A recursion that was cut off can end above the quick bound.
        if found.value <= state.bound.value:
            state.bound = with_theorem_proof(found, spec)


def _is_worth_recomputing(stored: UpperBound, state: SearchState) -> bool:
    """Who has the size that they asked for waits for no compiler, and only for an optimum."""
    if stored.description.cost != CheckCost.SEARCH:
        return True
    if state.settled and state.size < stored.value:
        return False
    if state.options.time_limit and (not state.settled or classes.KERNEL.is_compiled):
        return True
    advice = "leave out --size" if state.options.time_limit else "give it a time limit"
    note = f"the stored bound of {stored.value} rests on a search; to repeat that, {advice}"
    state.report(Progress(note, notice=True))
    return False


def _run_requested_finder(state: SearchState, key: str) -> None:
    """Give a slow finder half of the time that is left, unless the bound is already its own."""
    already_found = state.bound.method == key and not state.bound.steps
    if state.size < state.bound.value and not already_found:
        state.watch(state)
        seconds = max(0, state.deadline - now()) / 2
        finding = find_on_request(key, state.asked, state.bound.value, seconds, state.report)
        state.bound = finding.bound or state.bound
