"""Puncturing: A(n - 1, d - 2, w - b) >= A(n,d,w), by deleting the last bit b from every word.

The arguments are the index of the part and the bit.
"""

import numpy as np

from mcwc_search.codes.derivations.parts import (
    Part,
    from_parts,
    parts_of,
    require_bit,
    require_deletable,
    require_part,
)
from mcwc_search.codes.derivations.rule import Rule, each_part_and_bit, resized
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.errors import InputError


@checks_arguments
def puncture(code: Code | Certified, part: int = 0, bit: int = 0) -> Code:
    """Delete from every word the last 0, or the last 1, that it has in one part.

    Args:
        code: A code, or a certificate that holds one.
        part: The index of the part, counted from 0.
        bit: The bit to delete, 0 or 1.

    Returns:
        A code with as many words, in which that part is one position shorter. Its distance is
        smaller by 2.

    Raises:
        InputError: If the code has no such part, `bit` is not 0 or 1, the part lacks that bit or
            has only one position, or the distance is already 2.

    Example:
        >>> code = Code.from_matrix("A(6,6,3)", [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]])
        >>> puncture(code).to_matrix().tolist()
        [[1, 1, 1, 0, 0], [0, 0, 1, 1, 1]]
    """
    code = as_code(code)
    require_part(code, part)
    require_bit(bit)
    parts = parts_of(code)
    parts[part] = without_last(parts[part], bit)
    if code.parameters.half_distance < 2:
        raise InputError("a code of distance 2 cannot be punctured")
    return from_parts(parts, code.parameters.distance - 2)


def without_last(part: Part, bit: int) -> Part:
    """Delete from each word of the part its last 0 or its last 1."""
    require_deletable(part, bit)
    words, length = part
    if bit == 1:
        # Only zeros follow the last 1, so no other 1 moves.
        return Part(words[:, :-1], length - 1)
    # The ones that follow the last 0 move left. They are those that stand as far right as they can.
    follows_last_zero = words == np.arange(length - part.weight, length)
    return Part(np.where(follows_last_zero, words - 1, words), length - 1)


RULE = Rule(
    "puncture",
    rank=30,
    name="punctured at a {1}",
    choices=each_part_and_bit,
    sources=lambda target, part, bit: [resized(target, part, ones=bit, positions=1, further=1)],
    words=lambda step, code: puncture(code, bit=step.arguments[1]),
)
