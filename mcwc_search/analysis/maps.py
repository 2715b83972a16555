"""Checking that a permutation takes one code to another. Nothing here relies on igraph."""

import numpy as np

from mcwc_search.core.code import Array, Code
from mcwc_search.core.holes import NO_HOLE
from mcwc_search.core.parameters import Parameters


def takes_code_to(permutation: Array, source: Code, target: Code) -> bool:
    """Whether this is a permutation that takes parts to parts, and the source to the target.

    Entry p of the permutation is the position that p goes to.

    >>> code = Code("A(4,4,2)", [[0, 1], [2, 3]])
    >>> takes_code_to(np.array([2, 3, 1, 0]), code, code)
    True
    >>> takes_code_to(np.array([0, 2, 1, 3]), code, code)
    False
    """
    if sorted(source.parameters.parts) != sorted(target.parameters.parts):
        return False
    if not np.array_equal(np.sort(permutation), np.arange(source.parameters.length)):
        return False
    if not _takes_sets_to_sets(permutation, part_of(source.parameters), part_of(target.parameters)):
        return False
    images = permutation[source.words]
    return np.array_equal(sorted_words(images), sorted_words(target.words))


def takes_holes_to(permutation: Array, source_holes: Array, target_holes: Array) -> bool:
    """Whether each hole goes onto a hole. The arrays give each position's hole, or `NO_HOLE`."""
    keeps_the_rest = np.array_equal(source_holes == NO_HOLE, target_holes[permutation] == NO_HOLE)
    return keeps_the_rest and _takes_sets_to_sets(permutation, source_holes, target_holes)


def part_of(parameters: Parameters) -> Array:
    """The index of each position's part."""
    return np.repeat(np.arange(len(parameters.lengths)), parameters.lengths)


def sorted_words(words: Array) -> Array:
    """Sort the positions of each word, and then the words."""
    supports = np.sort(words)
    if supports.size == 0:
        return supports
    return np.asarray(supports[np.lexsort(supports.T[::-1])])


def _takes_sets_to_sets(permutation: Array, source_set_of: Array, target_set_of: Array) -> bool:
    """Whether the permutation takes one partition of the positions to another."""
    sources, targets = source_set_of.tolist(), target_set_of[permutation].tolist()
    matched_sets = set(zip(sources, targets, strict=True))
    return len(matched_sets) == len(set(sources)) == len(set(targets))
