"""Juxtaposition: T(w1,n1;w2,n2;d1 + d2) >= min(A(n1,d1,w1), A(n2,d2,w2)).

Either code may itself have several parts. The arguments are half the distance of the first code,
and then the indices of the target's parts that it fills.
"""

from collections.abc import Iterator

import numpy as np

from mcwc_search.codes.derivations.parts import from_parts, parts_of, select_words
from mcwc_search.codes.derivations.rule import Arguments, Rule, sides, two_sides
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.parts import Cell


@checks_arguments
def juxtapose(first: Code | Certified, second: Code | Certified) -> Code:
    """Put each word of one code beside the word that has the same index in another.

    Args:
        first: The code, or a certificate of the code, whose parts come first.
        second: The code, or a certificate of the code, whose parts follow.

    Returns:
        A code with as many words as the smaller of the two. Its distance is the sum of theirs.

    Raises:
        InputError: If the parts together are past the limits on parameters.

    Example:
        >>> code = Code.from_matrix("A(2,2,1)", [[1, 0], [0, 1]])
        >>> juxtapose(code, code).to_matrix().tolist()
        [[1, 0, 1, 0], [0, 1, 0, 1]]
    """
    first, second = as_code(first), as_code(second)
    indices = np.arange(min(len(first), len(second)))
    parts = select_words(parts_of(first), indices) + select_words(parts_of(second), indices)
    u = first.parameters.half_distance + second.parameters.half_distance
    return from_parts(parts, 2 * u)


def _distance_and_side(target: Cell) -> Iterator[Arguments]:
    for side in sides(target):
        first_weight = sum(target.parts[index][0] for index in side)
        second_weight = target.weight - first_weight
        # Each code gives at least 1 of u. It cannot give more than its weight and have two words.
        least = max(1, target.u - second_weight)
        most = min(target.u - 1, first_weight)
        for u1 in range(least, most + 1):
            yield u1, *side


RULE = Rule(
    "juxtapose",
    rank=80,
    name="side by side, word with word",
    choices=_distance_and_side,
    sources=lambda target, u1, *side: two_sides(target, side, u1, target.u - u1),
    words=lambda step, first, second: juxtapose(first, second),
)
