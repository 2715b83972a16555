"""The search for a larger code, with what is left of the time."""

from contextlib import nullcontext

from mcwc_search.atlas.pipeline.kernels import search_kernels
from mcwc_search.atlas.pipeline.timed_constructions import construction_strategies
from mcwc_search.codes.search.other_cores import other_cores
from mcwc_search.codes.search.schedule import Schedule
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.strategies import strategies
from mcwc_search.core import limits
from mcwc_search.engines.workers.kernels import expecting


def search(state: SearchState) -> None:
    """Let the strategies that suit the question take turns, until it is settled or time is up."""
    if state.settled or not state.options.time_limit:
        return
    # The search lists its words. Only a code that is already past that limit grows by other means.
    if state.size <= state.room:
        limits.require_within("words to search for", state.wanted or 0, limits.LISTED_WORDS)
    with expecting(search_kernels(state), state.report):
        chosen = strategies(state)
        is_heuristic = bool(chosen) and not state.options.is_exact
        if state.may_construct:
            chosen = construction_strategies(state) + chosen
        with other_cores(state) if is_heuristic else nullcontext():
            Schedule(chosen).run(state, state.deadline)
