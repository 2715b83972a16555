"""The codes that exist for obvious reasons: a single word, all words, and disjoint words."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mcwc_search.codes.constructions.drawing import random_words, with_drawn_subcodes
from mcwc_search.codes.constructions.family import Family
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness_sums import all_words
from mcwc_search.core.parts import Cell, Parts, as_parameters, word_count


def is_trivial(parts: Parts, u: int) -> bool:
    """Return whether the trivial code is optimal.

    It is optimal at distance 2, where all words are a code, and at a distance of twice the total
    weight or more, where no two words may share a position.
    """
    return u == 1 or u >= sum(w for w, _ in parts)


def trivial_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Yield exactly one offer, so that every cell has some code."""
    total_weight = sum(w for w, _ in parts)
    if u > total_weight:
        yield Offer("a single word", 1, partial(_disjoint_words, parts, u, 1))
    elif u == 1:
        parameters = as_parameters(parts, u)
        offer = Offer("all words", word_count(parts), lambda: Code(parameters, all_words(parts)))
        yield with_drawn_subcodes(offer, Cell(parts, u), partial(random_words, parts))
    else:
        offer = _disjoint_offer(parts, u, size=min(n // w for w, n in parts))
        yield offer._replace(subcode=partial(_disjoint_offer, parts, u))


def _disjoint_offer(parts: Parts, u: int, size: int) -> Offer:
    return Offer("disjoint words", size, partial(_disjoint_words, parts, u, size))


def _disjoint_words(parts: Parts, u: int, size: int) -> Code:
    """In each part, the first word takes the first w positions, the second the next, and so on."""
    parameters = as_parameters(parts, u)
    supports_by_part = [
        span.start + np.arange(size * w).reshape(size, w)
        for w, span in zip(parameters.weights, parameters.spans, strict=True)
    ]
    return Code(parameters, np.hstack(supports_by_part))


FAMILY = Family(key="trivial", label="trivial", offers=trivial_offers)
