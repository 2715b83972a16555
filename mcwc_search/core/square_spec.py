"""What a square is meant to be: its kind, its numbers of points and rows, and its holes.

The kinds are those of Section VI-A of Wang, Wei, Shangguan and Ge, "New bounds and constructions
for multiply constant-weight codes". Each is a set of words of two points and two rows, in which no
two positions lie together in two words. A row *meets* the points that share a word with it. A
*hole* is a set of rows and points, no two of which share a word.

    SAS    skew almost-resolvable square: each row meets all the points but one
    SAS*   the same, except that one row meets all but three
    SFS    skew frame-resolvable square: every position is in a hole, and each row meets all the
           points outside its hole
    HSAS   holey SAS: the rows of its one hole meet all the points outside it, and every other row
           meets all the points but one
    code   any MCWC(2,n1;2,n2;6) of a stated size

`checks/squares.py` has the full definitions. Positions number the points first, and then the rows.
Within each, the holes of an SFS come in order, and the hole of an HSAS comes last.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from math import comb
from typing import Literal, NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import NO_HOLE
from mcwc_search.core.parameters import Parameters, whole

Kind = Literal["SAS", "SAS*", "HSAS", "SFS", "code"]

# One term of the type of an SFS, such as "(4,2)", "(4,2)^3" or, as in LaTeX, "(4,2)^{3}".
_TYPE_TERM = re.compile(
    r"""
    \( \s? (\d{1,9}) \s? , \s? (\d{1,9}) \s? \) \s?   # the rows and the points of a hole
    (?: \^ \s? \{? (\d{1,9}) \}? )? \s?               # how many such holes there are
    """,
    re.VERBOSE,
)


class Hole(NamedTuple):
    """The size of a hole. The rows come first, as in the paper's types of an SFS."""

    rows: int
    points: int


def is_admissible(n1: int, n2: int) -> bool:
    """Whether n1 and n2 are odd and n1 <= n2 <= 2*n1 - 1, as in the paper's Theorem VI.13."""
    return n1 % 2 == 1 and n2 % 2 == 1 and 0 < n1 <= n2 <= 2 * n1 - 1


@dataclass(frozen=True)
class SquareSpec:
    """The description of a square to search for or to check.

    Make one with `sas`, `hsas`, `sfs` or `code`. These take the points first, as T(2,n1;2,n2;6)
    does. A square prints in the paper's notation, which has the rows first.

    Attributes:
        kind: "SAS", "SAS*", "HSAS", "SFS" or "code".
        points: The number of points, n1.
        rows: The number of rows, n2, which is also the number of columns.
        size: The number of filled cells, which is the number of words.
        holes: The size of each hole, as (rows, points).

    Example:
        >>> spec = SquareSpec.sas(9, 17)
        >>> str(spec), spec.points, spec.rows, spec.size
        ('SAS(17,9)', 9, 17, 34)
    """

    kind: Kind
    points: int
    rows: int
    size: int
    holes: tuple[Hole, ...] = ()

    @classmethod
    def sas(cls, n1: int, n2: int) -> "SquareSpec":
        """Describe the skew almost-resolvable square that is an optimal MCWC(2,n1;2,n2;6).

        Args:
            n1: The number of points. It must be odd.
            n2: The number of rows. It must be odd, and from n1 to 2*n1 - 1. The two numbers may
                also be given in the other order.

        Returns:
            An SAS if the number of points is 1 modulo 4, and an SAS* if it is 3 modulo 4.

        Raises:
            InputError: The numbers are not such a pair.

        Example:
            >>> SquareSpec.sas(7, 9)
            <SquareSpec SAS*(9,7), size 13>
        """
        points, rows = sorted((whole(n1), whole(n2)))
        if not is_admissible(points, rows):
            raise InputError(
                f"({n1},{n2}) is not admissible: both must be odd and positive, and the larger "
                "must be less than twice the smaller; `certify` takes any pair"
            )
        # Propositions VI.2 and VI.3.
        kind: Kind = "SAS" if points % 4 == 1 else "SAS*"
        return cls(kind, points, rows, size=rows * (points - 1) // 4)

    @classmethod
    def hsas(cls, points: int, rows: int, hole_points: int, hole_rows: int) -> "SquareSpec":
        """Describe a holey skew almost-resolvable square.

        Args:
            points: The number of points, with those of the hole. The paper has only odd numbers.
                With an even number, a row outside the hole misses no point.
            rows: The number of rows, with those of the hole.
            hole_points: The number of points in the hole.
            hole_rows: The number of rows in the hole.

        Returns:
            What the paper calls HSAS(rows, points; hole_rows, hole_points).

        Raises:
            InputError: A number is negative or not whole, or the hole takes all the points or rows.

        Example:
            >>> SquareSpec.hsas(11, 21, 3, 5)
            <SquareSpec HSAS(21,11;5,3), size 50>
        """
        points, rows, hole_points, hole_rows = map(whole, (points, rows, hole_points, hole_rows))
        if not (0 <= hole_points < points and 0 <= hole_rows < rows):
            raise InputError(
                f"a hole of {hole_points} points and {hole_rows} rows must be smaller than its "
                f"square of {points} points and {rows} rows, and no number may be negative"
            )
        holes = (Hole(hole_rows, hole_points),)
        return cls("HSAS", points, rows, _pairs_in_all_rows(points, rows, holes) // 2, holes)

    @classmethod
    def sfs(cls, type_: str | Iterable[tuple[int, int]]) -> "SquareSpec":
        """Describe a skew frame-resolvable square.

        Args:
            type_: The sizes of the holes. This is either a list with (rows, points) for each hole,
                or the paper's notation, in which "(4,2)^3" is three holes of 4 rows and 2 points.

        Returns:
            The SFS with these holes, in this order.

        Raises:
            InputError: The type cannot be read, has a negative number, or has no rows or no points.

        Example:
            >>> SquareSpec.sfs("(4,2)^3 (2,2)^2")
            <SquareSpec SFS (4,2)^3 (2,2)^2, size 32>
        """
        pairs = _parse_type(type_) if isinstance(type_, str) else type_
        try:
            holes = tuple(Hole(*map(whole, pair)) for pair in pairs)
        except TypeError:
            raise InputError(
                "an SFS type must be a string, or a list of pairs (rows, points)"
            ) from None
        points = sum(hole.points for hole in holes)
        rows = sum(hole.rows for hole in holes)
        if points == 0 or rows == 0 or any(hole.rows < 0 or hole.points < 0 for hole in holes):
            raise InputError(
                "an SFS needs some points and some rows, and no number may be negative"
            )
        return cls("SFS", points, rows, _pairs_in_all_rows(points, rows, holes) // 2, holes)

    @classmethod
    def code(cls, points: int, rows: int, size: int) -> "SquareSpec":
        """Describe an MCWC(2,points;2,rows;6) with a given number of words.

        Args:
            points: The length of the first part.
            rows: The length of the second part.
            size: The number of words.

        Returns:
            The SAS or SAS* if there is one with these numbers, since such a code is that square.
            Otherwise the kind is "code".

        Raises:
            InputError: A number is not whole, a length is not positive, or the size is negative.

        Example:
            >>> SquareSpec.code(10, 12, 30)
            <SquareSpec MCWC(2,10;2,12;6), size 30>
            >>> SquareSpec.code(9, 17, 34)
            <SquareSpec SAS(17,9), size 34>
        """
        points, rows, size = map(whole, (points, rows, size))
        if min(points, rows) < 1 or size < 0:
            raise InputError("a code needs positive lengths, and a size that is not negative")
        if is_admissible(points, rows):
            square = cls.sas(points, rows)
            if size == square.size:
                return square
        return cls("code", points, rows, size)

    @cached_property
    def parameters(self) -> Parameters:
        """The parameters of the square as a code: T(2,points;2,rows;6)."""
        return Parameters.weight_four(self.points, self.rows)

    def hole_of(self) -> Array:
        """Tell which hole each position is in.

        Returns:
            An array with an entry for each point and then for each row. The entry is the index of
            its hole in `holes`, or -1 if it is in none.

        Example:
            >>> SquareSpec.hsas(3, 5, 1, 1).hole_of().tolist()
            [-1, -1, 0, -1, -1, -1, -1, 0]
        """
        hole_of_point = _hole_indices(self.points, [hole.points for hole in self.holes])
        hole_of_row = _hole_indices(self.rows, [hole.rows for hole in self.holes])
        return np.concatenate([hole_of_point, hole_of_row])

    def obstacle(self) -> str | None:
        """Look for a counting argument that no such square exists.

        Returns:
            The argument as a sentence, or None if counting does not rule the square out.

        Example:
            >>> SquareSpec.code(3, 9, 4).obstacle()
            'its 4 words need as many pairs of points, and there are 3'
        """
        for hole in self.holes:
            points_to_meet = self.points - hole.points
            if hole.rows > 0 and points_to_meet % 2 == 1:
                return "a row of a hole would have to pair off an odd number of points"

        # Each word puts its pair of points in two rows.
        pairs_in_rows = _pairs_in_all_rows(self.points, self.rows, self.holes)
        if self.holes and pairs_in_rows % 2 == 1:
            return "the rows and columns would hold an odd number of pairs, yet each lies in two"
        if pairs_in_rows < 2 * self.size:
            return f"its rows cannot meet enough points for {self.size} words"

        # Each word needs a pair of points and a pair of rows of its own, neither inside a hole.
        point_pairs = comb(self.points, 2) - sum(comb(hole.points, 2) for hole in self.holes)
        row_pairs = comb(self.rows, 2) - sum(comb(hole.rows, 2) for hole in self.holes)
        for name, pairs in (("points", point_pairs), ("rows", row_pairs)):
            if pairs < self.size:
                return f"its {self.size} words need as many pairs of {name}, and there are {pairs}"

        # The first count again, with the roles of points and rows exchanged.
        exchanged_holes = tuple(Hole(hole.points, hole.rows) for hole in self.holes)
        if _pairs_in_all_rows(self.rows, self.points, exchanged_holes) < 2 * self.size:
            return f"its points cannot meet enough rows for {self.size} words"
        return None

    def __repr__(self) -> str:
        return f"<SquareSpec {self}, size {self.size}>"

    def __str__(self) -> str:
        if self.kind == "SFS":
            terms = [f"({hole.rows},{hole.points})^{copies}" for hole, copies in hole_runs(self)]
            return "SFS " + " ".join(terms)
        if self.kind == "code":
            return f"MCWC(2,{self.points};2,{self.rows};6)"
        hole_text = "".join(f";{hole.rows},{hole.points}" for hole in self.holes)
        return f"{self.kind}({self.rows},{self.points}{hole_text})"


def hole_runs(spec: SquareSpec) -> list[tuple[Hole, int]]:
    """Each run of equal holes with its length, as in the paper's notation (4,2)^3 (2,2)^2."""
    return [(hole, len(list(run))) for hole, run in groupby(spec.holes)]


def kind_keyword(spec: SquareSpec) -> str:
    """The kind as it is written in file names and lists, where an SAS* is "sas" too."""
    return spec.kind.lower().removesuffix("*")


def _pairs_in_all_rows(points: int, rows: int, holes: tuple[Hole, ...]) -> int:
    """The pairs of points that the rows hold in all, if each pairs off all the points that it can.

    A word lies in two rows, so this is twice the largest possible number of words.
    """
    rows_outside = rows
    pairs = 0
    for hole in holes:
        pairs += hole.rows * ((points - hole.points) // 2)
        rows_outside -= hole.rows
    return pairs + rows_outside * (points // 2)


def _hole_indices(length: int, hole_sizes: list[int]) -> Array:
    """The hole of each position of one part. The positions that are in no hole come first."""
    outside = length - sum(hole_sizes)
    return np.repeat([NO_HOLE, *range(len(hole_sizes))], [outside, *hole_sizes])


def _parse_type(text: str) -> list[tuple[int, int]]:
    """The (rows, points) of each hole of a type like "(4,2)^3 (2,2)^2"."""
    single_spaced = " ".join(text.split())
    unread = _TYPE_TERM.sub("", single_spaced)
    if not single_spaced or unread:
        raise InputError(
            f"cannot read the SFS type {text[:80]!r}: write (rows,points)^count terms, as in "
            '"(4,2)^3 (2,2)^2"'
        )
    terms = [
        (int(rows), int(points), int(copies or 1))
        for rows, points, copies in _TYPE_TERM.findall(single_spaced)
    ]
    limits.require_within("holes", sum(copies for _, _, copies in terms), limits.PERMUTED_LENGTH)
    return [(rows, points) for rows, points, copies in terms for _ in range(copies)]
