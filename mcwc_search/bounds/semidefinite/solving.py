"""From the semidefinite program to a checked bound, in three stages.

1. *Converge*: run the solver until its dual proves the best whole number that the program allows.
2. *Thin*: go on until the duals have low rank, so that their factors have few columns.
3. *Round*: factor the duals, and round the factors to as few bits as still prove that number.

The last two only make the proof short. The a_v below are those of `checks/semidefinite.py`.
"""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from itertools import chain, groupby, product
from math import floor, inf
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from scipy.sparse import hstack

from mcwc_search.bounds.semidefinite.blocks import (
    MatrixBlock,
    restricted,
    scaled_block,
    variable_units,
)
from mcwc_search.bounds.semidefinite.interior_point import InteriorPoint
from mcwc_search.bounds.semidefinite.sizes import labels, require_solvable
from mcwc_search.bounds.semidefinite.stacks import Stack
from mcwc_search.bounds.semidefinite.symmetry import split_bases
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.checks.semidefinite import Factor, Factors, semidefinite_value
from mcwc_search.checks.semidefinite_program import SIDES, Program
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts
from mcwc_search.core.progress import Progress, Report, require_time, silent

_MOST_STEPS = 80
_THINNING_STEPS = 12
# With less infeasibility than this, the value at y counts as a lower bound on the optimum.
_FEASIBLE = 1e-9
# That lower bound is taken to be exact up to this relative error.
_RELATIVE_ERROR = 1e-8
# At this relative gap, floating point can do no more.
_LEAST_GAP = 1e-14
# A factor keeps at most as many bits after the point as a float has.
_MOST_BITS = 53
# In floating point a bound must clear the next whole number by this much, so that it does exactly.
_CLEARANCE = 1e-6


def semidefinite_bound(
    parts: Parts, u: int, to_beat: float = inf, deadline: float = inf, report: Report = silent
) -> UpperBound | None:
    """The checked bound, or None as soon as it is clear that it will not be below `to_beat`.

    It raises `InputError` for a program past the limits, and `TimeoutError` at the deadline.

    >>> semidefinite_bound(((7, 17),), 3).value
    228
    """
    require_solvable(parts)
    program = Program(parts, u)
    variables = len(program.objective) - 1
    limits.require_within("variables of a semidefinite program", variables, limits.SDP_VARIABLES)
    if variables == 0:
        # No two words are far enough apart, and the objective alone proves the bound 1.
        return _checked(parts, u, Factors(1, ()), to_beat)
    report(Progress(f"semidefinite program of {variables:,} variables"))
    solver = _Solver(program, deadline, report)
    point, below_optimum = solver.converged(to_beat)
    value = floor(solver.proved(point.dual_traces))
    if value >= to_beat:
        return None
    point = solver.thinned(point, below_optimum)
    return _checked(parts, u, solver.rounded(point, value), to_beat)


def _checked(parts: Parts, u: int, factors: Factors, to_beat: float) -> UpperBound | None:
    value = floor(semidefinite_value(parts, u, factors))
    return UpperBound(value, "semidefinite", evidence=factors) if value < to_beat else None


class _Piece(NamedTuple):
    """One of the smaller blocks into which symmetry splits a block."""

    size: int
    block: int
    """The index of the whole block."""
    basis: Array
    """The `size` columns to which that block is restricted."""


class _Solver:
    """The scaled program. Its `pieces` are sorted by size, and `stacks` has them in order."""

    def __init__(self, program: Program, deadline: float, report: Report) -> None:
        self.deadline, self.report = deadline, report
        self.units = variable_units(program)
        self.objective = program.objective.astype(float) * self.units
        self.blocks: list[MatrixBlock] = []
        self.pieces: list[_Piece] = []
        for label, side in product(labels(program.parts), SIDES):
            require_time(deadline)
            block = scaled_block(program, self.units, label, side)
            if block.kept.any():
                for basis in split_bases(program.parts, label, block.kept):
                    self.pieces.append(_Piece(basis.shape[1], len(self.blocks), basis))
                self.blocks.append(block)
        self.pieces.sort(key=attrgetter("size"))
        self.stacks = []
        for size, pieces in groupby(self.pieces, key=attrgetter("size")):
            matrices = [restricted(self.blocks[piece.block], piece.basis) for piece in pieces]
            self.stacks.append(Stack(hstack(matrices, format="csr"), size))

    def proved(self, dual_traces: Array) -> float:
        """The bound that the checker would draw from a dual with these traces."""
        a = (self.objective + dual_traces) / self.units
        return float(a[0] + a[1:].clip(min=0).sum())

    def converged(self, to_beat: float) -> tuple[InteriorPoint, float]:
        """The first point that proves the best whole number, and a value below the optimum."""
        point = InteriorPoint(self.objective, self.stacks)
        best = copy(point)
        lower, upper = 0.0, self.proved(point.dual_traces)
        with suppress(np.linalg.LinAlgError):
            for step in range(1, _MOST_STEPS):
                point.step(margin=0, deadline=self.deadline)
                proved = self.proved(point.dual_traces)
                if proved < floor(upper):
                    best, upper = copy(point), proved
                if point.infeasibility < _FEASIBLE:
                    lower = max(lower, point.value)
                self.report(Progress(f"semidefinite step {step}: {lower:,.1f} to {upper:,.1f}"))
                cannot_gain = lower * (1 + _RELATIVE_ERROR) >= min(floor(upper), to_beat)
                if cannot_gain or point.mu < _LEAST_GAP * upper:
                    break
        return best, lower

    def thinned(self, point: InteriorPoint, below_optimum: float) -> InteriorPoint:
        """A point that proves the same whole number, with duals of low rank.

        There is some room between the optimum and the next whole number. Up to half of it is spent
        on a margin that keeps each a_v negative, which will pay for the rounding. The rest of the
        gap is closed, and most eigenvalues of the duals vanish with it.
        """
        next_whole_number = floor(self.proved(point.dual_traces)) + 1
        room_per_variable = (next_whole_number - below_optimum) / (2 * len(self.units))
        # A margin far above the present gap would throw the point back.
        margin = min(3 * point.mu, room_per_variable)
        best = copy(point)
        if not margin > 0:
            return best
        with suppress(np.linalg.LinAlgError, TimeoutError):
            for step in range(_THINNING_STEPS):
                self.report(Progress("shortening the semidefinite proof", step, _THINNING_STEPS))
                point.step(margin, self.deadline)
                if self.proved(point.dual_traces) < next_whole_number:
                    best = copy(point)
        return best

    def rounded(self, point: InteriorPoint, value: int) -> Factors:
        """Whole factors of the duals, with the fewest bits that still prove the value."""
        float_factors = self._float_factors(point)

        def whole_factors(bits: int) -> Iterator[tuple[MatrixBlock, Array]]:
            for block, factor in zip(self.blocks, float_factors, strict=True):
                yield block, np.round(factor * 2.0**bits)

        def proves_value(bits: int) -> bool:
            by_block = [block.matrices @ (g @ g.T).ravel() for block, g in whole_factors(bits)]
            dual_traces = np.sum(by_block, axis=0) / 4.0**bits
            return self.proved(dual_traces) < value + 1 - _CLEARANCE

        bits = bisect_left(range(_MOST_BITS), True, key=proves_value)
        # Undoing the scaling divides the rows. So that they stay whole, all are first multiplied by
        # 2 to the largest exponent, and the denominator makes up for that.
        common_shift = max(0, *(int(block.exponents.max()) for block in self.blocks))
        factors = [_factor(block, g, common_shift) for block, g in whole_factors(bits) if g.any()]
        return Factors(4 ** (bits + common_shift), tuple(factors))

    def _float_factors(self, point: InteriorPoint) -> list[Array]:
        """For each block, a matrix G such that G G^T is the dual of its pieces together."""
        columns_by_block: list[list[Array]] = [[] for _ in self.blocks]
        for piece, dual in zip(self.pieces, chain(*point.block_duals), strict=True):
            eigenvalues, eigenvectors = np.linalg.eigh(dual)
            g = piece.basis @ eigenvectors * np.sqrt(eigenvalues.clip(min=0))
            columns_by_block[piece.block].extend(g.T)
        # The longest columns go first, so that the rounded rows end in zeros, which are not stored.
        return [
            np.transpose(sorted(columns, key=lambda column: -column @ column))
            for columns in columns_by_block
        ]


def _factor(block: MatrixBlock, g: Array, common_shift: int) -> Factor:
    """The factor for the checker's block, with the scaling undone and dropped rows put back."""
    shifts = [0] * len(block.kept)
    rows: list[tuple[int, ...]] = [()] * len(block.kept)
    for r, row, exponent in zip(np.flatnonzero(block.kept), g, block.exponents, strict=True):
        if row.any():
            shifts[r] = common_shift - int(exponent)
            rows[r] = tuple(int(entry) for entry in np.trim_zeros(row, "b"))
    return Factor(block.label, block.side, tuple(shifts), tuple(rows))
