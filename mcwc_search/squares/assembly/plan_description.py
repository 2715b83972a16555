"""A plan in words: the tree that `explain` prints and that a certificate records."""

from collections import Counter
from typing import TypedDict

from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.squares.assembly.planner import Plan
from mcwc_search.squares.assembly.steps import Frame, Padding

_FORMS = {"HSAS": "form 1", "SAS": "form 2", "SAS*": "form 3", "code": "ending in a code"}


class PlanNode(TypedDict):
    """`copies` of the `object`, each with `size` words; both are None where they vary."""

    object: str
    size: int | None
    copies: int | None
    construction: str
    children: list["PlanNode"]


def describe(plan: Plan) -> PlanNode:
    """The tree of the plan. A square that recurs is opened only the first time."""
    opened: set[SquareSpec] = set()

    def visit(plan: Plan, copies: int) -> PlanNode:
        spec, step, children = plan.spec, plan.step, []
        below = {child.spec: child for child in plan.children}
        if step is None:
            how = "a stored ingredient" if spec.size else "no word fits"
        elif spec in opened:
            how = "as above"
        elif isinstance(step, Padding):
            spare = step.points + step.rows - step.source.points - step.source.rows
            changes = ["parts swapped"] if step.swap else []
            changes += [f"{spare} more positions, unused"] if spare else []
            how, children = ", ".join(changes), [visit(below[step.source], 1)]
        else:
            e, w = step.added
            how = f"basic frame construction, {_FORMS[spec.kind]}, with e = {e} and w = {w}"
            fillers = Counter(step.fillers).items()
            children = [_weighting(step), *(visit(below[f], count) for f, count in fillers)]
        opened.add(spec)
        return _node(str(spec), spec.size, copies, how, children)

    return visit(plan, 1)


def summary(plan: Plan) -> str:
    """The top of the plan in a few words, for a table."""
    match plan.step:
        case Frame(gdd, _, (e, w)):
            return f"frame: {gdd}; e={e} w={w}"
        case Padding(source):
            return f"padded: ({source.points},{source.rows})"
    return "stored" if plan.spec.size else "empty"


def _weighting(frame: Frame) -> PlanNode:
    light = sum(frame.gdd.groups) - frame.heavy
    most = max(len(spec.holes) for spec in frame.blocks)
    inputs = [
        _node(str(frame.gdd), None, 1, f"over GF({frame.gdd.order})", []),
        _node(f"SFS (4,2)^a (2,2)^b on each block, 5 <= a+b <= {most}", None, None, "stored", []),
    ]
    how = f"GDD weighting, {frame.heavy} points (4,2) and {light} points (2,2)"
    return _node(str(frame.sfs), frame.sfs.size, 1, how, inputs)


def _node(
    name: str, size: int | None, copies: int | None, how: str, children: list[PlanNode]
) -> PlanNode:
    return PlanNode(object=name, size=size, copies=copies, construction=how, children=children)
