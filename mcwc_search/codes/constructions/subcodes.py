"""Choosing the offer from which to list a given number of words."""

from collections.abc import Iterable, Iterator
from functools import cache

from mcwc_search.codes.constructions.catalogue import BY_FORMULA, FAMILIES
from mcwc_search.codes.constructions.concatenation import concatenation_offers
from mcwc_search.codes.constructions.offer import Offer, can_certify, cut_down
from mcwc_search.core.parts import Cell


def offer_of_some_words(cell: Cell, offers: Iterable[Offer], count: int) -> Offer | None:
    """Return an offer that can be built and has `count` words or more, or else as many as may be.

    The largest code comes first, unless far more than `count` of its words would have to be built.
    """
    by_size = sorted(offers, key=lambda offer: -offer.size)
    count = min(count, by_size[0].size)
    large_enough = [offer for offer in by_size if offer.size >= count]
    found = []
    for offer in large_enough:
        if part := cut_down(cell, offer, count):
            if count <= part.size <= 2 * count:
                return part
            found.append(part)
    found += [offer for offer in large_enough if can_certify(offer, cell.parameters)]
    if not any(part.size >= count for part in found):
        others = [*by_size, *_offers_passed_over(cell, count)]
        found += filter(None, (cut_down(cell, offer, count) for offer in others))
        found += [offer for offer in others if can_certify(offer, cell.parameters)]
    sufficient = [part for part in found if part.size >= count]
    if sufficient:
        return min(sufficient, key=lambda part: part.size)
    return max(found, key=lambda part: part.size, default=None)


def _offers_passed_over(cell: Cell, count: int) -> Iterator[Offer]:
    """Yield the codes that a plan leaves out, in favour of larger ones that cannot be listed."""

    @cache
    def best_inner(inner: Cell) -> Offer:
        offers = (offer for family in BY_FORMULA.values() for offer in family.offers(*inner))
        listable = (offer for offer in offers if cut_down(inner, offer, count))
        return max(listable, key=lambda offer: offer.size)

    yield from concatenation_offers(*cell, best_inner)
    for family in FAMILIES.values():
        yield from family.offers(*cell)
