"""Solving a linear program exactly.

The program is to maximise the sum of the x_i, where all x_i >= 0 and, in every row k,

    sum over i of x_i * columns[i][k] <= limits[k].

The limits are positive, so x = 0 is feasible. GLOP, the solver of OR-Tools, proposes an optimal
vertex in floating point. If rounding has spoilt that vertex, `tableau.py` proposes one in long
decimals. The simplex method then goes on from there in exact fractions.
"""

from decimal import Context, Decimal, localcontext
from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat
from ortools.linear_solver import pywraplp

from mcwc_search.bounds.tableau import Basis, best_vertex

# The digits of a long decimal. The largest programs have values of about 60 digits.
_DIGITS = 150
_DECIMAL_TOLERANCE = Decimal("1e-90")
# The work that a pivot in long decimals counts for each entry of the matrix.
_WORK_PER_DECIMAL = 25


def best_dual(columns: list[list[int]], limits: list[int], allowed_work: int) -> list[Fraction]:
    """An optimal solution of the dual program, with a multiplier for each row.

    If the pivots use up the allowed work, this is GLOP's approximate solution instead. The
    caller's exact check may still turn that into a slightly weaker bound.
    """
    proposed_basis, approximate_dual = _solve_in_floats(columns, limits)
    # If GLOP has failed, it proposes x = 0, which is too far from the optimum for exact pivots.
    has_failed = bool(columns) and not proposed_basis.basic
    dual = None if has_failed else _simplex(columns, limits, proposed_basis, allowed_work)
    if dual is None and (precise_basis := _solve_in_decimals(columns, limits, allowed_work)):
        dual = _simplex(columns, limits, precise_basis, allowed_work)
    return approximate_dual if dual is None else dual


def _solve_in_decimals(
    columns: list[list[int]], limits: list[int], allowed_work: int
) -> Basis | None:
    """The vertex that the work reaches, or None if it has no chance of reaching the optimum."""
    most_pivots = allowed_work // (_WORK_PER_DECIMAL * len(columns) * len(limits))
    # Where floats fail, about half of the variables are basic, and each of those needs a pivot.
    if most_pivots < len(columns) // 2:
        return None
    with localcontext(Context(prec=_DIGITS)):
        matrix = np.array(columns, object).T / np.array([[Decimal(limit)] for limit in limits])
        basis, _ = best_vertex(matrix, _DECIMAL_TOLERANCE, most_pivots)
    return basis


def _solve_in_floats(columns: list[list[int]], limits: list[int]) -> tuple[Basis, list[Fraction]]:
    """GLOP's optimal basis and dual solution. If it finds none, x = 0 and a dual of zeros."""
    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.SetSolverSpecificParametersAsString("max_number_of_iterations: 20000")
    variables = [solver.NumVar(0, solver.infinity(), "") for _ in columns]
    # Each row is divided by its limit, since the whole numbers can be huge.
    rows = [solver.Constraint(-solver.infinity(), 1) for _ in limits]
    for variable, column in zip(variables, columns, strict=True):
        solver.Objective().SetCoefficient(variable, 1)
        for row, entry, limit in zip(rows, column, limits, strict=True):
            row.SetCoefficient(variable, entry / limit)
    solver.Objective().SetMaximization()
    if solver.Solve() != solver.OPTIMAL:
        return Basis([], []), [Fraction(0)] * len(limits)
    basic = [i for i, variable in enumerate(variables) if variable.basis_status() == solver.BASIC]
    tight = [k for k, row in enumerate(rows) if row.basis_status() != solver.BASIC]
    dual = [Fraction(abs(row.dual_value())) / b for row, b in zip(rows, limits, strict=True)]
    return Basis(basic, tight), dual


def _simplex(
    columns: list[list[int]], limits: list[int], basis: Basis, allowed_work: int
) -> list[Fraction] | None:
    """The optimal dual solution, by the primal simplex method from this basis, which it changes.

    The result is None if the basis is no feasible vertex, or if the work runs out.
    """
    row_count, variable_count = len(limits), len(columns)
    basic, tight = basis
    if len(basic) != len(tight):
        return None
    all_columns = fmpq_mat(variable_count, row_count, [x for column in columns for x in column])
    work = 0
    while work < allowed_work:
        # A pivot solves a few square systems, and goes through the whole matrix a few times.
        work += len(basic) ** 3 + 10 * row_count * variable_count
        vertex = _Vertex(columns, row_count, basis)
        try:
            values = vertex.solve(limits)
        except ZeroDivisionError:
            return None
        if any(value < 0 for value in values):
            return None

        # What the objective gains for a unit of each variable, and then of each row's slack.
        dual = vertex.dual()
        gains = [1 - cost for cost in (all_columns * dual).entries()]
        gains += [-y * limit for y, limit in zip(dual.entries(), limits, strict=True)]
        best_gain = max(gains, default=0)
        if best_gain <= 0:
            return [Fraction(int(y.p), int(y.q)) for y in dual.entries()]

        entering = gains.index(best_gain)
        is_slack = entering >= variable_count
        loosened_row = entering - variable_count
        if is_slack:
            entering_column = [int(k == loosened_row) for k in range(row_count)]
        else:
            entering_column = columns[entering]
        # As the entering variable grows, the first value that falls to 0 leaves the basis.
        rates = vertex.solve(entering_column)
        _, leaving = min((values[j] / rate, j) for j, rate in enumerate(rates) if rate > 0)
        if leaving < len(basic):
            del basic[leaving]
        else:
            tight.append(leaving - len(basic))
        if is_slack:
            tight.remove(loosened_row)
        else:
            basic.append(entering)
    return None


class _Vertex:
    """The linear systems of one basis."""

    def __init__(self, columns: list[list[int]], row_count: int, basis: Basis) -> None:
        basic, tight = basis
        self._tight, self._row_count = tight, row_count
        in_all_rows = [columns[i][k] for k in range(row_count) for i in basic]
        in_tight_rows = [columns[i][k] for k in tight for i in basic]
        self._basic_columns = fmpq_mat(row_count, len(basic), in_all_rows)
        self._square = fmpq_mat(len(tight), len(basic), in_tight_rows)

    def solve(self, right_side: list[int]) -> list[fmpq]:
        """The basic variables, and then the slack of every row, for this right-hand side."""
        x = self._square.solve(_column([right_side[k] for k in self._tight]))
        slacks = _column(right_side) - self._basic_columns * x
        return [*x.entries(), *slacks.entries()]

    def dual(self) -> fmpq_mat:
        """The rows' multipliers: 0 unless tight, and such that each basic variable costs 1."""
        of_tight_rows = self._square.transpose().solve(_column([1] * len(self._tight)))
        dual = fmpq_mat(self._row_count, 1)
        for k, y in zip(self._tight, of_tight_rows.entries(), strict=True):
            dual[k, 0] = y
        return dual


def _column(entries: list[int]) -> fmpq_mat:
    return fmpq_mat(len(entries), 1, entries)
