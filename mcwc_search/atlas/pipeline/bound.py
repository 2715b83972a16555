"""The upper bound at which a search may stop: a stored one that is recomputed, or a new one."""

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

# Finding a bound may take this share of the time limit, and at most this many seconds.
_SHARE_OF_TIME = 1 / 3
_MOST_SECONDS = 20
# The worker has this much longer, since it may first have to start.
_SECONDS_OF_GRACE = 1


def bound(state: SearchState, atlas: Atlas, semidefinite: bool) -> None:
    """Lower `state.bound` as far as the atlas and the finders allow."""
    cell = Cell.of(state.asked)
    stored = looked_up_bound(cell, atlas)
    if stored and stored.value < state.bound.value and _is_worth_recomputing(stored, state):
        # If that line turns out to be false, this is the next best, which may be no gain.
        recomputed = checked_bound(state.asked, atlas, state.deadline)
        if recomputed and recomputed.value < state.bound.value:
            state.bound = recomputed
    if not atlas.has_planned(cell):
        find_bound(state)
    if semidefinite:
        _run_requested_finder(state, "semidefinite")


def find_bound(state: SearchState) -> None:
    """Lower `state.bound` by the finders that need no request, for a part of the time limit."""
    if state.settled:
        return
    seconds = min(state.options.time_limit * _SHARE_OF_TIME, _MOST_SECONDS)
    # Hand over the code so far, before a wait.
    state.watch(state)
    # The LP cannot be interrupted, so it runs in a worker, which can be stopped. The recursion is
    # told to stop after half of the time, so that it can still deliver what it has.
    with suppress(TimeoutError), shared_worker() as worker:
        stop = min(state.deadline, now() + seconds + _SECONDS_OF_GRACE)
        found = worker.call(best_bound, (state.asked, seconds / 2), stop, state.report)
        # A recursion that was cut off can end above the quick bound that we have.
        if found.value <= state.bound.value:
            state.bound = with_theorem_proof(found, state.asked)


def _is_worth_recomputing(stored: UpperBound, state: SearchState) -> bool:
    """Whether to recompute a stored bound, which is always so unless that means a search.

    Once `--size` is met, repeat an exhaustive search only if it proves the code optimal and is
    already compiled. With a time limit of 0, never repeat it.
    """
    if stored.description.cost != CheckCost.SEARCH:
        return True
    would_prove_optimal = state.size >= stored.value
    if state.settled and not would_prove_optimal:
        return False
    if not state.options.time_limit:
        advice = "give it a time limit"
    elif state.settled and not classes.KERNEL.is_compiled:
        advice = "leave out --size"
    else:
        return True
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
