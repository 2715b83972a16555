"""The classical linear codes, each from its definition."""

from functools import cache, partial
from itertools import combinations
from math import comb

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.masks import mask_of
from mcwc_search.designs.block_codes import BlockCode, linear_code, span
from mcwc_search.designs.field import polynomial_ring, projective_points, tables

# The distances of the extended codes, by (q, p). No formula gives them; the tests count them.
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
DOUBLE_CIRCULANT_DISTANCES = {13: 8, 19: 8}


@cache
def bch(q: int, degree: int, distance: int) -> BlockCode:
    """The extended BCH code of length q^degree, with the zeros a, a^2, ..., a^(distance - 2).

    >>> bch(2, 5, 12).name
    'the extended BCH code [32,11,12]'
    """
    n = q**degree - 1
    zeros = frozenset().union(*(_conjugates(j, q, n) for j in range(1, distance - 1)))
    # The run of zeros may go on past the ones asked for.
    distance = next(j for j in range(distance - 1, n + 1) if j not in zeros) + 1
    basis = partial(_extended_cyclic, q, n, zeros)
    return linear_code("extended BCH", q, n + 1, n - len(zeros), distance, basis)


@cache
def quadratic_residue(q: int, p: int) -> BlockCode:
    """The extended code whose zeros are a^r for the squares r mod p. Golay's two are among them.

    >>> quadratic_residue(3, 11).name
    'the Golay code [12,6,6] over GF(3)'
    """
    kind = "Golay" if (q, p) in ((2, 23), (3, 11)) else "extended quadratic-residue"
    basis = partial(_extended_cyclic, q, p, _squares(p))
    return linear_code(kind, q, p + 1, (p + 1) // 2, QUADRATIC_RESIDUE_DISTANCES[q, p], basis)


@cache
def double_circulant(p: int) -> BlockCode:
    """The binary code (I | B), where B borders the circulant of the squares mod p.

    The circulant takes in 0 too if that makes the weights even.
    """

    def basis() -> Array:
        bordered = np.ones((p + 1, p + 1), np.uint8)
        differences = (np.arange(p) - np.arange(p)[:, None]) % p
        chosen = [*_squares(p), 0] if p % 4 == 3 else [*_squares(p)]
        bordered[0, 0], bordered[1:, 1:] = 0, np.isin(differences, chosen)
        return np.hstack([np.eye(p + 1, dtype=np.uint8), bordered])

    distance = DOUBLE_CIRCULANT_DISTANCES[p]
    return linear_code("double circulant", 2, 2 * p + 2, p + 1, distance, basis)


@cache
def reed_muller(order: int, variables: int) -> BlockCode:
    """The values of the binary polynomials of at most this degree.

    >>> reed_muller(2, 5).name
    'the Reed-Muller code [32,16,8]'
    """

    def basis() -> Array:
        terms = (c for degree in range(order + 1) for c in combinations(range(variables), degree))
        monomials = np.array(list(map(mask_of, terms)))[:, None]
        values: Array = np.arange(2**variables) & monomials == monomials
        return values.astype(np.uint8)

    dimension = sum(comb(variables, degree) for degree in range(order + 1))
    return linear_code("Reed-Muller", 2, 2**variables, dimension, 2 ** (variables - order), basis)


@cache
def piret() -> BlockCode:
    """Piret's parameters [28,10,10], from the first quasi-cyclic code of this form that has them.

    Modulo x^9 - 1, the words are (m, am, bm) for m of even weight, with either or both of the first
    two blocks complemented, and then a parity bit.
    """

    @cache
    def basis() -> Array:
        shifts = (np.arange(9) - np.arange(9)[:, None]) % 9
        generators = (np.eye(9, dtype=np.uint8) ^ (shifts == 1))[:8]
        even = span(generators, 2)[1:]
        # Entry (a, m) is the weight of am, and of am or its complement, whichever is lighter.
        weights = (even @ even[:, shifts] % 2).sum(axis=2)
        lighter, first = (np.minimum(w, 9 - w) for w in (weights, even.sum(axis=1)))
        fits = ((a, (first + row + weights).min(axis=1) >= 9) for a, row in enumerate(lighter))
        a, b = next((a, good.argmax()) for a, good in fits if good.any())
        rows = np.hstack([generators, *(generators @ even[c, shifts] % 2 for c in (a, b))])
        rows = np.vstack([rows, np.eye(2, 3, dtype=np.uint8).repeat(9, axis=1)])
        return np.column_stack([rows, np.bitwise_xor.reduce(rows, axis=1)])

    return linear_code("Piret", 2, 28, 10, 10, basis)


def hamming(q: int, checks: int) -> BlockCode:
    """The code whose parity checks have every point of PG(checks - 1, q) as a column."""
    length = (q**checks - 1) // (q - 1)

    def basis() -> Array:
        points = projective_points(checks, q)
        others = points[np.count_nonzero(points, axis=1) > 1]
        return np.hstack([np.eye(len(others), dtype=others.dtype), tables(q).negative[others]])

    return linear_code("Hamming", q, length, length - checks, 3, basis)


def _squares(p: int) -> frozenset[int]:
    return frozenset(x * x % p for x in range(1, p))


@cache
def _conjugates(j: int, q: int, n: int) -> frozenset[int]:
    """The exponents j, jq, jq^2, ... mod n, whose powers of a share a minimal polynomial."""
    orbit = [j]
    while (following := orbit[-1] * q % n) != j:
        orbit.append(following)
    return frozenset(orbit)


@cache
def _extended_cyclic(q: int, n: int, zeros: frozenset[int]) -> Array:
    """A basis of the cyclic code with the zeros a^j, with a symbol that makes every sum 0."""
    ring, elements = polynomial_ring(q)
    x, number = ring.gen(), elements.index
    factors = sorted(
        (factor for factor, _ in (x**n - 1).factor()[1]),
        key=lambda factor: list(map(number, factor.coeffs())),
    )
    # Take a = x modulo a factor whose roots have order n.
    divisors = [k for k in range(1, n) if n % k == 0]
    modulus = next(f for f in factors if all(x.pow_mod(k, f) != 1 for k in divisors))
    roots = [x.pow_mod(j, modulus) for j in {min(_conjugates(j, q, n)) for j in zeros}]
    generator = ring.one()
    for factor in factors:
        if any(factor.compose_mod(root, modulus) == 0 for root in roots):
            generator *= factor
    coefficients, check = list(map(number, generator.coeffs())), number(-generator(1))
    dimension = n - len(zeros)
    rows = [[0] * i + coefficients + [0] * (dimension - 1 - i) + [check] for i in range(dimension)]
    return np.array(rows, tables(q).plus.dtype)
