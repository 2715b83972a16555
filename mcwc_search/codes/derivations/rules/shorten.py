"""Shortening: keep the words that have a given bit at one position, and delete that position.

With the bit 1 this gives A(n - 1, d, w - 1) >= A(n,d,w) w/n, and with the bit 0 it gives
A(n - 1, d, w) >= A(n,d,w) (n - w)/n. These are the recursive Johnson bounds of the paper's
Proposition II.2, read as lower bounds. The arguments are the index of the part and the bit.
"""

import numpy as np

from mcwc_search.codes.derivations.parts import (
    Part,
    from_parts,
    parts_of,
    require_bit,
    require_deletable,
    require_part,
    select_words,
)
from mcwc_search.codes.derivations.rule import (
    DerivationStep,
    Rule,
    average_size,
    each_part_and_bit,
    resized,
)
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_changes import Moved, Selected


@checks_arguments
def shorten(code: Code | Certified, part: int = 0, bit: int = 0) -> Code:
    """Keep the words that have a given bit at one position of a part, and delete that position.

    The position is the one that keeps the most words, or the last of several such positions.

    Args:
        code: A code, or a certificate that holds one.
        part: The index of the part, counted from 0.
        bit: The bit, 0 or 1, that the kept words have at the position.

    Returns:
        A code of the same distance, in which that part is one position shorter. If the part had
        weight w and length n, at least w/n of the words are kept for a 1, and (n - w)/n for a 0.

    Raises:
        InputError: If the code has no such part, `bit` is not 0 or 1, or the part lacks that bit or
            has only one position.

    Example:
        >>> code = Code.from_matrix("A(4,2,2)", [[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]])
        >>> shorten(code, bit=1).to_matrix().tolist()
        [[1, 0, 0], [0, 0, 1]]
    """
    code = as_code(code)
    require_part(code, part)
    require_bit(bit)
    parts = parts_of(code)
    require_deletable(parts[part], bit)
    position = _best_position(parts[part], bit)
    has_a_one = (parts[part].words == position).any(axis=1)
    parts = select_words(parts, has_a_one if bit else ~has_a_one)
    kept = parts[part]
    other_ones = kept.words[kept.words != position].reshape(len(kept.words), kept.weight - bit)
    renumbered = np.where(other_ones > position, other_ones - 1, other_ones)
    parts[part] = Part(renumbered, kept.length - 1)
    return from_parts(parts, code.parameters.distance)


def _best_position(part: Part, bit: int) -> int:
    """Return the last of the positions at which the most words have this bit.

    A part may be too long for a count at every position, so only the used positions are counted.
    """
    used, ones = np.unique(part.words, return_counts=True)
    if len(used) == 0:
        return part.length - 1
    if bit == 0 and len(used) < part.length:
        # An unused position keeps every word. The last such position comes just before the run of
        # used positions at the end of the part.
        is_in_final_run = used == np.arange(part.length - len(used), part.length)
        return part.length - 1 - int(is_in_final_run.sum())
    best_count = ones.max() if bit else ones.min()
    return int(used[ones == best_count][-1])


def _witness(step: DerivationStep, source: Witness, size: int) -> Witness:
    """Shorten at the first of the best positions, and keep `size` of the words."""
    part, bit = step.arguments
    target = step.target
    span = target.parameters.spans[part]
    ones_by_position = np.bincount(source.develop().ravel(), minlength=source.length)
    # The part is one position longer in the source than in the target.
    ones = ones_by_position[span.start : span.stop + 1]
    position = span.start + int(ones.argmax() if bit else ones.argmin())
    kept = Selected(source, size, [position], bit)
    # A run is a start, a number of positions, and their new start.
    before = (0, position, 0)
    after = (position + 1, target.length - position, position)
    runs = [(start, count, new_start) for start, count, new_start in (before, after) if count]
    return Moved(kept, target.length, target.weight, runs)


RULE = Rule(
    "shorten",
    rank=20,
    name="shortened at a {1}",
    choices=each_part_and_bit,
    sources=lambda target, part, bit: [resized(target, part, ones=bit, positions=1)],
    words=lambda step, code: shorten(code, bit=step.arguments[1]),
    size=average_size,
    witness=_witness,
    repeats=True,
)
