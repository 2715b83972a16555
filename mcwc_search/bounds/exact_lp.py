"""Linear programs solved exactly: GLOP proposes a basis, and rational pivots finish from it."""

from fractions import Fraction

from flint import fmpq, fmpq_mat
from ortools.linear_solver import pywraplp


def best_dual(columns: list[list[int]], limits: list[int], allowance: int) -> list[Fraction]:
    """The dual optimum of: maximise sum(x) with x >= 0 and sum of x_i * columns[i] <= limits > 0.

    If the pivots run past their allowance, this is GLOP's approximate dual, which the caller's
    exact check may still turn into a slightly weaker bound.
    """
    basic, tight, approximate = _floating_basis(columns, limits)
    for start in ((basic, tight), ([], [])):
        if (dual := _pivot(columns, limits, allowance, *start)) is not None:
            return dual
    return approximate


def _floating_basis(
    columns: list[list[int]], limits: list[int]
) -> tuple[list[int], list[int], list[Fraction]]:
    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.SetSolverSpecificParametersAsString("max_number_of_iterations: 20000")
    variables = [solver.NumVar(0, solver.infinity(), "") for _ in columns]
    constraints = [solver.Constraint(-solver.infinity(), 1) for _ in limits]
    for variable, column in zip(variables, columns, strict=True):
        solver.Objective().SetCoefficient(variable, 1)
        for constraint, entry, limit in zip(constraints, column, limits, strict=True):
            constraint.SetCoefficient(variable, entry / limit)
    solver.Objective().SetMaximization()
    if solver.Solve() != solver.OPTIMAL:
        return [], [], [Fraction(0)] * len(limits)
    return (
        [i for i, variable in enumerate(variables) if variable.basis_status() == solver.BASIC],
        [k for k, row in enumerate(constraints) if row.basis_status() != solver.BASIC],
        [
            Fraction(abs(c.dual_value())) / limit
            for c, limit in zip(constraints, limits, strict=True)
        ],
    )


def _pivot(
    columns: list[list[int]], limits: list[int], allowance: int, basic: list[int], tight: list[int]
) -> list[Fraction] | None:
    """The primal simplex method from the vertex where `basic` variables make `tight` rows equal.

    None if that is no feasible vertex, or the work runs out.
    """
    height, width, work = len(limits), len(columns), 0
    every_column = fmpq_mat(width, height, [entry for column in columns for entry in column])
    while len(basic) == len(tight) and work < allowance:
        size = len(basic)
        work += size**3 + 10 * height * width
        used = fmpq_mat(height, size, [columns[i][k] for k in range(height) for i in basic])
        square = fmpq_mat(size, size, [columns[i][k] for k in tight for i in basic])

        def solve(right: list[int], used: fmpq_mat = used, square: fmpq_mat = square) -> list[fmpq]:
            """The basic variables and then the slacks, for this right-hand side."""
            x = square.solve(fmpq_mat(len(tight), 1, [right[k] for k in tight]))
            return [*x.entries(), *(fmpq_mat(height, 1, right) - used * x).entries()]

        try:
            values = solve(limits)
        except ZeroDivisionError:
            return None
        if min(values, default=0) < 0:
            return None
        dual = fmpq_mat(height, 1)
        for k, y in zip(
            tight, square.transpose().solve(fmpq_mat(size, 1, [1] * size)).entries(), strict=True
        ):
            dual[k, 0] = y
        gains = [1 - cost for cost in (every_column * dual).entries()]
        gains += [-y * limit for y, limit in zip(dual.entries(), limits, strict=True)]
        if max(gains, default=0) <= 0:
            return [Fraction(int(y.p), int(y.q)) for y in dual.entries()]
        entering = gains.index(max(gains))
        slack = entering - width
        rates = solve(columns[entering] if slack < 0 else [int(k == slack) for k in range(height)])
        _, leaving = min((values[j] / rate, j) for j, rate in enumerate(rates) if rate > 0)
        if leaving < size:
            del basic[leaving]
        else:
            tight.append(leaving - size)
        if slack < 0:
            basic.append(entering)
        else:
            tight.remove(slack)
    return None
