"""Random additive codes that have a symmetry.

A code is *additive* if the sum of two of its words is a word too. We describe one by its parity
checks. Each place of a word has a *column*, which gives a vector for each symbol. The *syndrome* of
a word is the sum of the vectors of its symbols, and the code is the words whose syndrome is 0.

The code is built a few columns at a time. We keep track of the least Hamming weight of a word with
each syndrome. A new column keeps the distance d exactly if that weight is at least d - 1 for each
of its nonzero vectors. Every column is added with its images under a random linear map, which so
becomes a symmetry of the code.
"""

import random
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.search.q_ary.syndromes import Space
from mcwc_search.core.code import Array

# The code is given up once this many orbits of columns have failed to fit.
_MOST_FAILURES = 12
# This stands for the weight of a syndrome that no word has yet.
_UNREACHED = 100


class AdditiveCode(NamedTuple):
    """An additive code, given by its columns of parity checks."""

    space: Space
    """The space in which the syndromes lie."""
    columns: list[Array]
    """Symbol s in place i adds the vector `columns[i][s]` to the syndrome."""
    weights: Array
    """For each syndrome, the least Hamming weight of a word that has it."""
    symmetry: Array
    """A linear map of the space that permutes the columns, and so preserves `weights`."""


def random_additive_code(
    space: Space, symbols: int, length: int, distance: int, rng: random.Random
) -> AdditiveCode | None:
    """A code with this length, alphabet size and Hamming distance, or None if this attempt fails.

    Every vector of the space is the syndrome of some word, so the code has exactly
    symbols^length / space.size words.
    """
    period = _random_period(length, rng)
    if period < 1:
        return None
    symmetry = space.random_map(period, rng)
    if symmetry is None:
        return None
    weights = np.full(space.size, _UNREACHED, np.int8)
    weights[0] = 0
    code = AdditiveCode(space, [], weights, symmetry)

    failures = 0
    while len(code.columns) < length:
        missing = length - len(code.columns)
        # The length of an orbit of columns divides the period. We aim at the longest that fits.
        orbit_length = max(k for k in range(1, missing + 1) if period % k == 0)
        vectors = _usable_vectors(code, orbit_length, distance)
        if not len(vectors):
            return None
        column = _random_column(space, vectors, symbols, rng)
        longer = _with_orbit_of(code, column, missing, distance)
        if longer is not None:
            code = longer
        else:
            failures += 1
            if failures == _MOST_FAILURES:
                return None
    return code if code.weights.max() < _UNREACHED else None


def _random_period(length: int, rng: random.Random) -> int:
    """Draw any period, or one with which up to three orbits of columns nearly fill the length."""
    any_period = rng.randint(1, length)
    filling_period = length // rng.randint(1, 3) - rng.randint(0, 1)
    return rng.choice((any_period, filling_period))


def _usable_vectors(code: AdditiveCode, orbit_length: int, distance: int) -> Array:
    """The vectors from which to make a column whose orbit has at most this length.

    They must keep the distance, and that power of the symmetry must take each to a multiple of it.
    """
    far_vectors = np.flatnonzero(code.weights >= distance - 1)
    images = far_vectors
    for _ in range(orbit_length):
        images = code.symmetry[images]
    returns_to_multiple = (code.space.multiples[:, far_vectors] == images).any(axis=0)
    return np.asarray(far_vectors[returns_to_multiple])


def _random_column(space: Space, vectors: Array, symbols: int, rng: random.Random) -> Array:
    """The span of as many random ones of the vectors as it takes to have an entry for each symbol.

    That is one vector if the space is over GF(symbols), and several if it is over a subfield.
    """
    column = np.zeros(1, np.int32)
    while len(column) < symbols:
        multiples = space.span([rng.choice(vectors)])
        column = space.add(multiples[:, None], column).ravel()
    return column


def _with_orbit_of(
    code: AdditiveCode, first_column: Array, most_columns: int, distance: int
) -> AdditiveCode | None:
    """The code with this column and all its images added.

    The result is None if they are more than `most_columns`, or if they lower the distance.
    """
    columns, weights = list(code.columns), code.weights
    column = first_column
    for _ in range(most_columns):
        # Symbol 0 has the vector 0.
        nonzero_vectors = column[1:]
        if weights[nonzero_vectors].min() < distance - 1:
            return None
        columns.append(column)
        # A syndrome can now also be reached by a word with a nonzero symbol in the new place.
        shifted = [code.space.shifted(weights, vector) for vector in nonzero_vectors.tolist()]
        weights = np.minimum(weights, np.min(shifted, axis=0) + 1)
        column = code.symmetry[column]
        if set(column.tolist()) == set(first_column.tolist()):
            return code._replace(columns=columns, weights=weights)
    return None
