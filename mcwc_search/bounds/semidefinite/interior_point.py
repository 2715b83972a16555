"""A primal-dual interior-point method, with the HKM direction and Mehrotra's corrector.

It maximises c.y, where c is the objective, over all y >= 0 with y_0 = 1 for which each block, the
sum of y_v F_v, is positive semidefinite.

For each block the method keeps two positive definite matrices: a *slack* S, which comes to equal
the block as the steps go on, and a *dual* Z. The *gap* is the sum of trace(S Z), and it is 0 at
the optimum. Each condition y_v >= 0 is treated as one more block, of size 1.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from mcwc_search.bounds.semidefinite.stacks import Schur, Stack
from mcwc_search.core.code import Array

# A step goes at most this share of the way to where a matrix would stop being positive definite.
_SHARE_OF_THE_WAY = 0.9
# The diagonal of the Schur matrix is raised by this factor, so that rounding leaves it definite.
_DIAGONAL_FACTOR = 1 + 1e-14

Matrices = Sequence[Array]
"""An array of matrices for each stack, and last an array of the 1 by 1 matrices for y >= 0."""


class _Direction(NamedTuple):
    dy: Array
    ds: Matrices
    dz: Matrices


class InteriorPoint:
    """The current point: y, the slacks and the duals."""

    def __init__(self, objective: Array, stacks: Sequence[Stack]) -> None:
        self.objective, self.stacks = objective, stacks
        self._schur = Schur(stacks)
        self.y = np.zeros(len(objective))
        self.y[0] = 1
        slacks_of_y = np.ones((len(objective) - 1, 1, 1))
        self.slacks = [*(stack.identity.copy() for stack in stacks), slacks_of_y]
        self.duals = [objective[1:].sum() * slack for slack in self.slacks]
        self.infeasibility = 1.0
        """The share that is left of the first difference between the slacks and the blocks."""

    @property
    def value(self) -> float:
        """The objective at y."""
        return float(self.objective @ self.y)

    @property
    def block_duals(self) -> Matrices:
        """The duals of the stacks, without those for y >= 0."""
        return self.duals[:-1]

    @property
    def mu(self) -> float:
        """The gap of the stacks, divided by their number of rows."""
        return _gap_per_row(self.slacks[:-1], self.block_duals)

    @property
    def dual_traces(self) -> Array:
        """trace(F_v Z) for each variable v, summed over the stacks."""
        return self._traces(self.block_duals)

    def step(self, margin: float, deadline: float) -> None:
        """Step towards a smaller gap, but aim each y_v times its dual no lower than `margin`.

        It raises `LinAlgError` once floating point can go no further.
        """
        slacks, duals = self.slacks, self.duals
        slack_roots, dual_roots = _inverse_roots(slacks), _inverse_roots(duals)
        inverse_slacks = [root.mT @ root for root in slack_roots]
        schur_factor = self._factored_schur_matrix(inverse_slacks, deadline)
        errors = _moved(self._blocks_at(self.y), slacks, -1)

        def newton_direction(aims: Matrices) -> _Direction:
            """The direction towards slacks that equal the blocks, and Z S equal to the aims."""

            def duals_after(slack_changes: Matrices) -> Matrices:
                each = zip(aims, duals, slack_changes, inverse_slacks, strict=True)
                return [(aim - z @ change) @ inverse for aim, z, change, inverse in each]

            *of_stacks, of_y = duals_after(errors)
            right_side = (self.objective + self._traces(of_stacks))[1:] + of_y.ravel()
            # The constant y_0 does not move.
            dy = np.append(0, cho_solve(schur_factor, right_side, check_finite=False))
            ds = _moved(errors, self._blocks_at(dy), 1)
            symmetric_duals = [(z + z.mT) / 2 for z in duals_after(ds)]
            return _Direction(dy, ds, dz=_moved(symmetric_duals, duals, -1))

        def step_lengths(direction: _Direction) -> tuple[float, float]:
            return _step_length(slack_roots, direction.ds), _step_length(dual_roots, direction.dz)

        # The predictor aims straight at a gap of 0. The less of the gap it could close, the nearer
        # to the present gap the corrector aims, which keeps the point away from the boundary.
        no_gap = [np.zeros(1)] * len(self.stacks)
        predictor = newton_direction([*no_gap, np.full(1, margin)])
        gap, predicted_gap = self._gap_before_and_after(predictor, *step_lengths(predictor), margin)
        aimed_gap = gap * min(1, predicted_gap / gap) ** 2

        centres = [*(aimed_gap * stack.identity for stack in self.stacks), max(aimed_gap, margin)]
        second_order = zip(centres, predictor.dz, predictor.ds, strict=True)
        corrector = newton_direction([centre - dz @ ds for centre, dz, ds in second_order])
        primal_length, dual_length = step_lengths(corrector)
        self.y = self.y + primal_length * corrector.dy
        self.slacks = _moved(slacks, corrector.ds, primal_length)
        self.duals = _moved(duals, corrector.dz, dual_length)
        self.infeasibility *= 1 - primal_length

    def _factored_schur_matrix(self, inverse_slacks: Matrices, deadline: float) -> object:
        """The Cholesky factor of the matrix of the linear system that gives dy."""
        schur = self._schur.lower_triangle(self.block_duals, inverse_slacks[:-1], deadline)
        from_signs_of_y = (self.duals[-1] * inverse_slacks[-1]).ravel()
        diagonal = np.diag_indices_from(schur)
        schur[diagonal] = (schur[diagonal] + from_signs_of_y) * _DIAGONAL_FACTOR
        return cho_factor(schur, lower=True, overwrite_a=True, check_finite=False)

    def _gap_before_and_after(
        self, direction: _Direction, primal_length: float, dual_length: float, margin: float
    ) -> tuple[float, float]:
        """The gap for each row: now, and after such a step."""
        slacks_after = _moved(self.slacks, direction.ds, primal_length)
        duals_after = _moved(self.duals, direction.dz, dual_length)
        # With a margin, the rows for y >= 0 are not meant to close their gap, and so do not count.
        counted = len(self.stacks) if margin else len(self.slacks)
        return (
            _gap_per_row(self.slacks[:counted], self.duals[:counted]),
            _gap_per_row(slacks_after[:counted], duals_after[:counted]),
        )

    def _traces(self, of_stacks: Matrices) -> Array:
        pairs = zip(self.stacks, of_stacks, strict=True)
        return np.asarray(sum(stack.traces(matrices) for stack, matrices in pairs))

    def _blocks_at(self, y: Array) -> Matrices:
        return [*(stack.blocks_at(y) for stack in self.stacks), y[1:].reshape(-1, 1, 1)]


def _moved(points: Matrices, moves: Matrices, length: float) -> list[Array]:
    return [point + length * move for point, move in zip(points, moves, strict=True)]


def _gap_per_row(slacks: Matrices, duals: Matrices) -> float:
    gap = sum(np.vdot(s, z) for s, z in zip(slacks, duals, strict=True))
    rows = sum(count * size for count, size, _ in (s.shape for s in slacks))
    return float(gap / rows)


def _inverse_roots(points: Matrices) -> Matrices:
    """For each matrix X, the inverse R of its Cholesky factor, so that R X R^T = I."""
    return [np.linalg.inv(np.linalg.cholesky(point)) for point in points]


def _step_length(inverse_roots: Matrices, moves: Matrices) -> float:
    """How far to go along the moves, at most 1, from the matrices that have these inverse roots.

    X + t dX stays positive definite until t is -1 over the least eigenvalue of R dX R^T.
    """
    pairs = zip(inverse_roots, moves, strict=True)
    least = min(np.linalg.eigvalsh(root @ move @ root.mT).min() for root, move in pairs)
    return float(_SHARE_OF_THE_WAY / max(_SHARE_OF_THE_WAY, -least))
