"""Cutting a code of one part into three parts or more, by one split after another."""

from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell
from mcwc_search.derivations.rule import Step
from mcwc_search.derivations.rules import split


def _words(step: Step, code: Code) -> Code:
    for index, part in enumerate(step.target.parts[:-1]):
        code = split.split(code, *part, index)
    return code


RULE = split.RULE._replace(
    key="cut",
    rank=50,
    name="cut into parts",
    choices=lambda target: [()] if len(target.parts) > 2 else [],
    sources=lambda target: [Cell(((target.weight, target.length),), target.u)],
    words=_words,
)
