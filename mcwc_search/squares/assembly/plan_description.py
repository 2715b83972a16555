"""A plan in words: the tree that `explain` prints and that a certificate records."""

from collections import Counter
from typing import TypedDict

from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.squares.assembly.planner import Plan
from mcwc_search.squares.assembly.steps import Frame, Padding

# The paper's Construction VI.6 has three forms, by the kind of square that it makes.
_FORMS = {"HSAS": "form 1", "SAS": "form 2", "SAS*": "form 3", "code": "ending in a code"}


class PlanNode(TypedDict):
    """One object in the tree of a construction.

    Attributes:
        object: Its name, such as "SAS(17,9)".
        size: Its number of words, or None for a design or for squares of several sizes.
        copies: How many of it the parent uses, or None if that is not counted.
        construction: How it is made.
        children: What it is made from.
    """

    object: str
    size: int | None
    copies: int | None
    construction: str
    children: list["PlanNode"]


def describe(plan: Plan) -> PlanNode:
    """The tree of the plan. A square that recurs shows its construction only the first time."""
    return _describe(plan, copies=1, described=set())


def summary(plan: Plan) -> str:
    """The plan's last step in a few words, for a table."""
    match plan.step:
        case Frame(gdd=gdd, added=added):
            return f"frame: {gdd}; e={added.rows} w={added.points}"
        case Padding(source=source):
            return f"padded: ({source.points},{source.rows})"
    return "stored" if plan.spec.size else "empty"


def _describe(plan: Plan, copies: int, described: set[SquareSpec]) -> PlanNode:
    """The tree below this plan. Its squares are added to those already `described`."""
    spec, step = plan.spec, plan.step
    plan_of = {child.spec: child for child in plan.children}
    children = []
    if step is None:
        construction = "a stored ingredient" if spec.size else "no word fits"
    elif spec in described:
        construction = "as above"
    elif isinstance(step, Padding):
        construction = _padding_text(step)
        children.append(_describe(plan_of[step.source], 1, described))
    else:
        e, w = step.added
        construction = f"basic frame construction, {_FORMS[spec.kind]}, with e = {e} and w = {w}"
        children.append(_weighting_node(step))
        for filler, count in Counter(step.filler_specs).items():
            children.append(_describe(plan_of[filler], count, described))
    described.add(spec)
    return PlanNode(
        object=str(spec),
        size=spec.size,
        copies=copies,
        construction=construction,
        children=children,
    )


def _padding_text(padding: Padding) -> str:
    changes = []
    if padding.swap:
        changes.append("parts swapped")
    unused = (padding.points + padding.rows) - (padding.source.points + padding.source.rows)
    if unused:
        changes.append(f"{unused} more positions, unused")
    return ", ".join(changes)


def _weighting_node(frame: Frame) -> PlanNode:
    """The frame's SFS, with the design and the squares that it is made from."""
    design = PlanNode(
        object=str(frame.gdd),
        size=None,
        copies=1,
        construction=f"over GF({frame.gdd.order})",
        children=[],
    )
    largest_block = max(len(spec.holes) for spec in frame.block_specs)
    block_squares = PlanNode(
        object=f"SFS (4,2)^a (2,2)^b on each block, 5 <= a+b <= {largest_block}",
        size=None,
        copies=None,
        construction="stored",
        children=[],
    )
    return PlanNode(
        object=str(frame.sfs),
        size=frame.sfs.size,
        copies=1,
        construction=(
            f"GDD weighting, {frame.heavy_points} points (4,2) "
            f"and {frame.light_points} points (2,2)"
        ),
        children=[design, block_squares],
    )
