"""The recursion of the first two Johnson bounds, Proposition II.2 of the paper.

A Johnson step (`checks/johnson.py`) bounds a code by way of a shorter one. We call the parts that
some steps lead to a *stage*. At each stage there is a choice: to stop with a *direct bound*, which
is one that takes no step, or to take another step. The recursion has two passes.

1. It finds the best of these choices at every stage, with only formulas as direct bounds.
2. It goes through the longest stages, and looks for one at which Delsarte's LP would do better.
"""

from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from heapq import heappop, heappush
from itertools import islice
from math import comb, floor, inf
from typing import NamedTuple

from mcwc_search.bounds import delsarte
from mcwc_search.bounds.johnson import direct_bound
from mcwc_search.checks.delsarte import variable_count
from mcwc_search.checks.johnson import JohnsonStep, lift_through
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.clock import now
from mcwc_search.core.parts import Cell, Parts
from mcwc_search.core.progress import Progress, Report, silent

# The recursion is limited by a count of its work, so that it gives the same on every machine.
# With at most FULL_STAGES stages it explores them all. With more, it is cut off after CUT_OFF_WORK.
FULL_STAGES = 130_000
CUT_OFF_WORK = 150_000
_STAGES_BETWEEN_REPORTS = 4096
# The work for the linear programs of all stages together, and what even the smallest one costs.
LP_WORK = 130_000
_LEAST_LP_COST = 150
_PIVOT_WORK_PER_COST = 200
# The second pass ends when only this much work is left, or when it has looked at this many stages.
_LAST_LP_WORK = 6_000
_MOST_LP_STAGES = 3_200

_StepTo = tuple[JohnsonStep, Parts]
"""A step, and the stage that it leads to."""


class _Stage(NamedTuple):
    """What the first pass has found for one stage."""

    value: int
    """The best bound, whether it is direct or takes steps."""
    direct_value: int
    moves: list[_StepTo]
    """The steps that were explored from here. There are none if no step could gain."""


KnownStages = dict[Cell, _Stage]
"""Stages that have been explored in full. The cells of a table share most of theirs."""


class _Aim(NamedTuple):
    """The largest bound at a stage that would be a gain at the top, and the steps to that stage."""

    value: int
    steps: tuple[JohnsonStep, ...]


def johnson_bound(
    top: Cell,
    deadline: float = inf,
    report: Report = silent,
    to_beat: float = inf,
    known: KnownStages | None = None,
) -> tuple[UpperBound, bool] | None:
    """The best bound that takes at least one step, and whether every stage was explored.

    The result is None if there is no step worth taking. A bound that ends in an exception to the
    theorem on weight four comes without the lines of its proof. No LP is solved for a bound that
    would not be below `to_beat`. `known` saves work between calls, and changes no result.

    >>> johnson_bound(Cell(((2, 7), (2, 7)), 3))[0].value
    10
    """
    # At any other distance the trivial bound is exact.
    if not 1 < top.u <= top.weight:
        return None
    can_finish = _stage_count(top.parts) <= FULL_STAGES
    stages = known if known is not None and can_finish and deadline == inf else {}
    if len(stages) > FULL_STAGES:
        stages.clear()
    is_complete = _explore(top, stages, inf if can_finish else CUT_OFF_WORK, deadline, report)
    best = _best_by_formulas(top, stages)
    solved: dict[Parts, UpperBound | None] = {}
    while better := _gain_by_lp(top, stages, int(min(best.value, to_beat)), solved, deadline):
        best = better
    return best, is_complete


# The first pass.


def _explore(
    top: Cell, stages: KnownStages, allowed_work: float, deadline: float, report: Report
) -> bool:
    """Add the stages below `top`, and return whether those are all.

    Steps that lower a weight go first, in case we are cut off.
    """
    u = top.u
    new: dict[Parts, _Stage] = {}
    waiting: deque[Parts] = deque()

    def meet(parts: Parts, is_urgent: bool) -> None:
        direct_value = _stopping_bound(parts, u).value
        new[parts] = _Stage(direct_value, direct_value, [])
        # If the direct bound allows two words then two exist, so no step could improve on it.
        if direct_value > 2 and _weight(parts) > u:
            (waiting.appendleft if is_urgent else waiting.append)(parts)
        if len(new) % _STAGES_BETWEEN_REPORTS == 0:
            report(Progress("Johnson recursion", len(new), FULL_STAGES))

    work = 0
    moves = _moves(top.parts)
    while True:
        for step, after in moves:
            # A step is one unit of work, and a direct bound four; more for many or heavy parts.
            work += 1 + len(after) // 16
            if after not in new and (after, u) not in stages:
                meet(after, is_urgent=step.bit == 1)
                work += 4 + _weight(after) // 32
        if not waiting or work >= allowed_work or now() > deadline:
            break
        parts = waiting.popleft()
        moves = new[parts].moves
        moves += _moves(parts)

    for parts in sorted(new, key=_length):
        _, direct_value, moves = new[parts]
        by_steps = [step.lift(stages[Cell(after, u)].value) for step, after in moves]
        stages[Cell(parts, u)] = _Stage(min([direct_value, *by_steps]), direct_value, moves)
    return not waiting


def _stopping_bound(parts: Parts, u: int) -> UpperBound:
    """The direct bound. Where the words must be disjoint, a single step gives the exact value."""
    if _weight(parts) != u:
        return direct_bound(parts, u)
    size, w, n = min((n // w, w, n) for w, n in parts)
    return UpperBound(size, "trivial", steps=(JohnsonStep(w, n, bit=1),))


def _best_by_formulas(top: Cell, stages: KnownStages) -> UpperBound:
    """Follow the best steps from the top, until a direct bound is as good as any further step."""
    u = top.u
    steps = []
    moves = _moves(top.parts)
    while True:
        _, step, parts = min(
            (step.lift(stages[Cell(after, u)].value), step, after) for step, after in moves
        )
        steps.append(step)
        value, direct_value, moves = stages[Cell(parts, u)]
        if value == direct_value:
            return _lifted(_stopping_bound(parts, u), tuple(steps))


def _stage_count(top: Parts) -> int:
    """An upper estimate of the number of stages."""
    count = 1
    for (w, n), copies in Counter(top).items():
        # Steps can take a part to any with a ones and b zeros, where 1 <= a <= w, a <= b <= n - w.
        reachable = w * (n - w) - comb(w, 2)
        # Each of the equal parts becomes one of those, or vanishes. Their order does not count.
        count *= comb(reachable + copies, copies)
    return count


# The second pass.


def _gain_by_lp(
    top: Cell,
    stages: KnownStages,
    to_beat: int,
    solved: dict[Parts, UpperBound | None],
    deadline: float,
) -> UpperBound | None:
    """The first bound below `to_beat` that an LP gives, among as many as `LP_WORK` allows."""
    work_left = LP_WORK
    for parts, aim in islice(_longest_first(top, stages, to_beat), _MOST_LP_STAGES):
        if work_left < _LAST_LP_WORK or now() >= deadline:
            break
        cost = _LEAST_LP_COST + variable_count(parts) ** 2 + _weight(parts) ** 3 // 16
        # No one program may take more than a quarter of what is left.
        if cost > work_left // 4:
            continue
        work_left -= cost
        if not delsarte.fits_lp(parts) or floor(delsarte.lp_at_least(parts, top.u)) > aim.value:
            continue
        if parts not in solved:
            solved[parts] = _lp_bound(parts, top.u, pivot_work=_PIVOT_WORK_PER_COST * cost)
        bound = solved[parts]
        if bound and bound.value <= aim.value:
            return _lifted(bound, aim.steps)
    return None


def _longest_first(top: Cell, stages: KnownStages, to_beat: int) -> Iterator[tuple[Parts, _Aim]]:
    """The stages whose bounds an LP might improve, each with its aim.

    Every step leads to a shorter stage. So when a stage's turn comes, all steps to it are known.
    """
    aims: dict[Parts, _Aim] = {}
    waiting: list[tuple[int, Parts]] = []

    def pass_on(aim: _Aim, moves: list[_StepTo]) -> None:
        for step, after in moves:
            # This is the largest bound that the step lifts to no more than the aim.
            value = ((aim.value + 1) * step.positions_with_bit - 1) // step.length
            if after not in aims:
                heappush(waiting, (-_length(after), after))
            if after not in aims or value > aims[after].value:
                aims[after] = _Aim(value, (*aim.steps, step))

    pass_on(_Aim(to_beat - 1, ()), _moves(top.parts))
    while waiting:
        _, parts = heappop(waiting)
        moves = stages[Cell(parts, top.u)].moves
        if moves:
            yield parts, aims[parts]
            pass_on(aims[parts], moves)


def _lp_bound(parts: Parts, u: int, pivot_work: int) -> UpperBound | None:
    solved = delsarte.lp_bound(parts, u, pivot_work)
    if solved is None:
        return None
    value, dual = solved
    return UpperBound(floor(value), "lp", evidence=dual)


# Both passes.


def _lifted(bound: UpperBound, steps: tuple[JohnsonStep, ...]) -> UpperBound:
    return replace(bound, value=lift_through(steps, bound.value), steps=steps + bound.steps)


def _moves(parts: Parts) -> list[_StepTo]:
    """Both steps on each part, where equal parts count as one."""
    steps = [step for part in dict.fromkeys(parts) for step in _steps_on(part)]
    return [(step, step.shorten(parts)) for step in steps]


@lru_cache(maxsize=4096)
def _steps_on(part: tuple[int, int]) -> tuple[JohnsonStep, JohnsonStep]:
    return JohnsonStep(*part, bit=0), JohnsonStep(*part, bit=1)


def _weight(parts: Parts) -> int:
    return sum(w for w, _ in parts)


def _length(parts: Parts) -> int:
    return sum(n for _, n in parts)
