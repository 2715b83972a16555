"""Juxtaposition: T(w1,n1;w2,n2;d1 + d2) >= min(A(n1,d1,w1), A(n2,d2,w2))."""

from collections.abc import Iterator

import numpy as np

from mcwc_search.codes.derivations.parts import (
    from_parts,
    parts_of,
    rows_of,
)
from mcwc_search.codes.derivations.rule import Arguments, Rule, sides, two_sides
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.parts import Cell


@checks_arguments
def juxtapose(first: Code | Certified, second: Code | Certified) -> Code:
    """Side by side, word with word: the distances add, and the size is the smaller.

    >>> code = Code.from_matrix("A(2,2,1)", [[1, 0], [0, 1]])
    >>> juxtapose(code, code).to_matrix().tolist()
    [[1, 0, 1, 0], [0, 1, 0, 1]]
    """
    first, second = as_code(first), as_code(second)
    shared = np.arange(min(len(first), len(second)))
    parts = rows_of(parts_of(first), shared) + rows_of(parts_of(second), shared)
    return from_parts(parts, 2 * (first.parameters.half_distance + second.parameters.half_distance))


def _distance_and_side(target: Cell) -> Iterator[Arguments]:
    """Half the distance of one side, and its parts. Neither side may need more than its weight."""
    u, overlap = target.u, target.weight - target.u
    for side in sides(target):
        weight = sum(target.parts[i][0] for i in side)
        yield from ((u1, *side) for u1 in range(max(1, weight - overlap), min(u, weight + 1)))


RULE = Rule(
    "juxtapose",
    rank=80,
    name="side by side, word with word",
    choices=_distance_and_side,
    sources=lambda target, u1, *side: two_sides(target, side, u1, target.u - u1),
    words=lambda step, first, second: juxtapose(first, second),
)
