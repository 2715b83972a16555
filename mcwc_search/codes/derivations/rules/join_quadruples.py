"""Hanani's rules for A(n,4,4): two copies on v points give n = 2v, and three give n = 3v - 2s.

The three share a stem of s = 0, 2 or 4 points. Both rules take quadruple systems to larger ones.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from mcwc_search.codes.derivations.rule import Arguments, DerivationStep, Rule
from mcwc_search.core.code import Code, position_type
from mcwc_search.core.parts import Cell
from mcwc_search.designs import quadruple_systems

# Each copy needs a number of points outside the stem that is s modulo 6.
_STEMS = {0: 0, 8: 2, 16: 4}


def _copies_and_stem(target: Cell) -> Iterator[Arguments]:
    if (len(target.parts), target.weight, target.u) == (1, 4, 2):
        if target.length % 4 == 0:
            yield 2, 0
        if target.length % 18 in _STEMS:
            yield 3, _STEMS[target.length % 18]


def _sources(target: Cell, copies: int, stem: int) -> list[Cell]:
    return [Cell(((4, (target.length - stem) // copies + stem),), 2)]


def _words(step: DerivationStep, code: Code) -> Code:
    (copies, stem), blocks, v = step.arguments, code.words.astype(np.int64), code.parameters.length
    if copies == 2:
        blocks = quadruple_systems.doubled(blocks, v)
    else:
        blocks = quadruple_systems.tripled_on_a_stem(blocks, v, stem)
    return Code(step.target.parameters, np.sort(blocks).astype(position_type(step.target.length)))


def _size(step: DerivationStep, sizes: Sequence[int]) -> int:
    """Each triple that lies in no one copy gets a block. A stem of 4 is a block of every copy."""
    copies, stem = step.arguments
    g = (step.target.length - stem) // copies
    if copies == 2:
        return 2 * sizes[0] + (g - 1) * g * g // 4
    return 3 * sizes[0] - 2 * (stem == 4) + g * g * (4 * g + 3 * stem - 3) // 4


RULE = Rule(
    "join_quadruples",
    rank=120,
    name="{0} copies, joined by Hanani's rule",
    choices=_copies_and_stem,
    sources=_sources,
    words=_words,
    size=_size,
    can_build=lambda target, size: target.length <= 400,
)
