"""Taking a code apart into its parts and putting it together again, as most rules need to."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters, whole


class Part(NamedTuple):
    """One part of a code. Row i of `words` has the positions of word i, from the part's start."""

    words: Array
    length: int

    @property
    def weight(self) -> int:
        return int(self.words.shape[1])


def parts_of(code: Code) -> list[Part]:
    """Take a code apart."""
    parameters = code.parameters
    last_columns = np.cumsum(parameters.weights)
    columns_by_part = np.split(code.words.astype(np.int64), last_columns[:-1], axis=1)
    return [
        Part(columns - span.start, len(span))
        for columns, span in zip(columns_by_part, parameters.spans, strict=True)
    ]


def from_parts(parts: Sequence[Part], distance: int) -> Code:
    """Put parts with equally many words side by side, as a code that claims this distance."""
    lengths = tuple(part.length for part in parts)
    weights = tuple(part.weight for part in parts)
    parameters = Parameters(lengths, weights, distance)
    dtype = position_type(parameters.length)
    columns_by_part = [
        (part.words + span.start).astype(dtype)
        for part, span in zip(parts, parameters.spans, strict=True)
    ]
    return Code(parameters, np.hstack(columns_by_part))


def constant_part(size: int, weight: int, length: int) -> Part:
    """Return a part in which all `size` words have their ones in the first positions."""
    return Part(np.tile(np.arange(weight), (size, 1)), length)


def select_words(parts: list[Part], selection: Array) -> list[Part]:
    """Take the same words from each part. `selection` holds their indices, or is a boolean mask."""
    return [Part(part.words[selection], part.length) for part in parts]


def require_part(code: Code, part: int) -> None:
    """Refuse an index that is not that of a part of the code."""
    if not 0 <= whole(part) < len(code.parameters.lengths):
        raise InputError(f"{code.parameters} has no part {part}; parts are numbered from 0")


def require_bit(bit: int) -> None:
    if whole(bit) not in (0, 1):
        raise InputError(f"a bit is 0 or 1, not {bit}")


def require_deletable(part: Part, bit: int) -> None:
    """Refuse to delete this bit from a part whose words lack it, or to delete its only position."""
    occurrences = part.weight if bit else part.length - part.weight
    if occurrences < 1 or part.length < 2:
        raise InputError(
            f"a {bit} cannot be deleted from a part of weight {part.weight} "
            f"and length {part.length}"
        )
