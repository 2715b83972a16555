"""The largest code that we can construct or find, for any parameters."""

import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from mcwc_search.api.certifying import certify
from mcwc_search.atlas.offers import best_offers, starting_code
from mcwc_search.atlas.reader import Atlas, open_atlas
from mcwc_search.atlas.upper_bounds import checked_bound, looked_up_bound
from mcwc_search.bounds.upper import best_bound, quick_bound, semidefinite_entry
from mcwc_search.certificates.certificate import Certificate, checked, with_bound
from mcwc_search.certificates.results import SearchResult
from mcwc_search.certificates.theorem_proofs import with_theorem_proof
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.checks.words import check_code
from mcwc_search.compact.witness import Witness
from mcwc_search.constructions.from_designs import code_from_design
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.errors import CrashError, InputError
from mcwc_search.core.parameters import Parameters, as_spec, whole
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.derivations.conversion import carry
from mcwc_search.designs.resolvable import ResolvableDesign
from mcwc_search.formats.groups import read_generators
from mcwc_search.improvement.strategies import construction_strategies
from mcwc_search.search.codes.groups.group import Group
from mcwc_search.search.codes.other_cores import other_cores
from mcwc_search.search.codes.schedule import Schedule
from mcwc_search.search.codes.state import Best, SearchState
from mcwc_search.search.codes.strategies import exact_model, named_groups, strategies
from mcwc_search.search.model_files import write_model
from mcwc_search.search.options import CODE_TIME_LIMIT, SearchOptions
from mcwc_search.workers.kernels import compiling
from mcwc_search.workers.processes import shared_worker

DEFAULTS = SearchOptions(time_limit=CODE_TIME_LIMIT)
# The best upper bound gets this share of the time limit, and at most this many seconds.
_BOUND_SHARE, _BOUND_SECONDS = 1 / 3, 20
# Checking and handing over the best code takes at most this share of the time.
_CHECKPOINT_SHARE = 0.05


def search_code(
    parameters: Parameters | str,
    options: SearchOptions = DEFAULTS,
    report: Report = silent,
    *,
    size: int | None = None,
    group: Sequence[str] = (),
    design: ResolvableDesign | None = None,
    start: Code | Certificate | None = None,
    keep: bool = False,
    results: Path | str | None = None,
    fresh: bool = False,
    semidefinite: bool = False,
    checkpoint: Callable[[Certificate], None] | None = None,
) -> SearchResult:
    """Stop at the upper bound, at `size` words, at the time limit or at Ctrl-C, with the best code.

    `group` holds generators, in 0-based cycles or in GAP's notation. `design` or `start` gives a
    code to start from; with `keep`, all words of `start` stay, first and in order. `checkpoint`
    receives the best code as it grows. `results` adds a folder of `improve` to the atlas, and
    `fresh` leaves the atlas out. `semidefinite` gives that bound up to half of the time left.

    >>> result = search_code("M(8,7,14,1)")
    >>> result.status, result.certificate.size
    ('optimal', 49)
    """
    state = _state(parameters, options, report, size, start, keep)
    spec, interrupted, crash = state.asked, False, ""
    if design and keep:
        raise InputError("a design's code would replace the words to keep: give only one of them")
    atlas = open_atlas(spec, results, fresh, report)
    if design:
        state.offer(_from_design(design, spec))
    if checkpoint:
        state.watch = _Checkpoints(checkpoint)
    with shared_worker():
        groups = _groups(spec, group, options, report)
        # A named engine or group is a request to search with it, not to construct.
        constructs = options.engine == "auto" and not groups and not keep
        if constructs and spec.is_weight_four and not design and state.size < state.enough:
            return _assembled(spec, state.wanted, report)
        try:
            with suppress(TimeoutError), compiling(state.deadline, report):
                _search(state, groups, constructs, atlas, semidefinite)
        except KeyboardInterrupt:
            interrupted = True
        except CrashError as error:
            crash = str(error)
    return _result(state, interrupted, crash)


def dump_code_model(
    path: Path,
    command: str,
    parameters: Parameters,
    options: SearchOptions,
    report: Report,
    *,
    size: int | None,
    group: Sequence[str],
    kept: Certificate | None,
) -> int:
    """Write the exact model for `size` words, by default the upper bound. Return that size."""
    state = _state(parameters, options, report, size, kept, kept is not None)
    with shared_worker(), compiling(float("inf"), report):
        groups = _groups(state.asked, group, options, report)
        if size is None:
            _sharpen_bound(state)
        size = size or state.bound.value
        write_model(exact_model(state, groups, size), path, options.engine, command)
    return size


def _state(
    parameters: Parameters | str,
    options: SearchOptions,
    report: Report,
    size: int | None,
    start: Code | Certificate | None,
    keep: bool,
) -> SearchState:
    spec = as_spec(parameters)
    if size is not None and (size := whole(size)) < 1:
        raise InputError(f"the size must be positive, not {size}")
    if keep and start is None:
        raise InputError("there are no words to keep: give a code to start from")
    state = SearchState(spec, options, quick_bound(spec), size, report)
    if start is not None:
        _start_from(state, start, keep)
    return state


def _start_from(state: SearchState, start: Code | Certificate, keep: bool) -> None:
    """A code that is too large to list can be saved again only by its certificate's witness."""
    made_by = {"engine": "construction", "construction": f"a given code for {start.parameters}"}
    if isinstance(start, Certificate):
        if isinstance(start._compact, Witness) and start.parameters == state.asked and not keep:
            state.offer(Best(start.code, made_by, start._compact))
            return
        start = start.code
    else:
        check_code(start, state.report)
    code = carry(start, state.asked, keep)
    limits.require_within("words to start from", len(code), state.room)
    if keep:
        state.keep(code, made_by)
    else:
        state.offer(Best(code, made_by))


def _groups(
    spec: Parameters, texts: Sequence[str], options: SearchOptions, report: Report
) -> list[Group]:
    if texts and options.symmetry != "auto":
        raise InputError("give a group or a symmetry, not both")
    if texts or (options.order or 1) > 1:
        limits.require_within("the length for a group search", spec.length, limits.SEARCHED_LENGTH)
    generators = [generator for text in texts for generator in read_generators(text, spec.length)]
    with compiling(float("inf"), report):
        return named_groups(spec, generators, options.order)


def _from_design(design: ResolvableDesign, spec: Parameters) -> Best:
    code = code_from_design(design)
    given = code.parameters
    if given.parts != spec.parts or given.distance < spec.distance:
        raise InputError(f"the design gives a code for {given}, not for {spec}")
    made_by = {"engine": "construction", "construction": "a given resolvable BIBD"}
    return Best(Code(spec, code.words), made_by)


def _assembled(spec: Parameters, wanted: int | None, report: Report) -> SearchResult:
    certificate = certify(*spec.lengths, report=report)
    if (wanted or 0) > certificate.size:
        return SearchResult("infeasible", certificate, _why_not(wanted, certificate.size))
    return SearchResult(certificate.status, certificate)


def _search(
    state: SearchState, groups: Sequence[Group], constructs: bool, atlas: Atlas, semidefinite: bool
) -> None:
    spec = state.asked
    if state.size < state.enough and (constructs or state.bound.value == 1):
        offers = partial(best_offers, atlas=atlas)
        start = partial(starting_code, spec, state.wanted, state.report, offers)
        state.offer(Best(*atlas.surviving(start)))
    stored = looked_up_bound(spec, atlas)
    if stored and _is_worth_recomputing(stored, state):
        stored = checked_bound(spec, atlas, state.deadline)
        if stored and stored.value < state.bound.value:
            state.bound = stored
    if not atlas.has_planned(Cell.of(spec)):
        _sharpen_bound(state)
    if semidefinite:
        _solve_semidefinite(state)
    if state.settled:
        return
    if state.size < state.room:
        limits.require_within("words to search for", state.wanted or 0, limits.LISTED_WORDS)
    chosen = strategies(state, groups)
    is_heuristic = chosen and state.options.engine in ("auto", "tabu")
    if constructs:
        chosen = construction_strategies(state) + chosen
    with other_cores(state, groups) if is_heuristic else nullcontext():
        Schedule(chosen).run(state, state.deadline)


def _is_worth_recomputing(stored: UpperBound, state: SearchState) -> bool:
    """Who has the size that they asked for need not wait for a search that proves no optimum."""
    if stored.method == "exhaustion" and state.settled and state.size < stored.value:
        return False
    return stored.value < state.bound.value


def _sharpen_bound(state: SearchState) -> None:
    if state.settled:
        return
    # The LP cannot be interrupted either, so a worker runs it, for part of the time.
    spec, seconds = state.asked, min(state.options.time_limit * _BOUND_SHARE, _BOUND_SECONDS)
    state.watch(state)
    with suppress(TimeoutError), shared_worker() as worker:
        stop = min(state.deadline, time.monotonic() + seconds + 1)
        bound = worker.call(best_bound, (spec, seconds / 2), stop, state.report)
        # A recursion that was cut off can end above the quick bound.
        if bound.value <= state.bound.value:
            state.bound = with_theorem_proof(bound, spec)


def _solve_semidefinite(state: SearchState) -> None:
    is_solved = state.bound.method == "semidefinite" and not state.bound.steps
    if state.size < state.bound.value and not is_solved:
        state.watch(state)
        seconds = max(0, state.deadline - time.monotonic()) / 2
        entry = semidefinite_entry(state.asked, state.bound.value, seconds, state.report)
        state.bound = entry.bound or state.bound


class _Checkpoints:
    """Hands over each larger code, unless checking the last one took too long for that yet."""

    def __init__(self, receive: Callable[[Certificate], None]) -> None:
        self._receive, self._due = receive, 0.0
        self.last: Certificate | None = None

    def __call__(self, state: SearchState) -> None:
        started = time.monotonic()
        # An exact engine's next turn may last for hours, so its gains never wait.
        is_due = started >= self._due or state.options.engine in ("cnf", "cpsat")
        if state.size > (self.last.size if self.last else 0) and is_due:
            self.last = _certificate(state)
            self._receive(self.last)
            self._due = started + (time.monotonic() - started) / _CHECKPOINT_SHARE


def _certificate(state: SearchState) -> Certificate:
    code, made_by, compact, _ = state.best
    last = state.watch.last if isinstance(state.watch, _Checkpoints) else None
    if last and last.size == len(code):
        return with_bound(last, state.bound)
    return checked(code, state.bound, made_by, compact=compact, report=state.report)


def _result(state: SearchState, interrupted: bool, crash: str) -> SearchResult:
    try:
        certificate = _certificate(state)
    except KeyboardInterrupt:
        interrupted = True
        state.report(Progress("checking the best code; Ctrl-C again drops it", notice=True))
        certificate = _certificate(state)
    is_largest = state.largest_under_group or certificate.status == "optimal"
    result = SearchResult(certificate.status, certificate, "", interrupted, is_largest)
    if (state.wanted or 0) > state.bound.value:
        detail = _why_not(state.wanted, state.bound.value)
        return replace(result, status="infeasible", detail=detail)
    if state.settled:
        return result
    undecided = crash or state.wanted or not state.size
    detail = crash or ("interrupted" if interrupted else _why_it_ended(state))
    return replace(result, status="unknown" if undecided else "found", detail=detail)


def _why_it_ended(state: SearchState) -> str:
    if state.ending:
        return state.ending
    if time.monotonic() < state.deadline and state.size >= state.room:
        return f"a search adds no word to a code of {state.room:,} words or more"
    if time.monotonic() < state.deadline and state.asked.length > limits.SEARCHED_LENGTH:
        return f"the length is past the limit of {limits.SEARCHED_LENGTH:,} for a group search"
    return f"the time limit of {state.options.time_limit:g} s ran out"


def _why_not(wanted: int | None, bound: int) -> str:
    return f"no code has {wanted} words: the upper bound is {bound}"
