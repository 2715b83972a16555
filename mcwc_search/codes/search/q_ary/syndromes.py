"""The vector space GF(q)^rank, in which the syndromes of an additive code lie.

A vector is held as one integer, whose digits in base q are its coordinates. So an array that is
indexed by vectors is a function on the space, and a map of the space is an array of images.
"""

import random
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import polynomial_ring, tables


class Space:
    """GF(q)^rank, with tables for its arithmetic.

    A table of all sums would be too large. So a vector is split into its low and its high digits,
    and each half is looked up in one small table.

    >>> Space(3, 2).span([4]).tolist()
    [0, 4, 8]
    """

    def __init__(self, q: int, rank: int) -> None:
        self.q = q
        self.rank = rank
        self.size = q**rank
        field = tables(q)
        place_values = q ** np.arange(rank, dtype=np.int32)
        coordinates = np.arange(self.size)[:, None] // place_values % q
        # Entry [c, v] is the vector v times the scalar c.
        self.multiples = field.times[:, coordinates] @ place_values
        minus_one = field.negative[1]
        self.negatives = self.multiples[minus_one]
        # The number of values that the low half can take. The high half can take at least as many.
        self._low_size = q ** (rank // 2)
        halves = coordinates[: self.size // self._low_size]
        self._half_sums = field.plus[halves[:, None], halves] @ place_values

    def add(self, first: Array, second: Array) -> Array:
        """The sums of two arrays of vectors, which are broadcast against each other."""
        if self.q % 2 == 0:
            # In characteristic 2, every bit is added on its own.
            return np.asarray(first ^ second)
        first_high, first_low = divmod(first, self._low_size)
        second_high, second_low = divmod(second, self._low_size)
        high = self._half_sums[first_high, second_high]
        low = self._half_sums[first_low, second_low]
        return np.asarray(high * self._low_size + low)

    def shifted(self, table: Array, vector: int) -> Array:
        """The table whose entry v is `table[v + vector]`, with the sum taken in the space."""
        high, low = divmod(vector, self._low_size)
        # In this grid the high half picks the row and the low half the column.
        grid = table.reshape(-1, self._low_size)
        rows = self._half_sums[high]
        columns = self._half_sums[low, : self._low_size]
        return np.asarray(grid[rows][:, columns].ravel())

    def span(self, vectors: Iterable[int]) -> Array:
        """All linear combinations of the vectors. Entry v has the digits of v as its coefficients.

        So if the vectors are the images of the unit vectors under a linear map, this is that map.
        """
        combinations = np.zeros(1, np.int32)
        for vector in vectors:
            combinations = self.add(self.multiples[:, vector, None], combinations).ravel()
        return combinations

    def random_map(self, period: int, rng: random.Random) -> Array | None:
        """A random linear map A such that A^period multiplies by a nonzero scalar c.

        Its matrix is block diagonal. Each block is the companion matrix of a divisor of
        x^period - c, which means that it multiplies by x modulo that divisor. The result is None if
        the blocks that are drawn do not fill the rank.
        """
        ring, field_elements = polynomial_ring(self.q)
        factors = _irreducible_factors(self.q, period, scalar=rng.randrange(1, self.q))
        # The images of the unit vectors, of which number k is the integer q^k.
        images: list[int] = []
        while len(images) < self.rank:
            start = len(images)
            divisor = ring.one()
            for factor in rng.sample(factors, rng.randint(1, len(factors))):
                if start + divisor.degree() + factor.degree() <= self.rank:
                    divisor *= factor
            if divisor.degree() == 0:
                return None
            # Multiplying by x takes each unit vector of the block to the next one. It takes the
            # last to x^degree, which modulo the divisor is minus the divisor's lower terms.
            images += [self.q ** (start + k) for k in range(1, divisor.degree())]
            digits = [field_elements.index(-coefficient) for coefficient in divisor.coeffs()[:-1]]
            images.append(sum(digit * self.q ** (start + k) for k, digit in enumerate(digits)))
        return self.span(images)


@lru_cache(maxsize=16)
def cached_space(q: int, rank: int) -> Space:
    """A search uses a few spaces again and again, and their tables are slow to make."""
    return Space(q, rank)


@cache
def _irreducible_factors(q: int, period: int, scalar: int) -> list[Any]:
    """The irreducible factors of x^period - scalar over GF(q), each as often as it divides."""
    ring, field_elements = polynomial_ring(q)
    _, factors = (ring.gen() ** period - field_elements[scalar]).factor()
    return [factor for factor, multiplicity in factors for _ in range(multiplicity)]
