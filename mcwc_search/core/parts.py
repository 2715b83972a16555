"""Parameters in a standard form, so that equivalent ones are bounded and stored only once.

Three changes keep every distance between words, and so the size of the best code: reordering the
parts, exchanging 0 and 1 within a part, and dropping a part that is all zeros or all ones. A part
is written (w, n), for its weight and its length, and u is half the distance.
"""

from collections.abc import Iterable
from functools import lru_cache
from math import comb, log2, prod
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.parameters import Parameters

Parts = tuple[tuple[int, int], ...]


def reduced(parts: Iterable[tuple[int, int]]) -> Parts:
    """The parts in standard form: sorted, and each with 0 < w <= n/2.

    >>> reduced([(5, 7), (0, 3), (1, 2)])
    ((1, 2), (2, 7))
    """
    return tuple(sorted((min(w, n - w), n) for w, n in parts if 0 < w < n))


def as_parameters(parts: Parts, u: int) -> Parameters:
    """The parameters with these parts and distance 2u."""
    if not parts:
        # Parameters need a part. One position that is always 0 leaves exactly one word.
        parts = ((0, 1),)
    weights, lengths = zip(*parts, strict=True)
    return Parameters(lengths, weights, 2 * u)


def word_count(parts: Iterable[tuple[int, int]]) -> int:
    """The number of all words that have the right weight in each part."""
    return prod(comb(n, w) for w, n in parts)


def require_countable(parts: Parts) -> None:
    """Refuse reduced parts whose `word_count` is too large a number to work with."""
    # The entropy bound, log2 C(n, w) <= n H(w/n), is quick even where C(n, w) is enormous.
    bits = sum(w * log2(n / w) + (n - w) * log2(n / (n - w)) for w, n in parts)
    limits.require_within("bits in the number of possible words", int(bits), limits.SPACE_BITS)


class Cell(NamedTuple):
    """Parameters as their parts and half their distance. It is named for a cell in a table.

    `Cell.of` reduces the parts, so equivalent parameters give the same cell.

    >>> print(Cell.of(Parameters.parse("T(5,7;1,3;3)")))
    T(1,3;2,7;4)
    """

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
        return _spec_of(self)


@lru_cache(maxsize=16_384)
def _spec_of(cell: Cell) -> str:
    """The atlas files its lines under this text, so it is asked for again and again."""
    return str(cell.parameters)
