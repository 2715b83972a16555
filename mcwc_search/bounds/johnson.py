"""The recursion of the first two Johnson bounds, Proposition II.2 of the paper.

A Johnson step (`checks/johnson.py`) bounds a code by way of a shorter one. We call the parts that
some steps lead to a *stage*. At each stage there is a choice: to stop with a *direct bound*, which
is one that takes no step, or to take another step. The recursion finds the best of these choices.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from math import comb, floor, inf
from typing import NamedTuple

from mcwc_search.bounds import delsarte
from mcwc_search.bounds.weight_four import exception_bound, is_exception
from mcwc_search.checks.counting import discrete_plotkin_bound, spherical_bound
from mcwc_search.checks.delsarte import variable_count
from mcwc_search.checks.johnson import JohnsonStep, lift_through
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.clock import now
from mcwc_search.core.parts import Parts, word_count
from mcwc_search.core.progress import Progress, Report, silent

# The recursion is limited by a count of its work, so that it gives the same on every machine.
# With at most FULL_STAGES stages it may do FULL_WORK, which is meant to finish it. With more
# stages it could not finish anyway, and is cut off after CUT_OFF_WORK.
FULL_STAGES = 130_000
FULL_WORK = 3_000_000
CUT_OFF_WORK = 150_000
_STAGES_BETWEEN_REPORTS = 4096
# The work for the linear programs of all stages together, and what even the smallest one costs.
LP_WORK = 120_000
_LEAST_LP_COST = 150
_PIVOT_WORK_PER_COST = 200
# The discrete Plotkin bound tries one size after another, so it is used only below this size.
_PLOTKIN_SIZES = 1000
# The most steps in the one chain that `chain_bound` follows.
_CHAIN_STEPS = 100


class _Stages(NamedTuple):
    """The part of the recursion that has been explored."""

    shorter: dict[Parts, list[Parts]]
    """Where each stage's steps lead, in the order of `_steps`. Empty if they were not taken."""
    direct: dict[Parts, UpperBound]
    """The best direct bound of each stage but the first."""
    is_complete: bool


def johnson_bound(
    parts: Parts, u: int, deadline: float = inf, report: Report = silent
) -> tuple[UpperBound, bool] | None:
    """The best bound that takes at least one step, and whether every stage was explored.

    The result is None if there is no step worth taking. A bound that ends in an exception to the
    theorem on weight four comes without the lines of its proof.

    >>> johnson_bound(((2, 7), (2, 7)), 3)[0].value
    10
    """
    shorter, direct, is_complete = _explore(parts, u, deadline, report)
    if not shorter[parts]:
        return None
    shortest_first = sorted(direct, key=_length)
    expanded = (stage for stage in reversed(shortest_first) if shorter[stage])
    for stage, bound in _lp_bounds(expanded, u, deadline):
        if bound.value < direct[stage].value:
            direct[stage] = bound

    best_value: dict[Parts, int] = {}

    def best_step(stage: Parts) -> tuple[int, JohnsonStep, Parts]:
        """The least bound that one step gives, that step, and the stage that it leads to."""
        moves = zip(_steps(stage), shorter[stage], strict=True)
        return min((step.lift(best_value[after]), step, after) for step, after in moves)

    for stage in shortest_first:
        best_value[stage] = direct[stage].value
        if shorter[stage]:
            by_a_step, _, _ = best_step(stage)
            best_value[stage] = min(best_value[stage], by_a_step)

    # Follow the best steps from the top, until a direct bound is as good as any further step.
    value, step, stage = best_step(parts)
    steps = [step]
    while best_value[stage] < direct[stage].value:
        _, step, stage = best_step(stage)
        steps.append(step)
    return replace(direct[stage], value=value, steps=tuple(steps)), is_complete


def chain_bound(parts: Parts, u: int) -> UpperBound:
    """A cheap part of the recursion: the best place to stop along a single chain of steps.

    Each step lowers the weight of the part with the least n/w, which is the factor that the step
    multiplies the bound by. No bound that needs a stored proof is chosen if there is another.

    >>> chain_bound(((5, 13),), 3).value
    23
    """
    steps: list[JohnsonStep] = []
    direct = direct_bound(parts, u)
    candidates = [direct]
    while direct.value > 1 and len(steps) < _CHAIN_STEPS:
        w, n = min(parts, key=_growth_factor)
        step = JohnsonStep(w, n, bit=1)
        steps.append(step)
        parts = step.shorten(parts)
        direct = direct_bound(parts, u)
        lifted = lift_through(steps, direct.value)
        candidates.append(replace(direct, value=lifted, steps=tuple(steps)))
    return min(candidates, key=lambda bound: (bound.lacks_proof, bound.value))


def direct_bound(parts: Parts, u: int) -> UpperBound:
    """The best bound that takes no step and needs no solver.

    The recursion calls this at every stage, so it tries only the formulas that can win.
    """
    if u > _weight(parts):
        return UpperBound(1, "trivial")
    match parts:
        case (2, n1), (2, n2) if u == 3 and is_exception(n1, n2):
            return exception_bound(n1, n2)
    # The spherical bound is never above the third Johnson bound, and applies wherever that does.
    spherical = spherical_bound(parts, u)
    if spherical is None:
        return UpperBound(word_count(parts), "trivial")
    if spherical < _PLOTKIN_SIZES:
        plotkin = discrete_plotkin_bound(parts, u)
        if plotkin is not None and plotkin < spherical:
            return UpperBound(plotkin, "plotkin")
    return UpperBound(spherical, "spherical")


def _explore(top: Parts, u: int, deadline: float, report: Report) -> _Stages:
    """Find the stages below `top`. Steps that lower a weight go first, in case we are cut off."""
    stage_count = _stage_count(top)
    allowed_work = FULL_WORK if stage_count <= FULL_STAGES else CUT_OFF_WORK
    shorter: dict[Parts, list[Parts]] = {top: []}
    direct: dict[Parts, UpperBound] = {}
    # At any other distance the trivial bound is exact.
    is_worth_exploring = 1 < u <= _weight(top)
    waiting = deque([top] if is_worth_exploring else [])
    work = 0
    while waiting and work < allowed_work:
        stage = waiting.popleft()
        for step in _steps(stage):
            after = step.shorten(stage)
            shorter[stage].append(after)
            # A step is one unit of work, and a direct bound four; more for many or heavy parts.
            work += 1 + len(stage) // 16
            if after in shorter:
                continue
            shorter[after] = []
            direct[after] = direct_bound(after, u)
            work += 4 + _weight(after) // 32
            # If the direct bound allows two words then two exist, so no step could improve on it.
            if direct[after].value > 2:
                if step.bit == 1:
                    waiting.appendleft(after)
                else:
                    waiting.append(after)
            if len(shorter) % _STAGES_BETWEEN_REPORTS == 0:
                report(Progress("Johnson recursion", len(shorter), min(stage_count, FULL_STAGES)))
        if now() > deadline:
            break
    return _Stages(shorter, direct, is_complete=not waiting)


def _stage_count(top: Parts) -> int:
    """An upper estimate of the number of stages."""
    count = 1
    for (w, n), copies in Counter(top).items():
        # Steps can take a part to any with a ones and b zeros, where 1 <= a <= w, a <= b <= n - w.
        reachable = w * (n - w) - comb(w, 2)
        # Each of the equal parts becomes one of those, or vanishes. Their order does not count.
        count *= comb(reachable + copies, copies)
    return count


def _lp_bounds(
    longest_first: Iterable[Parts], u: int, deadline: float
) -> Iterator[tuple[Parts, UpperBound]]:
    """Delsarte's bound for as many of the stages as `LP_WORK` allows."""
    work_left = LP_WORK
    # Many stages are too costly, so look at four times as many as could be solved.
    for stage in islice(longest_first, LP_WORK // _LEAST_LP_COST * 4):
        cost = _LEAST_LP_COST + variable_count(stage) ** 2 + _weight(stage) ** 3 // 16
        # No one program may take more than a quarter of what is left.
        if cost > work_left // 4 or now() >= deadline:
            continue
        work_left -= cost
        solved = delsarte.lp_bound(stage, u, pivot_work=_PIVOT_WORK_PER_COST * cost)
        if solved:
            value, dual = solved
            yield stage, UpperBound(floor(value), "lp", evidence=dual)


def _steps(parts: Parts) -> list[JohnsonStep]:
    """Both steps on each part, where equal parts count as one."""
    return [step for part in dict.fromkeys(parts) for step in _steps_on(part)]


@lru_cache(maxsize=4096)
def _steps_on(part: tuple[int, int]) -> tuple[JohnsonStep, JohnsonStep]:
    return JohnsonStep(*part, bit=0), JohnsonStep(*part, bit=1)


def _growth_factor(part: tuple[int, int]) -> Fraction:
    w, n = part
    return Fraction(n, w)


def _weight(parts: Parts) -> int:
    return sum(w for w, _ in parts)


def _length(parts: Parts) -> int:
    return sum(n for _, n in parts)
