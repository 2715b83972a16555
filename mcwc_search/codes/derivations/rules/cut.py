"""Cutting a code with one part into three parts or more, by one split after another.

The rule has no arguments. It guarantees the product of the shares that the splits keep.
"""

from mcwc_search.codes.derivations.rules import split
from mcwc_search.core.parts import Cell

# The size and the limit are those of a split. The last part is what remains after the others.
RULE = split.RULE._replace(
    key="cut",
    rank=50,
    name="cut into parts",
    choices=lambda target: [()] if len(target.parts) > 2 else [],
    sources=lambda target: [Cell(((target.weight, target.length),), target.u)],
    words=lambda step, code: split.cut_off(step, code, step.target.parts[:-1]),
    search=lambda step, code: split.find_cuts(code, step.target.parts[:-1]),
)
