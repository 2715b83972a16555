"""The direct product: T(w1,n1;w2,n2;d) >= A(n1,d,w1) A(n2,d,w2).

Either code may itself have several parts. The arguments are the indices of the target's parts that
the first code fills.
"""

from collections.abc import Sequence
from math import prod

import numpy as np

from mcwc_search.codes.derivations.parts import from_parts, parts_of, select_words
from mcwc_search.codes.derivations.rule import Rule, sides, two_sides
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.parts import Cell


@checks_arguments
def direct_product(first: Code | Certified, second: Code | Certified) -> Code:
    """Put every word of one code beside every word of another.

    Args:
        first: The code, or a certificate of the code, whose parts come first.
        second: The code, or a certificate of the code, whose parts follow.

    Returns:
        A code whose size is the product of the two sizes. Its distance is the smaller of theirs.

    Raises:
        InputError: If the product is too large to build.

    Example:
        >>> code = Code.from_matrix("A(2,2,1)", [[1, 0], [0, 1]])
        >>> direct_product(code, code).to_matrix().tolist()
        [[1, 0, 1, 0], [1, 0, 0, 1], [0, 1, 1, 0], [0, 1, 0, 1]]
    """
    first, second = as_code(first), as_code(second)
    weight = first.parameters.weight + second.parameters.weight
    positions = len(first) * len(second) * weight
    limits.require_within("positions in a product of codes", positions, limits.PRODUCT_POSITIONS)
    left, right = np.indices((len(first), len(second))).reshape(2, -1)
    parts = select_words(parts_of(first), left) + select_words(parts_of(second), right)
    return from_parts(parts, min(first.parameters.distance, second.parameters.distance))


def can_build_product(target: Cell, sizes: Sequence[int]) -> bool:
    """Return whether `direct_product` accepts codes of these sizes that fill the target."""
    return prod(sizes) * target.weight <= limits.PRODUCT_POSITIONS


RULE = Rule(
    "product",
    rank=70,
    name="side by side, all pairs",
    choices=sides,
    sources=lambda target, *side: two_sides(target, side, target.u, target.u),
    words=lambda step, first, second: direct_product(first, second),
    size=lambda step, sizes: prod(sizes),
    can_build=can_build_product,
)
