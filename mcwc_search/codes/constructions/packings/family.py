"""The family of long codes of total weight 5 and 6, at the distance 2w - 2."""

from collections.abc import Iterator

from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer, unbuilt, witnessed_offer
from mcwc_search.core import limits
from mcwc_search.core.parts import Parts
from mcwc_search.core.permutations import Permutation

TOTAL_WEIGHTS = (5, 6)


def packing_offers(parts: Parts, u: int) -> Iterator[Offer]:
    weights = tuple(w for w, _ in parts)
    if sum(weights) not in TOTAL_WEIGHTS or u != sum(weights) - 1:
        return
    # This is imported late, so that other parameters load nothing for it.
    from mcwc_search.codes.constructions.packings.shipped import shipped_chooser

    best = shipped_chooser(weights).best(tuple(n for _, n in parts))
    if best.most_words > limits.WITNESSED_WORDS:
        yield unbuilt(best.name, best.size)
    elif best.size > 0:
        offer = witnessed_offer(best.name, parts, u, best.size, best.witness)

        def generators() -> list[Permutation]:
            stored = best.stored()
            return stored.group_for(offer.build) if stored else []

        yield offer._replace(generators=generators)


# A formula gives the sizes, but it is too slow to be asked about thousands of cells. There is no
# need for that either, since the family shortens and lengthens its own codes.
FAMILY = Family(
    key="frames", label="inflation and frames", offers=packing_offers, cost=Cost.COUNTING
)
