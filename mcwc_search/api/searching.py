"""Searching for one of the paper's squares. The checker sees the square before the caller does."""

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
from mcwc_search.squares.search.cyclic_symmetry import promising_actions
from mcwc_search.squares.search.pair_orbits import PairOrbits
from mcwc_search.squares.search.race import race
from mcwc_search.squares.search.schedule import find_square


@checks_arguments
def search_square(
    spec: SquareSpec, options: SearchOptions = DEFAULTS, report: Report = silent, **choices: Any
) -> SearchResult:
    """Search for an SAS, SAS*, HSAS or SFS. No stored square is used.

    Args:
        spec: The square to find, such as `SquareSpec.sas(9, 17)`.
        options: How to search, and for how long. The default time limit is 600 seconds.
        report: A function that is called with a `Progress` as the work goes on.
        **choices: Any field of `SearchOptions`, such as `engine="cnf"`. It overrides `options`.

    Returns:
        The result. If the square was found, its `certificate` holds the checked words. Otherwise
        `detail` says why not, and the `status` is "infeasible" if no such square exists, or
        "unknown" if the time ran out or the chosen group gave no square.

    Raises:
        InputError: An option is wrong, or the square is past a limit of the chosen engine.

    Example:
        >>> result = search_square(SquareSpec.sas(9, 17))
        >>> result.status, result.certificate.size
        ('optimal', 34)
    """
    options = replace(options, **choices)
    # CP-SAT has its own workers. The other engines use more cores by racing several seeds.
    if options.jobs > 1 and options.engine != "cpsat":
        outcome = race(spec, options, report)
    else:
        outcome = find_square(spec, options, report)
    base_words = outcome.base
    if base_words is None:
        return SearchResult(outcome.status, None, outcome.detail)

    report(Progress("checking"))
    made_by = {"engine": outcome.engine, "seed": outcome.seed, "group": str(base_words.group)}
    code = Code(spec.parameters, base_words.develop())
    certificate = checked(code, simple_bound(spec.parameters), made_by, spec, base_words, report)
    return SearchResult(certificate.status, certificate)


def deciding_action(spec: SquareSpec, result: SearchResult) -> PairOrbits | None:
    """Return the group action under which the search was decided, or None if it was not decided.

    A proof that no square exists assumes no symmetry, so its action is that of the trivial group.
    """
    if result.status == "unknown":
        return None
    base_words = result.certificate._compact if result.certificate else None
    if isinstance(base_words, BaseWords) and base_words.group.order > 1:
        return PairOrbits(spec, base_words.group, base_words.partial)
    return next(promising_actions(spec, 1))
