"""A filled square, and its conversion to and from a code.

Propositions VI.2 and VI.3 of Wang, Wei, Shangguan and Ge, "New bounds and constructions for
multiply constant-weight codes", show that the two are the same thing: the pair of points {a, b} in
cell (i, j) is the word of an MCWC(2,n1;2,n2;6) that has the points a and b and the rows i and j.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Certified, Code, as_code, pack
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.square_spec import SquareSpec

Pair = tuple[int, int]


@checks_arguments
@dataclass(frozen=True, eq=False)
class Square:
    """A square array in which each cell is empty or holds a pair of points.

    Making one does not check it against its definition; `check_square` does that.

    Args:
        spec: What the square is meant to be.
        words: An array of integers with a line for each filled cell. For the pair {a, b} in cell
            (i, j), the line is (a, b, spec.points + i, spec.points + j).

    Raises:
        InputError: An argument has the wrong type.

    Example:
        >>> Square(SquareSpec.sas(3, 3), np.array([[0, 2, 3, 4]])).cells()
        {(0, 1): (0, 2)}
    """

    spec: SquareSpec
    words: Array

    @classmethod
    @checks_arguments
    def from_cells(cls, spec: SquareSpec, cells: Mapping[Pair, Pair]) -> "Square":
        """Make a square from its filled cells.

        Args:
            spec: What the square is meant to be.
            cells: A map from (row, column) to the pair of points in that cell. Rows, columns and
                points are all counted from 0.

        Returns:
            The square, which is not yet checked.

        Raises:
            InputError: `cells` is not such a map.
            InvalidError: A number is too large or too small to be a position of the square.

        Example:
            >>> Square.from_cells(SquareSpec.sas(3, 3), {(1, 0): (0, 2)})
            <Square SAS*(3,3), size 1>
        """
        first_row = spec.points
        words = [(a, b, first_row + i, first_row + j) for (i, j), (a, b) in cells.items()]
        return cls(spec, pack(words, 4, spec.points + spec.rows))

    @classmethod
    @checks_arguments
    def from_code(cls, spec: SquareSpec, code: Code | Certified) -> "Square":
        """Make a square from a code. Of its two possible cells, a word fills the upper one.

        Args:
            spec: What the square is meant to be.
            code: An MCWC(2,n1;2,n2;6) with n1 = `spec.points` and n2 = `spec.rows`, or a
                certificate that holds one.

        Returns:
            The square, which is not yet checked.

        Raises:
            InvalidError: The code has other parameters.

        Example:
            >>> code = Code.from_supports("T(2,3;2,3;6)", [[0, 2, 3, 4]])
            >>> Square.from_code(SquareSpec.sas(3, 3), code).cells()
            {(0, 1): (0, 2)}
        """
        code = as_code(code)
        if code.parameters.with_even_distance() != spec.parameters:
            raise InvalidError(f"a code for {code.parameters} does not fit {spec}")
        return cls(spec, code.words)

    def cells(self) -> dict[Pair, Pair]:
        """List the filled cells.

        Returns:
            A map from (row, column) to the pair of points in that cell, all counted from 0.

        Example:
            >>> Square.from_cells(SquareSpec.sas(3, 3), {(1, 0): (0, 2)}).cells()
            {(1, 0): (0, 2)}
        """
        first_row = self.spec.points
        return {(i - first_row, j - first_row): (a, b) for a, b, i, j in self.words.tolist()}

    def to_code(self) -> Code:
        """Turn the square into a code.

        Returns:
            The code with a word for each filled cell. Its first part is the points, and its second
            part is the rows.

        Example:
            >>> square = Square.from_cells(SquareSpec.sas(3, 3), {(1, 0): (0, 2)})
            >>> square.to_code().words.tolist()
            [[0, 2, 3, 4]]
        """
        a, b, i, j = self.words.T
        # Sorting copies the words, which is worth avoiding for a large square.
        is_sorted = (a < b).all() and (i < j).all()
        return Code(self.spec.parameters, self.words if is_sorted else np.sort(self.words))

    def __repr__(self) -> str:
        return f"<Square {self.spec}, size {len(self.words)}>"
