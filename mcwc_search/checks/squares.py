"""Checking a square against its definition, one numbered condition at a time.

The definitions are those of Section VI-A of Wang, Wei, Shangguan and Ge, "New bounds and
constructions for multiply constant-weight codes". A square has s rows and s columns, and each cell
is empty or holds a pair of the v points. Row i *meets* the points that stand in row i or column i.

In an SAS(s,v):

    1. at most one of the cells (i,j) and (j,i) is filled;
    2. the diagonal is empty;
    3. no pair of points is in two cells;
    4. each row meets every point once, except for one point that it misses.

An SAS* has condition 4' instead: one of its rows misses three points. An SFS and an HSAS have
*holes*, each a set of rows and a set of points. They keep conditions 1 and 3, and:

    2. a cell is empty if its row and its column are in the same hole;
    4. no cell holds two points of the same hole;
    5. a row of a hole meets every point outside that hole once, and none inside it;
    6. in an HSAS, any other row meets every point once, except for one point that it misses.

We add two cases that the paper lacks. In an HSAS with even v, a row outside the hole misses no
point. In a plain code a row may miss any points, and the number of filled cells is checked instead.
"""

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.holes import NO_HOLE
from mcwc_search.core.square import Square

# The number that each condition has in the definition of each kind of square.
_SAS_NUMBERS = {"skew": "1", "empty": "2", "pairs": "3", "partition": "4"}
_CONDITION_NUMBERS = {
    "SAS": _SAS_NUMBERS,
    "SAS*": _SAS_NUMBERS | {"partition": "4'"},
    "code": _SAS_NUMBERS,
    "SFS": _SAS_NUMBERS | {"hole pairs": "4", "hole rows": "5"},
    "HSAS": _SAS_NUMBERS | {"hole pairs": "4", "hole rows": "5", "partition": "6"},
}
_MEETS_TWICE = "row and column {row} meet point {point} twice"


def check_square(square: Square) -> None:
    """Raise `InvalidError` at the first condition of the paper's definition that fails."""
    cells = _FilledCells(square)
    cells.check_in_range()
    cells.check_skew()
    cells.check_empty_cells()
    cells.check_pairs()
    if square.spec.kind == "code":
        cells.check_rows_of_code()
    else:
        cells.check_rows()


class _FilledCells:
    """The filled cells of a square as arrays: cell (i[k], j[k]) holds the points a[k] and b[k]."""

    def __init__(self, square: Square) -> None:
        self.spec = square.spec
        self.v, self.s = square.spec.points, square.spec.rows
        self.a, self.b, self.i, self.j = np.array(square.words.T, np.int64, order="C")
        # A word numbers the rows after the points, and here they are numbered from 0.
        self.i -= self.v
        self.j -= self.v

    def check_in_range(self) -> None:
        """Each word must be two different points of the square, in one of its cells."""
        a, b, i, j = self.a, self.b, self.i, self.j
        is_pair = (np.minimum(a, b) >= 0) & (np.maximum(a, b) < self.v) & (a != b)
        is_cell = (np.minimum(i, j) >= 0) & (np.maximum(i, j) < self.s)
        message = "cell ({i},{j}) with points {a} and {b} is not a possible entry of the square"
        self._refuse(None, ~(is_pair & is_cell), message, i=i, j=j, a=a, b=b)

    def check_skew(self) -> None:
        i, j = self.i, self.j
        is_repeated = _is_repeated(np.minimum(i, j) * self.s + np.maximum(i, j))
        message = "cells ({i},{j}) and ({j},{i}) hold more than one pair"
        # The diagonal is left to the next condition.
        self._refuse("skew", is_repeated & (i != j), message, i=i, j=j)

    def check_empty_cells(self) -> None:
        i, j = self.i, self.j
        self._refuse("empty", i == j, "the diagonal cell ({i},{j}) is filled", i=i, j=j)
        if self.spec.holes:
            _, hole_of_row = self._holes()
            in_hole = _is_same_hole(hole_of_row[i], hole_of_row[j])
            self._refuse("empty", in_hole, "cell ({i},{j}) lies in a hole and is filled", i=i, j=j)

    def check_pairs(self) -> None:
        a, b = self.a, self.b
        is_repeated = _is_repeated(np.minimum(a, b) * self.v + np.maximum(a, b))
        self._refuse(
            "pairs", is_repeated, "the pair {{{a},{b}}} is in more than one cell", a=a, b=b
        )
        if self.spec.holes:
            hole_of_point, _ = self._holes()
            in_hole = _is_same_hole(hole_of_point[a], hole_of_point[b])
            self._refuse("hole pairs", in_hole, "the pair {{{a},{b}}} lies in a hole", a=a, b=b)

    def check_rows_of_code(self) -> None:
        """No row meets a point twice, and the code has its stated size."""
        rows, points, meets_twice = self._meetings()
        self._refuse("partition", meets_twice, _MEETS_TWICE, row=rows, point=points)
        filled = len(self.a)
        if filled != self.spec.size:
            raise InvalidError(f"{self.spec}: {filled} cells are filled, not {self.spec.size}")

    def check_rows(self) -> None:
        """No row meets a point twice, and each misses as many points as the definition says."""
        rows, points, meets_twice = self._meetings()
        # These counts are used only for rows that are known to meet no point twice.
        missed = self.v - np.bincount(rows, minlength=self.s)
        # A row meets points two at a time. So it misses one if v is odd, and none if v is even.
        expected = np.full(self.s, self.v % 2)

        if self.spec.holes:
            hole_of_point, hole_of_row = self._holes()
            is_hole_row = hole_of_row != NO_HOLE
            meets_own_hole = _is_same_hole(hole_of_row[rows], hole_of_point[points])
            message = "row and column {row} meet point {point} of their hole"
            self._refuse("hole rows", meets_own_hole, message, row=rows, point=points)
            hole_row_meets_twice = meets_twice & is_hole_row[rows]
            self._refuse("hole rows", hole_row_meets_twice, _MEETS_TWICE, row=rows, point=points)
            # A row of a hole misses just the points of that hole.
            points_in_hole = np.array([hole.points for hole in self.spec.holes])
            expected[is_hole_row] = points_in_hole[hole_of_row[is_hole_row]]
            self._refuse_misses("hole rows", is_hole_row & (missed != expected), missed, expected)

        self._refuse("partition", meets_twice, _MEETS_TWICE, row=rows, point=points)
        if self.spec.kind == "SAS*":
            # Any one row may be the special one, and it can only be the one that misses the most.
            expected[missed.argmax()] = 3
        self._refuse_misses("partition", missed != expected, missed, expected)

    def _meetings(self) -> tuple[Array, Array, Array]:
        """The row and the point of each meeting, four to a cell, and whether it is repeated."""
        rows = np.concatenate([self.i, self.i, self.j, self.j])
        points = np.concatenate([self.a, self.b, self.a, self.b])
        return rows, points, _is_repeated(rows * self.v + points)

    def _holes(self) -> tuple[Array, Array]:
        """The hole of each point, and the hole of each row."""
        hole_of = self.spec.hole_of()
        return hole_of[: self.v], hole_of[self.v :]

    def _refuse_misses(self, condition: str, rows: Array, missed: Array, expected: Array) -> None:
        """Raise `InvalidError` if the mask `rows` marks a row, for missing too many or too few."""
        message = "row and column {row} miss {missed} of the points, not {expected}"
        self._refuse(
            condition, rows, message, row=np.arange(self.s), missed=missed, expected=expected
        )

    def _refuse(
        self, condition: str | None, breaches: Array, message: str, **fields: Array
    ) -> None:
        """Raise `InvalidError` if any entry of the mask `breaches` is true.

        The message is filled in with the values that the `fields` have at the first such entry.
        """
        if not breaches.any():
            return
        first = breaches.argmax()
        details = message.format(**{name: values[first] for name, values in fields.items()})
        if condition is None:
            raise InvalidError(f"{self.spec}: {details}")
        number = _CONDITION_NUMBERS[self.spec.kind][condition]
        raise InvalidError(f"{self.spec} breaks condition {number}: {details}")


def _is_same_hole(one: Array, other: Array) -> Array:
    same: Array = (one != NO_HOLE) & (one == other)
    return same


def _is_repeated(keys: Array) -> Array:
    """For each of the keys, whether it occurs more than once."""
    ordered = np.sort(keys)
    equals_previous = ordered[1:] == ordered[:-1]
    repeated_keys = ordered[1:][equals_previous]
    return np.isin(keys, repeated_keys)
