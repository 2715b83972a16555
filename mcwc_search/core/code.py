"""A code: its parameters, and its words as an array of supports."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Code:
    """A row of `words` holds the 0-based positions of one word, in rising order.

    >>> code = Code.from_supports(Parameters.parse("A(4,4,2)"), [[1, 0], [2, 3]])
    >>> len(code), code.words.tolist()
    (2, [[0, 1], [2, 3]])
    """

    parameters: Parameters
    words: Array

    @classmethod
    def from_supports(
        cls, parameters: Parameters, supports: Iterable[Iterable[int]] | Array
    ) -> "Code":
        """Sort and pack the supports. Only their shape and range are checked here."""
        return cls(parameters, np.sort(pack(supports, parameters.weight, parameters.length)))

    def __len__(self) -> int:
        return len(self.words)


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
