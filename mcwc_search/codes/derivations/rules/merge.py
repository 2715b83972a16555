"""Merging: A(n1 + n2, d, w1 + w2) >= T(w1,n1;w2,n2;d)."""

from collections.abc import Iterator

import numpy as np

from mcwc_search.codes.derivations.parts import (
    Part,
    from_parts,
    parts_with,
)
from mcwc_search.codes.derivations.rule import Arguments, Rule, each_part, without
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Cell


@checks_arguments
def merge(code: Code | Certified, part: int = 0, count: int = 2) -> Code:
    """Join `count` parts, from `part` on, into one. The words do not change.

    >>> print(merge(Code.from_matrix("M(2,3,4,1)", [[1, 0, 0, 1, 0, 0]])).parameters)
    A(6,4,2)
    """
    code = as_code(code)
    parts = parts_with(code, part)
    if not 1 <= count <= len(parts) - part:
        raise InputError(f"{code.parameters} has no {count} parts from part {part} on")
    joined = from_parts(parts[part : part + count], code.parameters.distance)
    parts[part : part + count] = [Part(joined.words.astype(np.int64), joined.parameters.length)]
    return from_parts(parts, code.parameters.distance)


def _pieces(target: Cell) -> Iterator[Arguments]:
    """A part, and the shorter of two pieces of it that both vary from word to word."""
    for i in each_part(target):
        w, n = target.parts[i]
        for n1 in range(n // 2, 1, -1) if w > 1 else ():
            yield from ((i, w1, n1) for w1 in range(max(1, w - n + n1 + 1), min(w, n1)))


def _in_pieces(target: Cell, i: int, w1: int, n1: int) -> list[Cell]:
    w, n = target.parts[i]
    return [Cell(((w1, n1), (w - w1, n - n1), *without(target, i)), target.u)]


RULE = Rule(
    "merge",
    rank=90,
    name="two parts merged",
    choices=_pieces,
    sources=_in_pieces,
    words=lambda step, code: merge(code),
    has_many_choices=True,
)
