"""Hadamard and conference matrices, and the binary codes that their rows give.

Both are square matrices with orthogonal rows. A Hadamard matrix has entries 1 and -1. A conference
matrix has 0 on its diagonal, and 1 or -1 elsewhere.
"""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.field import FiniteField, prime_power


@cache
def hadamard_code(order: int) -> BlockCode | None:
    """Return the code from a Hadamard matrix of this order, or None if we cannot build one.

    The words are the rows of the matrix and then their complements. The first word is all zeros.

    >>> hadamard_code(12).name, hadamard_code(92)
    ('the Hadamard code (12,24,6)', None)
    """
    if order > limits.HADAMARD_ORDER:
        return None
    build_matrix = _hadamard_builder(order)
    if build_matrix is None:
        return None

    def rows() -> Array:
        signs = build_matrix()
        # Negate columns and then rows, until the first row and the first column are all 1.
        signs = signs * signs[0]
        signs = signs * signs[:, :1]
        return np.vstack([signs < 0, signs > 0]).astype(np.uint8)

    name = f"the Hadamard code ({order},{2 * order},{order // 2})"
    return BlockCode(name, 2, order, 2 * order, order // 2, rows, linear=False)


@cache
def conference_code(q: int) -> BlockCode | None:
    """Return Sloane and Seidel's code of length q, or None unless q is a prime power 1 mod 4.

    Let S be the conference matrix of order q + 1 without its first row and column, and J the
    matrix of ones. The words are the rows of (J + I + S)/2, those of (J + I - S)/2, and lastly the
    two constant words.
    """
    if q % 4 != 1 or q > limits.HADAMARD_ORDER or not prime_power(q):
        return None

    def rows() -> Array:
        core = _conference_matrix(q)[1:, 1:]
        return np.vstack([core >= 0, core <= 0, [0] * q, [1] * q]).astype(np.uint8)

    name = f"the conference matrix code ({q},{2 * q + 2},{q // 2})"
    return BlockCode(name, 2, q, 2 * q + 2, q // 2, rows, linear=False)


@cache
def _hadamard_builder(order: int) -> Callable[[], Array] | None:
    """Return a function that builds a Hadamard matrix of this order, or None if we know no way."""
    if order <= 2:
        return lambda: np.array([[1, 1], [1, -1]], np.int8)[:order, :order]
    if order % 4 != 0:
        return None
    if prime_power(order - 1):
        return partial(_first_paley_matrix, order - 1)
    if order % 8 == 4 and prime_power(order // 2 - 1):
        return partial(_second_paley_matrix, order // 2 - 1)
    for factor in range(2, order, 2):
        if order % factor == 0:
            left, right = _hadamard_builder(factor), _hadamard_builder(order // factor)
            if left and right:
                return partial(_kronecker_product, left, right)
    return None


def _first_paley_matrix(q: int) -> Array:
    """Return Paley's Hadamard matrix of order q + 1, for q = 3 mod 4."""
    return _conference_matrix(q) + np.eye(q + 1, dtype=np.int8)


def _second_paley_matrix(q: int) -> Array:
    """Return Paley's Hadamard matrix of order 2(q + 1), for q = 1 mod 4."""
    conference = _conference_matrix(q)
    identity = np.eye(q + 1, dtype=np.int8)
    upper = [conference + identity, conference - identity]
    lower = [conference - identity, -conference - identity]
    return np.block([upper, lower])


def _kronecker_product(left: Callable[[], Array], right: Callable[[], Array]) -> Array:
    return np.kron(left(), right())


def _conference_matrix(q: int) -> Array:
    """Return Paley's conference matrix of order q + 1, for an odd prime power q.

    Apart from the first row and column, entry (x, y) is the quadratic character of x - y in GF(q):
    0 for zero, 1 for any other square, and -1 for a non-square.
    """
    field = FiniteField(q)
    elements = np.arange(q)
    character = np.full(q, -1, np.int8)
    character[field.multiply(elements, elements)] = 1
    character[0] = 0
    minus_one = field.characteristic - 1
    negatives = field.multiply(elements, minus_one)
    matrix = np.zeros((q + 1, q + 1), np.int8)
    matrix[0, 1:] = 1
    matrix[1:, 0] = character[minus_one]
    matrix[1:, 1:] = [character[field.add(x, negatives)] for x in range(q)]
    return matrix
