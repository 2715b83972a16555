"""The families of constructions, under their keys in `bounds`."""

from collections.abc import Callable, Iterable

from mcwc_search.constructions.distance_four.colourings import colouring_offers
from mcwc_search.constructions.distance_four.partitioning import partitioning_offers
from mcwc_search.constructions.distance_four.sums import sum_offers
from mcwc_search.constructions.from_designs import design_offers
from mcwc_search.constructions.geometries import geometry_offers
from mcwc_search.constructions.hadamard_rows import hadamard_offers
from mcwc_search.constructions.offer import Offer
from mcwc_search.constructions.power_sums import power_sum_offers
from mcwc_search.constructions.steiner_systems import steiner_offers
from mcwc_search.constructions.trivial import greedy_offers, trivial_offers
from mcwc_search.constructions.weight_classes import weight_class_offers
from mcwc_search.core.parts import Parts

Family = Callable[[Parts, int], Iterable[Offer]]

# These offer by formula, so the planner asks them about every cell that it meets.
BY_FORMULA: dict[str, Family] = {
    "trivial": trivial_offers,
    "steiner": steiner_offers,
    "geometry": geometry_offers,
    "hadamard": hadamard_offers,
    "weight_class": weight_class_offers,
    "design": design_offers,
}
# These must count, so it asks them only about the cell in hand and its inner codes.
BY_COUNTING: dict[str, Family] = {
    "sums": sum_offers,
    "colouring": colouring_offers,
    "partitioning": partitioning_offers,
    "power_sums": power_sum_offers,
    "greedy": greedy_offers,
}
