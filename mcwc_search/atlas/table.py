"""The figures for the cells of a pattern. Nothing is built."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from mcwc_search.atlas.figures import look_up
from mcwc_search.atlas.offers import deliverable, largest, lower_offers
from mcwc_search.atlas.patterns import Place
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.upper_bounds import looked_up_bound
from mcwc_search.bounds.upper import best_bound, quick_bound
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.constructions.offer import Offer, can_certify, summary
from mcwc_search.codes.constructions.trivial import is_trivial
from mcwc_search.core import limits
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress, silent
from mcwc_search.core.records import Json


class Figures(NamedTuple):
    """`how` the code of `lower` words is made, and `why` none has more than `upper`."""

    lower: int
    upper: int
    how: str
    why: str
    buildable: bool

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


def _distinct_cells(places: Sequence[Place], atlas: Atlas) -> list[Cell]:
    """Refuses at once if too many of them would need a plan and a bound of their own."""
    cells = list(dict.fromkeys(place.cell for place in places))
    slow = sum(not is_trivial(*cell) and not atlas.has_planned(cell) for cell in cells)
    limits.require_within("cells outside the atlas", slow, limits.UNSTORED_CELLS)
    return cells


def tabulate(places: Sequence[Place], atlas: Atlas) -> list[TableRow]:
    """A cell outside the atlas is planned, from the entries and the constructions."""
    cells, figures = _distinct_cells(places, atlas), {}
    for done, cell in enumerate(cells):
        atlas.report(Progress(f"looking up {cell}", done, len(cells)))
        offer, bound = offer_of(cell, atlas), bound_of(cell, atlas)
        if offer.size > bound.value:
            # Building each of a user's codes would be slow, so only a contradiction leads to it.
            look_up(cell.parameters, atlas)
            offer, bound = offer_of(cell, atlas), bound_of(cell, atlas)
        buildable = can_certify(offer, cell.parameters)
        figures[cell] = Figures(offer.size, bound.value, summary(offer), str(bound), buildable)
    return [(place, figures[place.cell]) for place in places]


def offer_of(cell: Cell, atlas: Atlas) -> Offer:
    if is_trivial(*cell) or atlas.has_planned(cell):
        return atlas.offer(cell)
    offers = atlas.surviving(lambda: lower_offers(cell.parameters, atlas.stored))
    return largest(deliverable(cell.parameters, offers) or offers)


def bound_of(cell: Cell, atlas: Atlas) -> UpperBound:
    if is_trivial(*cell):
        return quick_bound(cell.parameters)
    if stored := atlas.bound(cell):
        return stored
    bounds = [best_bound(cell.parameters, inf, silent), looked_up_bound(cell, atlas)]
    return min(filter(None, bounds), key=lambda bound: bound.value)
