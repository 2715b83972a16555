"""Why the bounds for some parameters are what they are."""

from collections.abc import Iterator
from math import inf
from pathlib import Path
from typing import TypedDict

from mcwc_search.api import certifying
from mcwc_search.atlas.figures import look_up
from mcwc_search.atlas.offers import ASSEMBLED, deliverable, largest
from mcwc_search.atlas.reader import open_atlas
from mcwc_search.bounds.gilbert_varshamov import gilbert_varshamov_bound
from mcwc_search.bounds.upper import best_bound
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.constructions.offer import Offer, folded, summary
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.core.parts import Cell, as_parameters, reduced
from mcwc_search.core.progress import Report, silent
from mcwc_search.squares.assembly.plan_description import PlanNode


class Explanation(TypedDict):
    """The `construction` gives `size` words. A `lower_bound` above that has no code behind it."""

    spec: str
    size: int
    buildable: bool
    construction: PlanNode
    lower_bound: int
    lower_reason: str
    upper_bound: int
    reason: str
    steps: list[str]
    """Each Johnson step behind the upper bound, and then the bound that they lift."""


@checks_arguments
def explain_code(
    parameters: Parameters | str,
    report: Report = silent,
    *,
    results: Path | str | None = None,
    fresh: bool = False,
) -> Explanation:
    """The plan that `search_code` starts from, as a tree, and the reason for the upper bound.

    >>> found = explain_code("A(26,6,5)", fresh=True)
    >>> found["size"], found["upper_bound"], found["construction"]["children"][0]["object"]
    (260, 260, 'A(28,6,7)')
    """
    spec = as_spec(parameters)
    atlas = open_atlas(spec, results, fresh, report)
    offers, bound = look_up(spec, atlas)
    if not bound or not atlas.has_planned(Cell.of(spec)):
        own = best_bound(spec, inf, report)
        bound = bound if bound and bound.value < own.value else own
    buildable, cell, best = deliverable(spec, offers), Cell.of(spec), largest(offers)
    tree = _tree(cell, largest(buildable or offers))
    if spec.is_weight_four:
        tree = certifying.explain(*spec.lengths)
    elif best.size > 1 and list(cell.parts) != spec.parts:
        how = "parts complemented, reordered or constant"
        tree = PlanNode(
            object=str(spec), size=tree["size"], copies=1, construction=how, children=[tree]
        )
    greedy = gilbert_varshamov_bound(*cell) if best.size else 0
    return Explanation(
        spec=str(spec),
        size=tree["size"] or 0,
        buildable=bool(buildable),
        construction=tree if spec.is_weight_four else tree | {"object": str(spec)},
        lower_bound=max(best.size, greedy),
        lower_reason="the Gilbert-Varshamov bound" if greedy > best.size else summary(best),
        upper_bound=bound.value,
        reason=str(bound),
        steps=list(_spelled_out(bound, spec)) if bound.steps else [],
    )


def _spelled_out(bound: UpperBound, spec: Parameters) -> Iterator[str]:
    value, parts = bound.value, reduced(spec.parts)
    for step in bound.steps:
        parts, share = step.shorten(parts), step.positions_with_bit
        shorter = as_parameters(parts, spec.half_distance)
        yield (
            f"{spec} <= {step.length}/{share} * {shorter}, "
            f"as some position is {step.bit} in at least {share}/{step.length} of the words"
        )
        spec, value = shorter, step.undo_lift(value)
    yield f"{spec} <= {value:,}, by {bound.description.title}"


def _tree(cell: Cell, offer: Offer) -> PlanNode:
    if offer.name == ASSEMBLED:
        return certifying.explain(*cell.parameters.lengths)
    offer = folded(offer)
    children = [_tree(*source) for source in offer.sources]
    return PlanNode(
        object=str(cell), size=offer.size, copies=1, construction=offer.name, children=children
    )
