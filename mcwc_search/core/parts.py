"""Parameters up to complements and the order of parts, which change no code's size."""

from collections.abc import Iterable
from math import comb, log2, prod
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.parameters import Parameters

Parts = tuple[tuple[int, int], ...]


def reduced(parts: Iterable[tuple[int, int]]) -> Parts:
    """Sorted (w, n) with 0 < w <= n/2. Complementing a part keeps every distance.

    >>> reduced([(5, 7), (0, 3), (1, 2)])
    ((1, 2), (2, 7))
    """
    return tuple(sorted((min(w, n - w), n) for w, n in parts if 0 < w < n))


def as_parameters(parts: Parts, u: int) -> Parameters:
    weights, lengths = zip(*parts or [(0, 1)], strict=True)
    return Parameters(lengths, weights, 2 * u)


def word_count(parts: Iterable[tuple[int, int]]) -> int:
    return prod(comb(n, w) for w, n in parts)


def require_countable(parts: Parts) -> None:
    bits = sum(w * log2(n / w) + (n - w) * log2(n / (n - w)) for w, n in parts)
    limits.require_within("bits in the number of possible words", int(bits), limits.SPACE_BITS)


class Cell(NamedTuple):
    """Reduced parts and half the distance: the parameters up to order and complements."""

    parts: Parts
    u: int

    @classmethod
    def of(cls, parameters: Parameters) -> "Cell":
        return cls(reduced(parameters.parts), parameters.half_distance)

    @property
    def parameters(self) -> Parameters:
        return as_parameters(self.parts, self.u)

    @property
    def weight(self) -> int:
        return sum(w for w, _ in self.parts)

    @property
    def length(self) -> int:
        return sum(n for _, n in self.parts)

    def __str__(self) -> str:
        return str(self.parameters)
