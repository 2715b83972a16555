"""The best code that we know over given alphabets, as the outer code of a concatenation."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice
from math import log, prod
from typing import NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.designs.block_codes import dual_basis
from mcwc_search.designs.field import FiniteField, prime_power
from mcwc_search.designs.known_codes import known_codes
from mcwc_search.designs.latin_squares import IMPOSSIBLE_ORDERS, orthogonal_squares
from mcwc_search.designs.mds_codes import longest_mds, reed_solomon, reed_solomon_basis

# So many of the largest fields that fit are tried: a smaller one may have a better code.
FIELDS = 3


class Outer(NamedTuple):
    name: str
    size: int
    words: Callable[[], Array]
    sums: Callable[[], Sums] | None = None
    """The code as a witness, with a part of weight 1 for each symbol."""


@lru_cache(maxsize=4096)
def best_outer(alphabets: tuple[int, ...], distance: int) -> Outer:
    """A code with a symbol from each alphabet, for a distance up to their number.

    >>> best_outer((3,) * 11, 5)[:2]
    ('the Golay code [12,6,6] over GF(3), at length 11', 729)
    """
    return max(_outer_codes(alphabets, distance), key=lambda outer: outer.size)


def _outer_codes(alphabets: tuple[int, ...], distance: int) -> Iterator[Outer]:
    length, least = len(alphabets), min(alphabets)
    if distance == 1:
        yield _one_check("all words", alphabets, 1)
        return
    if distance == 2:
        yield _one_check("a parity-check code", alphabets, max(alphabets))
        return
    yield Outer("a repetition code", least, lambda: np.arange(least)[:, None].repeat(length, 1))
    # Equal alphabets that are fields have their Reed-Solomon code.
    if (length, distance) == (4, 3) and (least < sorted(alphabets)[1] or not prime_power(least)):
        yield _latin_rectangles(alphabets)
    dimension = length - distance + 1
    orders = filter(prime_power, range(min(least, limits.FIELD_ORDER), 1, -1))
    for q in islice(orders, FIELDS if dimension > 1 else 0):
        if length <= longest_mds(q, dimension):
            name = f"the Reed-Solomon code [{length},{dimension},{distance}] over GF({q})"
            words = partial(reed_solomon, q, length, dimension)
            basis = partial(reed_solomon_basis, q, length, dimension)
            yield Outer(name, q**dimension, words, _linear_sums(q, length, dimension, basis))
            return
        for code in known_codes(q, length, distance):
            name = code.name if code.length == length else f"{code.name}, at length {length}"
            size, words = code.size_at(length, distance), partial(code.words_at, length, distance)
            basis = partial(code.basis_at, length, distance)
            sums = _linear_sums(q, length, round(log(size, q)), basis) if code.linear else None
            yield Outer(name, size, words, sums)


def _latin_rectangles(alphabets: tuple[int, ...]) -> Outer:
    """Two orthogonal Latin squares, less the rows and columns that the two least alphabets lack."""
    rows, columns, order, _ = sorted(alphabets)
    # A square that is far larger than the code would be slow to build.
    order = min(order, max(columns, 7)) if columns <= limits.TABULATED_ORDER else rows
    order -= order in IMPOSSIBLE_ORDERS
    name = f"two orthogonal Latin squares of order {order}"

    def words() -> Array:
        cells = orthogonal_squares(order)
        return np.asarray(cells[(cells < alphabets).all(axis=1)])

    return Outer(name, min(rows, order) * min(columns, order), words)


def _one_check(name: str, alphabets: tuple[int, ...], modulus: int) -> Outer:
    """The words whose symbols sum to 0. The modulus is 1 or the size of the largest alphabet."""
    size, check = prod(alphabets) // modulus, alphabets.index(max(alphabets))

    def words() -> Array:
        numbers, columns = np.arange(size), []
        for index, symbols in enumerate(alphabets):
            numbers, column = np.divmod(numbers, symbols // modulus if index == check else symbols)
            columns.append(column)
        columns[check] += -sum(columns) % modulus
        return np.column_stack(columns)

    def sums() -> Sums:
        labels = np.concatenate([np.arange(symbols) % modulus for symbols in alphabets])
        return Sums([(1, symbols) for symbols in alphabets], [modulus], labels[:, None], [0], size)

    return Outer(name, size, words, sums if _needs_sums(alphabets, size, 1) else None)


def _linear_sums(
    q: int, length: int, dimension: int, basis: Callable[[], Array]
) -> Callable[[], Sums] | None:
    """A symbol's label is its multiple of that column of the parity checks."""

    def sums() -> Sums:
        field, checks = FiniteField(q), dual_basis(basis(), q)[0]
        multiples = field.multiply(checks.T[:, None], np.arange(q)[:, None])
        labels = np.concatenate(field.digits(multiples), axis=2).reshape(length * q, -1)
        moduli = [field.characteristic] * labels.shape[1]
        return Sums([(1, q)] * length, moduli, labels, [0] * len(moduli), q**dimension)

    bits = (q ** (length - dimension) * (q * length + 1)).bit_length()
    fits = q <= limits.TABULATED_ORDER and bits <= limits.SUM_BITS
    return sums if fits and _needs_sums((q,) * length, q**dimension, bits) else None


def _needs_sums(alphabets: tuple[int, ...], size: int, rank: int) -> bool:
    """Whether the code may be too large to list, and a witness can hold it."""
    large = limits.LISTED_POSITIONS // limits.SUMMED_WEIGHT < size <= limits.WITNESSED_WORDS
    return large and can_sum([(1, symbols) for symbols in alphabets], rank)
