"""A code: its parameters, and its words as an array of supports."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Code:
    """A row of `words` holds the 0-based positions of one word, in rising order.

    >>> code = Code.from_supports(Parameters.parse("A(4,4,2)"), [[1, 0], [2, 3]])
    >>> len(code), code.words.tolist()
    (2, [[0, 1], [2, 3]])
    >>> code.to_matrix().tolist()
    [[1, 1, 0, 0], [0, 0, 1, 1]]
    """

    parameters: Parameters
    words: Array

    @classmethod
    def from_supports(
        cls, parameters: Parameters, supports: Iterable[Iterable[int]] | Array
    ) -> "Code":
        """Sort and pack the supports. Only their shape and range are checked here."""
        return cls(parameters, np.sort(pack(supports, parameters.weight, parameters.length)))

    @classmethod
    def from_matrix(cls, parameters: Parameters | str, matrix: ArrayLike) -> "Code":
        """From rows of 0 and 1. Only their length and weight are checked here."""
        spec = Parameters.parse(parameters) if isinstance(parameters, str) else parameters
        try:
            bits = np.asarray(matrix)
        except ValueError:
            raise InputError("the rows of the matrix differ in length") from None
        if bits.shape == (0,):
            bits = bits.reshape(0, spec.length)
        if bits.shape[1:] != (spec.length,):
            raise InputError(f"{spec} needs rows of {spec.length}, not the shape {bits.shape}")
        if not ((bits == 0) | (bits == 1)).all():
            raise InputError("the matrix may hold only the numbers 0 and 1")
        return cls.from_supports(spec, map(np.flatnonzero, bits))

    def to_matrix(self) -> Array:
        """A row of 0 and 1 for each word."""
        return incidence(self.words, self.parameters.length)

    def __len__(self) -> int:
        return len(self.words)

    def __repr__(self) -> str:
        return f"<Code {self.parameters}, size {len(self)}>"


def position_type(length: int) -> np.dtype[Any]:
    """The smallest integer type that holds every position."""
    # NumPy turns uint64 into floats when it meets a signed integer.
    return np.min_scalar_type(length) if length < 2**32 else np.dtype(np.int64)


def pack(supports: Iterable[Iterable[int]] | Array, weight: int, length: int) -> Array:
    """Supports as an array of `position_type`, refusing any that the cast would change."""
    rows = supports.tolist() if isinstance(supports, np.ndarray) else list(map(list, supports))
    for index, support in enumerate(rows):
        if len(support) != weight:
            raise InvalidError(f"word {index} has weight {len(support)}, not {weight}")
        for position in support:
            if not isinstance(position, int | np.integer) or not 0 <= position < length:
                raise InvalidError(
                    f"word {index} has position {position!r:.40}, outside 0..{length - 1}"
                )
    return np.array(rows, position_type(length)).reshape(len(rows), weight)


def chunks(words: Array, positions: int = 2**16) -> Iterator[tuple[int, Array]]:
    """Views of about this many positions, each with the index of its first word."""
    step = max(1, positions // max(1, words.shape[1]))
    for start in range(0, len(words), step):
        yield start, words[start : start + step]


def incidence(words: Array, length: int) -> Array:
    """The words as rows of 0 and 1."""
    bits = np.zeros((len(words), length), np.uint8)
    np.put_along_axis(bits, words.astype(np.intp), 1, axis=1)
    return bits


def supports(bits: Array, weight: int) -> Array:
    """The inverse of `incidence`, for rows that have this weight."""
    return np.nonzero(bits)[1].reshape(len(bits), weight)
