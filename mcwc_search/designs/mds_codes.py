"""Codes that meet the Singleton bound."""

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import whole
from mcwc_search.designs.field import FiniteField


def reed_solomon(q: int, length: int, dimension: int) -> Array:
    """The q^dimension words of a Reed-Solomon code, of distance length - dimension + 1.

    The extended codes reach length q + 1, and q + 2 for dimension 3 and even q.

    >>> reed_solomon(2, 3, 2).tolist()
    [[0, 0, 0], [0, 1, 1], [1, 1, 0], [1, 0, 1]]
    """
    q, length, dimension = map(whole, (q, length, dimension))
    field = FiniteField(q)
    if not 1 <= dimension <= length <= longest_mds(q, dimension):
        raise InputError(
            f"no Reed-Solomon code over GF({q}) has length {length}, dimension {dimension}"
        )
    limits.require_within("symbols of an outer code", q**dimension * length, limits.FILE_POSITIONS)
    words = np.zeros((1, length), np.int64)
    for row in reed_solomon_basis(q, length, dimension):
        multiples = field.multiply(np.arange(q)[:, None], row)
        words = field.add(words[:, None], multiples).reshape(-1, length)
    return words


def reed_solomon_basis(q: int, length: int, dimension: int) -> Array:
    """The values of 1, x, x^2, ..."""
    powers = FiniteField(q).powers(np.arange(min(q, length)), dimension)
    # The extensions append the leading coefficient, and then the middle one of a conic.
    return np.hstack([powers, np.eye(dimension, max(0, length - q), dtype=np.int64)[::-1]])


def longest_mds(q: int, dimension: int) -> int:
    """The greatest length of a Reed-Solomon code."""
    return q + 1 + (dimension == 3 and q % 2 == 0)
