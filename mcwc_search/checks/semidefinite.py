"""Schrijver's semidefinite bound, checked in whole numbers and with no tolerance.

`semidefinite_program.py` states the program. All that matters here is that every code gives its
variables values 0 <= y_v <= 1, with y_0 = 1, such that each *block* of the program is a positive
semidefinite matrix and the *objective* is the size of the code.

The proof of a bound is a number D > 0, and a matrix G of whole numbers, a *factor*, for some of
the blocks. Both the objective and the blocks are linear in y, so there are whole numbers a_v with

    D * objective + sum over the blocks of trace(G G^T block) = a_0 + sum of a_v y_v.

G G^T is positive semidefinite, and the product of two such matrices has no negative trace. So at
the y of a code, the left side is at least D times its size. The right side is at most a_0 plus the
positive a_v. Hence no code has more than

    (a_0 + sum of the positive a_v) / D        words.

This holds for any factors whatever. Damaged ones prove a weaker bound, and never a false one.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mcwc_search.checks.semidefinite_program import (
    SIDES,
    Label,
    Program,
    block_size,
    require_checkable,
    term_count,
)
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts


class Factor(NamedTuple):
    """The matrix G for the block of this label and side.

    Row r of G is `rows[r]` times 2 to the power `shifts[r]`, filled up with zeros.
    """

    label: Label
    side: str
    shifts: tuple[int, ...]
    rows: tuple[tuple[int, ...], ...]


class Factors(NamedTuple):
    """The proof of a bound: the number D, and the factors. Any other block has the factor 0."""

    denominator: int
    blocks: tuple[Factor, ...]


def semidefinite_value(parts: Parts, u: int, factors: Factors) -> Fraction:
    """The bound that the factors prove.

    With no factors, it counts a word and all the words that are far enough from it:

    >>> semidefinite_value(((3, 7),), 2, Factors(1, ()))
    Fraction(23, 1)
    """
    require_checkable(parts)
    _require_well_formed(parts, factors)
    program = Program(parts, u)
    a = factors.denominator * program.objective
    for factor in factors.blocks:
        g = _matrix_of(factor)
        gram = g @ g.T
        terms = program.block(factor.label, factor.side)
        # The trace of a product of symmetric matrices is the sum of their entries' products.
        np.add.at(a, terms.variable, terms.coefficient * gram[terms.row, terms.column])
    return Fraction(a[0] + sum(a_v for a_v in a[1:] if a_v > 0), factors.denominator)


def _matrix_of(factor: Factor) -> Array:
    """G as an array of Python's own integers, which cannot overflow."""
    g = np.zeros((len(factor.rows), _width(factor)), dtype=object)
    for r, (row, shift) in enumerate(zip(factor.rows, factor.shifts, strict=True)):
        g[r, : len(row)] = [entry << shift for entry in row]
    return g


def _width(factor: Factor) -> int:
    return max(len(row) for row in factor.rows)


def _require_well_formed(parts: Parts, factors: Factors) -> None:
    """Refuse factors that do not fit their blocks, or that would take too long to multiply out."""
    if factors.denominator <= 0:
        raise InvalidError("the denominator of the factors must be positive")
    limits.require_within("factors", len(factors.blocks), limits.SDP_BLOCKS)
    products = 0
    for factor in factors.blocks:
        _require_fits_its_block(parts, factor)
        size, width = len(factor.rows), _width(factor)
        limits.require_within("columns of a factor", width, size)
        entry_bits = max((entry.bit_length() for row in factor.rows for entry in row), default=0)
        bits = entry_bits + max(factor.shifts)
        limits.require_within("bits in a factor", bits, limits.FACTOR_BITS)
        products += size * size * width + term_count(parts, factor.label)
        limits.require_within("products to check the factors", products, limits.SDP_WORK)


def _require_fits_its_block(parts: Parts, factor: Factor) -> None:
    label, side, shifts, rows = factor
    # The label comes from a file, and may be very long.
    name = f"the factor of label {[list(pair) for pair in label]}"[:80]
    is_label = len(label) == len(parts) and all(k >= 0 and ell >= 0 for k, ell in label)
    size = block_size(parts, label) if is_label else 0
    if size == 0:
        raise InvalidError(f"{name} names no block")
    if side not in SIDES:
        raise InvalidError(f'{name} names no block: its side must be "inside" or "outside"')
    if len(rows) != size or len(shifts) != size or min(shifts) < 0:
        raise InvalidError(f"{name} must have {size} rows and shifts, and no negative shift")
