"""The figures that `table` shows for the cells of a pattern. As a rule, no code is built."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from mcwc_search.atlas.figures import look_up
from mcwc_search.atlas.offers import deliverable, largest, planned_offers
from mcwc_search.atlas.patterns import Place
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.upper_bounds import looked_up_bound
from mcwc_search.bounds.upper import best_bound, least_bound, quick_bound
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.constructions.offer import Offer, can_certify, summary
from mcwc_search.codes.constructions.trivial import is_trivial
from mcwc_search.core import limits
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress, silent
from mcwc_search.core.records import Json


class Figures(NamedTuple):
    """The lower and the upper bound on the size of a cell's codes."""

    lower: int
    upper: int
    how: str
    """How the code of `lower` words is made."""
    why: str
    """Why no code has more than `upper` words."""
    buildable: bool
    """Whether that code is within the limits of what we build, check and save."""

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper


TableRow = tuple[Place, Figures]


def row_json(row: TableRow) -> Json:
    place, figures = row
    return {
        "spec": str(place.parameters),
        "lower_bound": figures.lower,
        "upper_bound": figures.upper,
        "construction": figures.how,
        "reason": figures.why,
        "buildable": figures.buildable,
    }


def tabulate(places: Sequence[Place], atlas: Atlas) -> list[TableRow]:
    """A row for each place. Several places may be one cell, which is then looked up once."""
    cells = list(dict.fromkeys(place.cell for place in places))
    # A cell outside the atlas needs a plan and a bound of its own, which is slow.
    outside = [cell for cell in cells if not is_trivial(*cell) and not atlas.has_planned(cell)]
    limits.require_within("cells outside the atlas", len(outside), limits.UNSTORED_CELLS)
    figures = {}
    for done, cell in enumerate(cells):
        atlas.report(Progress(f"looking up {cell}", done, len(cells)))
        figures[cell] = _figures_of(cell, atlas)
    return [(place, figures[place.cell]) for place in places]


def _figures_of(cell: Cell, atlas: Atlas) -> Figures:
    offer, bound = offer_of(cell, atlas), bound_of(cell, atlas)
    if offer.size > bound.value:
        # One of the user's lines must be false. `look_up` checks them, and drops the false one.
        # That would be too slow for every cell, so only such a contradiction leads to it.
        look_up(cell.parameters, atlas)
        offer, bound = offer_of(cell, atlas), bound_of(cell, atlas)
    buildable = can_certify(offer, cell.parameters)
    return Figures(offer.size, bound.value, summary(offer), str(bound), buildable)


def offer_of(cell: Cell, atlas: Atlas) -> Offer:
    """The entry's offer. Outside the atlas, the best plan, and one that can be built if any can."""
    if is_trivial(*cell) or atlas.has_planned(cell):
        return atlas.offer(cell)
    offers = atlas.surviving(lambda: planned_offers(cell.parameters, atlas))
    return largest(deliverable(cell.parameters, offers) or offers)


def bound_of(cell: Cell, atlas: Atlas) -> UpperBound:
    """The stored bound. Outside the atlas, the best that is found or lifted from stored ones."""
    if is_trivial(*cell):
        return quick_bound(cell.parameters)
    stored = atlas.bound(cell)
    if stored:
        return stored
    found = best_bound(cell.parameters, inf, silent)
    lifted = looked_up_bound(cell, atlas)
    return least_bound([found, lifted]) if lifted else found
