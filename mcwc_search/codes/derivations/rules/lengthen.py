"""Lengthening: A(n + 1, d, w + b) >= A(n, d, w), for a bit b."""

import numpy as np

from mcwc_search.codes.derivations.parts import (
    Part,
    as_bit,
    from_parts,
    parts_with,
)
from mcwc_search.codes.derivations.rule import DerivationStep, Rule, each_part_and_bit, resized
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_changes import Flipped, Moved
from mcwc_search.core.errors import InputError


@checks_arguments
def lengthen(code: Code | Certified, part: int = 0, bit: int = 0, count: int = 1) -> Code:
    """Append `count` positions to a part, which hold `bit` in every word.

    >>> code = Code.from_matrix("A(4,4,2)", [[1, 1, 0, 0], [0, 0, 1, 1]])
    >>> lengthen(code, bit=1).to_matrix().tolist()
    [[1, 1, 0, 0, 1], [0, 0, 1, 1, 1]]
    """
    code = as_code(code)
    parts, bit = parts_with(code, part), as_bit(bit)
    if count < 0:
        raise InputError(f"a part cannot be lengthened by {count} positions")
    limits.require_within("the weight of a word", bit * count, limits.WORD_WEIGHT)
    words, length = parts[part]
    ones = np.tile(length + np.arange(bit * count), (len(code), 1))
    parts[part] = Part(np.hstack([words, ones]), length + count)
    return from_parts(parts, code.parameters.distance)


def _witness(step: DerivationStep, source: Witness, size: int) -> Witness:
    part, bit = step.arguments
    position = step.target.parameters.spans[part].start
    runs = [(0, position, 0), (position, source.length - position, position + 1)]
    moved = Moved(source, source.length + 1, source.weight, [run for run in runs if run[1]])
    return Flipped(moved, source.weight + 1, [(position, 1)]) if bit else moved


RULE = Rule(
    "lengthen",
    rank=10,
    name="lengthened by a {1}",
    choices=each_part_and_bit,
    sources=lambda target, part, bit: [resized(target, part, -bit, -1)],
    words=lambda step, code: lengthen(code, bit=step.arguments[1]),
    witness=_witness,
    repeats=True,
)
