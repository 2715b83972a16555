"""Explaining how our code for some parameters is built, and why no code passes the upper bound."""

from collections.abc import Iterator
from math import inf
from pathlib import Path
from typing import TypedDict

from mcwc_search.api import certifying
from mcwc_search.atlas.figures import look_up
from mcwc_search.atlas.offers import ASSEMBLED, deliverable, largest
from mcwc_search.atlas.reader import open_atlas
from mcwc_search.bounds.gilbert_varshamov import gilbert_varshamov_bound
from mcwc_search.bounds.upper import best_bound, plainest
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.constructions.offer import Offer, folded, summary
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.figures import at_most
from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.core.parts import Cell, as_parameters, reduced
from mcwc_search.core.progress import Report, silent
from mcwc_search.squares.assembly.plan_description import PlanNode


class Explanation(TypedDict):
    """What `explain_code` returns. Its docstring describes the keys."""

    spec: str
    size: int
    buildable: bool
    construction: PlanNode
    lower_bound: int
    lower_reason: str
    upper_bound: int
    reason: str
    steps: list[str]


@checks_arguments
def explain_code(
    parameters: Parameters | str,
    report: Report = silent,
    *,
    results: Path | str | None = None,
    fresh: bool = False,
) -> Explanation:
    """Describe the code that `search_code` would start from, and the reason for the upper bound.

    Args:
        parameters: The parameters of the code, or a SPEC such as "A(16,6,6)". An odd distance is
            rounded up.
        report: A function that is called with a `Progress` as the work goes on.
        results: A folder that `mcwc-search improve` has filled. It is used besides the atlas.
        fresh: Use none of the codes and bounds that are stored in the atlas.

    Returns:
        A dictionary with these keys.

        - `spec`: the parameters, as text.
        - `construction`: how the code is made, as a tree like that of `explain`.
        - `size`: the number of words in that code.
        - `buildable`: whether that code is small enough for `search_code` to build.
        - `lower_bound` and `lower_reason`: the best lower bound, and where it comes from. It is
          larger than `size` if a larger code is known to exist, but we cannot build it.
        - `upper_bound` and `reason`: the best upper bound, and where it comes from.
        - `steps`: if that bound uses Johnson steps, a sentence for each of them, and then one for
          the bound that they start from.

    Raises:
        InputError: The parameters cannot be read or are past a limit, or `results` cannot be read.

    Example:
        >>> found = explain_code("A(26,6,5)", fresh=True)
        >>> found["size"], found["upper_bound"]
        (260, 260)
        >>> [source["object"] for source in found["construction"]["children"]]
        ['A(28,6,7)']
    """
    spec = as_spec(parameters)
    cell = Cell.of(spec)
    atlas = open_atlas(spec, results, fresh, report)
    offers, bound = look_up(spec, atlas)
    # Only an entry that was planned in full is sure to be as good as what we can compute now.
    if not bound or not atlas.has_planned(cell):
        computed = best_bound(spec, inf, report)
        if not bound or computed.value <= bound.value:
            bound = computed
    bound = plainest(bound, spec)

    buildable = deliverable(spec, offers)
    best = largest(offers)
    tree = _construction(spec, largest(buildable or offers), is_trivial=best.size <= 1)
    existing = gilbert_varshamov_bound(*cell) if best.size else 0
    return Explanation(
        spec=str(spec),
        size=tree["size"] or 0,
        buildable=bool(buildable),
        construction=tree,
        lower_bound=max(best.size, existing),
        lower_reason="the Gilbert-Varshamov bound" if existing > best.size else summary(best),
        upper_bound=bound.value,
        reason=str(bound),
        steps=list(_johnson_steps(bound, spec)) if bound.steps else [],
    )


def _construction(spec: Parameters, offer: Offer, is_trivial: bool) -> PlanNode:
    """Make the tree for the parameters as they were given. The offer is for their reduced form."""
    if spec.is_weight_four:
        return certifying.explain(*spec.lengths)
    cell = Cell.of(spec)
    tree = _offer_tree(cell, offer)
    if is_trivial or list(cell.parts) == spec.parts:
        tree["object"] = str(spec)
        return tree
    return PlanNode(
        object=str(spec),
        size=tree["size"],
        copies=1,
        construction="parts complemented, reordered or constant",
        children=[tree],
    )


def _offer_tree(cell: Cell, offer: Offer) -> PlanNode:
    if offer.name == ASSEMBLED:
        return certifying.explain(*cell.parameters.lengths)
    offer = folded(offer)
    children = [_offer_tree(*source) for source in offer.sources]
    return PlanNode(
        object=str(cell), size=offer.size, copies=1, construction=offer.name, children=children
    )


def _johnson_steps(bound: UpperBound, spec: Parameters) -> Iterator[str]:
    """Yield a sentence for each Johnson step, and then one for the bound on the shortest code."""
    value = bound.value
    parts = reduced(spec.parts)
    for step in bound.steps:
        parts = step.shorten(parts)
        shorter = as_parameters(parts, spec.half_distance)
        count = step.positions_with_bit
        yield (
            f"{spec} <= {step.length}/{count} * {shorter}, "
            f"as some position is {step.bit} in at least {count}/{step.length} of the words"
        )
        spec = shorter
        value = step.undo_lift(value)
    yield f"{spec} <= {at_most(value)}, by {bound.description.title}"
