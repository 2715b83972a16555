"""Binary codes of length 2^k that are unions of cosets of the first-order Reed-Muller code RM(1,k).

These are the Kerdock, Delsarte-Goethals, extended BCH, dual BCH and Reed-Muller codes. A word is
the table of values of a Boolean function, and position p is the vector in GF(2)^k whose coordinates
are the bits of p. So each run of 2^j positions that starts at a multiple of 2^j is a *flat*.

The codes of one kind and length form a *chain*, in which each lies inside the next. Most are far
too large to list, so a code is given by a basis, whose rows are made one at a time.

The definitions and distances are those in MacWilliams and Sloane, "The Theory of Error-Correcting
Codes". An atlas may name any of these codes, so their names and rows must never change.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations
from math import comb, isqrt
from typing import NamedTuple

import numpy as np

from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array
from mcwc_search.core.compact.masks import mask_of
from mcwc_search.designs.field import primitive_powers
from mcwc_search.designs.linear_codes import conjugates


class LongCode(NamedTuple):
    """A code of 2^dimension words. Each is a leader plus a sum of rows of the basis.

    The leaders and the basis are rows of 0 and 1. The basis starts with that of RM(1,k), and goes
    on through the smaller codes of the chain. A linear code has the zero word as its only leader.
    """

    name: str
    length: int
    dimension: int
    distance: int
    leaders: Callable[[], Array]
    basis: Callable[[], Iterator[Array]]


@cache
def chains(k: int) -> list[list[LongCode]]:
    """Return the chains of length 2^k, each from its smallest code to its largest.

    >>> for chain in chains(8):
    ...     print(chain[1].name)
    the Delsarte-Goethals code (256,2^23,112)
    the extended BCH code [256,13,120]
    the dual BCH code [256,17,112]
    the Reed-Muller code [256,37,64]
    """
    linear_chains = [list(chain(k)) for chain in (_bch_chain, _dual_bch_chain, _reed_muller_chain)]
    return [list(_delsarte_goethals_chain(k)), *linear_chains] if k % 2 == 0 else linear_chains


def _delsarte_goethals_chain(k: int) -> Iterator[LongCode]:
    """Yield the Kerdock code, and then the Delsarte-Goethals codes, for an even k.

    A position is a pair (x, e) in GF(2^(k-1)) x GF(2). Code number r adds to the Kerdock code the
    functions Tr(b x^(2^j + 1)) for 0 < j <= r, where Tr is the trace to GF(2). Two of its cosets of
    RM(1,k) differ by a quadratic form of rank at least k - 2r, which gives the distance.
    """
    length = 2**k

    def basis(r: int) -> Iterator[Array]:
        yield from polynomial_basis(k, degree=1)
        for j in range(1, r + 1):
            for values in _trace_rows(k - 1, exponent=2**j + 1):
                yield np.tile(values, 2)

    # The next code would be all of RM(2,k).
    for r in range(k // 2 - 1):
        dimension = 2 * k + r * (k - 1)
        distance = length // 2 - 2 ** (k // 2 - 1 + r)
        kind = "Delsarte-Goethals" if r else "Kerdock"
        name = f"the {kind} code ({length},2^{dimension},{distance})"
        leaders = partial(_kerdock_leaders, k)
        yield LongCode(name, length, dimension, distance, leaders, partial(basis, r))


def _bch_chain(k: int) -> Iterator[LongCode]:
    """Yield the extended BCH codes, as sums of the functions Tr(b x^e) on GF(2^k).

    As a polynomial, such a function has the largest conjugate of e as its degree. A nonzero
    polynomial of degree D has at most D roots, so its weight is at least 2^k - D.
    """
    length = 2**k
    degrees = sorted({max(conjugates(e, 2, length - 1)) for e in range(1, length - 1)})
    for count, degree in enumerate(degrees, start=1):
        distance = length - degree
        # All weights are even.
        yield _trace_code("extended BCH", k, degrees[:count], distance + distance % 2)


def _dual_bch_chain(k: int) -> Iterator[LongCode]:
    """Yield the duals of the extended BCH codes. They have the exponents 1, 3, ..., 2t - 1.

    By Serre's form of the Carlitz-Uchiyama bound, a weight is within (t - 1) floor(2 sqrt(2^k)) / 2
    of half the length. By McEliece's theorem, it is a multiple of 2^(ceil(k/r) - 1), where r is the
    most ones that an exponent has in binary.
    """
    length = 2**k
    # Up to the square root of the length, no two odd exponents are conjugates.
    for highest in range(1, isqrt(length) + 1, 2):
        exponents = range(1, highest + 1, 2)
        twice_least_weight = length - (len(exponents) - 1) * isqrt(4 * length)
        divisor = 2 ** (ceil_div(k, max(e.bit_count() for e in exponents)) - 1)
        distance = divisor * ceil_div(twice_least_weight, 2 * divisor)
        yield _trace_code("dual BCH", k, exponents, distance)


def _reed_muller_chain(k: int) -> Iterator[LongCode]:
    for degree in range(1, k):
        dimension = sum(comb(k, size) for size in range(degree + 1))
        basis = partial(polynomial_basis, k, degree)
        yield _linear_code("Reed-Muller", 2**k, dimension, 2 ** (k - degree), basis)


def _trace_code(kind: str, k: int, exponents: Sequence[int], distance: int) -> LongCode:
    """Describe the code spanned by 1 and the Tr(b x^e). The first exponent gives RM(1,k)."""
    length = 2**k

    def basis() -> Iterator[Array]:
        yield from polynomial_basis(k, degree=1)
        for exponent in exponents[1:]:
            yield from _trace_rows(k, exponent)

    dimension = 1 + sum(len(conjugates(e, 2, length - 1)) for e in exponents)
    return _linear_code(kind, length, dimension, distance, basis)


def _linear_code(
    kind: str, length: int, dimension: int, distance: int, basis: Callable[[], Iterator[Array]]
) -> LongCode:
    name = f"the {kind} code [{length},{dimension},{distance}]"
    zero_word = partial(np.zeros, (1, length), np.uint8)
    return LongCode(name, length, dimension, distance, zero_word, basis)


def polynomial_basis(k: int, degree: int) -> Iterator[Array]:
    """Yield the values of each product of at most `degree` of the k coordinates.

    >>> [row.tolist() for row in polynomial_basis(2, degree=1)]
    [[1, 1, 1, 1], [0, 1, 0, 1], [0, 0, 1, 1]]
    """
    points = np.arange(2**k)
    for size in range(degree + 1):
        for factors in map(mask_of, combinations(range(k), size)):
            yield (points & factors == factors).astype(np.uint8)


@cache
def _kerdock_leaders(k: int) -> Array:
    """Return the functions Q(ax) + e Tr(ax), with a row for each a in GF(2^(k-1)).

    Q(x) is the sum of Tr(x^(2^j + 1)) for 0 < j < k/2. The positions with e = 0 come first.
    """
    field_degree = k - 1
    logarithms_of_a = np.arange(2**field_degree - 1)

    def traces(exponent: int) -> Array:
        return _traces(field_degree, exponent * logarithms_of_a, exponent)

    form = np.bitwise_xor.reduce([traces(2**j + 1) for j in range(1, k // 2)])
    for_nonzero_a = np.hstack([form, form ^ traces(1)])
    return np.vstack([np.zeros(2**k, np.uint8), for_nonzero_a])


@cache
def _trace_rows(k: int, exponent: int) -> Array:
    """Return a basis of the functions Tr(b x^exponent) on GF(2^k).

    They form an irreducible cyclic code, which the first few shifts of any nonzero word span.
    """
    dimension = len(conjugates(exponent, 2, 2**k - 1))
    logarithm_of_b = _traces(k, np.arange(k), exponent).any(axis=1).argmax()
    return _traces(k, logarithm_of_b + exponent * np.arange(dimension), exponent)


def _traces(k: int, logarithms_of_b: Array, exponent: int) -> Array:
    """Return the values of Tr(b x^exponent) on GF(2^k), with a row for each nonzero b given."""
    powers = primitive_powers(2**k)
    order = len(powers)
    logarithms = np.arange(order)
    trace_by_logarithm = np.bitwise_xor.reduce(
        [powers[(logarithms << j) % order] for j in range(k)]
    )
    values = np.zeros((len(logarithms_of_b), 2**k), np.uint8)
    logarithms_of_products = (logarithms_of_b[:, None] + exponent * logarithms) % order
    values[:, powers] = trace_by_logarithm[logarithms_of_products]
    return values
