"""The recursion of the first two Johnson bounds, with every other bound applied at each stage."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import islice
from math import comb, floor, inf, prod

from mcwc_search.bounds import delsarte
from mcwc_search.bounds.weight_four import exception_bound, is_exception
from mcwc_search.checks.counting import discrete_plotkin_bound, spherical_bound
from mcwc_search.checks.delsarte import variable_count
from mcwc_search.checks.johnson import JohnsonStep
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.clock import now
from mcwc_search.core.parts import Parts, word_count
from mcwc_search.core.progress import Progress, Report, silent

FULL_STAGES = 130_000
FULL_WORK = 3_000_000
CUT_OFF_WORK = 150_000
LP_WORK = 120_000
_LP_OVERHEAD = 150
_PLOTKIN_SIZES = 1000
_CHAIN_STEPS = 100


def johnson_bound(
    parts: Parts, u: int, deadline: float = inf, report: Report = silent
) -> tuple[UpperBound, bool] | None:
    """The best bound that takes at least one step, and whether every stage was explored.

    A method "proof" comes without its proof: it is one of the theorem's exceptions.

    >>> johnson_bound(((2, 7), (2, 7)), 3)[0].value
    10
    """
    stages, ends, complete = _explore(parts, u, deadline, report)
    if not stages[parts]:
        return None
    by_length = sorted(stages, key=lambda stage: sum(n for _, n in stage))[:-1]
    inner = (stage for stage in reversed(by_length) if stages[stage])
    for stage, bound in _lp_bounds(inner, u, deadline):
        ends[stage] = min(ends[stage], bound, key=lambda end: end.value)

    values: dict[Parts, int] = {}

    def best_step(stage: Parts) -> tuple[int, JohnsonStep, Parts]:
        moves = zip(_steps(stage), stages[stage], strict=True)
        return min((step.lift(values[shorter]), step, shorter) for step, shorter in moves)

    for stage in by_length:
        direct = ends[stage].value
        values[stage] = min(direct, best_step(stage)[0]) if stages[stage] else direct
    value, step, stage = best_step(parts)
    steps = [step]
    while values[stage] < ends[stage].value:
        _, step, stage = best_step(stage)
        steps.append(step)
    return replace(ends[stage], value=value, steps=tuple(steps)), complete


def chain_bound(parts: Parts, u: int) -> UpperBound:
    """A cheap part of the recursion: the best stop on one chain of steps that lower a weight.

    >>> chain_bound(((5, 13),), 3).value
    23
    """
    steps: list[JohnsonStep] = []
    stops = [direct_bound(parts, u)]
    while stops[-1].value > 1 and len(steps) < _CHAIN_STEPS:
        steps.append(JohnsonStep(*min(parts, key=lambda part: Fraction(part[1], part[0])), 1))
        parts = steps[-1].shorten(parts)
        stops.append(direct_bound(parts, u))
    bounds = []
    for depth, stop in enumerate(stops):
        value = reduce(lambda bound, step: step.lift(bound), reversed(steps[:depth]), stop.value)
        bounds.append(replace(stop, value=value, steps=tuple(steps[:depth])))
    return min(bounds, key=lambda bound: (bound.lacks_proof, bound.value))


def _explore(
    top: Parts, u: int, deadline: float, report: Report
) -> tuple[dict[Parts, list[Parts]], dict[Parts, UpperBound], bool]:
    """Where each stage's steps lead, and its direct bound. Steps that lower a weight go first."""
    shapes = ((w * (n - w) - comb(w, 2), copies) for (w, n), copies in Counter(top).items())
    count = prod(comb(shape + copies, copies) for shape, copies in shapes)
    allowance = FULL_WORK if count <= FULL_STAGES else CUT_OFF_WORK
    stages: dict[Parts, list[Parts]] = {top: []}
    ends: dict[Parts, UpperBound] = {}
    waiting, work = deque([top] if 1 < u <= sum(w for w, _ in top) else []), 0
    while waiting and work < allowance:
        stage = waiting.popleft()
        for step in _steps(stage):
            shorter = step.shorten(stage)
            stages[stage].append(shorter)
            work += 1 + len(stage) // 16
            if shorter not in stages:
                stages[shorter], ends[shorter] = [], direct_bound(shorter, u)
                work += 4 + sum(w for w, _ in shorter) // 32
                # Two words fit whenever the direct bound allows two, so that bound is exact.
                if ends[shorter].value > 2:
                    (waiting.appendleft if step.bit else waiting.append)(shorter)
                if len(stages) % 4096 == 0:
                    report(Progress("Johnson recursion", len(stages), min(count, FULL_STAGES)))
        if now() > deadline:
            break
    return stages, ends, not waiting


def _steps(parts: Parts) -> list[JohnsonStep]:
    return [step for part in dict.fromkeys(parts) for step in _steps_on(part)]


@lru_cache(maxsize=4096)
def _steps_on(part: tuple[int, int]) -> tuple[JohnsonStep, JohnsonStep]:
    return JohnsonStep(*part, 0), JohnsonStep(*part, 1)


def direct_bound(parts: Parts, u: int) -> UpperBound:
    if u > sum(w for w, _ in parts):
        return UpperBound(1, "trivial")
    match parts:
        case (2, n1), (2, n2) if u == 3 and is_exception(n1, n2):
            return exception_bound(n1, n2)
    # The spherical bound is never above the third Johnson bound, and applies wherever that does.
    spherical = spherical_bound(parts, u)
    if spherical is None:
        return UpperBound(word_count(parts), "trivial")
    plotkin = discrete_plotkin_bound(parts, u) if spherical < _PLOTKIN_SIZES else None
    if plotkin and plotkin < spherical:
        return UpperBound(plotkin, "plotkin")
    return UpperBound(spherical, "spherical")


def _lp_bounds(
    longest_first: Iterable[Parts], u: int, deadline: float
) -> Iterator[tuple[Parts, UpperBound]]:
    work = 0
    for stage in islice(longest_first, LP_WORK // _LP_OVERHEAD * 4):
        weight = sum(w for w, _ in stage)
        cost = _LP_OVERHEAD + variable_count(stage) ** 2 + weight**3 // 16
        if cost <= (LP_WORK - work) // 4 and now() < deadline:
            work += cost
            if solved := delsarte.lp_bound(stage, u, pivot_work=200 * cost):
                yield stage, UpperBound(floor(solved[0]), "lp", evidence=solved[1])
