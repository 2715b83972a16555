"""What a square must be: its kind, its points and rows, and its holes.

Every kind is a packing of words of two points and two rows. Positions number the points first
and then the rows. The holes of an SFS come in order; the hole of an HSAS comes last.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters, whole

Kind = Literal["SAS", "SAS*", "HSAS", "SFS", "code"]
_TERM = r"\( ?(\d{1,9}) ?, ?(\d{1,9}) ?\) ?(?:\^ ?\{?(\d{1,9})\}?)? ?"


class Hole(NamedTuple):
    """Rows come first, as in the paper's SFS types."""

    rows: int
    points: int


def is_admissible(n1: int, n2: int) -> bool:
    """Whether both are odd and n1 <= n2 <= 2*n1 - 1."""
    return n1 % 2 == n2 % 2 == 1 and 0 < n1 <= n2 < 2 * n1


@dataclass(frozen=True)
class SquareSpec:
    """Make one with `sas`, `hsas`, `sfs` or `code`. It prints in the paper's notation, rows first.

    >>> spec = SquareSpec.sas(9, 17)
    >>> str(spec), spec.size
    ('SAS(17,9)', 34)
    >>> SquareSpec.sfs("(4,2)^3 (2,2)^2").rows
    16
    """

    kind: Kind
    points: int
    rows: int
    size: int
    holes: tuple[Hole, ...] = ()

    @classmethod
    def sas(cls, n1: int, n2: int) -> "SquareSpec":
        """The SAS or SAS* of an admissible pair, given in either order."""
        points, rows = sorted((whole(n1), whole(n2)))
        if not is_admissible(points, rows):
            raise InputError(
                f"({n1},{n2}) is not admissible: both must be odd and positive, and the larger at "
                "most twice the smaller less 1; `certify` takes any pair"
            )
        return cls("SAS" if points % 4 == 1 else "SAS*", points, rows, rows * (points - 1) // 4)

    @classmethod
    def hsas(cls, points: int, rows: int, hole_points: int, hole_rows: int) -> "SquareSpec":
        """An HSAS. With an even number of points, a row outside the hole misses none."""
        points, rows, hole_points, hole_rows = map(whole, (points, rows, hole_points, hole_rows))
        if not (0 <= hole_points < points and 0 <= hole_rows < rows):
            raise InputError(
                f"a hole of {hole_points} points and {hole_rows} rows must be smaller than its "
                f"square of {points} points and {rows} rows, and no number may be negative"
            )
        ends = hole_rows * ((points - hole_points) // 2) + (rows - hole_rows) * (points // 2)
        return cls("HSAS", points, rows, ends // 2, (Hole(hole_rows, hole_points),))

    @classmethod
    def sfs(cls, type_: str | Iterable[tuple[int, int]]) -> "SquareSpec":
        """An SFS, from a type like "(4,2)^3 (2,2)^2" or from each hole's (rows, points)."""
        pairs = _parse_type(type_) if isinstance(type_, str) else type_
        try:
            holes = tuple(Hole(*map(whole, pair)) for pair in pairs)
        except TypeError:
            raise InputError("an SFS type is a string, or a list of pairs (rows, points)") from None
        points, rows = sum(h.points for h in holes), sum(h.rows for h in holes)
        if not points or not rows or min(map(min, holes)) < 0:
            raise InputError("an SFS needs some points and some rows, and no negative hole")
        ends = sum(hole.rows * ((points - hole.points) // 2) for hole in holes)
        return cls("SFS", points, rows, ends // 2, holes)

    @classmethod
    def code(cls, points: int, rows: int, size: int) -> "SquareSpec":
        """Any code of this size, which is an SAS or SAS* where the paper's equivalence applies."""
        points, rows, size = map(whole, (points, rows, size))
        if min(points, rows) < 1 or size < 0:
            raise InputError("a code needs positive lengths, and a size that is not negative")
        if is_admissible(points, rows) and size == cls.sas(points, rows).size:
            return cls.sas(points, rows)
        return cls("code", points, rows, size)

    @cached_property
    def parameters(self) -> Parameters:
        return Parameters.weight_four(self.points, self.rows)

    def hole_of(self) -> Array:
        """The index of each position's hole, or -1."""
        sides = []
        for total, sizes in (
            (self.points, [hole.points for hole in self.holes]),
            (self.rows, [hole.rows for hole in self.holes]),
        ):
            sides.append(np.repeat(np.arange(-1, len(sizes)), [total - sum(sizes), *sizes]))
        return np.concatenate(sides)

    def obstacle(self) -> str | None:
        """A counting argument that no such square exists, if there is one."""
        outside = self.rows - sum(hole.rows for hole in self.holes)
        ends = outside * (self.points // 2)
        for hole in self.holes:
            if hole.rows and (self.points - hole.points) % 2:
                return "a row of a hole would have to pair off an odd number of points"
            ends += hole.rows * ((self.points - hole.points) // 2)
        if self.holes and ends % 2:
            return "the rows and columns would hold an odd number of pairs, yet each lies in two"
        if ends < 2 * self.size:
            return f"its rows cannot meet enough points for {self.size} words"
        for name, total, inside in (
            ("points", self.points, [hole.points for hole in self.holes]),
            ("rows", self.rows, [hole.rows for hole in self.holes]),
        ):
            pairs = (total * (total - 1) - sum(n * (n - 1) for n in inside)) // 2
            if pairs < self.size:
                return f"its {self.size} words need as many pairs of {name}, and there are {pairs}"
        # A word takes two of the rows that a point may meet.
        reach = [(hole.points, self.rows - hole.rows) for hole in self.holes]
        free = self.points - sum(hole.points for hole in self.holes)
        if sum(count * (rows // 2) for count, rows in [*reach, (free, self.rows)]) < 2 * self.size:
            return f"its points cannot meet enough rows for {self.size} words"
        return None

    def __repr__(self) -> str:
        return f"<SquareSpec {self}, size {self.size}>"

    def __str__(self) -> str:
        if self.kind == "SFS":
            runs = ((hole, len(list(run))) for hole, run in groupby(self.holes))
            return "SFS " + " ".join(f"({h.rows},{h.points})^{count}" for h, count in runs)
        if self.kind == "code":
            return f"MCWC(2,{self.points};2,{self.rows};6)"
        hole = "".join(f";{h.rows},{h.points}" for h in self.holes)
        return f"{self.kind}({self.rows},{self.points}{hole})"


def _parse_type(text: str) -> list[tuple[int, int]]:
    compact = " ".join(text.split())
    if not compact or re.sub(_TERM, "", compact):
        raise InputError(
            f"cannot read the SFS type {text[:80]!r}: write (rows,points)^count terms, as in "
            '"(4,2)^3 (2,2)^2"'
        )
    terms = [(int(s), int(h), int(count or 1)) for s, h, count in re.findall(_TERM, compact)]
    limits.require_within("holes", sum(count for *_, count in terms), limits.PERMUTED_LENGTH)
    return [(rows, points) for rows, points, count in terms for _ in range(count)]
