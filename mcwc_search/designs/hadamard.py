"""Hadamard and conference matrices, and the binary codes in their rows."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.field import FiniteField, prime_power


@cache
def hadamard_code(order: int) -> BlockCode | None:
    """The rows of a normalised Hadamard matrix, then their complements, if we can build one.

    >>> hadamard_code(12).name, hadamard_code(92)
    ('the Hadamard code (12,24,6)', None)
    """
    if order > limits.HADAMARD_ORDER or not (matrix := _hadamard_matrix(order)):
        return None

    def rows() -> Array:
        signs = matrix()
        signs = signs * signs[0]
        signs = signs * signs[:, :1]
        return np.vstack([signs < 0, signs > 0]).astype(np.uint8)

    name = f"the Hadamard code ({order},{2 * order},{order // 2})"
    return BlockCode(name, 2, order, 2 * order, order // 2, rows, linear=False)


@cache
def conference_code(q: int) -> BlockCode | None:
    """Sloane and Seidel's code, for a prime power q = 1 mod 4: the rows of (J + I + S)/2 and of
    (J + I - S)/2 for the Paley matrix S, then the two constant words."""
    if q % 4 != 1 or q > limits.HADAMARD_ORDER or not prime_power(q):
        return None

    def rows() -> Array:
        core, constant = _conference_matrix(q)[1:, 1:], np.arange(2).repeat(q).reshape(2, q)
        return np.vstack([core >= 0, core <= 0, constant]).astype(np.uint8)

    name = f"the conference matrix code ({q},{2 * q + 2},{q // 2})"
    return BlockCode(name, 2, q, 2 * q + 2, q // 2, rows, linear=False)


@cache
def _hadamard_matrix(order: int) -> Callable[[], Array] | None:
    """Paley's two constructions, and Kronecker products."""
    if order <= 2:
        return lambda: np.array([[1, 1], [1, -1]], np.int8)[:order, :order]
    if order % 4:
        return None
    if prime_power(order - 1):
        return lambda: _conference_matrix(order - 1) + np.eye(order, dtype=np.int8)
    if order % 8 == 4 and prime_power(order // 2 - 1):
        return partial(_doubled_conference_matrix, order // 2 - 1)
    for factor in (k for k in range(2, order, 2) if order % k == 0):
        if (left := _hadamard_matrix(factor)) and (right := _hadamard_matrix(order // factor)):
            return lambda: np.kron(left(), right())
    return None


def _conference_matrix(q: int) -> Array:
    """The quadratic character of x - y in GF(q), bordered so that the rows are orthogonal."""
    field, elements = FiniteField(q), np.arange(q)
    character = np.full(q, -1, np.int8)
    character[field.multiply(elements, elements)] = 1
    character[0] = 0
    negatives = field.multiply(elements, field.characteristic - 1)
    matrix = np.zeros((q + 1, q + 1), np.int8)
    matrix[0, 1:], matrix[1:, 0] = 1, character[negatives[1]]
    matrix[1:, 1:] = [character[field.add(x, negatives)] for x in range(q)]
    return matrix


def _doubled_conference_matrix(q: int) -> Array:
    matrix, unit = _conference_matrix(q), np.eye(q + 1, dtype=np.int8)
    return np.block([[matrix + unit, matrix - unit], [matrix - unit, -matrix - unit]])
