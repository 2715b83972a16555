"""Honkala, Hamalainen and Kaikkonen's A(n - 2, d - 2, w - 1) >= A(n, d, w)."""

from mcwc_search.codes.derivations.parts import (
    Part,
    from_parts,
    parts_of,
    require_spare,
)
from mcwc_search.codes.derivations.rule import Rule, each_part, resized
from mcwc_search.codes.derivations.rules.puncture import puncture
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code


@checks_arguments
def puncture_twice(code: Code | Certified, part: int = 0) -> Code:
    """Delete the last 0 and the last 1 of a part. The distance falls by only 2 for both.

    >>> code = Code.from_matrix("A(6,6,3)", [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]])
    >>> puncture_twice(code).to_matrix().tolist()
    [[1, 1, 0, 0], [0, 0, 1, 1]]
    """
    code = as_code(code)
    parts = parts_of(puncture(code, part, 0))
    require_spare(parts[part], 1)
    parts[part] = Part(parts[part].words[:, :-1], parts[part].length - 1)
    return from_parts(parts, code.parameters.distance - 2)


RULE = Rule(
    "puncture_twice",
    rank=40,
    name="punctured at a 0 and a 1",
    choices=lambda target: ((part,) for part in each_part(target)),
    sources=lambda target, part: [resized(target, part, 1, 2, further=1)],
    words=lambda step, code: puncture_twice(code),
)
