"""Words as masks, in which bit p stands for position p.

An array of masks holds 64-bit numbers, or Python's own integers past length 64.

>>> masks = masks_of(np.array([[0, 1], [1, 3]]), 4)
>>> masks.tolist(), supports_of(masks, 4, 2).tolist()
([3, 10], [[0, 1], [1, 3]])
"""

from collections.abc import Iterable, Sequence

import numpy as np

from mcwc_search.core.code import Array, incidence, position_type, supports

_BITS_AT_ONCE = 2**24


def mask_of(positions: Iterable[int]) -> int:
    return sum(1 << int(position) for position in positions)


def masks_of(words: Array, length: int) -> Array:
    return pack_bits(incidence(words, length))


def supports_of(masks: Array | Sequence[int], length: int, weight: int) -> Array:
    words = np.empty((len(masks), weight), position_type(length))
    step = 1 + _BITS_AT_ONCE // length
    for first in range(0, len(masks), step):
        rows = slice(first, first + step)
        words[rows] = supports(unpack_bits(masks[rows], length), weight)
    return words


def pack_bits(bits: Array) -> Array:
    """A mask for each row of 0 and 1."""
    rows = np.packbits(bits, axis=1, bitorder="little")
    if bits.shape[1] > 64:
        return np.array([int.from_bytes(row.tobytes(), "little") for row in rows], object)
    padded = np.zeros((len(rows), 8), np.uint8)
    padded[:, : rows.shape[1]] = rows
    return padded.view("<u8")[:, 0]


def unpack_bits(masks: Array | Sequence[int], length: int) -> Array:
    """A row of 0 and 1 for each mask."""
    width = max(8, -(-length // 8))
    if length > 64:
        data = b"".join(int(mask).to_bytes(width, "little") for mask in masks)
    else:
        data = np.asarray(masks, "<u8").tobytes()
    rows = np.frombuffer(data, np.uint8).reshape(len(masks), width)
    return np.unpackbits(rows, axis=1, count=length, bitorder="little")
