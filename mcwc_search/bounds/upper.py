"""The best upper bound for some parameters, from as many finders as there is time for.

None of these bounds has been checked yet, and one that rests on a stored proof comes without it.
"""

from collections.abc import Iterable, Iterator
from math import inf
from operator import attrgetter

from mcwc_search.bounds.finders import FINDERS, BoundQuestion, FindCost, Finder, Finding
from mcwc_search.bounds.johnson import bounds_along_chain, chain_bound
from mcwc_search.bounds.recursion import KnownStages
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.clock import now
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress, Report, silent

_ALL_BUT_ON_REQUEST = (FindCost.FORMULA, FindCost.SOLVER, FindCost.RECURSION)
# The methods from the plainest on. The first two only count ones.
_PLAINEST_FIRST = ("trivial", "johnson", "johnson3", "plotkin", "spherical", "lp")


def quick_bound(parameters: Parameters) -> UpperBound:
    """The best bound that needs no solver, no full recursion and no stored proof."""
    if _has_no_word(parameters):
        return UpperBound(0, "trivial")
    bounds = bounds_found(upper_bounds(parameters, costs=[FindCost.FORMULA]))
    bounds.append(chain_bound(*Cell.of(parameters)))
    return least_bound(bound for bound in bounds if not bound.lacks_proof)


def best_bound(
    parameters: Parameters, seconds: float, report: Report, known_stages: KnownStages | None = None
) -> UpperBound:
    """The best bound of all finders but those on request. The recursion stops after `seconds`.

    A caller with many similar parameters saves time by passing the same `known_stages` for each.
    """
    best = least_bound(bounds_found(upper_bounds(parameters, costs=[FindCost.FORMULA])))
    if _has_no_word(parameters):
        return best
    deadline = now() + seconds
    for _, finder in _finders_of([FindCost.SOLVER, FindCost.RECURSION]):
        cell = Cell.of(parameters)
        question = BoundQuestion(parameters, cell, deadline, report, best.value, known_stages)
        found = finder.find(question).bound
        if found and found.value < best.value:
            best = found
    return best


def upper_bounds(
    parameters: Parameters,
    deadline: float = inf,
    report: Report = silent,
    costs: Iterable[FindCost] = _ALL_BUT_ON_REQUEST,
) -> Iterator[tuple[str, Finding]]:
    """The key and the finding of each finder of these costs.

    The cheap finders come first, so that the first of several equal bounds is the easiest to check.
    """
    if _has_no_word(parameters):
        yield "trivial", Finding(UpperBound(0, "trivial"), "a weight is above its length")
        return
    question = BoundQuestion(parameters, Cell.of(parameters), deadline, report)
    for key, finder in _finders_of(costs):
        yield key, finder.find(question)


def _finders_of(costs: Iterable[FindCost]) -> Iterator[tuple[str, Finder]]:
    for cost in costs:
        for key, finder in FINDERS.items():
            if finder.cost == cost:
                yield key, finder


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


def plainest(bound: UpperBound, parameters: Parameters) -> UpperBound:
    """Of this bound and the quick ones that are as good, the one that is easiest to follow."""
    if _has_no_word(parameters):
        return bound
    formulas = bounds_found(upper_bounds(parameters, costs=[FindCost.FORMULA]))
    candidates = [*formulas, *bounds_along_chain(*Cell.of(parameters)), bound]
    return min(candidates, key=lambda candidate: (candidate.value, *_difficulty(candidate)))


def _difficulty(bound: UpperBound) -> tuple[bool, bool, int, int]:
    """Counting is plainest, then any formula. After that come fewer steps, and then the method."""
    rank = (*_PLAINEST_FIRST, bound.method).index(bound.method)
    needs_more_than_counting = rank > _PLAINEST_FIRST.index("johnson")
    needs_more_than_a_formula = rank > _PLAINEST_FIRST.index("spherical")
    return needs_more_than_counting, needs_more_than_a_formula, len(bound.steps), rank


def _has_no_word(parameters: Parameters) -> bool:
    return any(w > n for w, n in parameters.parts)
