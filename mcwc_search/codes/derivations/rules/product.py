"""The direct product: T(w1,n1;w2,n2;d) >= A(n1,d,w1) A(n2,d,w2)."""

from math import prod

import numpy as np

from mcwc_search.codes.derivations.parts import (
    from_parts,
    parts_of,
    rows_of,
)
from mcwc_search.codes.derivations.rule import Rule, sides, two_sides
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code


@checks_arguments
def direct_product(first: Code | Certified, second: Code | Certified) -> Code:
    """Side by side, all pairs of words: the sizes multiply, and the distance is the smaller.

    >>> code = Code.from_matrix("A(2,2,1)", [[1, 0], [0, 1]])
    >>> direct_product(code, code).to_matrix().tolist()
    [[1, 0, 1, 0], [1, 0, 0, 1], [0, 1, 1, 0], [0, 1, 0, 1]]
    """
    first, second = as_code(first), as_code(second)
    one, other = first.parameters, second.parameters
    positions = len(first) * len(second) * (one.weight + other.weight)
    limits.require_within("positions in a product of codes", positions, limits.PRODUCT_POSITIONS)
    left, right = np.indices((len(first), len(second))).reshape(2, -1)
    parts = rows_of(parts_of(first), left) + rows_of(parts_of(second), right)
    return from_parts(parts, min(one.distance, other.distance))


RULE = Rule(
    "product",
    rank=70,
    name="side by side, all pairs",
    choices=sides,
    sources=lambda target, *side: two_sides(target, side, target.u, target.u),
    words=lambda step, first, second: direct_product(first, second),
    size=lambda step, sizes: prod(sizes),
)
