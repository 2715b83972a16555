"""Puncturing twice: A(n - 2, d - 2, w - 1) >= A(n,d,w), due to Honkala, Hamalainen and Kaikkonen.

Deleting both the last 0 and the last 1 of every word lowers the distance by only 2. The one
argument is the index of the part.
"""

from mcwc_search.codes.derivations.parts import from_parts, parts_of
from mcwc_search.codes.derivations.rule import Rule, each_part, resized
from mcwc_search.codes.derivations.rules.puncture import puncture, without_last
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code


@checks_arguments
def puncture_twice(code: Code | Certified, part: int = 0) -> Code:
    """Delete from every word both the last 0 and the last 1 that it has in one part.

    Args:
        code: A code, or a certificate that holds one.
        part: The index of the part, counted from 0.

    Returns:
        A code with as many words, in which that part is two positions shorter and one lighter. Its
        distance is smaller by 2, where two calls of `puncture` would lose 4.

    Raises:
        InputError: If the code has no such part, the part lacks a 0 or a 1 or has only two
            positions, or the distance is already 2.

    Example:
        >>> code = Code.from_matrix("A(6,6,3)", [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]])
        >>> puncture_twice(code).to_matrix().tolist()
        [[1, 1, 0, 0], [0, 0, 1, 1]]
    """
    punctured = puncture(code, part, bit=0)
    parts = parts_of(punctured)
    parts[part] = without_last(parts[part], bit=1)
    return from_parts(parts, punctured.parameters.distance)


RULE = Rule(
    "puncture_twice",
    rank=40,
    name="punctured at a 0 and a 1",
    choices=lambda target: [(part,) for part in each_part(target)],
    sources=lambda target, part: [resized(target, part, ones=1, positions=2, further=1)],
    words=lambda step, code: puncture_twice(code),
)
