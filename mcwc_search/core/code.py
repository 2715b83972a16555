"""A code: its parameters, and its words.

A word is stored as its *support*, the list of the positions at which it has a 1. Positions count
from 0 and run through all the parts in turn. So in T(1,3;2,4;4) the word 010|1001 is [1, 3, 6].
Throughout the package, an array called `words` has one support in each row.
"""

import operator
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters, parsed

if TYPE_CHECKING:
    from mcwc_search.core.decoding import Decoding
    from mcwc_search.core.holes import HoleType

Array = NDArray[Any]


@dataclass(frozen=True, init=False, eq=False)
class Code:
    """A list of words, with the parameters that they are meant to have.

    Making a `Code` does not check the distance or the weight in each part; `check_code` does. Two
    codes are equal if they have the same parameters and the same words, in any order. `len(code)`
    is the number of words.

    Args:
        parameters: The parameters, or a string such as `"A(4,4,2)"`.
        words: A row for each word, which lists the positions of its ones in increasing order.
            Positions count from 0. A NumPy array of numbers is used as it is, with no copy and no
            check. Anything else is read as by `Code.from_supports`.

    Raises:
        InputError: The parameters cannot be read, or the words are not lists of whole numbers.
        InvalidError: The words are given as lists, and one has the wrong number of positions or a
            position outside the code's length.

    Example:
        >>> code = Code("A(4,4,2)", [[0, 1], [2, 3]])
        >>> len(code), code.words.tolist()
        (2, [[0, 1], [2, 3]])
        >>> code == Code("A(4,4,2)", [[2, 3], [0, 1]])
        True
    """

    parameters: Parameters
    """The length and the weight of each part, and the distance."""
    words: Array
    """A NumPy array with a row for each word: the positions of its ones, in increasing order."""

    def __init__(self, parameters: Parameters | str, words: Array) -> None:
        spec = parsed(parameters)
        is_numeric_array = isinstance(words, np.ndarray) and np.issubdtype(words.dtype, np.number)
        if not is_numeric_array:
            words = np.sort(pack(words, spec.weight, spec.length))
        object.__setattr__(self, "parameters", spec)
        object.__setattr__(self, "words", words)

    @classmethod
    def from_supports(
        cls, parameters: Parameters | str, supports: Iterable[Iterable[int]] | Array
    ) -> "Code":
        """Make a code from the positions of each word's ones.

        Args:
            parameters: The parameters, or a string such as `"A(4,4,2)"`.
            supports: For each word, the positions of its ones, counted from 0, in any order.

        Returns:
            The code, with the words in the given order and each word's positions sorted. Its
            distance is not checked.

        Raises:
            InputError: The parameters cannot be read, or the words are not lists of whole numbers.
            InvalidError: A word has the wrong number of positions, or a position outside the
                code's length.

        Example:
            >>> Code.from_supports("A(4,4,2)", [[1, 0], [2, 3]]).words.tolist()
            [[0, 1], [2, 3]]
        """
        spec = parsed(parameters)
        return cls(spec, np.sort(pack(supports, spec.weight, spec.length)))

    @classmethod
    def from_matrix(cls, parameters: Parameters | str, matrix: ArrayLike) -> "Code":
        """Make a code from rows of 0 and 1.

        Args:
            parameters: The parameters, or a string such as `"A(4,4,2)"`.
            matrix: A row for each word and a column for each position.

        Returns:
            The code, with the words in the order of the rows. Its distance is not checked.

        Raises:
            InputError: The parameters cannot be read, a row has the wrong length, or an entry is
                neither 0 nor 1.
            InvalidError: A row has the wrong number of ones.

        Example:
            >>> Code.from_matrix("A(4,4,2)", [[1, 1, 0, 0], [0, 0, 1, 1]]).words.tolist()
            [[0, 1], [2, 3]]
        """
        spec = parsed(parameters)
        try:
            bits = np.asarray(matrix)
        except ValueError:
            raise InputError("the rows of the matrix differ in length") from None
        if bits.shape == (0,):
            # An empty list is a code with no words.
            bits = bits.reshape(0, spec.length)
        if bits.shape[1:] != (spec.length,):
            raise InputError(
                f"{spec} needs rows of {spec.length} bits, "
                f"but the matrix has the shape {bits.shape}"
            )
        if not ((bits == 0) | (bits == 1)).all():
            raise InputError("the matrix may hold only the numbers 0 and 1")
        return cls.from_supports(spec, map(np.flatnonzero, bits))

    def to_matrix(self) -> Array:
        """Write the words as rows of 0 and 1.

        Returns:
            A new array of `uint8`, with a row for each word and a column for each position.

        Example:
            >>> Code("A(4,4,2)", [[0, 1], [2, 3]]).to_matrix().tolist()
            [[1, 1, 0, 0], [0, 0, 1, 1]]
        """
        return incidence(self.words, self.parameters.length)

    def decode(self, reads: ArrayLike, alphabet: str | None = None) -> "Decoding":
        """Find the nearest word to each read, and say whether that word can be believed.

        Args:
            reads: A matrix with a row of 0s and 1s for each read, or a list of strings such as
                `"0110"`. If every part has weight 1, a read may instead have a symbol for each
                part. An unknown symbol is `N` in a string, and -1 in a matrix.
            alphabet: The symbols in their order, as `"ACGT"` or `"red,green,blue"`. By default they
                are numbers from 0, and four symbols may also be written as A, C, G and T.

        Returns:
            The nearest word, the distance and the status of each read, in the order of the reads.

        Raises:
            InputError: A read does not have the code's length or symbols, or the code has no words
                or is past the limit on the size of a codebook.

        Example:
            >>> code = Code("A(6,6,3)", [[0, 1, 2], [3, 4, 5]])
            >>> decoding = code.decode([[0, 0, 0, 1, 1, 1], [1, 1, 0, 0, 0, 1]])
            >>> decoding.nearest.tolist(), decoding.statuses.tolist()
            ([1, 0], ['exact', 'corrected'])
        """
        # These are imported late, since they are built on this module.
        from mcwc_search.core.alphabets import chosen_alphabet
        from mcwc_search.core.decoding import Decoder

        return Decoder(self, chosen_alphabet(alphabet)).decode(reads)

    def __len__(self) -> int:
        return len(self.words)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Code):
            return NotImplemented
        if self._parameters_and_shape() != other._parameters_and_shape():
            return False
        # Sorting a large code is slow, so first see whether the words are in the same order.
        if np.array_equal(self.words, other.words):
            return True
        return np.array_equal(self._sorted_words(), other._sorted_words())

    def __hash__(self) -> int:
        # The words are left out, since whoever owns their array can still change it.
        return hash(self._parameters_and_shape())

    def __repr__(self) -> str:
        return f"<Code {self.parameters}, size {len(self)}>"

    def _parameters_and_shape(self) -> tuple[Parameters, tuple[int, ...]]:
        return self.parameters.with_even_distance(), self.words.shape

    def _sorted_words(self) -> Array:
        return np.asarray(self.words[np.lexsort(self.words.T)])


class Certified:
    """The base class of `Certificate`.

    Folders that may not import `Certificate` use this class to accept one in place of a code.
    """

    code: Code
    holes: "HoleType | None"


def as_code(code: Code | Certified) -> Code:
    """The code itself, or the code that a certificate holds."""
    return code.code if isinstance(code, Certified) else code


def position_type(length: int) -> np.dtype[Any]:
    """The smallest integer type that holds every position of a word of this length."""
    if length >= 2**32:
        # The smallest would be uint64, which NumPy turns into floats beside a signed integer.
        return np.dtype(np.int64)
    return np.min_scalar_type(length)


def pack(supports: Iterable[Iterable[int]] | Array, weight: int, length: int) -> Array:
    """Put supports into an array of `position_type`, with their positions in the given order.

    A support of the wrong weight is refused. So is a position out of range, which the conversion
    to a small integer type could otherwise turn into another position.
    """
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
        # A table of signed or unsigned integers needs no check of each entry.
        return list(supports.tolist())
    try:
        return [list(map(operator.index, support)) for support in supports]
    except TypeError as error:
        raise InputError("the words must be a list of lists of whole numbers") from error


def chunks(words: Array, positions: int = 2**16) -> Iterator[tuple[int, Array]]:
    """Go through the words in chunks of about this many positions, to keep temporary arrays small.

    Each chunk is a view of `words`, and comes with the index of its first word.
    """
    weight = words.shape[1]
    words_per_chunk = max(1, positions // max(1, weight))
    for start in range(0, len(words), words_per_chunk):
        yield start, words[start : start + words_per_chunk]


def incidence(words: Array, length: int) -> Array:
    """Turn supports into rows of 0 and 1."""
    bits = np.zeros((len(words), length), np.uint8)
    np.put_along_axis(bits, words.astype(np.intp), 1, axis=1)
    return bits


def supports(bits: Array, weight: int) -> Array:
    """Turn rows of 0 and 1 into supports. Every row must have this weight."""
    _, positions = np.nonzero(bits)
    return positions.reshape(len(bits), weight)
