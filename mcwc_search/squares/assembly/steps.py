"""The three steps that make a square: take it as given, fill a weighted frame, or pad another."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import accumulate, chain

import numpy as np

from mcwc_search.bounds.weight_four import exact_value
from mcwc_search.checks.squares import check_square
from mcwc_search.core.code import chunks
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Report
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import Hole, SquareSpec
from mcwc_search.frames.filling import filler_words
from mcwc_search.frames.weighting import gather, weighted_words
from mcwc_search.squares.assembly.even_gdd import EvenGdd, build_gdd

HEAVY, LIGHT = Hole(4, 2), Hole(2, 2)
Built = Mapping[SquareSpec, Square]


@lru_cache(maxsize=4096)
def optimal_spec(points: int, rows: int) -> SquareSpec:
    return SquareSpec.code(points, rows, exact_value(points, rows))


@lru_cache(maxsize=4096)
def filled_spec(hole: Hole, added: Hole, plain: bool) -> SquareSpec:
    """The optimal code, or else the HSAS, on a hole's positions and the added ones."""
    points, rows = hole.points + added.points, hole.rows + added.rows
    if plain:
        return optimal_spec(points, rows)
    return SquareSpec.hsas(points, rows, added.points, added.rows)


@cache
def block_spec(heavy: int, light: int) -> SquareSpec:
    return SquareSpec.sfs([HEAVY] * heavy + [LIGHT] * light)


@dataclass(frozen=True, eq=False)
class Ingredient:
    """A square that a search found."""

    spec: SquareSpec
    base: BaseWords
    needs = ()

    @cached_property
    def square(self) -> Square:
        square = Square(self.spec, self.base.develop())
        check_square(square)
        return square

    def build(self, built: Built, report: Report) -> Square:
        return self.square


@dataclass(frozen=True)
class Frame:
    """Weight the first `heavy` points of the GDD (4,2) and the rest (2,2), then fill each hole.

    Group `plain` takes an optimal code and the others an HSAS with the `added` hole. With no such
    group the result is an HSAS.
    """

    gdd: EvenGdd
    heavy: int
    added: Hole
    plain: int | None

    def __post_init__(self) -> None:
        groups = self.gdd.groups
        if not 0 <= self.heavy <= sum(groups) or self.plain not in (None, *range(len(groups))):
            raise InputError("a frame's heavy points and plain group must lie in its GDD")

    @cached_property
    def sfs(self) -> SquareSpec:
        groups = self.gdd.groups
        return SquareSpec.sfs(
            (2 * size + 2 * min(size, max(0, self.heavy - end + size)), 2 * size)
            for size, end in zip(groups, accumulate(groups), strict=True)
        )

    @cached_property
    def blocks(self) -> tuple[SquareSpec, ...]:
        """Every SFS that a block may need, given that it meets each group at most once."""
        holes = self.sfs.holes
        heavy = sum(hole.rows > hole.points for hole in holes)
        light = sum(hole.rows < 2 * hole.points for hole in holes)
        return tuple(
            block_spec(a, size - a)
            for size in range(5, min(9, len(holes)) + 1)
            for a in range(max(0, size - light), min(heavy, size) + 1)
        )

    @cached_property
    def fillers(self) -> tuple[SquareSpec, ...]:
        return tuple(
            filled_spec(hole, self.added, i == self.plain) for i, hole in enumerate(self.sfs.holes)
        )

    @cached_property
    def spec(self) -> SquareSpec:
        return filled_spec(Hole(self.sfs.rows, self.sfs.points), self.added, self.plain is not None)

    @property
    def needs(self) -> tuple[SquareSpec, ...]:
        return tuple(dict.fromkeys(self.blocks + self.fillers))

    def build(self, built: Built, report: Report) -> Square:
        gdd = build_gdd(self.gdd)
        weights = np.repeat([HEAVY, LIGHT], [self.heavy, sum(gdd.groups) - self.heavy], axis=0)
        frame = weighted_words(gdd, weights, map(built.__getitem__, self.blocks), self.spec.points)
        holes = filler_words(self.sfs, self.added, [built[spec] for spec in self.fillers])
        return gather(self.spec, chain(frame, holes), report)


@dataclass(frozen=True)
class Padding:
    """The source's words among more positions, after its two parts change places if `swap`."""

    source: SquareSpec
    points: int
    rows: int
    swap: bool

    def __post_init__(self) -> None:
        points, rows = (self.rows, self.points) if self.swap else (self.points, self.rows)
        if points < self.source.points or rows < self.source.rows:
            raise InputError(f"{self.source} does not fit in ({self.points},{self.rows})")

    @property
    def spec(self) -> SquareSpec:
        return SquareSpec.code(self.points, self.rows, self.source.size)

    @property
    def needs(self) -> tuple[SquareSpec, ...]:
        return (self.source,)

    def build(self, built: Built, report: Report) -> Square:
        old, new = self.source.points, self.points
        order = [2, 3, 0, 1] if self.swap else [0, 1, 2, 3]
        shift = np.array([-old, -old, new, new] if self.swap else [0, 0, new - old, new - old])
        batches = (batch[:, order] + shift for _, batch in chunks(built[self.source].words))
        return gather(self.spec, batches, report)


AssemblyStep = Ingredient | Frame | Padding
