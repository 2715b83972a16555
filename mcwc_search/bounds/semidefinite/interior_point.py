"""A primal-dual interior-point method, with the HKM direction and Mehrotra's corrector.

It maximises c.y over y >= 0 with y_0 = 1, where S = the sum of y_v F_v is positive semidefinite.
"""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from mcwc_search.bounds.semidefinite.stacks import Schur, Stack
from mcwc_search.core.code import Array

# The share of the way to the edge of the cone that a step takes.
_STEP = 0.9


class InteriorPoint:
    """The point y, a slack S and a dual Z for each stack. The last of each is for y >= 0."""

    def __init__(self, objective: Array, stacks: Sequence[Stack]) -> None:
        self.objective, self.stacks, self._schur = objective, stacks, Schur(stacks)
        self.y = np.zeros(len(objective))
        self.y[0] = 1
        ones = np.ones((len(objective) - 1, 1, 1))
        self.slacks = [*(stack.identity.copy() for stack in stacks), ones]
        self.duals = [objective[1:].sum() * slack for slack in self.slacks]
        self.infeasibility = 1.0
        """What is left of the first difference between S and the sum of y_v F_v."""

    @property
    def value(self) -> float:
        return float(self.objective @ self.y)

    @property
    def mu(self) -> float:
        """The gap between the point and its dual for each row of the stacks."""
        return _mean_product(self.slacks[:-1], self.duals[:-1])

    @property
    def dual_traces(self) -> Array:
        """trace(F_v Z) for each v, summed over the stacks."""
        return self._traces(self.duals[:-1])

    def step(self, margin: float, deadline: float) -> None:
        """Aim at a smaller gap, with each y_v times its dual at least `margin`.

        Raises `LinAlgError` once floats can go no further.
        """
        slacks, duals = self.slacks, self.duals
        slack_roots, dual_roots = map(_inverse_roots, (slacks, duals))
        inverses = [root.mT @ root for root in slack_roots]
        h = self._schur.lower_triangle(duals[:-1], inverses[:-1], deadline)
        diagonal = np.diag_indices_from(h)
        h[diagonal] = (h[diagonal] + (duals[-1] * inverses[-1]).ravel()) * (1 + 1e-14)
        factor = cho_factor(h, lower=True, overwrite_a=True, check_finite=False)
        errors = _moved(self._combined(self.y), slacks, -1)

        def direction(aims: Sequence[Array]) -> tuple[Array, list[Array], list[Array]]:
            """Newton's dy, dS and dZ towards no errors, and Z S = the aims."""
            pulls = [
                (a - z @ e) @ w for a, z, e, w in zip(aims, duals, errors, inverses, strict=True)
            ]
            right = (self.objective + self._traces(pulls[:-1]))[1:] + pulls[-1].ravel()
            dy = np.append(0, cho_solve(factor, right, check_finite=False))
            ds = _moved(errors, self._combined(dy), 1)
            ends = [(a - z @ d) @ w for a, z, d, w in zip(aims, duals, ds, inverses, strict=True)]
            return dy, ds, _moved([(end + end.mT) / 2 for end in ends], duals, -1)

        # The rows for y >= 0 count towards the gap only while they may close it.
        counted = slice(-1 if margin else None)
        dy, ds, dz = direction([*[np.zeros(1)] * len(self.stacks), np.full(1, margin)])
        primal, dual = _reach(slack_roots, ds), _reach(dual_roots, dz)
        mu = _mean_product(slacks[counted], duals[counted])
        shrunk = _mean_product(
            _moved(slacks, ds, primal)[counted], _moved(duals, dz, dual)[counted]
        )
        # That was the predictor. The less it could shrink the gap, the more the corrector centres.
        aim = mu * min(1, shrunk / mu) ** 2
        centres = [*(aim * stack.identity for stack in self.stacks), max(aim, margin)]
        dy, ds, dz = direction([c - z @ s for c, z, s in zip(centres, dz, ds, strict=True)])
        primal, dual = _reach(slack_roots, ds), _reach(dual_roots, dz)
        self.y = self.y + primal * dy
        self.slacks, self.duals = _moved(slacks, ds, primal), _moved(duals, dz, dual)
        self.infeasibility *= 1 - primal

    def _traces(self, matrices: Sequence[Array]) -> Array:
        pairs = zip(self.stacks, matrices, strict=True)
        return np.asarray(sum(stack.traces(matrix) for stack, matrix in pairs))

    def _combined(self, y: Array) -> list[Array]:
        return [*(stack.combined(y) for stack in self.stacks), y[1:].reshape(-1, 1, 1)]


def _moved(points: Sequence[Array], moves: Sequence[Array], length: float) -> list[Array]:
    return [point + length * move for point, move in zip(points, moves, strict=True)]


def _mean_product(slacks: Sequence[Array], duals: Sequence[Array]) -> float:
    """trace(S Z) over the number of rows."""
    trace = sum(np.vdot(s, z) for s, z in zip(slacks, duals, strict=True))
    return float(trace / sum(s.shape[0] * s.shape[1] for s in slacks))


def _inverse_roots(points: Sequence[Array]) -> list[Array]:
    return [np.linalg.inv(np.linalg.cholesky(point)) for point in points]


def _reach(roots: Sequence[Array], moves: Sequence[Array]) -> float:
    """The length of a step, at most 1, from the points with these inverse roots."""
    pairs = zip(roots, moves, strict=True)
    least = min(np.linalg.eigvalsh(root @ move @ root.mT).min() for root, move in pairs)
    return float(_STEP / max(_STEP, -least))
