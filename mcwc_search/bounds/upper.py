"""Every upper bound for some parameters, side by side."""

from collections.abc import Iterator
from math import floor, inf
from typing import NamedTuple

from mcwc_search.bounds import delsarte
from mcwc_search.bounds.johnson import chain_bound, johnson_bound
from mcwc_search.bounds.weight_four import exact_value, is_exception, weight_four_lengths
from mcwc_search.checks.counting import pair_bound, trivial_bound
from mcwc_search.checks.reasons import CLOSED_FORMS, UpperBound
from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, reduced
from mcwc_search.core.progress import Progress, Report, silent


class Entry(NamedTuple):
    """A bound under its key, or None with the reason in `note`."""

    key: str
    bound: UpperBound | None
    note: str = ""


def quick_bound(parameters: Parameters) -> UpperBound:
    """The best bound that needs no LP, no full recursion and no proof."""
    if any(w > n for w, n in parameters.parts):
        return UpperBound(0, "trivial")
    bounds = [bound for _, bound, _ in _closed_forms(parameters) if bound]
    bounds.append(chain_bound(reduced(parameters.parts), parameters.half_distance))
    return min((b for b in bounds if b.method != "proof"), key=lambda bound: bound.value)


def best_bound(parameters: Parameters, seconds: float, report: Report) -> UpperBound:
    """The best of all, with the recursion cut off after about this long."""
    entries = upper_bounds(parameters, now() + seconds, report)
    return min((bound for _, bound, _ in entries if bound), key=lambda bound: bound.value)


def _closed_forms(parameters: Parameters) -> Iterator[Entry]:
    parts, u = reduced(parameters.parts), parameters.half_distance
    yield Entry("trivial", UpperBound(trivial_bound(parameters), "trivial"))
    yield _entry("pairs", "johnson", pair_bound(parameters), "needs d = 2w - 2")
    yield _weight_four(parameters)
    for key, method, condition in (
        ("johnson3", "johnson3", "b > 0"),
        ("spherical", "spherical", "b >= 0"),
        ("plotkin_continuous", "johnson3", "b > 0"),
        ("plotkin", "plotkin", "b > 0"),
    ):
        yield _entry(key, method, CLOSED_FORMS[method](parts, u), f"needs {condition}")


def upper_bounds(
    parameters: Parameters, deadline: float = inf, report: Report = silent
) -> Iterator[Entry]:
    """Simple reasons come first, so that the first of equal bounds is the easiest to check."""
    if any(w > n for w, n in parameters.parts):
        yield Entry("trivial", UpperBound(0, "trivial"), "a weight is above its length")
        return
    parts, u = reduced(parameters.parts), parameters.half_distance
    yield from _closed_forms(parameters)
    report(Progress("Delsarte LP"))
    if solved := delsarte.lp_bound(parts, u):
        value, dual = solved
        exact = f"exactly {value}" if value.denominator < 10**12 else ""
        yield Entry("lp", UpperBound(floor(value), "lp", dual=dual), exact)
    elif delsarte.fits_lp(parts):
        yield Entry("lp", None, "no exact dual solution was found within the limit on pivots")
    else:
        limit = f"{limits.LP_VARIABLES} variables or weight {limits.LP_WEIGHT}"
        yield Entry("lp", None, f"past the limit of {limit}")
    if recursion := johnson_bound(parts, u, deadline, report):
        bound, complete = recursion
        yield Entry("johnson", bound, str(bound) + "; cut off at the work limit" * (not complete))
    else:
        yield Entry("johnson", UpperBound(trivial_bound(parameters), "trivial"), "no step to take")


def semidefinite_entry(
    parameters: Parameters, to_beat: float, seconds: float, report: Report
) -> Entry:
    """Solve the semidefinite program, or tell why not. Without a note, it ended with no gain."""
    # Loaded late, so that nothing else waits for SciPy.
    from mcwc_search.bounds.semidefinite.solving import semidefinite_bound

    cell, deadline = Cell.of(parameters), now() + seconds
    if not cell.parts or not trivial_bound(parameters):
        return Entry("semidefinite", None, "needs more than one word")
    try:
        return Entry("semidefinite", semidefinite_bound(*cell, to_beat, deadline, report))
    except InputError as error:
        why_not = str(error)
    except TimeoutError:
        why_not = f"its {seconds:.1f} s ran out; give a longer time limit"
    report(Progress(f"no semidefinite bound for {parameters}: {why_not}", notice=True))
    return Entry("semidefinite", None, why_not)


def _entry(key: str, method: str, value: int | None, why_not: str) -> Entry:
    return Entry(key, None, why_not) if value is None else Entry(key, UpperBound(value, method))


def _weight_four(parameters: Parameters) -> Entry:
    if not (lengths := weight_four_lengths(parameters)):
        return Entry("weight_four", None, "needs T(2,n1;2,n2;6)")
    value = exact_value(*lengths)
    if is_exception(*lengths):
        return Entry("weight_four", UpperBound(value, "proof", refuted=value + 1), "a DRAT proof")
    return Entry("weight_four", UpperBound(value, "johnson"))


def simple_bound(parameters: Parameters) -> UpperBound:
    """The Johnson bound where no pair may repeat, and otherwise the trivial one."""
    value = pair_bound(parameters)
    if value is None:
        return UpperBound(trivial_bound(parameters), "trivial")
    return UpperBound(value, "johnson")
