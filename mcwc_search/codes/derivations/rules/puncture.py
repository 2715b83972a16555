"""Puncturing: A(n - 1, d - 2, w - b) >= A(n, d, w), for a bit b."""

import numpy as np

from mcwc_search.codes.derivations.parts import (
    Part,
    as_bit,
    from_parts,
    parts_with,
    require_spare,
)
from mcwc_search.codes.derivations.rule import Rule, each_part_and_bit, resized
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.errors import InputError


@checks_arguments
def puncture(code: Code | Certified, part: int = 0, bit: int = 0) -> Code:
    """Delete the last `bit` of a part from every word. All words stay, and the distance falls by 2.

    >>> code = Code.from_matrix("A(6,6,3)", [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]])
    >>> puncture(code).to_matrix().tolist()
    [[1, 1, 1, 0, 0], [0, 0, 1, 1, 1]]
    """
    code = as_code(code)
    parts, bit = parts_with(code, part), as_bit(bit)
    require_spare(parts[part], bit)
    if code.parameters.half_distance < 2:
        raise InputError("a code of distance 2 cannot be punctured")
    words, length = parts[part]
    # The ones after the last 0 are those that stand as far right as they can.
    trailing = words == np.arange(length - words.shape[1], length)
    parts[part] = Part(words[:, :-1] if bit else words - trailing, length - 1)
    return from_parts(parts, code.parameters.distance - 2)


RULE = Rule(
    "puncture",
    rank=30,
    name="punctured at a {1}",
    choices=each_part_and_bit,
    sources=lambda target, part, bit: [resized(target, part, bit, 1, further=1)],
    words=lambda step, code: puncture(code, bit=step.arguments[1]),
)
