"""The figures for the cells of a pattern, and the check of all that stands behind them."""

from collections.abc import Iterable, Sequence
from functools import cache
from math import inf
from pathlib import Path
from typing import NamedTuple

from mcwc_search.atlas.figures import look_up
from mcwc_search.atlas.offers import deliverable, largest, lower_offers
from mcwc_search.atlas.patterns import Place
from mcwc_search.atlas.reader import Atlas, checked_code
from mcwc_search.atlas.upper_bounds import atlas_bound, checked_bound, with_proof
from mcwc_search.bounds.upper import best_bound, quick_bound
from mcwc_search.certificates.upper_bounds import check_bound
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.constructions.offer import Offer
from mcwc_search.constructions.summary import summary
from mcwc_search.constructions.trivial import is_trivial
from mcwc_search.constructions.witnessed import can_certify
from mcwc_search.core import limits
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress, Report, silent

# Cells checked in one job. Neighbours share their sources, which a worker builds only once.
_CHECKED_TOGETHER = 40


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


Row = tuple[Place, Figures]


def _distinct_cells(places: Sequence[Place], atlas: Atlas) -> list[Cell]:
    """Refuses at once if too many of them would need a plan and a bound of their own."""
    cells = list(dict.fromkeys(place.cell for place in places))
    slow = sum(not is_trivial(*cell) and not atlas.has_planned(cell) for cell in cells)
    limits.require_within("cells outside the atlas", slow, limits.UNSTORED_CELLS)
    return cells


def tabulate(places: Sequence[Place], atlas: Atlas) -> list[Row]:
    """A cell outside the atlas is planned, from the entries and the constructions.

    >>> from mcwc_search.atlas.patterns import read_pattern
    >>> [row[1][:2] for row in tabulate(read_pattern("A(7..9,4,3)"), Atlas.open())]
    [(7, 7), (8, 8), (12, 12)]
    """
    cells, figures = _distinct_cells(places, atlas), {}
    for done, cell in enumerate(cells):
        atlas.report(Progress(f"looking up {cell}", done, len(cells)))
        offer, bound = _offer(cell, atlas), _bound(cell, atlas)
        if offer.size > bound.value:
            # Building each of a user's codes would be slow, so only a contradiction leads to it.
            look_up(cell.parameters, atlas)
            offer, bound = _offer(cell, atlas), _bound(cell, atlas)
        buildable = can_certify(offer, cell.parameters)
        figures[cell] = Figures(offer.size, bound.value, summary(offer), str(bound), buildable)
    return [(place, figures[place.cell]) for place in places]


def check_batches(cells: Iterable[Cell]) -> list[list[Cell]]:
    ordered = sorted(set(cells), key=lambda cell: (cell.u, len(cell.parts), cell.parts))
    return [ordered[i : i + _CHECKED_TOGETHER] for i in range(0, len(ordered), _CHECKED_TOGETHER)]


def check_cells(
    cells: Sequence[Cell], shown: set[Cell], folders: tuple[Path, ...], report: Report
) -> list[str]:
    """Check the cells' entries, and the figures of those `shown`. Return all that is wrong."""
    atlas, faults = _atlas_of_this_worker(folders), []
    for cell in cells:
        report(Progress(str(cell)))
        try:
            if cell in shown:
                check_cell(cell, atlas)
            else:
                check_entry(cell, atlas)
        except InvalidError as error:
            faults.append(f"{cell}: {error}")
    return [*atlas.damage, *faults]


def check_entry(cell: Cell, atlas: Atlas) -> None:
    """A fault of a stored line goes to `atlas.damage`, and any other is an `InvalidError`."""
    atlas.code(cell)
    size = atlas.offer(cell).size
    for line in atlas.lines("codes", cell)[:1]:
        if line.value > size:
            raise InvalidError(f"{line.place} states {line.value:,} words, and gives {size:,}")


def check_cell(cell: Cell, atlas: Atlas) -> None:
    """Check the entry, any planned code that stands in for it, and the bound."""
    check_entry(cell, atlas)
    size = atlas.offer(cell).size
    if not atlas.has_planned(cell) and can_certify(offer := _offer(cell, atlas), cell.parameters):
        size = len(checked_code(cell, offer))
    if not atlas.bound(cell) or not (bound := checked_bound(cell.parameters, atlas)):
        bound = with_proof(_bound(cell, atlas), cell.parameters, atlas)
        check_bound(cell.parameters, bound)
    if size > bound.value:
        raise InvalidError(f"{size:,} words are more than the upper bound of {bound.value:,}")


@cache
def _atlas_of_this_worker(folders: tuple[Path, ...]) -> Atlas:
    return Atlas(folders)


def _offer(cell: Cell, atlas: Atlas) -> Offer:
    if is_trivial(*cell) or atlas.has_planned(cell):
        return atlas.offer(cell)
    offers = atlas.surviving(lambda: lower_offers(cell.parameters, atlas.stored))
    return largest(deliverable(cell.parameters, offers) or offers)


def _bound(cell: Cell, atlas: Atlas) -> UpperBound:
    if is_trivial(*cell):
        return quick_bound(cell.parameters)
    if stored := atlas.bound(cell):
        return stored
    bounds = [best_bound(cell.parameters, inf, silent), atlas_bound(atlas, cell)]
    return min(filter(None, bounds), key=lambda bound: bound.value)
