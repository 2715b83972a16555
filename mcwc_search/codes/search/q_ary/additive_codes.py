"""Random additive codes that a monomial map keeps, drawn a column of parity checks at a time."""

import random
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.search.q_ary.syndromes import Space
from mcwc_search.core.code import Array

# Orbits of columns that may fail to fit, before the code is given up.
_FAILURES = 12
_UNREACHED = 100


class AdditiveCode(NamedTuple):
    """The words whose syndrome is 0. Symbol s in place i adds `columns[i][s]` to a syndrome.

    `weights` has the least weight of a word with each syndrome. The `symmetry` is a linear map on
    the syndromes that permutes the columns, and so keeps those weights.
    """

    space: Space
    columns: list[Array]
    weights: Array
    symmetry: Array


def random_additive_code(
    space: Space, symbols: int, length: int, distance: int, rng: random.Random
) -> AdditiveCode | None:
    """A code that has words with each syndrome, if this try succeeds."""
    period = rng.choice((rng.randint(1, length), length // rng.randint(1, 3) - rng.randint(0, 1)))
    if period < 1 or (symmetry := space.random_map(period, rng)) is None:
        return None
    weights = np.full(space.size, _UNREACHED, np.int8)
    weights[0] = 0
    code, failures = AdditiveCode(space, [], weights, symmetry), 0
    while (missing := length - len(code.columns)) and failures < _FAILURES:
        steps = max(k for k in range(1, missing + 1) if period % k == 0)
        if not len(starts := _starts(code, steps, distance)):
            return None
        column = np.zeros(1, np.int32)
        while len(column) < symbols:
            column = space.add(space.span([rng.choice(starts)])[:, None], column).ravel()
        if longer := _with_orbit(code, column, missing, distance):
            code = longer
        else:
            failures += 1
    return code if not missing and code.weights.max() < _UNREACHED else None


def _starts(code: AdditiveCode, steps: int, distance: int) -> Array:
    """The vectors that may be in a new column, and are back on their line after so many steps."""
    moved = allowed = np.flatnonzero(code.weights >= distance - 1)
    for _ in range(steps):
        moved = code.symmetry[moved]
    return np.asarray(allowed[(code.space.multiples[:, allowed] == moved).any(axis=0)])


def _with_orbit(code: AdditiveCode, first: Array, most: int, distance: int) -> AdditiveCode | None:
    """The code with this column and its images, if they are few enough and keep the distance."""
    space, columns, weights, column = code.space, list(code.columns), code.weights, first
    for _ in range(most):
        if weights[column[1:]].min() < distance - 1:
            return None
        nearest = np.min([space.shifted(weights, vector) for vector in column[1:].tolist()], axis=0)
        columns, weights = [*columns, column], np.minimum(weights, nearest + 1)
        if set((column := code.symmetry[column]).tolist()) == set(first.tolist()):
            return code._replace(columns=columns, weights=weights)
    return None
