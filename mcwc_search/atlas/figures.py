"""The codes and the upper bound that `bounds` and `explain` show for one cell.

The shipped lines are trusted for their checksums. What comes from a user's folder is checked.
"""

from mcwc_search.atlas.offers import best_offers, largest
from mcwc_search.atlas.reader import Atlas, is_shipped
from mcwc_search.atlas.upper_bounds import looked_up_bound, recomputed
from mcwc_search.checks.method import CheckCost
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell


def look_up(spec: Parameters, atlas: Atlas) -> tuple[dict[str, Offer], UpperBound | None]:
    """The best offer of each kind, and any upper bound from the atlas. A false line is dropped."""
    cell = Cell.of(spec)

    def look_up_and_check() -> tuple[dict[str, Offer], UpperBound | None]:
        offers = best_offers(spec, atlas)
        bound = looked_up_bound(cell, atlas)
        check_what_is_users(cell, largest(offers), bound, atlas)
        return offers, bound

    return atlas.surviving(look_up_and_check)


def check_what_is_users(cell: Cell, offer: Offer, bound: UpperBound | None, atlas: Atlas) -> None:
    """Check the user's lines behind these figures. A false one raises `DamagedEntryError`."""
    _check_users_codes(cell, offer, atlas)
    if bound:
        _check_users_bound(cell, bound, offer.size, atlas)


def _check_users_codes(cell: Cell, offer: Offer, atlas: Atlas) -> None:
    """Build, and so check, each of the user's entries for the cells of the offer's plan."""
    entry = atlas.entry(cell)
    if entry and not is_shipped(entry.line):
        entry.offer.build()
    for source_cell, source_offer in offer.sources:
        _check_users_codes(source_cell, source_offer, atlas)


def _check_users_bound(cell: Cell, bound: UpperBound, code_size: int, atlas: Atlas) -> None:
    # To repeat a search needs the compiler, so that is done only if a code contradicts the bound.
    if bound.description.cost == CheckCost.SEARCH and code_size <= bound.value:
        return
    if not is_shipped(atlas.line_behind(cell, bound)):
        recomputed(bound, cell, atlas)
