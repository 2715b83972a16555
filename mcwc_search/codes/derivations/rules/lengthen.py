"""Lengthening: A(n + 1, d, w + b) >= A(n,d,w), by appending the same bit b to every word.

The arguments are the index of the part and the bit.
"""

import numpy as np

from mcwc_search.codes.derivations.parts import (
    Part,
    from_parts,
    parts_of,
    require_bit,
    require_part,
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
    """Append positions to one part, with the same bit in every word.

    Args:
        code: A code, or a certificate that holds one.
        part: The index of the part, counted from 0.
        bit: The bit, 0 or 1, that every word has in the new positions.
        count: The number of new positions.

    Returns:
        The longer code, which has the same size and distance.

    Raises:
        InputError: If the code has no such part, `bit` is not 0 or 1, `count` is negative, or the
            result is past the limits on parameters.

    Example:
        >>> code = Code.from_matrix("A(4,4,2)", [[1, 1, 0, 0], [0, 0, 1, 1]])
        >>> lengthen(code, bit=1).to_matrix().tolist()
        [[1, 1, 0, 0, 1], [0, 0, 1, 1, 1]]
    """
    code = as_code(code)
    require_part(code, part)
    require_bit(bit)
    if count < 0:
        raise InputError(f"a part cannot be lengthened by {count} positions")
    new_ones = count if bit else 0
    limits.require_within("the weight of a word", new_ones, limits.WORD_WEIGHT)
    parts = parts_of(code)
    words, length = parts[part]
    new_positions = np.tile(length + np.arange(new_ones), (len(code), 1))
    parts[part] = Part(np.hstack([words, new_positions]), length + count)
    return from_parts(parts, code.parameters.distance)


def _witness(step: DerivationStep, source: Witness, size: int) -> Witness:
    """Insert the new position at the start of the part."""
    part, bit = step.arguments
    position = step.target.parameters.spans[part].start
    # A run is a start, a number of positions, and their new start.
    before = (0, position, 0)
    after = (position, source.length - position, position + 1)
    runs = [(start, count, new_start) for start, count, new_start in (before, after) if count]
    with_a_zero = Moved(source, source.length + 1, source.weight, runs)
    if bit == 0:
        return with_a_zero
    return Flipped(with_a_zero, source.weight + 1, [(position, 1)])


RULE = Rule(
    "lengthen",
    rank=10,
    name="lengthened by a {1}",
    choices=each_part_and_bit,
    sources=lambda target, part, bit: [resized(target, part, ones=-bit, positions=-1)],
    words=lambda step, code: lengthen(code, bit=step.arguments[1]),
    witness=_witness,
    repeats=True,
)
