"""Decoding: the nearest word to each read, and whether that word can be believed.

A code at distance d corrects any d/2 - 1 wrong bits, since no other word is then as near. That
number is its *correcting radius*. `reads.py` turns the reads into bits, and `nearest_words.py`
finds their nearest words.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mcwc_search.core.alphabets import Alphabet
from mcwc_search.core.code import Array, Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.nearest_words import NearestWordFinder
from mcwc_search.core.reads import NameOfRead, ReadBits, ReadConverter

STATUSES = ("exact", "corrected", "tie", "too far")
EXACT, CORRECTED, TIE, TOO_FAR = range(len(STATUSES))

_KINDS_OF_READS = "the reads must be a list of strings, or a matrix with a row for each read"


@dataclass(frozen=True, eq=False)
class Decoding:
    """The result of `decode`. Each attribute is a NumPy array with an entry for each read.

    Attributes:
        nearest: The index of the word that is nearest to the read, whatever the status. In a tie,
            it is the first of those words.
        distances: The number of bits in which the read differs from that word. A wrong symbol
            counts 2, and an unknown one counts 1.

    Example:
        >>> from mcwc_search import Code
        >>> code = Code("A(6,6,3)", [[0, 1, 2], [3, 4, 5]])
        >>> decoding = code.decode(["000111", "110000", "100100"])
        >>> decoding.nearest.tolist(), decoding.distances.tolist()
        ([1, 0, 0], [0, 1, 3])
        >>> decoding.statuses.tolist(), decoding.names.tolist()
        (['exact', 'corrected', 'tie'], ['word-2', 'word-1', ''])
    """

    nearest: Array
    distances: Array
    _status_numbers: Array
    _word_names: Sequence[str]

    @cached_property
    def statuses(self) -> Array:
        """For each read, one of four strings.

        It is `"exact"` if the read is a word, and `"corrected"` if it is less than d/2 from one.
        Otherwise it is `"tie"` if several words are nearest, and `"too far"` if only one is.
        """
        statuses: Array = np.array(STATUSES, object)[self._status_numbers]
        return statuses

    @cached_property
    def names(self) -> Array:
        """For each read, the name of its word. It is empty for `"tie"` and `"too far"`."""
        names: Array = np.array(self._word_names, object)[self.nearest]
        names[~is_named(self)] = ""
        return names

    def __len__(self) -> int:
        return len(self.nearest)

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {status}" for status, count in status_counts(self).items())
        return f"<Decoding: {counts}>"


def is_named(decoding: Decoding) -> Array:
    """Which reads are near enough to one word to get its name."""
    return np.isin(decoding._status_numbers, (EXACT, CORRECTED))


def status_counts(decoding: Decoding) -> dict[str, int]:
    """How many reads have each status."""
    counts = np.bincount(decoding._status_numbers, minlength=len(STATUSES))
    return dict(zip(STATUSES, counts.tolist(), strict=True))


class Decoder:
    """Decodes any number of batches of reads for one code. Words with no name are numbered."""

    def __init__(self, code: Code, alphabet: Alphabet | None, names: Sequence[str] = ()) -> None:
        if not len(code):
            raise InputError("a code with no words cannot decode a read")
        self._finder = NearestWordFinder(code)
        self._radius = code.parameters.half_distance - 1
        self.converter = ReadConverter(code.parameters, alphabet)
        own_names = names or [""] * len(code)
        self.names = [name or f"word-{number}" for number, name in enumerate(own_names, 1)]

    def decode_batch(self, reads: ReadBits) -> Decoding:
        nearest, distances, is_tie = self._finder.find(reads.bits)
        distances += reads.ones_outside
        status_numbers = np.full(len(nearest), TOO_FAR, np.uint8)
        status_numbers[distances <= self._radius] = CORRECTED
        status_numbers[distances == 0] = EXACT
        status_numbers[is_tie] = TIE
        return Decoding(nearest, distances, status_numbers, self.names)

    def decode_batches(self, batches: Iterable[ReadBits]) -> Decoding:
        """One result for the reads of all the batches."""
        no_reads = ReadBits(np.zeros((0, self.converter.spec.length), np.uint8))
        results = [self.decode_batch(no_reads), *map(self.decode_batch, batches)]
        return Decoding(
            np.concatenate([result.nearest for result in results]),
            np.concatenate([result.distances for result in results]),
            np.concatenate([result._status_numbers for result in results]),
            self.names,
        )

    def decode(self, reads: ArrayLike | Iterable[str]) -> Decoding:
        """Decode the reads as a public function takes them."""
        return self.decode_batches(self._converted(reads))

    def _converted(self, reads: Any) -> Iterator[ReadBits]:
        batch_size = self.converter.batch_size
        for number, batch in enumerate(_batches(reads, batch_size)):
            name_of = _naming_from(number * batch_size)
            if all(isinstance(read, str) for read in batch):
                yield self.converter.from_texts(list(map(str, batch)), name_of)
                continue
            matrix = _as_matrix(batch)
            if matrix.dtype.kind in "biuf":
                yield self.converter.from_array(matrix, name_of)
            else:
                # Each entry is a symbol of its own, as in [["A", "C"], ["G", "N"]].
                texts = [" ".join(map(str, row)) for row in matrix.tolist()]
                yield self.converter.from_texts(texts, name_of)


def _batches(reads: Any, size: int) -> Iterator[Any]:
    """Slices of an array, which are no copies, or lists of the items of any other iterable."""
    if hasattr(reads, "__array__") and np.ndim(reads) > 0:
        array = np.asarray(reads)
        yield from (array[start : start + size] for start in range(0, len(array), size))
    elif isinstance(reads, Iterable) and not isinstance(reads, str | bytes | np.ndarray):
        remaining = iter(reads)
        while batch := list(islice(remaining, size)):
            yield batch
    else:
        raise InputError(_KINDS_OF_READS)


def _as_matrix(batch: Any) -> Array:
    try:
        matrix = np.asarray(batch)
    except ValueError:
        raise InputError("the rows of the reads differ in length") from None
    if matrix.ndim != 2:
        raise InputError(_KINDS_OF_READS)
    return matrix


def _naming_from(first: int) -> NameOfRead:
    return lambda index: f"reads[{first + index}]"
