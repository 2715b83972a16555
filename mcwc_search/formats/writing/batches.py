"""What the writers share. Each takes the words in batches, which keeps its memory small."""

from collections.abc import Iterator

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code

Batches = Iterator[Array]


def decimal_lines(numbers: Array, before: str, between: str, after: str) -> bytes:
    r"""Lay the digits out at a fixed width with NUL for padding, and then drop the padding.

    >>> decimal_lines(np.array([[0, 12], [3, 4]]), "(", ",", ")\n")
    b'(0,12)\n(3,4)\n'
    """
    count, weight = numbers.shape
    width = len(str(numbers.max(initial=0)))
    blank = (before + between.join(["\0" * width] * weight) + after).encode()
    text = np.tile(np.frombuffer(blank, np.uint8), (count, 1))
    stride = width + len(between)
    for place in range(width):
        start, higher = len(before) + width - 1 - place, numbers // 10**place
        digits = (higher % 10 + ord("0")) * ((higher > 0) | (place == 0))
        text[:, start : start + weight * stride : stride] = digits
    return text.tobytes().replace(b"\0", b"")


def require_writable_as_bits(code: Code) -> None:
    """Refuse words too long to spell out. Call this before any output is opened."""
    length = code.parameters.length
    limits.require_within("bits in a word to write", length, limits.TABULATED_LENGTH)
