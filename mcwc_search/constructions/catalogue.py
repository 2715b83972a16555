"""Every construction that applies to some parameters."""

from itertools import chain, combinations, product

import numpy as np

from mcwc_search.bounds.parts import Parts, as_parameters, reduced, word_count
from mcwc_search.constructions.concatenation import concatenation_offers
from mcwc_search.constructions.from_designs import design_offers
from mcwc_search.constructions.offer import Offer
from mcwc_search.core.code import Code
from mcwc_search.core.parameters import Parameters


def offers(parameters: Parameters) -> dict[str, Offer | None]:
    """The best offer of each family. `offer.restore` turns its code into one for `parameters`."""
    parts, u = reduced(parameters.parts), parameters.half_distance
    best: dict[str, Offer | None] = dict.fromkeys(("trivial", "concatenation", "design"))
    if any(w > n for w, n in parameters.parts):
        best["trivial"] = Offer("no word fits", 0, lambda: _disjoint_words(parts, u, 0))
    elif u > sum(w for w, _ in parts):
        best["trivial"] = Offer("a single word", 1, lambda: _disjoint_words(parts, u, 1))
    elif u == 1:
        best["trivial"] = Offer("all words", word_count(parts), lambda: _all_words(parts))
    else:
        size = min(n // w for w, n in parts)
        best["trivial"] = Offer("disjoint words", size, lambda: _disjoint_words(parts, u, size))
        for key, family in (("concatenation", concatenation_offers), ("design", design_offers)):
            best[key] = max(family(parts, u), key=lambda offer: offer.size, default=None)
    return best


def _disjoint_words(parts: Parts, u: int, size: int) -> Code:
    parameters = as_parameters(parts, u)
    pieces = zip(parameters.weights, parameters.spans, strict=True)
    words = [span.start + np.arange(size * w).reshape(size, w) for w, span in pieces]
    return Code(parameters, np.hstack(words))


def _all_words(parts: Parts) -> Code:
    parameters = as_parameters(parts, 1)
    choices = map(combinations, parameters.spans, parameters.weights)
    return Code.from_supports(parameters, [list(chain(*word)) for word in product(*choices)])
