"""Hanani's rules for A(n,4,4), which join copies of a shorter code of length v.

Two copies give n = 2v. Three copies that share a *stem* of s = 0, 2 or 4 points give n = 3v - 2s.
Each triple of points that lies in no single copy gets a new word, so a Steiner quadruple system
gives a larger one. The arguments are the number of copies and the size of the stem.
"""

from collections.abc import Iterator, Sequence
from math import comb

import numpy as np

from mcwc_search.codes.derivations.rule import Arguments, DerivationStep, Rule
from mcwc_search.core import limits
from mcwc_search.core.code import Code, position_type
from mcwc_search.core.parts import Cell
from mcwc_search.designs import quadruple_systems

# Each of three copies has g points outside the stem, and needs g = s mod 6. As n = 3g + s, that
# means n = 4s mod 18.
_STEM_BY_LENGTH_MOD_18 = {0: 0, 8: 2, 16: 4}


def _copies_and_stem(target: Cell) -> Iterator[Arguments]:
    if len(target.parts) == 1 and target.weight == 4 and target.u == 2:
        # Each of two copies needs an even number of points.
        if target.length % 4 == 0:
            yield 2, 0
        if target.length % 18 in _STEM_BY_LENGTH_MOD_18:
            yield 3, _STEM_BY_LENGTH_MOD_18[target.length % 18]


def _sources(target: Cell, copies: int, stem: int) -> list[Cell]:
    v = (target.length - stem) // copies + stem
    return [Cell(((4, v),), 2)]


def _words(step: DerivationStep, code: Code) -> Code:
    copies, stem = step.arguments
    blocks = code.words.astype(np.int64)
    v = code.parameters.length
    if copies == 2:
        joined = quadruple_systems.doubled(blocks, v)
    else:
        joined = quadruple_systems.tripled_on_a_stem(blocks, v, stem)
    return Code(step.target.parameters, np.sort(joined).astype(position_type(step.target.length)))


def _size(step: DerivationStep, sizes: Sequence[int]) -> int:
    copies, stem = step.arguments
    v = step.unreduced[0].length
    old_words = copies * sizes[0]
    if stem == 4:
        # The stem is a word of every copy, and counts only once.
        old_words -= copies - 1
    triples_in_a_copy = comb(stem, 3) + copies * (comb(v, 3) - comb(stem, 3))
    other_triples = comb(step.target.length, 3) - triples_in_a_copy
    # Each new word covers four of the other triples.
    return old_words + other_triples // 4


RULE = Rule(
    "join_quadruples",
    rank=120,
    name="{0} copies, joined by Hanani's rule",
    choices=_copies_and_stem,
    sources=_sources,
    words=_words,
    size=_size,
    can_build=lambda target, sizes: target.length <= limits.JOINED_QUADRUPLES_LENGTH,
)
