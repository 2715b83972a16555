"""Designs from finite geometries: flats, circles and unitals.

PG(k,q) and AG(k,q) are the projective and the affine space of dimension k over GF(q). A *flat* is a
line, a plane or a larger subspace of one. Each function returns an array with one block to a row,
and the points of each block in rising order.
"""

from functools import cache
from itertools import combinations

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import point_numbers, primitive_powers, projective_points, tables


def projective_flats(dimension: int, q: int, flat: int) -> Array:
    """Return the flats of dimension `flat` in PG(dimension, q).

    >>> projective_flats(2, 2, 1).shape
    (7, 3)
    """
    # Each flat has exactly one basis in reduced echelon form, so we list those bases.
    choices_of_pivots = combinations(range(dimension + 1), flat + 1)
    blocks = [_flats_with_pivots(dimension, q, pivots) for pivots in choices_of_pivots]
    return np.sort(np.vstack(blocks))


def _flats_with_pivots(dimension: int, q: int, pivots: tuple[int, ...]) -> Array:
    """Return the flats whose basis vectors have their last nonzero entries in these columns."""
    field = tables(q)
    # Each row of coefficients combines the vectors of a basis into one point of its flat.
    coefficients = projective_points(len(pivots), q)
    free_entries = [
        (row, column)
        for row, pivot in enumerate(pivots)
        for column in range(pivot)
        if column not in pivots
    ]
    # The digits of a flat's number in base q are the values of its free entries.
    flat_numbers = np.arange(q ** len(free_entries))[:, None]
    # The axes are the flat, the point in it, and the coordinate.
    points = np.zeros((len(flat_numbers), len(coefficients), dimension + 1), coefficients.dtype)
    points[..., pivots] = coefficients
    for digit, (row, column) in enumerate(free_entries):
        entry = flat_numbers // q**digit % q
        term = field.times[entry, coefficients[:, row]]
        points[..., column] = field.plus[points[..., column], term]
    return point_numbers(points, q)


def affine_flats(dimension: int, q: int, flat: int) -> Array:
    """Return the flats of dimension `flat` in AG(dimension, q).

    They are what is left of the projective flats when the hyperplane at infinity is removed.
    """
    # The points with last coordinate 0 are numbered first, so they become negative here.
    points_at_infinity = (q**dimension - 1) // (q - 1)
    renumbered = projective_flats(dimension, q, flat) - points_at_infinity
    return np.asarray(renumbered[renumbered >= 0].reshape(-1, q**flat))


@cache
def circles(dimension: int, q: int) -> Array:
    """Return a Steiner system S(3, q + 1, q^dimension + 1). Dimension 2 gives an inversive plane.

    The points are the elements of GF(q^dimension) and, last, infinity. The blocks, or *circles*,
    are the images of GF(q) and infinity under the maps x -> (ax + b)/(cx + d).

    >>> circles(2, 3).shape
    (30, 4)
    """
    order = q**dimension
    field = tables(order)
    infinity = order
    lines = _lines_of_field(order, q)
    blocks = [np.insert(lines, q, infinity, axis=1)]
    # The map x -> 1/x takes a line that misses 0, together with infinity, to a circle through 0.
    # Every circle that misses infinity is one of these, moved so that 0 goes to its least point.
    inverted = field.inverse[lines[lines[:, 0] != 0]]
    for least in range(order):
        other_points = field.plus[least, inverted]
        are_all_larger = other_points.min(axis=1) > least
        blocks.append(np.insert(other_points[are_all_larger], 0, least, axis=1))
    return np.sort(np.vstack(blocks))


def _lines_of_field(order: int, q: int) -> Array:
    """Return the lines of GF(order), seen as an affine space over its subfield GF(q)."""
    directions = (order - 1) // (q - 1)
    # For a primitive g, the subfield's nonzero elements are the powers of g^directions.
    nonzero_multiples = primitive_powers(order).reshape(q - 1, directions).T
    through_zero = np.pad(nonzero_multiples, ((0, 0), (1, 0)))
    translates = tables(order).plus[:, through_zero].reshape(-1, q)
    return np.unique(np.sort(translates), axis=0).astype(np.int64)


def unital(q: int) -> Array:
    """Return the Hermitian unital, a Steiner system S(2, q + 1, q^3 + 1).

    Its points are those of the curve x^(q+1) + y^(q+1) + z^(q+1) = 0 in PG(2, q^2). A line meets
    the curve in one point or in q + 1, and the lines of the second kind give the blocks.

    >>> unital(3).shape
    (63, 4)
    """
    order = q * q
    plus = tables(order).plus
    powers = primitive_powers(order)
    # The norm of an element is its (q + 1)-th power.
    norm = np.zeros(order, np.int64)
    norm[powers] = powers[np.arange(order - 1) * (q + 1) % (order - 1)]
    x_norm, y_norm, z_norm = norm[projective_points(3, order)].T
    is_on_curve = plus[plus[x_norm, y_norm], z_norm] == 0
    number_on_curve = np.cumsum(is_on_curve) - 1
    lines = projective_flats(2, order, 1)
    secants = lines[is_on_curve[lines].sum(axis=1) > 1]
    meeting_points = secants[is_on_curve[secants]]
    return np.asarray(number_on_curve[meeting_points].reshape(-1, q + 1))
