"""The words of a code, part by part, which is how the rules change them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters, whole


class Part(NamedTuple):
    """Every word's support in one part, counted from the start of that part."""

    words: Array
    length: int

    @property
    def weight(self) -> int:
        return int(self.words.shape[1])


def parts_of(code: Code) -> list[Part]:
    parameters = code.parameters
    columns = np.split(code.words.astype(np.int64), np.cumsum(parameters.weights)[:-1], axis=1)
    spans = zip(columns, parameters.spans, strict=True)
    return [Part(words - span.start, len(span)) for words, span in spans]


def from_parts(parts: Sequence[Part], distance: int) -> Code:
    lengths, weights = tuple(p.length for p in parts), tuple(p.weight for p in parts)
    parameters = Parameters(lengths, weights, distance)
    kind, spans = position_type(parameters.length), zip(parts, parameters.spans, strict=True)
    return Code(parameters, np.hstack([(p.words + span.start).astype(kind) for p, span in spans]))


def constant_part(size: int, weight: int, length: int) -> Part:
    return Part(np.tile(np.arange(weight), (size, 1)), length)


def parts_with(code: Code, part: int) -> list[Part]:
    """The parts of a code, which must have this one."""
    if not 0 <= whole(part) < len(code.parameters.lengths):
        raise InputError(f"{code.parameters} has no part {part}; parts count from 0")
    return parts_of(code)


def rows_of(parts: list[Part], rows: Array) -> list[Part]:
    return [Part(words[rows], length) for words, length in parts]


def as_bit(bit: int) -> int:
    if whole(bit) not in (0, 1):
        raise InputError(f"a bit is 0 or 1, not {bit}")
    return whole(bit)


def require_spare(part: Part, bit: int) -> None:
    if part.length < 2 or not 0 <= part.weight - bit < part.length:
        raise InputError(f"a part ({part.weight},{part.length}) has no {bit} to spare")
