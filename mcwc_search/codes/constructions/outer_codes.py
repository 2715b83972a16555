"""The best outer code that we know for a concatenation.

An outer word has one symbol from each of several alphabets, which may differ in size. An alphabet
is given by its size, and its symbols are the numbers from 0.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice
from math import log, prod
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.constructions.drawing import distinct_digits, linear_words
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.designs.block_codes import BlockCode, dual_basis
from mcwc_search.designs.field import FiniteField, prime_power
from mcwc_search.designs.known_codes import known_codes
from mcwc_search.designs.latin_squares import IMPOSSIBLE_ORDERS, orthogonal_squares
from mcwc_search.designs.mds_codes import longest_mds, reed_solomon, reed_solomon_basis

# This many of the largest fields that fit are tried, since a smaller one may have a better code.
FIELDS = 3


class Outer(NamedTuple):
    """An outer code of `size` words, which `words` lists, one to a row."""

    name: str
    size: int
    words: Callable[[], Array]
    sums: Callable[[], Sums] | None = None
    """For a large code: gives it as a witness, with a part of weight 1 for each symbol."""
    some_words: Callable[[int], Array] | None = None
    """Lists so many different words, without listing the rest."""


@lru_cache(maxsize=4096)
def best_outer(alphabets: tuple[int, ...], distance: int) -> Outer:
    """Return our largest code over these alphabets. The distance is at most their number.

    >>> outer = best_outer((3,) * 11, 5)
    >>> outer.name, outer.size
    ('the Golay code [12,6,6] over GF(3), at length 11', 729)
    """
    if distance == 1:
        return _with_sum_zero("all words", alphabets, modulus=1)
    if distance == 2:
        return _with_sum_zero("a parity-check code", alphabets, modulus=max(alphabets))
    return max(_candidates(alphabets, distance), key=lambda outer: outer.size)


def outer_subcode(alphabets: tuple[int, ...], distance: int, count: int) -> Outer:
    """Return `count` words of an outer code, or as many as we have, listing few other words."""
    best = best_outer(alphabets, distance)
    if best.some_words is None and best.size > 2 * count:
        others = _candidates(alphabets, distance)
        can_give = [outer for outer in others if outer.some_words and outer.size >= count]
        best = max(can_give, key=lambda outer: outer.size, default=best)
    size = min(count, best.size)
    if best.some_words:
        return Outer(best.name, size, partial(best.some_words, size))
    return Outer(best.name, size, lambda: best.words()[np.arange(size) * best.size // size])


def _candidates(alphabets: tuple[int, ...], distance: int) -> Iterator[Outer]:
    """Yield the codes to compare, for a distance of 3 or more."""
    length, smallest = len(alphabets), min(alphabets)

    def constant_words() -> Array:
        return np.arange(smallest)[:, None].repeat(length, axis=1)

    yield Outer("a repetition code", smallest, constant_words)
    if (length, distance) == (4, 3):
        # If the two smallest alphabets are the same field, its Reed-Solomon code is optimal.
        has_reed_solomon = alphabets.count(smallest) > 1 and prime_power(smallest)
        if not has_reed_solomon:
            yield _from_latin_squares(alphabets)
    # By the Singleton bound, no code over GF(q) has a larger dimension than this.
    dimension = length - distance + 1
    if dimension <= 1:
        return
    field_orders = filter(prime_power, range(min(smallest, limits.FIELD_ORDER), 1, -1))
    for q in islice(field_orders, FIELDS):
        if length <= longest_mds(q, dimension):
            # No other code over this field, or over a smaller one, can be larger.
            yield _from_reed_solomon(q, length, distance)
            return
        for code in known_codes(q, length, distance):
            yield _from_block_code(code, length, distance)


def _from_reed_solomon(q: int, length: int, distance: int) -> Outer:
    dimension = length - distance + 1
    name = f"the Reed-Solomon code [{length},{dimension},{distance}] over GF({q})"
    words = partial(reed_solomon, q, length, dimension)
    basis = partial(reed_solomon_basis, q, length, dimension)
    sums = _linear_sums(q, length, dimension, basis)
    return Outer(name, q**dimension, words, sums, partial(linear_words, q, basis))


def _from_block_code(code: BlockCode, length: int, distance: int) -> Outer:
    """Puncture, shorten or lengthen the code to fit."""
    name = code.name if code.length == length else f"{code.name}, at length {length}"
    size = code.size_at(length, distance)
    words = partial(code.words_at, length, distance)
    if not code.linear:
        return Outer(name, size, words)
    dimension = round(log(size, code.q))
    basis = partial(code.basis_at, length, distance)
    sums = _linear_sums(code.q, length, dimension, basis)
    some_words = partial(linear_words, code.q, basis) if dimension > 0 else None
    return Outer(name, size, words, sums, some_words)


def _from_latin_squares(alphabets: tuple[int, ...]) -> Outer:
    """Return a code of length 4 and distance 3, from two orthogonal Latin squares.

    A word is a cell's row, its column, and its two symbols. The two smallest alphabets number the
    rows and the columns, and any further rows and columns of the squares are left out.
    """
    rows, columns, symbols, _ = sorted(alphabets)
    # An order of `columns` is enough. Taking at least 7 avoids the impossible orders.
    order = min(symbols, max(columns, 7))
    if columns > limits.TABULATED_ORDER:
        # Squares that are far larger than the code would be slow to build.
        order = rows
    if order in IMPOSSIBLE_ORDERS:
        order -= 1

    def words() -> Array:
        cells = orthogonal_squares(order)
        return np.asarray(cells[(cells < alphabets).all(axis=1)])

    name = f"two orthogonal Latin squares of order {order}"
    return Outer(name, min(rows, order) * min(columns, order), words)


def _with_sum_zero(name: str, alphabets: tuple[int, ...], modulus: int) -> Outer:
    """Return the words whose symbols add up to a multiple of `modulus`.

    The modulus is the size of the largest alphabet, or else it is 1, which gives all words.
    """
    size = prod(alphabets) // modulus
    check_column = alphabets.index(max(alphabets))
    # The number of choices for each symbol, before the check symbol is set.
    bases = list(alphabets)
    bases[check_column] //= modulus

    def with_check(symbols: Array) -> Array:
        symbols[:, check_column] += -symbols.sum(axis=1) % modulus
        return symbols

    def words() -> Array:
        # The free symbols of word number i are the digits of i, in a mixed base.
        numbers = np.arange(size)
        columns = []
        for base in bases:
            numbers, digits = np.divmod(numbers, base)
            columns.append(digits)
        return with_check(np.column_stack(columns))

    def some_words(count: int) -> Array:
        return with_check(distinct_digits(bases, count))

    def sums() -> Sums:
        parts = [(1, symbols) for symbols in alphabets]
        labels = np.concatenate([np.arange(symbols) % modulus for symbols in alphabets])
        return Sums(parts, [modulus], labels[:, None], [0], size)

    has_witness = _gets_a_witness(alphabets, size, rank=1)
    return Outer(name, size, words, sums if has_witness else None, some_words)


def _linear_sums(
    q: int, length: int, dimension: int, basis: Callable[[], Array]
) -> Callable[[], Sums] | None:
    """Return a function that gives a linear code as a witness, or None if it is to have none.

    The label of symbol x in place i is x times column i of the parity-check matrix. The words of
    the code are then exactly those whose labels add up to 0.
    """

    def sums() -> Sums:
        field = FiniteField(q)
        checks, _ = dual_basis(basis(), q)
        # The axes are the place, the symbol and the check.
        multiples = field.multiply(checks.T[:, None], np.arange(q)[:, None])
        # A witness adds in cyclic groups, so each element is written out over the prime field.
        labels = np.concatenate(field.digits(multiples), axis=2).reshape(length * q, -1)
        moduli = [field.characteristic] * labels.shape[1]
        return Sums([(1, q)] * length, moduli, labels, [0] * len(moduli), q**dimension)

    # The witness packs a sum and a position into one machine integer. The bits that this takes are
    # also an upper bound on the number of moduli.
    syndromes = q ** (length - dimension)
    bits = (syndromes * (q * length + 1)).bit_length()
    fits = q <= limits.TABULATED_ORDER and bits <= limits.SUM_BITS
    return sums if fits and _gets_a_witness((q,) * length, q**dimension, rank=bits) else None


def _gets_a_witness(alphabets: tuple[int, ...], size: int, rank: int) -> bool:
    """Return whether the code may be too large to list, and a witness of `rank` moduli holds it."""
    # This many words can be listed even if each has the greatest weight that a witness allows.
    always_listed = limits.LISTED_POSITIONS // limits.SUMMED_WEIGHT
    if not always_listed < size <= limits.WITNESSED_WORDS:
        return False
    return can_sum([(1, symbols) for symbols in alphabets], rank)
