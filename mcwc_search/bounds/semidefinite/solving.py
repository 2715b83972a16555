"""Solving the program in floats, and rounding its dual to short factors that prove the bound."""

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
from mcwc_search.bounds.semidefinite.sizes import block_sizes, labels
from mcwc_search.bounds.semidefinite.stacks import Stack
from mcwc_search.bounds.semidefinite.symmetry import split_bases
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.checks.semidefinite import SIDES, Factor, Factors, Program, semidefinite_value
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts
from mcwc_search.core.progress import Progress, Report, require_time, silent

_MOST_STEPS, _THINNING_STEPS = 80, 12
# The bits after the point that a scaled factor may keep.
_BITS = range(53)


def semidefinite_bound(
    parts: Parts, u: int, to_beat: float = inf, deadline: float = inf, report: Report = silent
) -> UpperBound | None:
    """The checked bound, or None as soon as it is clear that it will not be below `to_beat`.

    `InputError` for a program past the limits, and `TimeoutError` at the deadline.

    >>> semidefinite_bound(((7, 17),), 3).value
    228
    """
    block_sizes(parts)
    program = Program(parts, u)
    variables = len(program.objective) - 1
    limits.require_within("variables of a semidefinite program", variables, limits.SDP_VARIABLES)
    if not variables:
        return _checked(parts, u, Factors(1, ()), to_beat)
    report(Progress(f"semidefinite program of {variables:,} variables"))
    solver = _Solver(program, deadline, report)
    point, lower = solver.converged(to_beat)
    if (value := floor(solver.proved(point.dual_traces))) >= to_beat:
        return None
    return _checked(parts, u, solver.rounded(solver.thinned(point, lower), value), to_beat)


def _checked(parts: Parts, u: int, factors: Factors, to_beat: float) -> UpperBound | None:
    value = floor(semidefinite_value(parts, u, factors))
    return UpperBound(value, "semidefinite", evidence=factors) if value < to_beat else None


class _Piece(NamedTuple):
    """The block of this number, restricted to a basis of `size` vectors."""

    size: int
    block: int
    basis: Array


class _Solver:
    def __init__(self, program: Program, deadline: float, report: Report) -> None:
        self.deadline, self.report = deadline, report
        self.units = variable_units(program)
        self.objective = program.objective.astype(float) * self.units
        self.blocks: list[MatrixBlock] = []
        self.pieces: list[_Piece] = []
        for label, side in product(labels(program.parts), SIDES):
            require_time(deadline)
            if (block := scaled_block(program, self.units, label, side)).kept.any():
                for basis in split_bases(program.parts, label, block.kept):
                    self.pieces.append(_Piece(basis.shape[1], len(self.blocks), basis))
                self.blocks.append(block)
        self.pieces.sort(key=attrgetter("size"))
        self.stacks = [
            Stack(hstack([restricted(self.blocks[p.block], p.basis) for p in pieces], "csr"), size)
            for size, pieces in groupby(self.pieces, key=attrgetter("size"))
        ]

    def proved(self, traces: Array) -> float:
        """What the checker would make of a dual with these traces."""
        a = (self.objective + traces) / self.units
        return float(a[0] + a[1:].clip(0).sum())

    def converged(self, to_beat: float) -> tuple[InteriorPoint, float]:
        """The first point that proves the least whole number, and a value below the optimum."""
        point = InteriorPoint(self.objective, self.stacks)
        best, lower, upper = copy(point), 0.0, self.proved(point.dual_traces)
        with suppress(np.linalg.LinAlgError):
            for step in range(1, _MOST_STEPS):
                point.step(0, self.deadline)
                if (proved := self.proved(point.dual_traces)) < floor(upper):
                    best, upper = copy(point), proved
                if point.infeasibility < 1e-9:
                    lower = max(lower, point.value)
                self.report(Progress(f"semidefinite step {step}: {lower:,.1f} to {upper:,.1f}"))
                if lower * (1 + 1e-8) >= min(floor(upper), to_beat) or point.mu < 1e-14 * upper:
                    break
        return best, lower

    def thinned(self, point: InteriorPoint, lower: float) -> InteriorPoint:
        """A point that proves as much, with duals of low rank and so with few entries.

        Half of the room below the next whole number goes to keep each a_v negative, which will pay
        for the rounding. The rest of the gap is closed, and most eigenvalues vanish with it.
        """
        too_much = floor(self.proved(point.dual_traces)) + 1
        margin = min(3 * point.mu, (too_much - lower) / (2 * len(self.units)))
        best = copy(point)
        with suppress(np.linalg.LinAlgError, TimeoutError):
            for step in range(_THINNING_STEPS if margin > 0 else 0):
                self.report(Progress("shortening the semidefinite proof", step, _THINNING_STEPS))
                point.step(margin, self.deadline)
                if self.proved(point.dual_traces) < too_much:
                    best = copy(point)
        return best

    def rounded(self, point: InteriorPoint, value: int) -> Factors:
        """Factors of the duals, with the fewest bits that still prove the value."""
        columns: list[list[Array]] = [[] for _ in self.blocks]
        for piece, dual in zip(self.pieces, chain(*point.duals[:-1]), strict=True):
            values, vectors = np.linalg.eigh(dual)
            columns[piece.block] += list((piece.basis @ vectors * np.sqrt(values.clip(0))).T)
        # The longest columns come first, so that rounded rows end in zeros.
        roots = [np.transpose(sorted(own, key=lambda x: -x @ x)) for own in columns]

        def wholes(bits: int) -> Iterator[tuple[MatrixBlock, Array]]:
            return zip(self.blocks, (np.round(root * 2.0**bits) for root in roots), strict=True)

        def suffice(bits: int) -> bool:
            traces = np.sum([block.matrices @ (g @ g.T).ravel() for block, g in wholes(bits)], 0)
            return self.proved(traces / 4.0**bits) < value + 1 - 1e-6

        bits = bisect_left(_BITS, True, key=suffice)
        top = max(0, *(int(block.exponents.max()) for block in self.blocks))
        factors = tuple(_factor(block, g, top) for block, g in wholes(bits) if g.any())
        return Factors(4 ** (bits + top), factors)


def _factor(block: MatrixBlock, whole: Array, top: int) -> Factor:
    """Undo the block's scaling by a shift for each row, and put its dropped rows back."""
    shifts, rows = [0] * len(block.kept), [tuple[int, ...]()] * len(block.kept)
    for r, row, exponent in zip(np.flatnonzero(block.kept), whole, block.exponents, strict=True):
        if row.any():
            shifts[r], rows[r] = top - int(exponent), tuple(map(int, np.trim_zeros(row, "b")))
    return Factor(block.label, block.side, tuple(shifts), tuple(rows))
