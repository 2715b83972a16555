"""Codes that need no idea: one word, all words, disjoint words, and the greedy code."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core import limits
from mcwc_search.core.code import Code, incidence
from mcwc_search.core.compact.witness_sums import all_words
from mcwc_search.core.parts import Parts, as_parameters, word_count


def is_trivial(parts: Parts, u: int) -> bool:
    """Whether the trivial offer is optimal."""
    return u == 1 or u >= sum(w for w, _ in parts)


def trivial_offers(parts: Parts, u: int) -> Iterator[Offer]:
    if u > sum(w for w, _ in parts):
        yield Offer("a single word", 1, partial(_disjoint_words, parts, u, 1))
    elif u == 1:
        size, parameters = word_count(parts), as_parameters(parts, u)
        yield Offer("all words", size, lambda: Code(parameters, all_words(parts)))
    else:
        size = min(n // w for w, n in parts)
        yield Offer("disjoint words", size, partial(_disjoint_words, parts, u, size))


def greedy_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Take each word, in lexicographic order, that is far from all taken so far.

    >>> next(greedy_offers(((3, 7),), 2)).size
    7
    """
    if word_count(parts) > limits.GREEDY_WORDS:
        return
    parameters, words = as_parameters(parts, u), all_words(parts)
    bits, free, chosen = incidence(words, parameters.length), np.arange(len(words)), []
    while len(free):
        chosen.append(free[0])
        free = free[bits[free[:, None], words[free[0]]].sum(axis=1) <= parameters.overlap]
    yield Offer("a greedy code", len(chosen), lambda: Code(parameters, words[chosen]))


def _disjoint_words(parts: Parts, u: int, size: int) -> Code:
    parameters = as_parameters(parts, u)
    pieces = zip(parameters.weights, parameters.spans, strict=True)
    words = [span.start + np.arange(size * w).reshape(size, w) for w, span in pieces]
    return Code(parameters, np.hstack(words))
