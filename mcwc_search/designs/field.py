"""Finite fields whose elements are the integers 0..q-1, read as polynomials in base p."""

from functools import cache
from itertools import accumulate, product
from math import isqrt
from typing import Any, NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError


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
        limits.require_within("the order of a field", order, limits.FIELD_ORDER)
        self.order = order
        self.characteristic, self.degree = p, k = _factored(order)
        self.polynomial = f = default_polynomial(order) if polynomial is None else polynomial
        reduced = all(0 <= c < p for c in f)
        if not (len(f) == k + 1 and f[-1] == 1 and reduced and _is_irreducible(f, p)):
            raise InputError(f"GF({order}) needs a monic irreducible polynomial of degree {k}")

    def add(self, x: Array | int, y: Array | int) -> Array:
        pairs = zip(self.digits(x), self.digits(y), strict=True)
        return self._number([a + b for a, b in pairs])

    def multiply(self, x: Array | int, y: Array | int) -> Array:
        left, total = self.digits(x), self.digits(0)
        for digit in reversed(self.digits(y)):
            # Horner's rule: multiply by the indeterminate, reduce, and add the next term.
            top, raised = total[-1] % self.characteristic, [0, *total[:-1]]
            terms = zip(raised, self.polynomial[:-1], left, strict=True)
            total = [old - top * c + digit * a for old, c, a in terms]
        return self._number(total)

    def powers(self, x: Array, count: int) -> list[Array]:
        """1, x, ..., x^(count - 1)."""
        return list(accumulate([x] * (count - 1), self.multiply, initial=np.ones_like(x)))

    def digits(self, x: Array | int) -> list[Array]:
        """The coordinates over the prime field."""
        p = self.characteristic
        return [np.asarray(x, np.int64) // p**i % p for i in range(self.degree)]

    def _number(self, digits: list[Array]) -> Array:
        p = self.characteristic
        return np.asarray(sum(digit % p * p**i for i, digit in enumerate(digits)))


class Tables(NamedTuple):
    """GF(q) by look-up, which is faster on large arrays. The inverse of 0 is given as 0."""

    plus: Array
    times: Array
    negative: Array
    inverse: Array


@cache
def tables(q: int) -> Tables:
    limits.require_within("the order of a tabulated field", q, limits.TABULATED_ORDER)
    field, elements = FiniteField(q), np.arange(q)
    plus = field.add(elements[:, None], elements)
    times = field.multiply(elements[:, None], elements)
    negative, inverse = (plus == 0).argmax(axis=1), (times == 1).argmax(axis=1)
    return Tables(*(t.astype(np.min_scalar_type(q - 1)) for t in (plus, times, negative, inverse)))


@cache
def primitive_powers(q: int) -> Array:
    """1, g, g^2, ..., g^(q-2) for the least primitive element g.

    >>> primitive_powers(7).tolist()
    [1, 3, 2, 6, 4, 5]
    """
    cycles = (cycle_through(times, 1) for times in tables(q).times[1:])
    return next(cycle for cycle in cycles if len(cycle) == q - 1)


@cache
def polynomial_ring(q: int) -> tuple[Any, list[Any]]:
    """FLINT's GF(q)[x], and its elements of GF(q) in our numbering."""
    from flint import fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly_ctx

    ours = FiniteField(q)
    field = fq_default_ctx(modulus=fmpz_mod_poly_ctx(ours.characteristic)(list(ours.polynomial)))
    digits = np.column_stack(ours.digits(np.arange(q))).tolist()
    return fq_default_poly_ctx(field), list(map(field, digits))


def projective_points(coordinates: int, q: int) -> Array:
    """The vectors over GF(q) whose last nonzero entry is 1, in rising order as numbers in base q.

    >>> projective_points(2, 3).tolist()
    [[1, 0], [0, 1], [1, 1], [2, 1]]
    """
    numbers = np.concatenate([q**top + np.arange(q**top) for top in range(coordinates)])
    vectors: Array = numbers[:, None] // q ** np.arange(coordinates) % q
    return vectors.astype(np.min_scalar_type(q - 1))


def point_numbers(vectors: Array, q: int) -> Array:
    """The row of `projective_points` that each nonzero vector is a multiple of."""
    field, coordinates = tables(q), vectors.shape[-1]
    top = coordinates - 1 - (vectors[..., ::-1] != 0).argmax(axis=-1)
    scale = field.inverse[np.take_along_axis(vectors, top[..., None], axis=-1)]
    numbers = field.times[scale, vectors] @ q ** np.arange(coordinates)
    rows: Array = numbers - q**top + (q**top - 1) // (q - 1)
    return rows


def cycle_through(permutation: Array, start: int) -> Array:
    images, cycle = permutation.tolist(), [start]
    while images[cycle[-1]] != start:
        cycle.append(images[cycle[-1]])
    return np.array(cycle)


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
                for power, c in enumerate(low, len(rest) - degree):
                    rest[power] = (rest[power] - top * c) % p
            if not any(rest):
                return False
    return True
