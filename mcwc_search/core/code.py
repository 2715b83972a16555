"""A code: its parameters, and its words as an array of supports."""

import operator
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters, parsed

Array = NDArray[Any]


@dataclass(frozen=True, init=False, eq=False)
class Code:
    """A row of `words` holds the 0-based positions of one word, in rising order.

    Two codes are equal if they have the same parameters and the same words, in any order.

    >>> code = Code.from_supports("A(4,4,2)", [[1, 0], [2, 3]])
    >>> len(code), code.words.tolist()
    (2, [[0, 1], [2, 3]])
    >>> code.to_matrix().tolist()
    [[1, 1, 0, 0], [0, 0, 1, 1]]
    >>> code == Code.from_supports("A(4,4,2)", [[2, 3], [0, 1]])
    True
    """

    parameters: Parameters
    words: Array

    def __init__(self, parameters: Parameters | str, words: Array) -> None:
        """An array of numbers is taken as it stands, and all else as by `from_supports`."""
        spec = parsed(parameters)
        if not (isinstance(words, np.ndarray) and np.issubdtype(words.dtype, np.number)):
            words = np.sort(pack(words, spec.weight, spec.length))
        object.__setattr__(self, "parameters", spec)
        object.__setattr__(self, "words", words)

    @classmethod
    def from_supports(
        cls, parameters: Parameters | str, supports: Iterable[Iterable[int]] | Array
    ) -> "Code":
        """Sort and pack the supports. Only their shape and range are checked here."""
        spec = parsed(parameters)
        return cls(spec, np.sort(pack(supports, spec.weight, spec.length)))

    @classmethod
    def from_matrix(cls, parameters: Parameters | str, matrix: ArrayLike) -> "Code":
        """From rows of 0 and 1. Only their length and weight are checked here."""
        spec = parsed(parameters)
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

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Code):
            return NotImplemented
        if self._outline() != other._outline():
            return False
        in_one_order = np.array_equal(self.words, other.words)
        return in_one_order or np.array_equal(self._sorted_words(), other._sorted_words())

    def __hash__(self) -> int:
        return hash(self._outline())

    def __repr__(self) -> str:
        return f"<Code {self.parameters}, size {len(self)}>"

    def _outline(self) -> tuple[Parameters, tuple[int, ...]]:
        """All that equal codes share, short of the words, which their owner may still change."""
        return self.parameters.with_even_distance(), self.words.shape

    def _sorted_words(self) -> Array:
        return np.asarray(self.words[np.lexsort(self.words.T)])


class Certified:
    """The base of `Certificate`, by which the layers below that class can accept one as a code."""

    code: Code


def as_code(code: Code | Certified) -> Code:
    return code.code if isinstance(code, Certified) else code


def position_type(length: int) -> np.dtype[Any]:
    """The smallest integer type that holds every position."""
    # NumPy turns uint64 into floats when it meets a signed integer.
    return np.min_scalar_type(length) if length < 2**32 else np.dtype(np.int64)


def pack(supports: Iterable[Iterable[int]] | Array, weight: int, length: int) -> Array:
    """Supports as an array of `position_type`, refusing any that the cast would change."""
    rows = _rows_of_integers(supports)
    for index, support in enumerate(rows):
        if len(support) != weight:
            raise InvalidError(f"word {index} has weight {len(support)}, not {weight}")
        for position in support:
            if not 0 <= position < length:
                raise InvalidError(
                    f"word {index} has position {position!r:.40}, outside 0..{length - 1}"
                )
    return np.array(rows, position_type(length)).reshape(len(rows), weight)


def _rows_of_integers(supports: Iterable[Iterable[int]] | Array) -> list[list[int]]:
    if isinstance(supports, np.ndarray) and supports.ndim == 2 and supports.dtype.kind in "iu":
        return list(supports.tolist())
    try:
        return [list(map(operator.index, support)) for support in supports]
    except TypeError as error:
        raise InputError("the words must be a list of lists of whole numbers") from error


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
