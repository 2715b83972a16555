"""Plotkin's (u|u+v): A_q(a + b, d) >= A_q(a, d/2) A_q(b, d), for a <= b."""

from math import prod

import numpy as np

from mcwc_search.codes.derivations.parts import Part, from_parts, parts_of, rows_of
from mcwc_search.codes.derivations.rule import DerivationStep, Rule, is_q_ary
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell


def _sources(target: Cell, length: int) -> list[Cell]:
    return [Cell(target.parts[:length], -(-target.u // 2)), Cell(target.parts[length:], target.u)]


def _words(step: DerivationStep, first: Code, second: Code) -> Code:
    """Two words with one v differ twice as much as their u, and any others as much as their v."""
    left, right = np.indices((len(first), len(second))).reshape(2, -1)
    u, v = rows_of(parts_of(first), left), rows_of(parts_of(second), right)
    sums = [Part((x.words + y.words) % x.length, x.length) for x, y in zip(u, v, strict=False)]
    return from_parts([*u, *sums, *v[len(u) :]], 2 * step.target.u)


RULE = Rule(
    "plotkin_sum",
    rank=110,
    name="the (u|u+v) construction",
    choices=lambda target: [(len(target.parts) // 2,)] if is_q_ary(target) else [],
    sources=_sources,
    words=_words,
    size=lambda step, sizes: prod(sizes),
)
