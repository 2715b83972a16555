"""Words as *masks*: integers in which bit p is set if the word has a 1 at position p.

Up to length 64, an array of masks holds 64-bit numbers. Past that it holds Python's own integers.

>>> masks = masks_of(np.array([[0, 1], [1, 3]]), 4)
>>> masks.tolist(), supports_of(masks, 4, 2).tolist()
([3, 10], [[0, 1], [1, 3]])
"""

from collections.abc import Iterable, Sequence

import numpy as np

from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array, incidence, position_type, supports

# Masks are unpacked in batches of about this many bits, since each bit then takes a byte.
_BITS_PER_BATCH = 2**24


def mask_of(positions: Iterable[int]) -> int:
    """The mask of one word."""
    return sum(1 << int(position) for position in positions)


def masks_of(words: Array, length: int) -> Array:
    """Turn supports into masks."""
    return pack_bits(incidence(words, length))


def supports_of(masks: Array | Sequence[int], length: int, weight: int) -> Array:
    """Turn masks into supports. Every mask must have this weight."""
    words = np.empty((len(masks), weight), position_type(length))
    batch_size = 1 + _BITS_PER_BATCH // length
    for first in range(0, len(masks), batch_size):
        batch = slice(first, first + batch_size)
        words[batch] = supports(unpack_bits(masks[batch], length), weight)
    return words


def pack_bits(bits: Array) -> Array:
    """Turn rows of 0 and 1 into masks."""
    length = bits.shape[1]
    byte_rows = np.packbits(bits, axis=1, bitorder="little")
    if length > 64:
        return np.array([int.from_bytes(row.tobytes(), "little") for row in byte_rows], object)
    # With zeros added, each row is the eight bytes of one little-endian 64-bit number.
    padded = np.zeros((len(byte_rows), 8), np.uint8)
    padded[:, : byte_rows.shape[1]] = byte_rows
    return padded.view("<u8")[:, 0]


def unpack_bits(masks: Array | Sequence[int], length: int) -> Array:
    """Turn masks into rows of 0 and 1."""
    if length > 64:
        bytes_per_mask = ceil_div(length, 8)
        data = b"".join(int(mask).to_bytes(bytes_per_mask, "little") for mask in masks)
    else:
        bytes_per_mask = 8
        data = np.asarray(masks, "<u8").tobytes()
    byte_rows = np.frombuffer(data, np.uint8).reshape(len(masks), bytes_per_mask)
    return np.unpackbits(byte_rows, axis=1, count=length, bitorder="little")
