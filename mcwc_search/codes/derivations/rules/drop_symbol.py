"""Dropping a symbol of a q-ary code: A_q(m, d) >= A_q(m + 1, d + 1), and >= A_q(m + 1, d)/q."""

import numpy as np

from mcwc_search.codes.derivations.parts import from_parts, parts_of, rows_of
from mcwc_search.codes.derivations.rule import DerivationStep, Rule, is_q_ary
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell


def _words(step: DerivationStep, code: Code) -> Code:
    """Puncturing keeps all words, and shortening those with the commonest first symbol."""
    (first, *rest), (punctured,) = parts_of(code), step.arguments
    if not punctured:
        symbols = first.words[:, 0]
        rest = rows_of(rest, symbols == np.bincount(symbols).argmax())
    return from_parts(rest, 2 * step.target.u)


RULE = Rule(
    "drop_symbol",
    rank=100,
    name="with a symbol dropped",
    choices=lambda target: [(0,), (1,)] if is_q_ary(target) else [],
    sources=lambda target, punctured: [
        Cell((target.parts[0], *target.parts), target.u + punctured)
    ],
    words=_words,
    size=lambda step, sizes: -(-sizes[0] // (1 if step.arguments[0] else step.target.parts[0][1])),
)
