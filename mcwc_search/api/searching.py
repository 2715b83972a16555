"""Searching for a square, with the checker between the engine and the caller."""

from contextlib import closing
from dataclasses import replace
from typing import Any

from mcwc_search.bounds.upper import simple_bound
from mcwc_search.certificates.certificate import checked
from mcwc_search.certificates.results import SearchResult
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.errors import CrashError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.options import DEFAULTS, SearchOptions
from mcwc_search.engines.workers.pool import run_jobs
from mcwc_search.squares.search.pair_orbits import PairOrbits
from mcwc_search.squares.search.schedule import SquareOutcome, find_square
from mcwc_search.squares.search.symmetry import presolve


@checks_arguments
def search_square(
    spec: SquareSpec, options: SearchOptions = DEFAULTS, report: Report = silent, **choices: Any
) -> SearchResult:
    """Search for the square; nothing is looked up. Any field of `options` may be a keyword.

    >>> search_square(SquareSpec.sas(9, 17)).certificate.size
    34
    """
    options = replace(options, **choices)
    racing = options.jobs > 1 and options.engine != "cpsat"
    outcome = (_race if racing else find_square)(spec, options, report)
    if outcome.base is None:
        return SearchResult(outcome.status, None, outcome.detail)
    report(Progress("checking"))
    base = outcome.base
    made_by = {"engine": outcome.engine, "seed": outcome.seed, "group": str(base.group)}
    code = Code(spec.parameters, base.develop())
    certificate = checked(code, simple_bound(spec.parameters), made_by, spec, base, report)
    return SearchResult(certificate.status, certificate)


def deciding_action(spec: SquareSpec, result: SearchResult) -> PairOrbits | None:
    """The action that gave the square, or that of no group if the search showed there is none."""
    if result.status == "unknown":
        return None
    base = result.certificate and result.certificate._compact
    if isinstance(base, BaseWords) and base.group.order > 1:
        return PairOrbits(spec, base.group, base.partial)
    return next(presolve(spec, 1))


def _race(spec: SquareSpec, options: SearchOptions, report: Report) -> SquareOutcome:
    """The first answer of one search for each job, on consecutive seeds."""
    jobs = [(spec, replace(options, seed=options.seed + i, jobs=1)) for i in range(options.jobs)]
    endings = []
    with closing(run_jobs(find_square, jobs, options.jobs)) as events:
        for event in events:
            if event.kind == "progress":
                if event.job == 0:
                    report(event.value)
            elif event.kind == "failed" and not isinstance(event.value, CrashError):
                raise event.value
            else:
                crashed = event.kind == "failed"
                endings.append(
                    SquareOutcome("unknown", str(event.value)) if crashed else event.value
                )
                if endings[-1].status != "unknown":
                    break
    return endings[-1]
