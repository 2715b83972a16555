"""Dropping the first symbol of a q-ary code, whose parts are all (1, q).

The one argument says whether the code is punctured (1) or shortened (0):

- Puncturing keeps every word: A_q(m,d) >= A_q(m + 1, d + 1).
- Shortening keeps the words with the commonest first symbol: A_q(m,d) >= A_q(m + 1, d)/q.
"""

from collections.abc import Sequence

from mcwc_search.codes.derivations.parts import Part, from_parts, parts_of
from mcwc_search.codes.derivations.rule import DerivationStep, Rule, is_q_ary
from mcwc_search.codes.derivations.rules.shorten import shorten
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell


def _sources(target: Cell, punctured: int) -> list[Cell]:
    symbol = target.parts[0]
    return [Cell((symbol, *target.parts), target.u + punctured)]


def _words(step: DerivationStep, code: Code) -> Code:
    [punctured] = step.arguments
    if not punctured:
        # Of equally common symbols `shorten` takes the last, but atlas entries rely on the first.
        code = shorten(_with_first_part_reversed(code), bit=1)
    _, *other_parts = parts_of(code)
    return from_parts(other_parts, 2 * step.target.u)


def _with_first_part_reversed(code: Code) -> Code:
    first, *other_parts = parts_of(code)
    reversed_first = Part(first.length - 1 - first.words, first.length)
    return from_parts([reversed_first, *other_parts], code.parameters.distance)


def _size(step: DerivationStep, sizes: Sequence[int]) -> int:
    [punctured] = step.arguments
    _, q = step.target.parts[0]
    return sizes[0] if punctured else ceil_div(sizes[0], q)


RULE = Rule(
    "drop_symbol",
    rank=100,
    name="with a symbol dropped",
    choices=lambda target: [(0,), (1,)] if is_q_ary(target) else [],
    sources=_sources,
    words=_words,
    size=_size,
)
