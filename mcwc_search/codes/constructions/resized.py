"""Carrying a code from a cell in which every part is a little lighter or a little heavier.

Concatenation divides each part into equal pieces, so it depends on the divisors of the weight.
M(8,50,d,25) has far worse pieces than M(8,48,d,24), which is 16 single steps away, and so out of
the reach of `nearby.py`.
"""

from collections.abc import Callable, Iterator

from mcwc_search.codes.constructions.distant import carried_offer
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.parts import Cell

# The weight of a part changes by at most this much, and by at most one in so many of its ones.
_MOST_CHANGE = 4
_ONES_PER_CHANGE = 6


def resized_offers(target: Cell, best: Callable[[Cell], Offer], to_beat: int) -> Iterator[Offer]:
    """Yield ever larger offers, each with over `to_beat` words. `best` gives a cell's offer."""
    for source in _resized_cells(target):
        if best(source).size <= to_beat:
            continue
        offer = carried_offer(source, best(source), target)
        if offer and offer.size > to_beat:
            to_beat = offer.size
            yield offer


def _resized_cells(target: Cell) -> Iterator[Cell]:
    parts, u = target
    if len(parts) == 1:
        # The single steps reach as far.
        return
    least_weight = min(w for w, _ in parts)
    for change in range(1, min(_MOST_CHANGE, least_weight // _ONES_PER_CHANGE) + 1):
        # Concatenation can leave spare zeros unused by itself, so only ones are taken away.
        yield Cell(tuple((w - change, n - change) for w, n in parts), u)
        # Puncturing a 0 and a 1 together costs 2 of the distance.
        heavier = tuple((w + change, n + 2 * change) for w, n in parts)
        yield Cell(heavier, u + change * len(parts))
