"""Finite fields, and the points of projective spaces over them.

The elements of GF(q), for q = p^k, are the integers 0..q-1. The digits of an element in base p are
the coefficients of a polynomial over GF(p), with the constant term as the lowest digit. Products
are taken modulo an irreducible polynomial of degree k. A polynomial is written as a tuple of its
coefficients, again with the constant term first.
"""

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
    """Return the prime p and the exponent k with q = p^k, or None if q is not a prime power.

    >>> prime_power(81), prime_power(12)
    ((3, 4), None)
    """
    if q < 2:
        return None
    least_prime = next((divisor for divisor in range(2, isqrt(q) + 1) if q % divisor == 0), q)
    exponent = 1
    while least_prime**exponent < q:
        exponent += 1
    return (least_prime, exponent) if least_prime**exponent == q else None


@cache
def default_polynomial(q: int) -> tuple[int, ...]:
    """Return the monic irreducible polynomial for GF(q) that is least as a number in base p."""
    p, k = factored(q)
    if k == 1:
        return (0, 1)
    monic = ((*reversed(highest_first), 1) for highest_first in product(range(p), repeat=k))
    return next(polynomial for polynomial in monic if _is_irreducible(polynomial, p))


class FiniteField:
    """GF(q), by arithmetic on polynomials. `add` and `multiply` take numbers or arrays.

    >>> int(FiniteField(4).multiply(2, 3))
    1
    """

    def __init__(self, order: int, polynomial: tuple[int, ...] | None = None) -> None:
        limits.require_within("the order of a field", order, limits.FIELD_ORDER)
        p, k = factored(order)
        if polynomial is None:
            polynomial = default_polynomial(order)
        is_monic_of_degree_k = len(polynomial) == k + 1 and polynomial[-1] == 1
        is_over_prime_field = all(0 <= coefficient < p for coefficient in polynomial)
        if not (is_monic_of_degree_k and is_over_prime_field and _is_irreducible(polynomial, p)):
            raise InputError(f"GF({order}) needs a monic irreducible polynomial of degree {k}")
        self.order = order
        self.characteristic = p
        self.degree = k
        self.polynomial = polynomial

    def add(self, x: Array | int, y: Array | int) -> Array:
        pairs = zip(self.digits(x), self.digits(y), strict=True)
        return self._from_digits([x_digit + y_digit for x_digit, y_digit in pairs])

    def multiply(self, x: Array | int, y: Array | int) -> Array:
        x_digits = self.digits(x)
        total = self.digits(0)
        # Horner's rule: for each digit of y, from the highest, multiply the total by the
        # indeterminate and add that digit times x.
        for y_digit in reversed(self.digits(y)):
            raised = [0, *total[:-1]]
            # The term that reaches degree k is removed by a multiple of the field's polynomial.
            overflow = total[-1] % self.characteristic
            columns = zip(raised, self.polynomial[:-1], x_digits, strict=True)
            total = [
                digit - overflow * coefficient + y_digit * x_digit
                for digit, coefficient, x_digit in columns
            ]
        return self._from_digits(total)

    def powers(self, x: Array, count: int) -> list[Array]:
        """Return 1, x, ..., x^(count - 1)."""
        return list(accumulate([x] * (count - 1), self.multiply, initial=np.ones_like(x)))

    def digits(self, x: Array | int) -> list[Array]:
        """Return the coordinates of x over the prime field, starting with the constant term."""
        p = self.characteristic
        return [np.asarray(x, np.int64) // p**place % p for place in range(self.degree)]

    def _from_digits(self, digits: list[Array]) -> Array:
        """Return the element with these digits, which need not be reduced modulo p."""
        p = self.characteristic
        return np.asarray(sum((digit % p) * p**place for place, digit in enumerate(digits)))


class Tables(NamedTuple):
    """The arithmetic of GF(q) as tables, which is faster than `FiniteField` on large arrays.

    `plus[x, y]` is x + y, and `times[x, y]` is xy. The inverse of 0 is given as 0.
    """

    plus: Array
    times: Array
    negative: Array
    inverse: Array


@cache
def tables(q: int) -> Tables:
    """Return the tables of GF(q), in the smallest unsigned type that holds an element."""
    limits.require_within("the order of a tabulated field", q, limits.TABULATED_ORDER)
    field = FiniteField(q)
    elements = np.arange(q)
    plus = field.add(elements[:, None], elements)
    times = field.multiply(elements[:, None], elements)
    negative = (plus == 0).argmax(axis=1)
    inverse = (times == 1).argmax(axis=1)
    element_type = np.min_scalar_type(q - 1)
    return Tables(*(table.astype(element_type) for table in (plus, times, negative, inverse)))


@cache
def primitive_powers(q: int) -> Array:
    """Return 1, g, g^2, ..., g^(q-2) for the least primitive element g.

    >>> primitive_powers(7).tolist()
    [1, 3, 2, 6, 4, 5]
    """
    field, elements = FiniteField(q), np.arange(q)
    powers_of_each = (cycle_through(field.multiply(elements, g), start=1) for g in range(1, q))
    return next(powers for powers in powers_of_each if len(powers) == q - 1)


def nonzero_squares(q: int) -> Array:
    """Return the even powers 1, g^2, g^4, ... of the least primitive element, for an odd q."""
    return primitive_powers(q)[::2]


@cache
def polynomial_ring(q: int) -> tuple[Any, list[Any]]:
    """Return FLINT's ring GF(q)[x], and a list whose entry i is FLINT's form of our element i."""
    # Few commands need FLINT, so the others do not wait for it to load.
    from flint import fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly_ctx

    our_field = FiniteField(q)
    modulus = fmpz_mod_poly_ctx(our_field.characteristic)(list(our_field.polynomial))
    flint_field = fq_default_ctx(modulus=modulus)
    digits_of_each = np.column_stack(our_field.digits(np.arange(q))).tolist()
    return fq_default_poly_ctx(flint_field), [flint_field(digits) for digits in digits_of_each]


def projective_points(coordinates: int, q: int) -> Array:
    """Return the points of PG(coordinates - 1, q), as the vectors whose last nonzero entry is 1.

    They rise when they are read as numbers in base q, with the first entry as the lowest digit.

    >>> projective_points(2, 3).tolist()
    [[1, 0], [0, 1], [1, 1], [2, 1]]
    """
    numbers = np.concatenate([q**last + np.arange(q**last) for last in range(coordinates)])
    vectors: Array = numbers[:, None] // q ** np.arange(coordinates) % q
    return vectors.astype(np.min_scalar_type(q - 1))


def point_numbers(vectors: Array, q: int) -> Array:
    """Return for each nonzero vector the row of `projective_points` of which it is a multiple."""
    field = tables(q)
    coordinates = vectors.shape[-1]
    trailing_zeros = (np.flip(vectors, axis=-1) != 0).argmax(axis=-1)
    last = coordinates - 1 - trailing_zeros
    last_nonzero_entry = np.take_along_axis(vectors, last[..., None], axis=-1)
    scaled = field.times[field.inverse[last_nonzero_entry], vectors]
    in_base_q = scaled @ q ** np.arange(coordinates)
    # The points whose last nonzero entry stands further left come first.
    earlier_points = (q**last - 1) // (q - 1)
    rows: Array = earlier_points + in_base_q - q**last
    return rows


def cycle_through(permutation: Array, start: int) -> Array:
    """Return `start`, its image, the image of that, and so on, until the cycle closes."""
    images = permutation.tolist()
    cycle = [start]
    while images[cycle[-1]] != start:
        cycle.append(images[cycle[-1]])
    return np.array(cycle)


def factored(q: int) -> tuple[int, int]:
    """Return the prime p and the exponent k with q = p^k, and refuse a q that has none."""
    if factors := prime_power(q):
        return factors
    raise InputError(f"there is no field of order {q}: it is not a prime power")


def _is_irreducible(polynomial: tuple[int, ...], p: int) -> bool:
    """Decide by trial division, with every monic polynomial of at most half the degree."""
    degree = len(polynomial) - 1
    return all(
        any(_remainder(polynomial, lower_terms, p))
        for divisor_degree in range(1, degree // 2 + 1)
        for lower_terms in product(range(p), repeat=divisor_degree)
    )


def _remainder(polynomial: tuple[int, ...], lower_terms: tuple[int, ...], p: int) -> list[int]:
    """Divide over GF(p) by the monic polynomial that has these terms below its leading 1."""
    remainder = list(polynomial)
    while len(remainder) > len(lower_terms):
        leading = remainder.pop()
        shift = len(remainder) - len(lower_terms)
        for power, coefficient in enumerate(lower_terms, start=shift):
            remainder[power] = (remainder[power] - leading * coefficient) % p
    return remainder
