"""The largest code that we can construct or find, for any parameters."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from mcwc_search.api.certifying import assembled_code
from mcwc_search.atlas.pipeline.bound import bound, find_bound
from mcwc_search.atlas.pipeline.check import Checkpoints, answering, check
from mcwc_search.atlas.pipeline.construct import construct, take_given
from mcwc_search.atlas.pipeline.kernels import orbit_kernels
from mcwc_search.atlas.pipeline.search import search
from mcwc_search.atlas.reader import open_atlas
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.certificates.results import SearchResult
from mcwc_search.codes.search.groups.named import named_generators
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.strategies import exact_model
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.core.permutations import Permutation
from mcwc_search.core.progress import Report, silent
from mcwc_search.designs.resolvable import ResolvableDesign
from mcwc_search.engines.model_files import write_model
from mcwc_search.engines.options import DEFAULTS, SearchOptions
from mcwc_search.engines.workers.kernels import expecting
from mcwc_search.engines.workers.processes import shared_worker
from mcwc_search.formats.parsing.groups import read_generators

# One string, one permutation as a list of images, or a list of either.
GroupArgument = str | Sequence[int] | Sequence[str | Sequence[int]]


@checks_arguments
def search_code(
    parameters: Parameters | str,
    options: SearchOptions = DEFAULTS,
    report: Report = silent,
    *,
    size: int | None = None,
    group: GroupArgument = (),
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

    `group` holds the generators. A string has them in 0-based cycles or in GAP's notation, and a
    list of numbers is one permutation, which takes position p to its entry p. Give one of these,
    or a list of them.

    `design` or `start` gives a code to start from; with `keep`, all words of `start` stay, first
    and in order. `checkpoint` receives the best code as it grows. `results` adds a folder of
    `improve` to the atlas, and `fresh` leaves the atlas out. `semidefinite` gives that bound up to
    half of the time left.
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
        certificate = assembled_code(*state.asked.lengths, wanted=state.wanted, report=report)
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
    spec: Parameters, options: SearchOptions, report: Report, size: int | None, group: GroupArgument
) -> SearchState:
    if size is not None and size < 1:
        raise InputError(f"the size must be positive, not {size}")
    if group and options.symmetry != "auto":
        raise InputError("give a group or a symmetry, not both")
    given = _read_group(group, spec.length) if group else None
    generators = named_generators(spec, given, options.order or 1)
    return SearchState(spec, options.for_codes(), quick_bound(spec), size, report, generators)


def _read_group(group: GroupArgument, length: int) -> Iterator[Permutation]:
    if isinstance(group, str):
        yield from read_generators(group, length)
    elif images := tuple(item for item in group if isinstance(item, int)):
        if sorted(images) != list(range(length)):
            raise InputError(
                f"a permutation lists the image of each of the positions 0..{length - 1}, and "
                f'{list(images)!r:.60} does not; write cycles as a string, like "(0,1,2)(3,4)"'
            )
        yield images
    elif not group:
        raise InputError("a permutation of the group is an empty list")
    else:
        for generator in cast(Sequence[GroupArgument], group):
            yield from _read_group(generator, length)
