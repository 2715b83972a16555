"""The finite part of the proof in docs/theorem.md: its designs and its plans."""

from mcwc_search.bounds.weight_four import exact_value
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.designs.gdd import check_gdd
from mcwc_search.squares.assembly.even_gdd import PRIME_GAP_POINTS, build_gdd, choose_gdd
from mcwc_search.squares.assembly.planner import Plan, plan_code, required_ingredients
from mcwc_search.squares.assembly.steps import Frame
from mcwc_search.squares.instance_lists import read_lists, shipped_lists

# A code on n1 points uses a GDD on (n1 - w)/2, w <= 4. An odd n1 may give up a point first.
LAST_PLANNED_N1 = 2 * PRIME_GAP_POINTS + 1


def stored_squares() -> list[SquareSpec]:
    """The squares to check: those that the plans need, and those of the shipped lists."""
    return list(dict.fromkeys(required_ingredients() + read_lists(shipped_lists())))


def check_gdds() -> int:
    choices = list(filter(None, map(choose_gdd, range(0, PRIME_GAP_POINTS + 1, 2))))
    for choice in choices:
        gdd = build_gdd(choice)
        check_gdd(gdd)
        if gdd.groups != choice.groups or not all(5 <= b.shape[1] <= 9 for b in gdd.blocks):
            raise InvalidError(f"the {choice} came out as a {gdd}")

    return len(choices)


def check_plans(report: Report) -> int:
    sound, plans = set(required_ingredients()), 0
    for n1 in range(1, LAST_PLANNED_N1 + 1):
        report(Progress("checking plans", n1**2, LAST_PLANNED_N1**2))
        for n2 in range(n1, 2 * n1 + 2):
            plan = plan_code(n1, n2)
            check_plan(plan, sound)
            if (plan.spec.points, plan.spec.rows, plan.spec.size) != (n1, n2, exact_value(n1, n2)):
                raise InvalidError(f"the plan for ({n1},{n2}) makes {plan.spec}")
            plans += 1
    return plans


def check_plan(plan: Plan, sound: set[SquareSpec]) -> None:
    """Check that the plan's pieces add up and end in `sound` squares, and add its own to those."""
    spec, step = plan.spec, plan.step
    if spec in sound or not spec.size:
        return
    if step is None:
        raise InvalidError(f"a plan needs {spec}, which is not among the ingredients")
    if step.spec != spec or step.needs != tuple(child.spec for child in plan.children):
        raise InvalidError(f"the plan for {spec} does not make it from its own pieces")
    if isinstance(step, Frame) and step.sfs.size + sum(f.size for f in step.fillers) != spec.size:
        raise InvalidError(f"the frame and fillers of {spec} do not add up to {spec.size} words")
    for child in plan.children:
        check_plan(child, sound)
    sound.add(spec)
