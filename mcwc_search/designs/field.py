"""Finite fields whose elements are the integers 0..q-1, read as polynomials in base p."""

from functools import cache
from itertools import product
from math import isqrt

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError

FIELD_ORDER = 2**16


@cache
def prime_power(q: int) -> tuple[int, int] | None:
    """The (p, k) with q = p^k, if there are any.

    >>> prime_power(81), prime_power(12)
    ((3, 4), None)
    """
    if q < 2:
        return None
    p = next((d for d in range(2, isqrt(q) + 1) if q % d == 0), q)
    k = next(k for k in range(1, q.bit_length() + 1) if p**k >= q)
    return (p, k) if p**k == q else None


@cache
def default_polynomial(q: int) -> tuple[int, ...]:
    """The first monic irreducible polynomial for GF(q), constant term first."""
    p, k = _factored(q)
    if k == 1:
        return (0, 1)
    monic = ((*reversed(high_first), 1) for high_first in product(range(p), repeat=k))
    return next(polynomial for polynomial in monic if _is_irreducible(polynomial, p))


class FiniteField:
    """GF(q). `add` and `multiply` take numbers or arrays.

    >>> int(FiniteField(4).multiply(2, 3))
    1
    """

    def __init__(self, order: int, polynomial: tuple[int, ...] | None = None) -> None:
        limits.require_within("the order of a field", order, FIELD_ORDER)
        self.order = order
        self.characteristic, self.degree = p, k = _factored(order)
        self.polynomial = f = default_polynomial(order) if polynomial is None else polynomial
        reduced = all(0 <= c < p for c in f)
        if not (len(f) == k + 1 and f[-1] == 1 and reduced and _is_irreducible(f, p)):
            raise InputError(f"GF({order}) needs a monic irreducible polynomial of degree {k}")

    def add(self, x: Array | int, y: Array | int) -> Array:
        pairs = zip(self._digits(x), self._digits(y), strict=True)
        return self._number([a + b for a, b in pairs])

    def multiply(self, x: Array | int, y: Array | int) -> Array:
        left, total = self._digits(x), self._digits(0)
        for digit in reversed(self._digits(y)):
            # Horner's rule: multiply by the indeterminate, reduce, and add the next term.
            top, raised = total[-1] % self.characteristic, [0, *total[:-1]]
            terms = zip(raised, self.polynomial[:-1], left, strict=True)
            total = [old - top * c + digit * a for old, c, a in terms]
        return self._number(total)

    def _digits(self, x: Array | int) -> list[Array]:
        p = self.characteristic
        return [np.asarray(x, np.int64) // p**i % p for i in range(self.degree)]

    def _number(self, digits: list[Array]) -> Array:
        p = self.characteristic
        return np.asarray(sum(digit % p * p**i for i, digit in enumerate(digits)))


def _factored(q: int) -> tuple[int, int]:
    if factors := prime_power(q):
        return factors
    raise InputError(f"there is no field of order {q}: it is not a prime power")


def _is_irreducible(polynomial: tuple[int, ...], p: int) -> bool:
    """Trial division by every monic polynomial of at most half the degree."""
    for degree in range(1, (len(polynomial) - 1) // 2 + 1):
        for low in product(range(p), repeat=degree):
            rest = list(polynomial)
            while len(rest) > degree:
                top = rest.pop()
                rest[-degree:] = [
                    (r - top * c) % p for r, c in zip(rest[-degree:], low, strict=True)
                ]
            if not any(rest):
                return False
    return True
