"""Searching for a square, with the checker between the engine and the caller."""

from dataclasses import replace
from typing import Any

from mcwc_search.bounds.simple import simple_bound
from mcwc_search.certificates.certificate import checked
from mcwc_search.certificates.results import SearchResult
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.options import DEFAULTS, SearchOptions
from mcwc_search.squares.search.cyclic_symmetry import presolve
from mcwc_search.squares.search.pair_orbits import PairOrbits
from mcwc_search.squares.search.race import race
from mcwc_search.squares.search.schedule import find_square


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
    outcome = (race if racing else find_square)(spec, options, report)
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
