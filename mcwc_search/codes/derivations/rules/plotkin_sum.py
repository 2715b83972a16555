"""Plotkin's (u|u+v) construction for q-ary codes: A_q(a + b, d) >= A_q(a, d/2) A_q(b, d).

Take a word u of the first code and a word v of the second, where a <= b. The new word is u followed
by u + v, with u padded by zeros and the symbols added modulo q. Two new words with the same v
differ in twice as many places as their u. Any others differ in at least as many places as their v.

The one argument is a, the length of the first code.
"""

from math import prod

from mcwc_search.codes.derivations.parts import Part, from_parts, parts_of
from mcwc_search.codes.derivations.rule import DerivationStep, Rule, is_q_ary
from mcwc_search.codes.derivations.rules.product import can_build_product, direct_product
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell


def _sources(target: Cell, a: int) -> list[Cell]:
    # Half the binary distance of a cell with parts (1, q) is the distance of the q-ary code.
    d = target.u
    return [Cell(target.parts[:a], ceil_div(d, 2)), Cell(target.parts[a:], d)]


def _words(step: DerivationStep, first: Code, second: Code) -> Code:
    [a] = step.arguments
    # The product has every word (u|v). Adding u to the first symbols of v gives (u|u+v).
    symbols = parts_of(direct_product(first, second))
    for index in range(a):
        u_symbol, v_symbol = symbols[index], symbols[a + index]
        q = u_symbol.length
        symbols[a + index] = Part((u_symbol.words + v_symbol.words) % q, q)
    return from_parts(symbols, 2 * step.target.u)


RULE = Rule(
    "plotkin_sum",
    rank=110,
    name="the (u|u+v) construction",
    choices=lambda target: [(len(target.parts) // 2,)] if is_q_ary(target) else [],
    sources=_sources,
    words=_words,
    size=lambda step, sizes: prod(sizes),
    can_build=can_build_product,
)
