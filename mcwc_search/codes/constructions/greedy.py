"""The greedy code, also called the lexicographic code.

Go through all words in lexicographic order, and take each that is far enough from those taken.
"""

from collections.abc import Iterator

import numpy as np

from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core import limits
from mcwc_search.core.code import Code, incidence
from mcwc_search.core.compact.witness_sums import all_words
from mcwc_search.core.parts import Parts, as_parameters, word_count


def greedy_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Offer the greedy code, if there are few enough words to go through.

    >>> next(greedy_offers(((3, 7),), 2)).size
    7
    """
    if word_count(parts) > limits.GREEDY_WORDS:
        return
    parameters = as_parameters(parts, u)
    words = all_words(parts)
    bits = incidence(words, parameters.length)
    chosen = []
    candidates = np.arange(len(words))
    while len(candidates):
        first = candidates[0]
        chosen.append(first)
        shared_ones = bits[candidates[:, None], words[first]].sum(axis=1)
        candidates = candidates[shared_ones <= parameters.overlap]
    yield Offer("a greedy code", len(chosen), lambda: Code(parameters, words[chosen]))


FAMILY = Family(key="greedy", label="greedy", offers=greedy_offers, cost=Cost.COUNTING)
