"""The largest code that we can construct or find, for any parameters."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from mcwc_search.api.certifying import certify
from mcwc_search.atlas.reader import open_atlas
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.certificates.results import SearchResult
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters, as_spec, whole
from mcwc_search.core.progress import Report, silent
from mcwc_search.designs.resolvable import ResolvableDesign
from mcwc_search.formats.groups import read_generators
from mcwc_search.pipeline.bound import bound, find_bound
from mcwc_search.pipeline.check import Checkpoints, answering, check
from mcwc_search.pipeline.construct import construct, take_given
from mcwc_search.pipeline.kernels import orbit_kernels
from mcwc_search.pipeline.search import search
from mcwc_search.search.codes.groups.named import named_generators
from mcwc_search.search.codes.state import SearchState
from mcwc_search.search.codes.strategies import exact_model
from mcwc_search.search.model_files import write_model
from mcwc_search.search.options import DEFAULTS, SearchOptions
from mcwc_search.workers.kernels import expecting
from mcwc_search.workers.processes import shared_worker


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
    **choices: Any,
) -> SearchResult:
    """Stop at the upper bound, at `size` words, at the time limit or at Ctrl-C, with the best code.

    `group` holds generators, in 0-based cycles or in GAP's notation. `design` or `start` gives a
    code to start from; with `keep`, all words of `start` stay, first and in order. `checkpoint`
    receives the best code as it grows. `results` adds a folder of `improve` to the atlas, and
    `fresh` leaves the atlas out. `semidefinite` gives that bound up to half of the time left.
    Any field of `SearchOptions` may be given as a keyword.

    >>> result = search_code("M(8,7,14,1)", time_limit=5)
    >>> result.status, result.certificate.size
    ('optimal', 49)
    """
    state = _question(as_spec(parameters), replace(options, **choices), report, size, group)
    take_given(state, start, keep, design)
    atlas = open_atlas(state.asked, results, fresh, report)
    if checkpoint:
        state.watch = Checkpoints(checkpoint)
    is_assembled = state.asked.is_weight_four and state.may_construct and not design
    if is_assembled and state.size < state.enough:
        certificate = certify(*state.asked.lengths, report=report)
        return answering(state.wanted, SearchResult(certificate.status, certificate))
    with shared_worker(), state.until_stopped():
        construct(state, atlas)
        bound(state, atlas, semidefinite)
        search(state)
    return check(state)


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
    state = _question(parameters, options, report, size, group)
    take_given(state, kept, kept is not None)
    if size is None:
        find_bound(state)
    size = size or state.bound.value
    with expecting(orbit_kernels(parameters.length), report):
        write_model(exact_model(state, size), path, options.engine, command)
    return size


def _question(
    spec: Parameters, options: SearchOptions, report: Report, size: int | None, group: Sequence[str]
) -> SearchState:
    if size is not None and (size := whole(size)) < 1:
        raise InputError(f"the size must be positive, not {size}")
    if group and options.symmetry != "auto":
        raise InputError("give a group or a symmetry, not both")
    given = (generator for text in group for generator in read_generators(text, spec.length))
    generators = named_generators(spec, given if group else None, options.order or 1)
    return SearchState(spec, options.for_codes(), quick_bound(spec), size, report, generators)
