"""Cutting a code of one part into three parts or more, by one split after another."""

from mcwc_search.codes.derivations.rules import split
from mcwc_search.core.parts import Cell

RULE = split.RULE._replace(
    key="cut",
    rank=50,
    name="cut into parts",
    choices=lambda target: [()] if len(target.parts) > 2 else [],
    sources=lambda target: [Cell(((target.weight, target.length),), target.u)],
    words=lambda step, code: split.cut_off(step, code, step.target.parts[:-1]),
    search=lambda step, code: split.find_cuts(code, step.target.parts[:-1]),
)
