"""NumPy's .npy files. Only the header is parsed, as a literal, and only numbers are accepted."""

import io
from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import Any

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError
from mcwc_search.formats.rows import LONGEST_WORD, Ragged, Rows

_FORM = "a NumPy array"
# Above this, a float no longer holds every whole number.
_LARGEST_EXACT_FLOAT = np.float64(2**53)


class _Texts(Sequence[str]):
    """The rows of an array as text, made only when they are asked for."""

    def __init__(self, array: Array) -> None:
        self.array = array

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, index: Any) -> Any:
        return " ".join(map(str, self.array[index].tolist()))


class _ArrayRows(Rows):
    """Rows whose bits and numbers come straight from the array, with no text in between."""

    texts: _Texts
    has_bars = False

    @cached_property
    def bits(self) -> Ragged | None:
        array = self.texts.array
        limits.require_within(
            "positions in a file", int(np.count_nonzero(array)), limits.FILE_POSITIONS
        )
        if array.max(initial=0) > 1:
            return super().bits
        # A view of single bytes needs no copy.
        return Ragged.of(array.view(bool) if array.itemsize == 1 else array != 0)

    @cached_property
    def numbers(self) -> Ragged | None:
        array = self.texts.array
        limits.require_within("positions in a file", array.size, limits.FILE_POSITIONS)
        if array.max(initial=0) > LONGEST_WORD:
            return None
        return Ragged.of(array.astype(np.int64))


def read(data: bytes) -> Rows:
    """A word for each row of the array. NumPy counts positions from 0."""
    array = _load(data)
    if array.dtype.kind == "f":
        is_whole = (array == np.floor(array)) & (np.abs(array) <= _LARGEST_EXACT_FLOAT)
        if not is_whole.all():
            raise InputError("a .npy file must hold whole numbers")
        array = array.astype(np.int64)
    if array.min(initial=0) < 0:
        raise InputError("the array holds a negative number, which is no bit and no position")
    if array.dtype.kind == "b":
        return _ArrayRows(_FORM, _Texts(array.view(np.uint8)), notation="bits")
    return _ArrayRows(_FORM, _Texts(array), base=0)


def _load(data: bytes) -> Array:
    """As `np.load`, but the header is checked against the file before any memory is taken."""
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        version_one = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if version_one else npy.read_array_header_2_0
        shape, by_column, dtype = read_header(stream)
    except Exception as error:  # NumPy passes on whatever Python's parser raises.
        raise InputError("the header of the .npy file is damaged") from error
    holds_numbers = dtype.kind in "biuf"  # Booleans, signed and unsigned integers, and floats.
    if len(shape) != 2 or min(shape) < 0 or not holds_numbers:
        raise InputError("a .npy file must hold a two-dimensional array of whole numbers")
    limits.require_within("a side of the array", max(shape), limits.FILE_LINES)
    if prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise InputError("the .npy file does not hold as many numbers as its header says")
    numbers = np.frombuffer(data, dtype, offset=stream.tell())
    return numbers.reshape(shape, order="F" if by_column else "C")
