"""What the writers share. Each takes the words in batches, which keeps its memory small."""

from collections.abc import Iterator

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code

Batches = Iterator[Array]
"""A code's words in their order. Each batch has a row of positions for each of its words."""

_PADDING = "\0"


def decimal_lines(numbers: Array, before: str, between: str, after: str) -> bytes:
    r"""Each row of numbers as text, with `between` as their separator.

    This is far quicker than formatting each number. All numbers get the width of the largest, so
    that one step of NumPy writes a digit of each. The padding is dropped at the end.

    >>> decimal_lines(np.array([[0, 12], [3, 4]]), "(", ",", ")\n")
    b'(0,12)\n(3,4)\n'
    """
    row_count, weight = numbers.shape
    width = len(str(numbers.max(initial=0)))
    blank_line = before + between.join([_PADDING * width] * weight) + after
    text = np.tile(np.frombuffer(blank_line.encode(), np.uint8), (row_count, 1))
    stride = width + len(between)
    for power in range(width):
        leading_digits = numbers // 10**power
        characters = leading_digits % 10 + ord("0")
        if power > 0:
            characters = np.where(leading_digits > 0, characters, ord(_PADDING))
        start = len(before) + width - 1 - power
        text[:, start : start + weight * stride : stride] = characters
    return text.tobytes().replace(_PADDING.encode(), b"")


def require_writable_as_bits(code: Code) -> None:
    """Refuse words that are too long to spell out. Call this before any output is opened."""
    length = code.parameters.length
    limits.require_within("bits in a word to write", length, limits.TABULATED_LENGTH)
