"""The simplex method on a dense tableau, in rounded arithmetic.

The program is that of `exact_lp.py`, with each row divided by its limit: maximise the sum of the
x_i, where x >= 0 and `matrix @ x <= 1`. Nothing here is a proof. It serves two ends that GLOP does
not. With floats, it estimates a small program in less time than GLOP takes to read it. With an
array of `Decimal`, it solves a program whose numbers range too widely for floats.
"""

from typing import Any, NamedTuple

import numpy as np

from mcwc_search.core.code import Array


class Basis(NamedTuple):
    """A vertex: only the `basic` variables may be nonzero, and the `tight` rows are equalities."""

    basic: list[int]
    tight: list[int]


def best_vertex(matrix: Array, tolerance: Any, most_pivots: int) -> tuple[Basis, Array]:
    """Go from x = 0 to an optimal vertex, or as far as the pivots allow. Return it and its x.

    Each pivot is the one that gains the most. That costs more than the usual rule, but Delsarte's
    programs then need ten times fewer pivots. A number below `tolerance` counts as zero.

    >>> basis, x = best_vertex(np.array([[0.5, 0.0], [0.1, 0.2]]), 1e-12, most_pivots=9)
    >>> x.round(6).tolist()
    [2.0, 4.0]
    """
    row_count, variable_count = matrix.shape
    # The last column holds the values of the rows, and the last row the costs of the columns.
    tableau = np.zeros((row_count + 1, variable_count + 1), matrix.dtype)
    tableau[:-1, :-1] = matrix
    tableau[:-1, -1] = 1
    tableau[-1, :-1] = -1
    # The variables are numbered first, and then the slacks of the rows.
    in_columns = list(range(variable_count))
    in_rows = list(range(variable_count, variable_count + row_count))
    for _ in range(most_pivots):
        pivot = _best_pivot(tableau, tolerance)
        if pivot is None:
            break
        row, column = pivot
        _exchange(tableau, row, column)
        in_rows[row], in_columns[column] = in_columns[column], in_rows[row]

    values = np.zeros(variable_count + row_count, matrix.dtype)
    values[in_rows] = tableau[:-1, -1]
    basic = [number for number in in_rows if number < variable_count]
    tight = [number - variable_count for number in in_columns if number >= variable_count]
    return Basis(basic, tight), values[:variable_count]


def _best_pivot(tableau: Array, tolerance: Any) -> tuple[int, int] | None:
    """The row and column of the pivot that gains the most, or None at an optimum."""
    costs, values = tableau[-1, :-1], tableau[:-1, -1:]
    gaining = np.flatnonzero(costs < -tolerance)
    if len(gaining) == 0:
        return None
    # As a column's variable grows, each row uses up this share of its value for each unit.
    entries = tableau[:-1, gaining]
    rates = np.where(entries > tolerance, entries, 0) / np.maximum(values, tolerance)
    fastest_rates = rates.max(axis=0)
    if not fastest_rates.all():
        # No row limits this variable. The program is bounded, so rounding has taken over.
        return None
    best = int(np.argmax(-costs[gaining] / fastest_rates))
    return int(rates[:, best].argmax()), int(gaining[best])


def _exchange(tableau: Array, row: int, column: int) -> None:
    """Exchange the variables of this row and this column."""
    factors = tableau[:, column].copy()
    tableau[:, column] = 0
    tableau[row, column] = 1
    new_row = tableau[row] / factors[row]
    tableau -= np.outer(factors, new_row)
    tableau[row] = new_row
