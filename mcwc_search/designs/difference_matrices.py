"""Generalised Hadamard matrices over GF(q), and the q-ary codes that their rows give.

In such a matrix of order n, the difference of any two rows holds each element of GF(q) n/q times.
Adding each constant to each row therefore gives qn words of length n at distance n - n/q.
"""

from functools import cache

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.field import FiniteField, prime_power, primitive_powers, tables


@cache
def generalised_hadamard_code(q: int, order: int) -> BlockCode | None:
    """Return the code from a matrix of this order, or None if we cannot build one.

    We can if the order is a prime power that q divides, or if it is 2q and q is odd.

    >>> generalised_hadamard_code(5, 10).name
    'the generalised Hadamard code (10,50,8) over GF(5)'
    """
    is_field_order = order % q == 0 and prime_power(order) is not None
    is_twice_odd_q = order == 2 * q and q % 2 == 1
    if order > limits.TABULATED_ORDER or not (is_field_order or is_twice_odd_q):
        return None

    def rows() -> Array:
        matrix = _from_larger_field(q, order) if is_field_order else _of_twice_the_order(q)
        # Entry [c, i, j] is c + matrix[i, j], so each row comes once with each constant c added.
        constants = np.arange(q)[:, None, None]
        with_each_constant = tables(q).plus[constants, matrix]
        return np.asarray(with_each_constant.reshape(-1, order))

    distance = order - order // q
    name = f"the generalised Hadamard code ({order},{q * order},{distance}) over GF({q})"
    return BlockCode(name, q, order, q * order, distance, rows, linear=False)


def _from_larger_field(q: int, order: int) -> Array:
    """Return the multiplication table of GF(order), with each entry mapped to GF(q).

    The remainder modulo q keeps an element's lowest digits, and so takes sums to sums.
    """
    return tables(order).times % q


def _of_twice_the_order(q: int) -> Array:
    """Return Jungnickel's matrix of order 2q. For a non-square n, its four blocks are

    xy + x^2/4          xy + n x^2/4
    xy - y^2 - x^2/4    (xy - y^2 - x^2/4)/n
    """
    plus, times, negative, inverse = tables(q)
    non_square = primitive_powers(q)[1]
    four = 4 % FiniteField(q).characteristic
    x, y = np.indices((q, q))
    xy = times[x, y]
    quarter_x_squared = times[times[x, x], inverse[four]]
    upper_left = plus[xy, quarter_x_squared]
    upper_right = plus[xy, times[non_square, quarter_x_squared]]
    lower_left = plus[xy, negative[plus[times[y, y], quarter_x_squared]]]
    lower_right = times[inverse[non_square], lower_left]
    return np.block([[upper_left, upper_right], [lower_left, lower_right]])
