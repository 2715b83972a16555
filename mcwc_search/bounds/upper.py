"""The best upper bound for some parameters, from as many finders as there is time for.

None of these bounds has been checked yet, and one that rests on a stored proof comes without it.
"""

from collections.abc import Iterable, Iterator
from math import inf
from operator import attrgetter

from mcwc_search.bounds.finders import FINDERS, BoundQuestion, FindCost, Finding
from mcwc_search.bounds.johnson import chain_bound
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.clock import now
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress, Report, silent

_UNASKED = (FindCost.FORMULA, FindCost.SOLVER, FindCost.RECURSION)


def quick_bound(parameters: Parameters) -> UpperBound:
    """The best bound that needs no solver, no full recursion and no stored proof."""
    if _has_no_word(parameters):
        return UpperBound(0, "trivial")
    bounds = bounds_found(upper_bounds(parameters, costs=[FindCost.FORMULA]))
    bounds.append(chain_bound(*Cell.of(parameters)))
    return least_bound(bound for bound in bounds if not bound.lacks_proof)


def best_bound(parameters: Parameters, seconds: float, report: Report) -> UpperBound:
    """The best bound of all finders but those on request. The recursion stops after `seconds`."""
    return least_bound(bounds_found(upper_bounds(parameters, now() + seconds, report)))


def upper_bounds(
    parameters: Parameters,
    deadline: float = inf,
    report: Report = silent,
    costs: Iterable[FindCost] = _UNASKED,
) -> Iterator[tuple[str, Finding]]:
    """The key and the finding of each finder of these costs.

    The cheap finders come first, so that the first of several equal bounds is the easiest to check.
    """
    if _has_no_word(parameters):
        yield "trivial", Finding(UpperBound(0, "trivial"), "a weight is above its length")
        return
    question = BoundQuestion(parameters, Cell.of(parameters), deadline, report)
    for cost in costs:
        for key, finder in FINDERS.items():
            if finder.cost == cost:
                yield key, finder.find(question)


def find_on_request(
    key: str, parameters: Parameters, to_beat: float, seconds: float, report: Report
) -> Finding:
    """Run one slow finder. If it meets a limit or runs out of time, a notice says so."""
    finder = FINDERS[key]
    question = BoundQuestion(parameters, Cell.of(parameters), now() + seconds, report, to_beat)
    try:
        return finder.find(question)
    except InputError as error:
        why_not = str(error)
    except TimeoutError:
        why_not = f"its {seconds:.1f} s ran out; give a longer time limit"
    report(Progress(f"no {finder.label} bound for {parameters}: {why_not}", notice=True))
    return Finding(None, why_not)


def bounds_found(findings: Iterable[tuple[str, Finding]]) -> list[UpperBound]:
    return [finding.bound for _, finding in findings if finding.bound]


def least_bound(bounds: Iterable[UpperBound]) -> UpperBound:
    """The bound with the least value; of several, the first."""
    return min(bounds, key=attrgetter("value"))


def _has_no_word(parameters: Parameters) -> bool:
    return any(w > n for w, n in parameters.parts)
