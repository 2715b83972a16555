"""The checked result of a search, at its end and as its code grows."""

from collections.abc import Callable
from dataclasses import replace

from mcwc_search.certificates.certificate import Certificate, checked, with_bound
from mcwc_search.certificates.results import SearchResult
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.progress import Progress

# Checking and handing over the best code takes at most this share of the time.
_CHECKPOINT_SHARE = 0.05


def check(state: SearchState) -> SearchResult:
    try:
        certificate = _certificate(state)
    except KeyboardInterrupt:
        state.interrupted = True
        state.report(Progress("checking the best code; Ctrl-C again drops it", notice=True))
        certificate = _certificate(state)
    is_largest = state.largest_under_group or certificate.status == "optimal"
    result = SearchResult(certificate.status, certificate, "", state.interrupted, is_largest)
    if state.settled:
        return answering(state.wanted, result)
    undecided = state.crash or state.wanted or not state.size
    return replace(result, status="unknown" if undecided else "found", detail=_why_it_ended(state))


def answering(wanted: int | None, result: SearchResult) -> SearchResult:
    """The result, or "infeasible" if its upper bound rules the wanted size out."""
    if wanted and result.certificate and wanted > (bound := result.certificate.upper_bound):
        detail = f"no code has {wanted} words: the upper bound is {bound}"
        return replace(result, status="infeasible", detail=detail)
    return result


class Checkpoints:
    """Hands over each larger code, unless checking the last one took too long for that yet."""

    def __init__(self, receive: Callable[[Certificate], None]) -> None:
        self._receive, self._due = receive, 0.0
        self.last: Certificate | None = None

    def __call__(self, state: SearchState) -> None:
        started = now()
        # An exact engine's next turn may last for hours, so its gains never wait.
        is_due = started >= self._due or state.options.is_exact
        if state.size > (self.last.size if self.last else 0) and is_due:
            self.last = _certificate(state)
            self._receive(self.last)
            self._due = started + (now() - started) / _CHECKPOINT_SHARE


def _certificate(state: SearchState) -> Certificate:
    code, made_by, compact, _ = state.best
    last = state.watch.last if isinstance(state.watch, Checkpoints) else None
    if last and last.size == len(code):
        return with_bound(last, state.bound)
    return checked(code, state.bound, made_by, compact=compact, report=state.report)


def _why_it_ended(state: SearchState) -> str:
    if why := state.crash or ("interrupted" if state.interrupted else state.ending):
        return why
    if not state.options.time_limit:
        return "no search was made, since the time limit is 0"
    if now() < state.deadline and state.size >= state.room:
        return f"a search adds no word to a code of {state.room:,} words or more"
    if now() < state.deadline and state.asked.length > limits.SEARCHED_LENGTH:
        return f"the length is past the limit of {limits.SEARCHED_LENGTH:,} for a group search"
    return f"the time limit of {state.options.time_limit:g} s ran out"
