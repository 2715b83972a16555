"""Shortening: A(n - 1, d, w - 1) >= A(n, d, w) w/n, and A(n - 1, d, w) >= A(n, d, w) (n - w)/n."""

import numpy as np

from mcwc_search.codes.derivations.parts import (
    Part,
    as_bit,
    from_parts,
    parts_with,
    require_spare,
    rows_of,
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
    """Keep the words with `bit` at the best position of a part, and delete that position.

    >>> code = Code.from_matrix("A(4,2,2)", [[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]])
    >>> shorten(code, bit=1).to_matrix().tolist()
    [[1, 0, 0], [0, 0, 1]]
    """
    code = as_code(code)
    parts, bit = parts_with(code, part), as_bit(bit)
    require_spare(parts[part], bit)
    position = _best_position(parts[part], bit)
    parts = rows_of(parts, (parts[part].words == position).any(axis=1) == bit)
    words, length = parts[part]
    words = words[words != position].reshape(len(words), words.shape[1] - bit)
    parts[part] = Part(words - (words > position), length - 1)
    return from_parts(parts, code.parameters.distance)


def _best_position(part: Part, bit: int) -> int:
    """The last position where most words have this bit. A part may be too long to tabulate."""
    used, ones = np.unique(part.words, return_counts=True)
    if not len(used) or (not bit and len(used) < part.length):
        at_the_end = used == np.arange(part.length - len(used), part.length)
        return part.length - 1 - int(at_the_end.sum())
    return int(used[ones == (ones.max() if bit else ones.min())][-1])


def _witness(step: DerivationStep, source: Witness, size: int) -> Witness:
    (part, bit), target = step.arguments, step.target
    span = target.parameters.spans[part]
    everywhere = np.bincount(source.develop().ravel(), minlength=source.length)
    ones = everywhere[span.start : span.stop + 1]
    position = span.start + int(ones.argmax() if bit else ones.argmin())
    runs = [(0, position, 0), (position + 1, target.length - position, position)]
    kept = Selected(source, size, [position], bit)
    return Moved(kept, target.length, target.weight, [run for run in runs if run[1]])


RULE = Rule(
    "shorten",
    rank=20,
    name="shortened at a {1}",
    choices=each_part_and_bit,
    sources=lambda target, part, bit: [resized(target, part, bit, 1)],
    words=lambda step, code: shorten(code, bit=step.arguments[1]),
    size=average_size,
    witness=_witness,
    repeats=True,
)
