"""A cell's two figures, with whatever they owe to a user's folder checked."""

from contextlib import suppress

from mcwc_search.atlas.offers import best_offers, largest
from mcwc_search.atlas.reader import Atlas, DamagedEntryError, is_shipped
from mcwc_search.atlas.upper_bounds import looked_up_bound, recomputed
from mcwc_search.checks.method import CheckCost
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell


def look_up(spec: Parameters, atlas: Atlas) -> tuple[dict[str, Offer], UpperBound | None]:
    """The best code of each kind, and any upper bound from the atlas. A false line is dropped."""
    cell = Cell.of(spec)
    while True:
        with suppress(DamagedEntryError):
            offers, bound = best_offers(spec, atlas), looked_up_bound(cell, atlas)
            _check_users_codes(cell, largest(offers), atlas)
            if bound:
                _check_users_bound(cell, bound, largest(offers).size, atlas)
            return offers, bound


def _check_users_codes(cell: Cell, offer: Offer, atlas: Atlas) -> None:
    if (entry := atlas.entry(cell)) and not is_shipped(entry[0]):
        entry[1].build()
    for source in offer.sources:
        _check_users_codes(*source, atlas)


def _check_users_bound(cell: Cell, bound: UpperBound, size: int, atlas: Atlas) -> None:
    """An exhaustive search needs the compiler, so it is repeated only if a code contradicts it."""
    is_worth_it = bound.description.cost != CheckCost.SEARCH or bound.value < size
    if is_worth_it and not is_shipped(atlas.line_behind(cell, bound)):
        recomputed(bound, cell, atlas)
