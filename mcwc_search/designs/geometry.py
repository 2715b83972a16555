"""Designs from finite geometries. Each is an array with a block a row, in rising order."""

from functools import cache
from itertools import combinations

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import point_numbers, primitive_powers, projective_points, tables


def projective_flats(dimension: int, q: int, flat: int) -> Array:
    """The flats of one dimension in PG(dimension, q).

    >>> projective_flats(2, 2, 1).shape
    (7, 3)
    """
    field, combos, blocks = tables(q), projective_points(flat + 1, q), []
    # Each flat has one basis in reduced echelon form.
    for pivots in combinations(range(dimension + 1), flat + 1):
        free = [(r, c) for r, pivot in enumerate(pivots) for c in range(pivot) if c not in pivots]
        numbers = np.arange(q ** len(free))[:, None]
        points = np.zeros((len(numbers), len(combos), dimension + 1), combos.dtype)
        points[..., pivots] = combos
        for digit, (row, column) in enumerate(free):
            term = field.times[numbers // q**digit % q, combos[:, row]]
            points[..., column] = field.plus[points[..., column], term]
        blocks.append(point_numbers(points, q))
    return np.sort(np.vstack(blocks))


def affine_flats(dimension: int, q: int, flat: int) -> Array:
    """The flats of AG(dimension, q): what is left of the projective ones off a hyperplane."""
    finite = projective_flats(dimension, q, flat) - (q**dimension - 1) // (q - 1)
    return np.asarray(finite[finite >= 0].reshape(-1, q**flat))


@cache
def circles(dimension: int, q: int) -> Array:
    """The S(3, q + 1, q^dimension + 1) whose blocks are the images of the projective line over
    GF(q) in that over GF(q^dimension). Dimension 2 gives an inversive plane.

    >>> circles(2, 3).shape
    (30, 4)
    """
    order = q**dimension
    field, powers, directions = tables(order), primitive_powers(order), (order - 1) // (q - 1)
    through_zero = np.pad(powers.reshape(q - 1, directions).T, ((0, 0), (1, 0)))
    lines = np.unique(np.sort(field.plus[:, through_zero].reshape(-1, q)), axis=0).astype(np.int64)
    blocks = [np.insert(lines, q, order, axis=1)]
    # A circle that misses infinity is a line inverted about the circle's least point.
    inverted = field.inverse[lines[lines[:, 0] != 0]]
    for least in range(order):
        rest = field.plus[least, inverted]
        blocks.append(np.insert(rest[rest.min(axis=1) > least], 0, least, axis=1))
    return np.sort(np.vstack(blocks))


def unital(q: int) -> Array:
    """The S(2, q + 1, q^3 + 1) of the secants of the Hermitian curve in PG(2, q^2).

    >>> unital(3).shape
    (63, 4)
    """
    field, powers = tables(q * q), primitive_powers(q * q)
    norm = np.zeros(q * q, np.int64)
    norm[powers] = powers[np.arange(len(powers)) * (q + 1) % len(powers)]
    x, y, z = norm[projective_points(3, q * q)].T
    on_curve, lines = field.plus[field.plus[x, y], z] == 0, projective_flats(2, q * q, 1)
    secants = lines[on_curve[lines].sum(axis=1) > 1]
    return np.asarray((np.cumsum(on_curve) - 1)[secants[on_curve[secants]]].reshape(-1, q + 1))
