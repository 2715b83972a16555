"""Solving the program in floats, and rounding its dual to short factors that prove the bound."""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from itertools import chain, groupby, product
from math import floor, inf

import numpy as np
from scipy.sparse import hstack

from mcwc_search.bounds.semidefinite.blocks import Block, scaled_block, variable_units
from mcwc_search.bounds.semidefinite.interior_point import InteriorPoint
from mcwc_search.bounds.semidefinite.sizes import labels
from mcwc_search.bounds.semidefinite.stacks import Stack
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
    program = Program(parts, u)
    variables = len(program.objective) - 1
    limits.require_within("variables of a semidefinite program", variables, limits.SDP_VARIABLES)
    if not variables:
        return _checked(parts, u, Factors(1, ()), to_beat)
    report(Progress(f"semidefinite program of {variables:,} variables"))
    solver = _Solver(program, deadline, report)
    point, lower = solver.converged(to_beat)
    if (value := floor(solver.proved(point))) >= to_beat:
        return None
    return _checked(parts, u, solver.rounded(solver.thinned(point, lower), value), to_beat)


def _checked(parts: Parts, u: int, factors: Factors, to_beat: float) -> UpperBound | None:
    value = floor(semidefinite_value(parts, u, factors))
    return UpperBound(value, "semidefinite", factors=factors) if value < to_beat else None


class _Solver:
    def __init__(self, program: Program, deadline: float, report: Report) -> None:
        self.deadline, self.report = deadline, report
        self.units = variable_units(program)
        self.objective = program.objective.astype(float) * self.units
        self.blocks: list[Block] = []
        for label, side in product(labels(program.parts), SIDES):
            require_time(deadline)
            if (block := scaled_block(program, self.units, label, side)).size:
                self.blocks.append(block)
        self.blocks.sort(key=lambda block: block.size)
        self.stacks = [
            Stack(hstack([block.matrices for block in blocks], format="coo"), size)
            for size, blocks in groupby(self.blocks, key=lambda block: block.size)
        ]

    def proved(self, point: InteriorPoint, duals: Sequence[Array] = ()) -> float:
        """What the checker would make of these duals, by default the point's own."""
        a = (self.objective + point.traces(duals or point.duals[:-1])) / self.units
        return float(a[0] + a[1:].clip(0).sum())

    def converged(self, to_beat: float) -> tuple[InteriorPoint, float]:
        """The first point that proves the least whole number, and a value below the optimum."""
        point = InteriorPoint(self.objective, self.stacks)
        best, lower, upper = copy(point), 0.0, self.proved(point)
        with suppress(np.linalg.LinAlgError):
            for step in range(1, _MOST_STEPS):
                point.step(0, self.deadline)
                if (proved := self.proved(point)) < floor(upper):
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
        too_much = floor(self.proved(point)) + 1
        margin = min(3 * point.mu, (too_much - lower) / (2 * len(self.units)))
        best = copy(point)
        with suppress(np.linalg.LinAlgError, TimeoutError):
            for step in range(_THINNING_STEPS if margin > 0 else 0):
                self.report(Progress("shortening the semidefinite proof", step, _THINNING_STEPS))
                point.step(margin, self.deadline)
                if self.proved(point) < too_much:
                    best = copy(point)
        return best

    def rounded(self, point: InteriorPoint, value: int) -> Factors:
        """Factors of the duals, with the fewest bits that still prove the value."""
        roots = [_square_roots(dual) for dual in point.duals[:-1]]

        def suffice(bits: int) -> bool:
            near = [np.round(root * 2.0**bits) / 2.0**bits for root in roots]
            return self.proved(point, [root @ root.mT for root in near]) < value + 1 - 1e-6

        bits = bisect_left(_BITS, True, key=suffice)
        top = max(0, *(int(block.exponents.max()) for block in self.blocks))
        wholes = (np.round(root * 2.0**bits) for root in chain(*roots))
        pairs = zip(self.blocks, wholes, strict=True)
        return Factors(4 ** (bits + top), tuple(_factor(b, g, top) for b, g in pairs if g.any()))


def _square_roots(duals: Array) -> Array:
    """G with G G^T = Z. The longest columns come first, so that rounded rows end in zeros."""
    values, vectors = np.linalg.eigh(duals)
    roots: Array = vectors * np.sqrt(values.clip(0))[:, None, :]
    return roots[:, :, ::-1]


def _factor(block: Block, whole: Array, top: int) -> Factor:
    """Undo the block's scaling by a shift for each row, and put its dropped rows back."""
    shifts, rows = [0] * len(block.kept), [tuple[int, ...]()] * len(block.kept)
    for r, row, exponent in zip(np.flatnonzero(block.kept), whole, block.exponents, strict=True):
        if row.any():
            shifts[r], rows[r] = top - int(exponent), tuple(map(int, np.trim_zeros(row, "b")))
    return Factor(block.label, block.side, tuple(shifts), tuple(rows))
