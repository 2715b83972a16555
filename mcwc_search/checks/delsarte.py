"""Delsarte's linear programming bound on a product of Johnson schemes.

With q_k(i) = E_i(k) / (C(w,i) C(n-w,i)), multiplied over the parts, the distance distribution of
a code has 1 + sum of A_i q_k(i) >= 0 for every k. Equal parts share their variables, so i and k
are multisets there, and q is the mean over the arrangements of k.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement
from math import comb, lcm, prod

from mcwc_search.core import limits
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts

Dual = tuple[Fraction, ...]


def variable_count(parts: Parts) -> int:
    return prod(comb(w + copies, w) for (w, _), copies in Counter(parts).items())


def dual_value(parts: Parts, u: int, dual: Sequence[Fraction]) -> Fraction:
    """What the dual y proves: if y >= 0 and each sum of y_k q_k(i) <= -c < 0, then 1 + sum(y)/c."""
    limits.require_within("LP variables", variable_count(parts), limits.LP_VARIABLES)
    limits.require_within("the weight for an LP", sum(w for w, _ in parts), limits.LP_WEIGHT)
    return proved_value(*eigenmatrix(parts, u), dual)


def proved_value(origin: list[int], rows: list[list[int]], dual: Sequence[Fraction]) -> Fraction:
    if len(dual) != len(origin) or min(dual, default=0) < 0:
        raise InvalidError(f"the dual solution must have {len(origin)} entries, none negative")
    weights = [y / scale for y, scale in zip(dual, origin, strict=True)]
    denominator = 1
    for weight in weights:
        denominator = lcm(denominator, weight.denominator)
        limits.require_within(
            "bits in the dual solution", denominator.bit_length(), limits.DUAL_BITS
        )
    whole = [int(weight * denominator) for weight in weights]
    margins = [-sum(y * q for y, q in zip(whole, row, strict=True)) for row in rows]
    if min(margins, default=1) <= 0:
        raise InvalidError("the dual solution does not satisfy the LP's constraints")
    return 1 + sum(dual, Fraction()) * denominator / min(margins) if rows else Fraction(1)


def eigenmatrix(parts: Parts, u: int) -> tuple[list[int], list[list[int]]]:
    """The row of distance 0 and the rows of distance 2u or more, with q = row / origin, k != 0."""
    rows = [(0, [1])]
    for (w, n), copies in Counter(parts).items():
        rows = [
            (so_far + distance, [x * y for x in left for y in right])
            for so_far, left in rows
            for distance, right in _equal_parts(w, n, copies)
        ]
    return rows[0][1][1:], [row[1:] for distance, row in rows if distance >= u]


@cache
def _equal_parts(w: int, n: int, copies: int) -> list[tuple[int, list[int]]]:
    """Row i lists the coefficients of the product over j of (sum of q_k(i_j) x_k), scaled."""
    valencies = [comb(w, i) * comb(n - w, i) for i in range(w + 1)]
    scale = lcm(*valencies)
    q = [
        [scale // valency * _eberlein(w, n, i, k) for k in range(w + 1)]
        for i, valency in enumerate(valencies)
    ]

    @cache
    def expand(distances: tuple[int, ...]) -> dict[tuple[int, ...], int]:
        if not distances:
            return {(): 1}
        terms: dict[tuple[int, ...], int] = defaultdict(int)
        for monomial, coefficient in expand(distances[:-1]).items():
            for k, factor in enumerate(q[distances[-1]]):
                terms[tuple(sorted((*monomial, k)))] += coefficient * factor
        return terms

    multisets = list(combinations_with_replacement(range(w + 1), copies))
    return [(sum(i), [expand(i)[k] for k in multisets]) for i in multisets]


def _eberlein(w: int, n: int, i: int, k: int) -> int:
    return sum(
        (-1 if j % 2 else 1) * comb(k, j) * comb(w - k, i - j) * comb(n - w - k, i - j)
        for j in range(min(i, k) + 1)
    )
