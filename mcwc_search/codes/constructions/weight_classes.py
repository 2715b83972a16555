"""All words of one weight in the extended Golay code, or in the Preparata code of length 64.

The search for cosets in `coset_search.py` is too slow to be run for every cell nearby. The sizes of
these classes are known without a search, so the planner can derive other codes from them.
"""

from collections.abc import Iterator
from functools import partial

from mcwc_search.codes.constructions.block_designs import Design, block_offers
from mcwc_search.codes.constructions.family import Family
from mcwc_search.core.code import Array, supports
from mcwc_search.designs.linear_codes import quadratic_residue
from mcwc_search.designs.nonlinear_codes import PREPARATA_HEXADS, preparata_hexads

_GOLAY_WORDS_BY_WEIGHT = {8: 759, 12: 2_576}


def weight_classes(w: int, n: int, u: int) -> Iterator[Design]:
    """Yield the classes of weight w that have length at most n and distance at least 2u."""
    # The Golay code has length 24 and distance 8.
    if w in _GOLAY_WORDS_BY_WEIGHT and n >= 24 and u <= 4:
        name = f"the words of weight {w} in the Golay code"
        yield Design(name, 24, _GOLAY_WORDS_BY_WEIGHT[w], partial(_golay_words, w))
    # The Preparata code has length 64 and distance 6.
    if w == 6 and n >= 64 and u <= 3:
        name = "the words of weight 6 in the Preparata code"
        yield Design(name, 64, PREPARATA_HEXADS, preparata_hexads)


def _golay_words(weight: int) -> Array:
    words = quadratic_residue(2, 23).words_at(length=24, distance=8)
    return supports(words[words.sum(axis=1) == weight], weight)


FAMILY = Family(
    key="weight_class", label="weight class", offers=partial(block_offers, weight_classes)
)
