"""The classical linear codes, each built from its definition.

A code [n,k,d] has length n, dimension k and distance d. A cyclic code of length n is given by its
*zeros*: the exponents j for which a^j is a root of every word, where a is an element of order n.
*Extending* a code appends the symbol that makes the sum of each word 0.
"""

from functools import cache, partial
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.masks import mask_of
from mcwc_search.designs.block_codes import BlockCode, linear_code, span
from mcwc_search.designs.field import polynomial_ring, projective_points, tables

# No formula gives the distances in these two tables, so the tests compute each one.
# For (q, p), the distance of the extended quadratic-residue code of length p + 1 over GF(q).
QUADRATIC_RESIDUE_DISTANCES = {
    (2, 17): 6,
    (2, 23): 8,
    (2, 31): 8,
    (2, 41): 10,
    (2, 47): 12,
    (3, 11): 6,
    (3, 13): 6,
    (3, 23): 9,
    (4, 11): 6,
    (4, 13): 6,
    (5, 11): 6,
}
# For p, the distance of the double circulant code of length 2p + 2.
DOUBLE_CIRCULANT_DISTANCES = {13: 8, 19: 8}


@cache
def bch(q: int, degree: int, distance: int) -> BlockCode:
    """Return the extended BCH code of length q^degree over GF(q) with at least this distance.

    Its zeros are 1, 2, ..., distance - 2 and their conjugates.

    >>> bch(2, 5, 12).name
    'the extended BCH code [32,11,12]'
    """
    n = q**degree - 1
    zeros = frozenset().union(*(conjugates(j, q, n) for j in range(1, distance - 1)))
    # The conjugates may continue the run of zeros. By the BCH bound the distance is at least the
    # first exponent that is not a zero, and extending adds one to that.
    first_gap = next(j for j in range(distance - 1, n + 1) if j not in zeros)
    basis = partial(_extended_cyclic_basis, q, n, zeros)
    return linear_code("extended BCH", q, n + 1, n - len(zeros), first_gap + 1, basis)


@cache
def quadratic_residue(q: int, p: int) -> BlockCode:
    """Return the extended cyclic code over GF(q) whose zeros are the nonzero squares modulo p.

    The binary and the ternary Golay code are among these.

    >>> quadratic_residue(3, 11).name
    'the Golay code [12,6,6] over GF(3)'
    """
    kind = "Golay" if (q, p) in ((2, 23), (3, 11)) else "extended quadratic-residue"
    basis = partial(_extended_cyclic_basis, q, p, _squares_modulo(p))
    return linear_code(kind, q, p + 1, (p + 1) // 2, QUADRATIC_RESIDUE_DISTANCES[q, p], basis)


@cache
def double_circulant(p: int) -> BlockCode:
    """Return the binary code with the basis (I | B), where B has order p + 1.

    B is the circulant matrix of the squares modulo p, with a border of ones and 0 in the corner.
    """

    def basis() -> Array:
        first_row = list(_squares_modulo(p))
        # Where the number of nonzero squares is odd, 0 is added to make the weights even.
        if p % 4 == 3:
            first_row.append(0)
        bordered = np.ones((p + 1, p + 1), np.uint8)
        bordered[0, 0] = 0
        bordered[1:, 1:] = np.isin(_circulant_indices(p), first_row)
        return np.hstack([np.eye(p + 1, dtype=np.uint8), bordered])

    distance = DOUBLE_CIRCULANT_DISTANCES[p]
    return linear_code("double circulant", 2, 2 * p + 2, p + 1, distance, basis)


@cache
def reed_muller(order: int, variables: int) -> BlockCode:
    """Return RM(order, variables): the values of the binary polynomials of degree up to `order`.

    >>> reed_muller(2, 5).name
    'the Reed-Muller code [32,16,8]'
    """
    degrees = range(order + 1)

    def basis() -> Array:
        # A monomial is the bit mask of its variables. It is 1 at the points that have those bits.
        masks = [mask_of(term) for k in degrees for term in combinations(range(variables), k)]
        monomials = np.array(masks)[:, None]
        points = np.arange(2**variables)
        values: Array = (points & monomials) == monomials
        return values.astype(np.uint8)

    dimension = sum(comb(variables, k) for k in degrees)
    return linear_code("Reed-Muller", 2, 2**variables, dimension, 2 ** (variables - order), basis)


@cache
def piret() -> BlockCode:
    """Return a binary quasi-cyclic code with Piret's parameters [28,10,10].

    A word has three blocks of 9 bits, which are polynomials modulo x^9 - 1, and then a parity bit.
    The blocks are (m, am, bm) for a message m of even weight, and the first two blocks may each be
    complemented. The multipliers a and b are the first pair that gives distance 10.
    """
    return linear_code("Piret", 2, 28, 10, 10, _piret_basis)


@cache
def _piret_basis() -> Array:
    indices = _circulant_indices(9)
    # The shifts x^i (1 + x), for i < 8, span the polynomials of even weight.
    generators = np.isin(indices, (0, 1)).astype(np.uint8)[:8]
    nonzero_even = span(generators, 2)[1:]
    # A row vector times circulants[a] is its product with polynomial number a.
    circulants = nonzero_even[:, indices]
    a, b = _piret_multipliers(nonzero_even, circulants)
    second_block = generators @ circulants[a] % 2
    third_block = generators @ circulants[b] % 2
    messages = np.hstack([generators, second_block, third_block])
    complements = np.array([[1, 0, 0], [0, 1, 0]], np.uint8).repeat(9, axis=1)
    rows = np.vstack([messages, complements])
    parity = np.bitwise_xor.reduce(rows, axis=1)
    return np.column_stack([rows, parity])


def _piret_multipliers(messages: Array, circulants: Array) -> tuple[int, int]:
    """Find the first (a, b) with which every message has weight 9 or more before the parity bit."""

    def lightest(weights: Array) -> Array:
        """A block that may be complemented counts with the smaller of its two weights."""
        return np.asarray(np.minimum(weights, 9 - weights))

    # Entry (a, m) is the weight of the product of multiplier a and message m.
    product_weights = (messages @ circulants % 2).sum(axis=2)
    first_weights = lightest(messages.sum(axis=1))
    for a, second_weights in enumerate(lightest(product_weights)):
        least_weight_by_b = (first_weights + second_weights + product_weights).min(axis=1)
        good = np.flatnonzero(least_weight_by_b >= 9)
        if len(good):
            return a, int(good[0])
    raise AssertionError("no multipliers give distance 10")


def hamming(q: int, checks: int) -> BlockCode:
    """Return the code whose parity-check matrix has each point of PG(checks - 1, q) as a column."""
    length = (q**checks - 1) // (q - 1)

    def basis() -> Array:
        # With the unit vectors last, the parity-check matrix is (A | I) and a basis is (I | -A^T).
        points = projective_points(checks, q)
        non_units = points[np.count_nonzero(points, axis=1) > 1]
        identity = np.eye(len(non_units), dtype=non_units.dtype)
        return np.hstack([identity, tables(q).negative[non_units]])

    return linear_code("Hamming", q, length, length - checks, 3, basis)


def _squares_modulo(p: int) -> frozenset[int]:
    return frozenset(x * x % p for x in range(1, p))


def _circulant_indices(n: int) -> Array:
    """Return the matrix of (column - row) mod n, which indexes a first row into its circulant."""
    return (np.arange(n) - np.arange(n)[:, None]) % n


@cache
def conjugates(j: int, q: int, n: int) -> frozenset[int]:
    """Return j, jq, jq^2, ... modulo n. These powers of a have the same minimal polynomial."""
    found = set()
    while j not in found:
        found.add(j)
        j = j * q % n
    return frozenset(found)


@cache
def _extended_cyclic_basis(q: int, n: int, zeros: frozenset[int]) -> Array:
    """Return the shifts of the generator polynomial, each with the symbol that extends it."""
    coefficients, last_symbol = _generator_polynomial(q, n, zeros)
    dimension = n - len(zeros)
    rows = np.zeros((dimension, n + 1), tables(q).plus.dtype)
    for shift in range(dimension):
        rows[shift, shift : shift + len(coefficients)] = coefficients
    rows[:, n] = last_symbol
    return rows


def _generator_polynomial(q: int, n: int, zeros: frozenset[int]) -> tuple[list[int], int]:
    """Return the coefficients of the polynomial with these zeros, and the negative of their sum."""
    ring, elements = polynomial_ring(q)
    x = ring.gen()

    def our_coefficients(polynomial: Any) -> list[int]:
        return [elements.index(coefficient) for coefficient in polynomial.coeffs()]

    # Sorting the factors makes the choice below independent of FLINT's version.
    _, factors_with_exponents = (x**n - 1).factor()
    factors = sorted((factor for factor, _ in factors_with_exponents), key=our_coefficients)
    # The element a of order n is x, modulo the first factor in which x has no smaller order.
    proper_divisors = [k for k in range(1, n) if n % k == 0]
    modulus = next(
        factor for factor in factors if all(x.pow_mod(k, factor) != 1 for k in proper_divisors)
    )
    # Conjugates are roots of the same factor, so one of each kind is enough.
    exponents = {min(conjugates(j, q, n)) for j in zeros}
    roots = [x.pow_mod(j, modulus) for j in exponents]
    generator = ring.one()
    for factor in factors:
        if any(factor.compose_mod(root, modulus) == 0 for root in roots):
            generator *= factor
    return our_coefficients(generator), elements.index(-generator(1))
