"""Lengthening and shortening as steps of a witness, for codes that are too large to list."""

import numpy as np

from mcwc_search.compact.witness import Witness
from mcwc_search.compact.witness_changes import Flipped, Moved, Selected
from mcwc_search.constructions.rules import Step
from mcwc_search.constructions.witnessed import restore_witness
from mcwc_search.core.parts import as_parameters

WITNESSED_RULES = ("lengthen", "shorten")


def step_witness(step: Step, source: Witness, size: int) -> Witness:
    """What the step makes of a witness on its source's reduced parts: `size` words or more."""
    (index, bit), target = step.arguments, step.target
    (w, n), span = target.parts[index], target.parameters.spans[index]
    change = 1 if step.rule == "shorten" else -1
    parts = (*target.parts[:index], (w + change * bit, n + change), *target.parts[index + 1 :])
    source = restore_witness(source, step.sources[0].parts, as_parameters(parts, target.u))
    if step.rule == "lengthen":
        return _lengthened(source, span.start, bit)
    ones = np.bincount(source.develop().ravel(), minlength=source.length)[
        span.start : span.stop + 1
    ]
    position = span.start + int(ones.argmax() if bit else ones.argmin())
    runs = [(0, position, 0), (position + 1, target.length - position, position)]
    kept = Selected(source, size, [position], bit)
    return Moved(kept, target.length, target.weight, [run for run in runs if run[1]])


def _lengthened(source: Witness, position: int, bit: int) -> Witness:
    runs = [(0, position, 0), (position, source.length - position, position + 1)]
    moved = Moved(source, source.length + 1, source.weight, [run for run in runs if run[1]])
    return Flipped(moved, source.weight + 1, [(position, 1)]) if bit else moved
