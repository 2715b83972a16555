"""The families of constructions, under their keys in `bounds` and in atlas files."""

from collections.abc import Callable, Iterable
from functools import partial

from mcwc_search.codes.constructions import block_designs
from mcwc_search.codes.constructions.block_designs import block_offers
from mcwc_search.codes.constructions.coset_search import coset_offers
from mcwc_search.codes.constructions.distance_four.colouring import colouring_offers
from mcwc_search.codes.constructions.distance_four.partitioning import partitioning_offers
from mcwc_search.codes.constructions.distance_four.sums import sum_offers
from mcwc_search.codes.constructions.from_designs import design_offers
from mcwc_search.codes.constructions.hadamard_rows import hadamard_offers
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.codes.constructions.power_sums import power_sum_offers
from mcwc_search.codes.constructions.resolutions import resolution_offers
from mcwc_search.codes.constructions.trivial import greedy_offers, trivial_offers
from mcwc_search.core.parts import Parts

Family = Callable[[Parts, int], Iterable[Offer]]

# These offer by formula, so the planner asks them about every cell that it meets.
BY_FORMULA: dict[str, Family] = {
    "trivial": trivial_offers,
    "steiner": partial(block_offers, block_designs.steiner_designs),
    "geometry": partial(block_offers, block_designs.geometric_designs),
    "hadamard": hadamard_offers,
    "weight_class": partial(block_offers, block_designs.weight_classes),
    "design": design_offers,
    "resolution": resolution_offers,
}
# These must count, so it asks them only about the cell in hand and its inner codes.
BY_COUNTING: dict[str, Family] = {
    "sums": sum_offers,
    "colouring": colouring_offers,
    "partitioning": partitioning_offers,
    "power_sums": power_sum_offers,
    "greedy": greedy_offers,
}
QUICK_FAMILIES = BY_FORMULA | BY_COUNTING
FAMILIES: dict[str, Family] = QUICK_FAMILIES | {"cosets": coset_offers}
