"""A filled square, and its conversion to and from a code."""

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
    """A row (a, b, points + i, points + j) of `words` puts the pair {a, b} in cell (i, j).

    >>> square = Square.from_cells(SquareSpec.sas(3, 3), {(1, 0): (0, 2)})
    >>> square.to_code().words.tolist()
    [[0, 2, 3, 4]]
    """

    spec: SquareSpec
    words: Array

    @classmethod
    @checks_arguments
    def from_cells(cls, spec: SquareSpec, cells: Mapping[Pair, Pair]) -> "Square":
        """From a map of (row, column) to a pair of points, all counted from 0."""
        words = [(a, b, spec.points + i, spec.points + j) for (i, j), (a, b) in cells.items()]
        return cls(spec, pack(words, 4, spec.points + spec.rows))

    @classmethod
    @checks_arguments
    def from_code(cls, spec: SquareSpec, code: Code | Certified) -> "Square":
        """Each word fills the cell above the diagonal."""
        code = as_code(code)
        if code.parameters.with_even_distance() != spec.parameters:
            raise InvalidError(f"a code for {code.parameters} does not fit {spec}")
        return cls(spec, code.words)

    def cells(self) -> dict[Pair, Pair]:
        shift = self.spec.points
        return {(i - shift, j - shift): (a, b) for a, b, i, j in self.words.tolist()}

    def to_code(self) -> Code:
        a, b, i, j = self.words.T
        rising = (a < b).all() and (i < j).all()
        return Code(self.spec.parameters, self.words if rising else np.sort(self.words))

    def __repr__(self) -> str:
        return f"<Square {self.spec}, size {len(self.words)}>"
