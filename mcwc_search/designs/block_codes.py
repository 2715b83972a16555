"""Codes over q symbols whose words may have any weight, and linear algebra over GF(q).

The constructions take cosets of these codes, and use them as the outer codes of concatenation.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array
from mcwc_search.designs.field import tables


class BlockCode(NamedTuple):
    """A code of `size` words over q symbols, which is built only when `rows` is called.

    `rows` returns a basis if the code is linear, and otherwise every word.

    The methods fit the code to a wanted length and distance. They puncture as many positions as
    the code has distance to spare. If it is then still too long they shorten it, and if it is too
    short they append zeros.
    """

    name: str
    q: int
    length: int
    size: int
    distance: int
    rows: Callable[[], Array]
    linear: bool = True

    def size_at(self, length: int, distance: int) -> int:
        """Return the number of words in the code that is fitted to this length and distance."""
        if distance > self.distance:
            return 1
        # Each shortening keeps at least one word in q.
        return ceil_div(self.size, self.q ** self._positions_to_shorten(length, distance))

    def words_at(self, length: int, distance: int) -> Array:
        """Return the words of the code that is fitted to this length and distance."""
        if self.linear:
            return span(self.basis_at(length, distance), self.q)
        words = self.rows()
        for _ in range(self._positions_to_shorten(length, distance)):
            first_symbols = words[:, 0]
            commonest = np.bincount(first_symbols).argmax()
            words = words[first_symbols == commonest, 1:]
        return _cut_or_padded(words[: self.size_at(length, distance)], length)

    def basis_at(self, length: int, distance: int) -> Array:
        """Return a basis of the linear code that is fitted to this length and distance."""
        basis, pivots = echelon(self.rows(), self.q)
        count = self._positions_to_shorten(length, distance)
        # The other rows span the words that are 0 at the pivots of the first `count` rows.
        shortened = np.delete(basis[count:], pivots[:count], axis=1)
        return _cut_or_padded(shortened, length)

    def _positions_to_shorten(self, length: int, distance: int) -> int:
        punctured = self.distance - distance
        return max(0, self.length - punctured - length)


def _cut_or_padded(rows: Array, length: int) -> Array:
    """Bring the rows to this length, by deleting the last columns or by appending zeros."""
    missing = max(0, length - rows.shape[1])
    return np.pad(rows[:, :length], ((0, 0), (0, missing)))


def linear_code(
    kind: str, q: int, length: int, dimension: int, distance: int, basis: Callable[[], Array]
) -> BlockCode:
    """Describe a linear code, under a name such as "the Golay code [24,12,8]"."""
    name = f"the {kind} code [{length},{dimension},{distance}]"
    if q > 2:
        name += f" over GF({q})"
    return BlockCode(name, q, length, q**dimension, distance, basis)


def echelon(basis: Array, q: int) -> tuple[Array, list[int]]:
    """Reduce independent rows over GF(q), and return them with the pivot column of each.

    A row has a 1 in its pivot column, where all other rows have 0. The rows keep their order.

    >>> rows, pivots = echelon(np.array([[2, 1, 0], [1, 2, 1]]), 3)
    >>> rows.tolist(), pivots
    ([[1, 2, 0], [0, 0, 1]], [0, 2])
    """
    field = tables(q)
    rows = basis.copy()
    pivots = []
    for index in range(len(rows)):
        pivot = int(np.flatnonzero(rows[index])[0])
        pivots.append(pivot)
        scaled_row = field.times[field.inverse[rows[index, pivot]], rows[index]]
        factors = field.negative[rows[:, pivot, None]]
        rows = field.plus[rows, field.times[factors, scaled_row]]
        rows[index] = scaled_row
    return rows, pivots


def dual_basis(basis: Array, q: int) -> tuple[Array, Array]:
    """Return a basis of the dual code, and the positions at which it has an identity matrix.

    >>> dual_basis(np.array([[1, 1, 2]]), 3)[0].tolist()
    [[2, 1, 0], [1, 0, 1]]
    """
    rows, pivots = echelon(basis, q)
    length = basis.shape[1]
    negative = tables(q).negative
    # Up to the order of the columns, the dual of (I | A) is (-A^T | I).
    free = np.setdiff1d(np.arange(length), pivots)
    checks = np.zeros((len(free), length), negative.dtype)
    checks[np.arange(len(free)), free] = 1
    checks[:, pivots] = negative[rows[:, free].T]
    return checks, free


def span(basis: Array, q: int) -> Array:
    """Return every linear combination of the rows over GF(q), starting with the zero word."""
    field = tables(q)
    length = basis.shape[1]
    words = np.zeros((1, length), field.plus.dtype)
    for row in basis:
        multiples = field.times[:, None, row]
        words = field.plus[multiples, words].reshape(-1, length)
    return words
