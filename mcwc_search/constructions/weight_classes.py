"""The words of one weight in the Golay and Preparata codes, whose numbers are known beforehand.

The search for cosets is run only for the cell in hand. These feed the derivations from nearby.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mcwc_search.constructions.offer import Offer, block_offer
from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts
from mcwc_search.designs.linear_codes import quadratic_residue
from mcwc_search.designs.preparata import PREPARATA_HEXADS, preparata_hexads

_GOLAY_WORDS = {8: 759, 12: 2_576}


def weight_class_offers(parts: Parts, u: int) -> Iterator[Offer]:
    if len(parts) > 1:
        return
    w, n = parts[0]
    if w in _GOLAY_WORDS and n >= 24 and u <= 4:
        name = f"the words of weight {w} in the Golay code"
        yield block_offer(name, w, 24, u, _GOLAY_WORDS[w], partial(_golay_words, w))
    if w == 6 and n >= 64 and u <= 3:
        name = "the words of weight 6 in the Preparata code"
        yield block_offer(name, w, 64, u, PREPARATA_HEXADS, preparata_hexads)


def _golay_words(weight: int) -> Array:
    words = quadratic_residue(2, 23).words_at(24, 8)
    return np.nonzero(words[words.sum(axis=1) == weight])[1].reshape(-1, weight)
