"""Generalised Hadamard matrices over GF(q), and the q-ary codes in their rows.

The difference of two rows has each element equally often. So the rows of a matrix of order n, each
with every constant added, are qn words at distance n - n/q.
"""

from functools import cache

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.field import FiniteField, prime_power, primitive_powers, tables


@cache
def generalised_hadamard_code(q: int, order: int) -> BlockCode | None:
    """For an order 2q with q odd, or a larger power of the same prime.

    >>> generalised_hadamard_code(5, 10).name
    'the generalised Hadamard code (10,50,8) over GF(5)'
    """
    is_field = order % q == 0 and bool(prime_power(order))
    if order > limits.TABULATED_ORDER or not (is_field or (order == 2 * q and q % 2)):
        return None

    def rows() -> Array:
        # Keeping the lowest digits of a product respects sums.
        matrix = tables(order).times % q if is_field else _of_twice_the_order(q)
        return np.asarray(tables(q).plus[:, matrix].reshape(-1, order))

    distance = order - order // q
    name = f"the generalised Hadamard code ({order},{q * order},{distance}) over GF({q})"
    return BlockCode(name, q, order, q * order, distance, rows, linear=False)


def _of_twice_the_order(q: int) -> Array:
    """Jungnickel's four blocks, for a non-square n."""
    (plus, times, negative, inverse), n = tables(q), primitive_powers(q)[1]
    x, y = np.indices((q, q))
    xy, quarter = times[x, y], times[times[x, x], inverse[4 % FiniteField(q).characteristic]]
    lower = plus[xy, negative[plus[times[y, y], quarter]]]
    upper = [plus[xy, quarter], plus[xy, times[n, quarter]]]
    return np.block([upper, [lower, times[inverse[n], lower]]])
