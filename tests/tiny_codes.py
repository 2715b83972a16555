"""Random tiny codes, and their symmetries by brute force, for the tests of `analysis`."""

from itertools import chain, permutations, product

import numpy as np
from support import all_words

from mcwc_search import Code, Parameters

# These have equal parts, parts of one length but two weights, and parts that are full or empty.
TINY_SPECS = [
    "A(6,4,3)",
    "A(5,2,2)",
    "A(6,2,3)",
    "A(6,4,2)",
    "A(6,2,4)",
    "M(2,3,2,1)",
    "M(3,2,2,1)",
    "M(3,3,4,1)",
    "M(2,4,4,2)",
    "T(1,3;2,3;2)",
    "T(1,2;2,4;1,2;4)",
    "T(0,2;0,2;2,4;2)",
    "T(2,2;1,2;2,2;2)",
    "T(0,2;2,2;1,3;2)",
    "A(3,2,0)",
]


def random_code(spec, rng, size=None):
    """A code of at most this size, which by default is random too and may be 0."""
    parameters = Parameters.parse(spec)
    candidates = all_words(parameters)
    rng.shuffle(candidates)
    words = []
    for word in candidates:
        if all(len(set(word) & set(other)) <= parameters.overlap for other in words):
            words.append(word)
    return Code(parameters, words[: rng.randint(0, len(words)) if size is None else size])


def all_permutations(parameters):
    """Every permutation that takes each part to one of the same length and weight."""
    parts, spans = parameters.parts, parameters.spans
    for order in permutations(range(len(parts))):
        if [parts[index] for index in order] == parts:
            for images in product(*(permutations(spans[index]) for index in order)):
                yield tuple(chain(*images))


def image(permutation, words):
    return frozenset(frozenset(permutation[p] for p in word) for word in words)


def word_set(code):
    return frozenset(map(frozenset, code.words.tolist()))


def all_automorphisms(code):
    words = word_set(code)
    return {p for p in all_permutations(code.parameters) if image(p, words) == words}


def shuffled(code, rng):
    """An equivalent code, with its words, its positions and its equal parts in a random order."""
    parameters = code.parameters
    free_spans = {}
    for part, span in zip(parameters.parts, parameters.spans, strict=True):
        free_spans.setdefault(part, []).append(rng.sample(span, len(span)))
    for spans in free_spans.values():
        rng.shuffle(spans)
    permutation = np.concatenate([free_spans[part].pop() for part in parameters.parts])
    order = rng.sample(range(len(code)), len(code))
    return Code.from_supports(parameters, permutation[code.words[order]])
