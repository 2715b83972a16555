"""Schrijver's semidefinite bound on a product of Johnson schemes, checked in whole numbers.

Each type of a triple of words has a variable y. For a code these lie in [0, 1], they make every
block positive semidefinite, and the objective is the code's size. models/semidefinite.md proves it.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import permutations, product
from math import comb, prod
from typing import NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts, word_count

Label = tuple[tuple[int, int], ...]
SIDES = ("inside", "outside")
FORBIDDEN = -1


class Factor(NamedTuple):
    """A matrix G for one block. Its row r is `rows[r]` times 2^`shifts[r]`, and then zeros."""

    label: Label
    side: str
    shifts: tuple[int, ...]
    rows: tuple[tuple[int, ...], ...]


class Factors(NamedTuple):
    """A dual solution: G G^T / `denominator` for each of these blocks, and 0 for the others."""

    denominator: int
    blocks: tuple[Factor, ...]


class Terms(NamedTuple):
    """A block: each term adds `coefficient` times y[`variable`] at its `row` and `column`."""

    row: Array
    column: Array
    variable: Array
    coefficient: Array


class Shape(NamedTuple):
    """Words X, Y, Z in one part: Y drops i ones of X, and Z drops j; both drop t, and add s."""

    i: int
    j: int
    t: int
    s: int

    @property
    def h(self) -> int:
        """Half the distance from Y to Z."""
        return self.i + self.j - self.t - self.s


class Program:
    """`variable` has an axis for each part's shapes. Variable 0 is X = Y = Z, where y = 1.

    >>> len(Program(((7, 17),), 3).objective) - 1
    61
    """

    def __init__(self, parts: Parts, u: int) -> None:
        require_checkable(parts)
        self.parts = parts
        self.variable = _variables(parts, u)
        # The variable p(h) of the pair Y, Z is that of the triple Y, Z, Y.
        pairs = ([_numbered(*part)[Shape(x.h, 0, 0, 0)] for x in shapes(*part)] for part in parts)
        self.pair = self.variable[np.ix_(*pairs)]
        self.objective = np.zeros(self.variable.max() + 1, object)
        for shell in product(*(range(w + 1) for w, _ in parts)):
            steps = list(zip(parts, shell, strict=True))
            p = self.variable[tuple(_numbered(*part)[Shape(i, 0, 0, 0)] for part, i in steps)]
            if p != FORBIDDEN:
                self.objective[p] += prod(comb(w, i) * comb(n - w, i) for (w, n), i in steps)

    def block(self, label: Label, side: str) -> Terms:
        """The sum of B y for "inside", and of B (p(h) - y) for "outside"."""
        by_part = [_part_terms(*part, *kl) for part, kl in zip(self.parts, label, strict=True)]
        numbers, i, j, b = zip(*by_part, strict=True)
        sizes = [len(shells) for shells in label_shells(self.parts, label)]
        row, column = (np.asarray(np.ravel_multi_index(np.ix_(*x), sizes)) for x in (i, j))
        coefficient = reduce(np.multiply.outer, b)

        def allowed(variables: Array) -> Terms:
            variable = variables[np.ix_(*numbers)]
            kept = variable != FORBIDDEN
            return Terms(row[kept], column[kept], variable[kept], coefficient[kept])

        y = allowed(self.variable)
        if side == "inside":
            return y
        minus_y = y._replace(coefficient=-y.coefficient)
        return Terms(*map(np.concatenate, zip(allowed(self.pair), minus_y, strict=True)))


def semidefinite_value(parts: Parts, u: int, factors: Factors) -> Fraction:
    """The bound that any factors prove, with no equation to hold and no tolerance.

    Write D * objective + the sum of trace(G G^T block) as a_0 + the sum of a_v y_v. No trace is
    negative and 0 <= y <= 1, so D times a code's size is at most a_0 + the positive a_v.

    >>> semidefinite_value(((3, 7),), 2, Factors(1, ()))
    Fraction(23, 1)
    """
    require_checkable(parts)
    _require_fit(parts, factors)
    program = Program(parts, u)
    a = factors.denominator * program.objective
    for factor in factors.blocks:
        g = np.zeros((len(factor.rows), max(map(len, factor.rows))), object)
        for r, (row, shift) in enumerate(zip(factor.rows, factor.shifts, strict=True)):
            g[r, : len(row)] = [entry << shift for entry in row]
        terms = program.block(factor.label, factor.side)
        np.add.at(a, terms.variable, terms.coefficient * (g @ g.T)[terms.row, terms.column])
    return Fraction(a[0] + sum(a_v for a_v in a[1:] if a_v > 0), factors.denominator)


def require_checkable(parts: Parts) -> None:
    """Refuse a program past the limits, before any of it is built."""
    if not parts:
        raise InvalidError("the semidefinite bound needs a part with more than one word")
    what = "a semidefinite program"
    limits.require_within(f"the weight of {what}", sum(w for w, _ in parts), limits.SDP_WEIGHT)
    limits.require_within(f"possible words for {what}", word_count(parts), limits.SDP_WORDS)
    limits.require_within(f"rows of {what}", prod(w + 1 for w, _ in parts), limits.SDP_ROWS)
    count = prod(len(shapes(*part)) for part in parts)
    limits.require_within(f"shapes in {what}", count, limits.SDP_SHAPES)


def _require_fit(parts: Parts, factors: Factors) -> None:
    if factors.denominator <= 0:
        raise InvalidError("the denominator of the factors must be positive")
    limits.require_within("factors", len(factors.blocks), limits.SDP_BLOCKS)
    work = 0
    for label, side, shifts, rows in factors.blocks:
        name = f"the factor of label {list(map(list, label))}"[:80]
        if side not in SIDES or len(label) != len(parts) or min(map(min, label)) < 0:
            raise InvalidError(f"{name} names no block")
        shells = label_shells(parts, label)
        if not (size := prod(map(len, shells))):
            raise InvalidError(f"{name} names no block")
        if len(rows) != size or len(shifts) != size or min(shifts) < 0:
            raise InvalidError(f"{name} must have {size} rows and shifts, and no negative shift")
        width = max(map(len, rows))
        limits.require_within("columns of a factor", width, size)
        bits = max(shifts) + max((entry.bit_length() for row in rows for entry in row), default=0)
        limits.require_within("bits in a factor", bits, limits.FACTOR_BITS)
        work += size * size * width + term_count(parts, label)
        limits.require_within("products to check the factors", work, limits.SDP_WORK)


def label_shells(parts: Parts, label: Label) -> list[range]:
    """The i of each part. The block's rows are their tuples, in lexicographic order."""
    return [_shells(*part, *kl) for part, kl in zip(parts, label, strict=True)]


def term_count(parts: Parts, label: Label) -> int:
    """The tuples of shapes that the label's blocks sum over."""
    return prod(len(_part_terms(*part, *kl)[0]) for part, kl in zip(parts, label, strict=True))


def _shells(w: int, n: int, k: int, ell: int) -> range:
    return range(max(k, ell), min(w - k, n - w - ell) + 1)


@lru_cache(maxsize=64)
def shapes(w: int, n: int) -> list[Shape]:
    return [
        Shape(i, j, t, s)
        for i, j in product(range(w + 1), repeat=2)
        for t in range(max(0, i + j - w), min(i, j) + 1)
        for s in range(max(0, i + j - (n - w)), min(i, j) + 1)
    ]


@lru_cache(maxsize=64)
def _numbered(w: int, n: int) -> dict[Shape, int]:
    return {shape: number for number, shape in enumerate(shapes(w, n))}


def allowed_shapes(parts: Parts, u: int) -> Array:
    """For each tuple of shapes, whether its words are equal or at least 2u apart."""
    allowed = np.full([len(shapes(*part)) for part in parts], True)
    for name in "ijh":
        by_part = ([getattr(shape, name) for shape in shapes(*part)] for part in parts)
        half_distance = sum(np.ix_(*by_part))
        allowed &= (half_distance == 0) | (half_distance >= u)
    return allowed


def _variables(parts: Parts, u: int) -> Array:
    """Number the types in the order of their least tuples of shapes."""
    sizes = [len(shapes(*part)) for part in parts]
    tuples = np.indices(sizes)
    least = np.full(sizes, prod(sizes))
    for order in permutations(range(3)):
        image = np.array([_reordered(*p, order)[x] for p, x in zip(parts, tuples, strict=True)])
        for part in set(parts):
            equal = [index for index, other in enumerate(parts) if other == part]
            image[equal] = np.sort(image[equal], axis=0)
        least = np.minimum(least, np.ravel_multi_index(tuple(image), sizes))
    variable, allowed = np.full(sizes, FORBIDDEN), allowed_shapes(parts, u)
    variable[allowed] = np.unique(least[allowed], return_inverse=True)[1]
    return variable


def _reordered(w: int, n: int, order: Sequence[int]) -> Array:
    """The number of each shape after the three words change roles, which keeps e = t - s.

    Where n = 2w, complementing the part changes the sign of e, so only its size counts.
    """
    numbers = []
    for shape in shapes(w, n):
        i, j, h = ((shape.i, shape.j, shape.h)[place] for place in order)
        e = abs(shape.t - shape.s) if n == 2 * w else shape.t - shape.s
        numbers.append(_numbered(w, n)[Shape(i, j, (i + j - h + e) // 2, (i + j - h - e) // 2)])
    return np.array(numbers)


@lru_cache(maxsize=512)
def _part_terms(w: int, n: int, k: int, ell: int) -> tuple[Array, Array, Array, Array]:
    """For each shape within the label's shells: its number, row, column and factor of B."""
    shells = _shells(w, n, k, ell)
    found = [
        (
            number,
            i - shells.start,
            j - shells.start,
            beta(w, k, i, j, t) * beta(n - w, ell, i, j, s),
        )
        for number, (i, j, t, s) in enumerate(shapes(w, n))
        if i in shells and j in shells
    ]
    number, row, column, b = np.array(found, object).T
    return number.astype(int), row.astype(int), column.astype(int), b


@lru_cache(maxsize=2**17)
def beta(n: int, k: int, i: int, j: int, t: int) -> int:
    """Schrijver's coefficient, for k <= i, j <= n - k.

    >>> beta(7, 1, 3, 4, 2), beta(10, 2, 3, 4, 1)
    (30, -90)
    """
    return comb(n - 2 * k, i - k) * sum(
        (-1 if (k - g) % 2 else 1)
        * comb(k, g)
        * comb(i - k, t - g)
        * comb(n - k - i, j - k - t + g)
        for g in range(max(0, k + t - j), min(k, t) + 1)
    )
