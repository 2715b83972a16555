"""The space GF(q)^r, in which a vector is the number with those digits in base q."""

import random
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import polynomial_ring, tables


class Space:
    """Sums are looked up a half of the digits at a time. Row c of `multiples` multiplies by c.

    >>> Space(3, 2).span([4]).tolist()
    [0, 4, 8]
    """

    def __init__(self, q: int, rank: int) -> None:
        self.q, self.rank, self.size = q, rank, q**rank
        field, places = tables(q), q ** np.arange(rank, dtype=np.int32)
        digits = np.arange(self.size)[:, None] // places % q
        self.multiples = field.times[:, digits] @ places
        self.negatives = self.multiples[field.negative[1]]
        self._half = q ** (rank // 2)
        short = digits[: self.size // self._half]
        self._sums = field.plus[short[:, None], short] @ places

    def add(self, first: Array, second: Array) -> Array:
        if self.q % 2 == 0:
            return np.asarray(first ^ second)
        (high, low), (other_high, other_low) = divmod(first, self._half), divmod(second, self._half)
        return np.asarray(self._sums[high, other_high] * self._half + self._sums[low, other_low])

    def shifted(self, table: Array, vector: int) -> Array:
        """Entry v is that of the table at v + vector."""
        high, low = divmod(vector, self._half)
        grid = table.reshape(-1, self._half)
        return np.asarray(grid[self._sums[high]][:, self._sums[low, : self._half]].ravel())

    def span(self, vectors: Iterable[int]) -> Array:
        """Entry v combines the vectors by the digits of v. So this also tabulates a linear map."""
        combined = np.zeros(1, np.int32)
        for vector in vectors:
            combined = self.add(self.multiples[:, vector, None], combined).ravel()
        return combined

    def random_map(self, period: int, rng: random.Random) -> Array | None:
        """A linear map whose power `period` is a scalar c, if the blocks that are drawn fit.

        Each block multiplies by x, modulo a divisor of x^period - c.
        """
        ring, elements = polynomial_ring(self.q)
        factors, images = _factors(self.q, period, rng.randrange(1, self.q)), list[int]()
        while (start := len(images)) < self.rank:
            block = ring.one()
            for factor in rng.sample(factors, rng.randint(1, len(factors))):
                if start + block.degree() + factor.degree() <= self.rank:
                    block *= factor
            if not block.degree():
                return None
            images += [self.q ** (start + k) for k in range(1, block.degree())]
            last = [elements.index(-c) for c in block.coeffs()[:-1]]
            images.append(sum(digit * self.q ** (start + k) for k, digit in enumerate(last)))
        return self.span(images)


space = lru_cache(maxsize=16)(Space)


@cache
def _factors(q: int, period: int, scalar: int) -> list[Any]:
    ring, elements = polynomial_ring(q)
    factored = (ring.gen() ** period - elements[scalar]).factor()[1]
    return [factor for factor, times in factored for _ in range(times)]
