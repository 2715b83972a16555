"""Delsarte's linear programming bound on a product of Johnson schemes, checked exactly.

This is Theorem III.9 of the paper, with the corrections in docs/corrections.md.

**The constraints.** In one part, let E_i(k) be the Eberlein polynomial, and put

    q_k(i) = E_i(k) / (C(w,i) C(n-w,i))        for 0 <= i, k <= w.

For several parts, i and k have an entry for each part, and q_k(i) is the product over the parts.
Let A_i be the mean number of words of a code whose half distances from a given word are i, part
by part. For i != 0, it is 0 unless the entries of i add up to u or more. The code has
1 + sum of A_i words, and by Corollary III.8 of the paper,

    1 + sum of A_i q_k(i) >= 0        for every k.

**The proof of a bound** is a number y_k >= 0 for each k != 0: a solution of the dual program.
Suppose that the sum of y_k q_k(i) is at most -c < 0 for every allowed i. Multiplying the
constraints by the y_k and adding them up gives sum(y) - c sum(A) >= 0. So a code has at most

    1 + sum(y) / c        words.

**Equal parts** may be permuted without changing the program, so they share their variables. On
such parts i and k are multisets, and q_k(i) is the mean over all arrangements of k.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement
from math import comb, lcm, prod
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts

Dual = tuple[Fraction, ...]
"""The y_k for k != 0, in the order of the columns of the `Eigenmatrix`."""

_Multiset = tuple[int, ...]


class Eigenmatrix(NamedTuple):
    """The q_k(i) in whole numbers: each is `rows[i][k] / scales[k]`.

    There is a row for each allowed i, and a column for each k != 0.
    """

    scales: list[int]
    rows: list[list[int]]


class _EigenRow(NamedTuple):
    """The sum of the entries of one i, and its q_k(i) for every k, each times a scale for its k."""

    half_distance: int
    entries: list[int]


def dual_value(parts: Parts, u: int, dual: Sequence[Fraction]) -> Fraction:
    """The bound that the dual solution proves. Raises `InvalidError` if it proves none."""
    limits.require_within("LP variables", variable_count(parts), limits.LP_VARIABLES)
    limits.require_within("the weight for an LP", sum(w for w, _ in parts), limits.LP_WEIGHT)
    return proved_value(eigenmatrix(parts, u), dual)


def variable_count(parts: Parts) -> int:
    """The number of different i: for each run of equal parts, a multiset of numbers up to w."""
    return prod(comb(w + copies, w) for (w, _), copies in Counter(parts).items())


def proved_value(q: Eigenmatrix, dual: Sequence[Fraction]) -> Fraction:
    """The bound 1 + sum(y)/c, with the largest c that the dual solution y allows."""
    if len(dual) != len(q.scales) or any(y_k < 0 for y_k in dual):
        raise InvalidError(f"the dual solution must have {len(q.scales)} entries, none negative")
    multipliers = [y_k / scale for y_k, scale in zip(dual, q.scales, strict=True)]
    numerators, denominator = _over_one_denominator(multipliers)
    if not q.rows:
        # No distance is allowed, so a code has just one word.
        return Fraction(1)
    sums = [sum(y * entry for y, entry in zip(numerators, row, strict=True)) for row in q.rows]
    c = Fraction(-max(sums), denominator)
    if c <= 0:
        raise InvalidError("the dual solution does not satisfy the LP's constraints")
    return 1 + sum(dual) / c


def _over_one_denominator(fractions: Sequence[Fraction]) -> tuple[list[int], int]:
    """The numerators over the least common denominator, since whole numbers add up much faster."""
    denominator = 1
    for fraction in fractions:
        denominator = lcm(denominator, fraction.denominator)
        bits = denominator.bit_length()
        limits.require_within("bits in the dual solution", bits, limits.DUAL_BITS)
    return [int(fraction * denominator) for fraction in fractions], denominator


def eigenmatrix(parts: Parts, u: int) -> Eigenmatrix:
    """The Kronecker product over the runs of equal parts, without the rows that are forbidden."""
    rows = [_EigenRow(half_distance=0, entries=[1])]
    for (w, n), copies in Counter(parts).items():
        rows = [
            _EigenRow(
                half_distance=left.half_distance + right.half_distance,
                entries=[x * y for x in left.entries for y in right.entries],
            )
            for left in rows
            for right in _rows_for_equal_parts(w, n, copies)
        ]
    # The first row is i = 0, where every q is 1, so it holds the scales. The first column is k = 0.
    scales = rows[0].entries[1:]
    return Eigenmatrix(scales, [row.entries[1:] for row in rows if row.half_distance >= u])


@cache
def _rows_for_equal_parts(w: int, n: int, copies: int) -> list[_EigenRow]:
    """The matrix for this many equal parts, with a row and a column for each multiset.

    Give each part j the polynomial q_0(i_j) x_0 + ... + q_w(i_j) x_w, and multiply these out. The
    coefficient of the monomial with the multiset of indices k is the sum over the arrangements of
    k. That differs from the mean only by a factor for each k, which becomes part of its scale.
    """
    q = _scaled_q_of_one_part(w, n)

    @cache
    def product_of_polynomials(i: _Multiset) -> dict[_Multiset, int]:
        if not i:
            return {(): 1}
        *earlier_parts, last_part = i
        coefficients: dict[_Multiset, int] = defaultdict(int)
        for monomial, coefficient in product_of_polynomials(tuple(earlier_parts)).items():
            for k, q_k in enumerate(q[last_part]):
                coefficients[tuple(sorted((*monomial, k)))] += coefficient * q_k
        return coefficients

    multisets = list(combinations_with_replacement(range(w + 1), copies))
    return [_EigenRow(sum(i), [product_of_polynomials(i)[k] for k in multisets]) for i in multisets]


def _scaled_q_of_one_part(w: int, n: int) -> list[list[int]]:
    """Entry [i][k] is q_k(i), times one number that makes all the entries whole."""
    valencies = [comb(w, i) * comb(n - w, i) for i in range(w + 1)]
    scale = lcm(*valencies)
    return [
        [scale // valencies[i] * _eberlein(w, n, i, k) for k in range(w + 1)] for i in range(w + 1)
    ]


def _eberlein(w: int, n: int, i: int, k: int) -> int:
    """The Eberlein polynomial E_i(k), an eigenvalue of the Johnson scheme."""
    return sum(
        (-1 if j % 2 else 1) * comb(k, j) * comb(w - k, i - j) * comb(n - w - k, i - j)
        for j in range(min(i, k) + 1)
    )
