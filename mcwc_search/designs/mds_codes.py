"""Reed-Solomon codes, which are maximum distance separable (MDS): they meet the Singleton bound.

A word of dimension k lists the values of a polynomial of degree below k at the elements of GF(q).
"""

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import whole
from mcwc_search.designs.field import FiniteField


def reed_solomon(q: int, length: int, dimension: int) -> Array:
    """List the words of a Reed-Solomon code, whose distance is length - dimension + 1.

    The result can be given to `concatenate` as the outer code.

    Args:
        q: The number of symbols, a prime power.
        length: The length of a word. It may be at most q + 1, or q + 2 if the dimension is 3 and
            q is even.
        dimension: The dimension of the code, from 1 to its length.

    Returns:
        An array with q^dimension rows. Each row is a word, with symbols from 0 to q - 1.

    Raises:
        InputError: If q is not a prime power, the length or the dimension is out of range, or the
            code is too large to list.

    Example:
        >>> reed_solomon(2, 3, 2).tolist()
        [[0, 0, 0], [0, 1, 1], [1, 1, 0], [1, 0, 1]]
    """
    q, length, dimension = map(whole, (q, length, dimension))
    field = FiniteField(q)
    if not 1 <= dimension <= length <= longest_mds(q, dimension):
        raise InputError(
            f"no Reed-Solomon code over GF({q}) has length {length} and dimension {dimension}"
        )
    limits.require_within("symbols of an outer code", q**dimension * length, limits.FILE_POSITIONS)
    words = np.zeros((1, length), np.int64)
    for row in reed_solomon_basis(q, length, dimension):
        multiples = field.multiply(np.arange(q)[:, None], row)
        words = field.add(words[:, None], multiples).reshape(-1, length)
    return words


def reed_solomon_basis(q: int, length: int, dimension: int) -> Array:
    """Return the words of the polynomials 1, x, ..., x^(dimension - 1)."""
    values = FiniteField(q).powers(np.arange(min(q, length)), dimension)
    # Past the q values, a word has the polynomial's highest coefficient and then its next highest.
    extra_positions = max(0, length - q)
    coefficients = np.flipud(np.eye(dimension, extra_positions, dtype=np.int64))
    return np.hstack([values, coefficients])


def longest_mds(q: int, dimension: int) -> int:
    """Return the greatest length that `reed_solomon` reaches for this dimension."""
    # In characteristic 2, a conic together with its nucleus is an arc of q + 2 points.
    if dimension == 3 and q % 2 == 0:
        return q + 2
    return q + 1
