"""Merging: A(n1 + n2, d, w1 + w2) >= T(w1,n1;w2,n2;d), by forgetting the border of two parts.

The arguments are the index of the merged part in the target, and the w1 and n1 of its first piece.
"""

from collections.abc import Iterator

import numpy as np

from mcwc_search.codes.derivations.parts import Part, from_parts, parts_of, require_part
from mcwc_search.codes.derivations.rule import Arguments, Rule, each_part, other_parts
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Cell


@checks_arguments
def merge(code: Code | Certified, part: int = 0, count: int = 2) -> Code:
    """Join consecutive parts into one. The words do not change.

    Args:
        code: A code, or a certificate that holds one.
        part: The index of the first part to join, counted from 0.
        count: The number of parts to join.

    Returns:
        The same words, as a code in which one part has the total weight and length of those parts.

    Raises:
        InputError: If `count` is less than 1, or the code does not have all of those parts.

    Example:
        >>> code = Code.from_matrix("M(2,3,4,1)", [[1, 0, 0, 1, 0, 0]])
        >>> print(merge(code).parameters)
        A(6,4,2)
    """
    code = as_code(code)
    require_part(code, part)
    parts = parts_of(code)
    if not 1 <= count <= len(parts) - part:
        raise InputError(f"{code.parameters} has no {count} parts to merge from part {part} on")
    joined = from_parts(parts[part : part + count], code.parameters.distance)
    parts[part : part + count] = [Part(joined.words.astype(np.int64), joined.parameters.length)]
    return from_parts(parts, code.parameters.distance)


def _pieces(target: Cell) -> Iterator[Arguments]:
    """Yield the ways to divide a part so that each piece has both ones and zeros.

    The first piece is never the longer, and the most even lengths come first.
    """
    for part in each_part(target):
        w, n = target.parts[part]
        if w == 1:
            continue
        for n1 in range(n // 2, 1, -1):
            n2 = n - n1
            # These are the w1 with 0 < w1 < n1 and 0 < w - w1 < n2.
            for w1 in range(max(1, w - n2 + 1), min(w, n1)):
                yield part, w1, n1


def _sources(target: Cell, part: int, w1: int, n1: int) -> list[Cell]:
    w, n = target.parts[part]
    return [Cell(((w1, n1), (w - w1, n - n1), *other_parts(target, part)), target.u)]


RULE = Rule(
    "merge",
    rank=90,
    name="two parts merged",
    choices=_pieces,
    sources=_sources,
    words=lambda step, code: merge(code),
    has_many_choices=True,
)
