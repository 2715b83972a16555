"""The three kinds of step that make a square: `Ingredient`, `Frame` and `Padding`.

Each step has the `spec` of the square that it makes, and the squares that it `needs`. Its method
`build` makes the words from those squares, which it looks up among the ones `built` so far.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from mcwc_search.bounds.weight_four import exact_value
from mcwc_search.checks.squares import check_square
from mcwc_search.core.code import Array, chunks, position_type
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import HoleSize
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import Hole, SquareSpec
from mcwc_search.frames.batches import gather
from mcwc_search.frames.filling import filler_words
from mcwc_search.frames.weighting import BlockFrame, weighted_words
from mcwc_search.squares.assembly.even_gdd import LARGEST_BLOCK, SMALLEST_BLOCK, EvenGdd, build_gdd


class PointWeight(NamedTuple):
    """The rows and the points that weighting makes of one point of a GDD."""

    rows: int
    points: int


class AddedPositions(NamedTuple):
    """The e rows and w points that the basic frame construction adds to a frame."""

    rows: int
    points: int


# The two weights that a point of a GDD can get, as in the proof of Lemma VI.8 of the paper. With
# all points light a frame has as many rows as points, and with all heavy it has twice as many.
HEAVY = PointWeight(rows=4, points=2)
LIGHT = PointWeight(rows=2, points=2)

Built = Mapping[SquareSpec, Square]


@lru_cache(maxsize=4096)
def optimal_spec(points: int, rows: int) -> SquareSpec:
    """The code of these lengths that has T(2,points;2,rows;6) words."""
    return SquareSpec.code(points, rows, exact_value(points, rows))


@lru_cache(maxsize=4096)
def filled_spec(hole: Hole, added: AddedPositions, *, plain: bool) -> SquareSpec:
    """The square on the positions of `hole` together with the `added` ones.

    It is the optimal code if `plain`, and otherwise the HSAS whose hole is the added positions.
    """
    points = hole.points + added.points
    rows = hole.rows + added.rows
    if plain:
        return optimal_spec(points, rows)
    return SquareSpec.hsas(points, rows, added.points, added.rows)


@cache
def block_spec(heavy: int, light: int) -> SquareSpec:
    """The SFS for a block with so many heavy and light points."""
    return SquareSpec.sfs([HEAVY] * heavy + [LIGHT] * light)


def weighted_hole(heavy: int, light: int) -> Hole:
    """The hole that weighting makes of a group with so many heavy and light points."""
    rows = HEAVY.rows * heavy + LIGHT.rows * light
    points = HEAVY.points * heavy + LIGHT.points * light
    return Hole(rows, points)


def by_part(size: Hole | PointWeight | AddedPositions) -> HoleSize:
    """The size in the order of the code's parts, as the assembler takes it: the points first."""
    return size.points, size.rows


def holes_by_part(spec: SquareSpec) -> tuple[HoleSize, ...]:
    return tuple(map(by_part, spec.holes))


def gather_square(spec: SquareSpec, batches: Iterable[Array], report: Report = silent) -> Square:
    """The square with the words of these batches. Only their number is checked."""
    words = np.empty((spec.size, 4), position_type(spec.points + spec.rows))
    return Square(spec, gather(words, batches, spec, report))


@lru_cache(maxsize=256)
def _block_frame(sfs: Square) -> BlockFrame:
    """The same object for the same square, so that a sweep lays each ingredient out only once."""
    return BlockFrame(holes_by_part(sfs.spec), sfs.words)


@dataclass(frozen=True, eq=False)
class Ingredient:
    """A square that a search found, given by its base words."""

    spec: SquareSpec
    base: BaseWords

    @property
    def needs(self) -> tuple[SquareSpec, ...]:
        return ()

    @cached_property
    def square(self) -> Square:
        """All the words. Raises `InvalidError` unless they make the square that `spec` says."""
        square = Square(self.spec, self.base.develop())
        check_square(square)
        return square

    def build(self, built: Built, report: Report) -> Square:
        return self.square


@dataclass(frozen=True)
class Frame:
    """Weight a GDD (Construction VI.4), and fill the holes of the result (Construction VI.6).

    Attributes:
        gdd: The design.
        heavy_points: The number of heavy points. They are the first points of the design, and the
            others are light.
        added: The e rows and w points that are added to fill the holes.
        plain_group: The index of the group whose hole takes an optimal code. The other holes take
            HSASs. If it is None, all the holes take HSASs, and the result is an HSAS too.
    """

    gdd: EvenGdd
    heavy_points: int
    added: AddedPositions
    plain_group: int | None

    def __post_init__(self) -> None:
        heavy_fits = 0 <= self.heavy_points <= sum(self.gdd.groups)
        plain_fits = self.plain_group is None or 0 <= self.plain_group < len(self.gdd.groups)
        if not (heavy_fits and plain_fits):
            raise InputError("a frame's heavy points and plain group must lie in its GDD")

    def build(self, built: Built, report: Report) -> Square:
        # Construction VI.4: weight the points, and put an SFS on each block.
        counts = [self.heavy_points, self.light_points]
        weights = np.repeat([by_part(HEAVY), by_part(LIGHT)], counts, axis=0)
        frames = [_block_frame(built[spec]) for spec in self.block_specs]
        # The rows are numbered after all the points of the result, the w new ones included.
        starts = [0, self.spec.points]
        words_of_frame = weighted_words(build_gdd(self.gdd).blocks, weights, frames, starts)

        # Construction VI.6: add e rows and w points, and put a filler on each hole with them.
        sfs = self.sfs
        fillers = [built[spec].words for spec in self.filler_specs]
        words_of_fillers = filler_words(
            (sfs.points, sfs.rows), holes_by_part(sfs), by_part(self.added), fillers
        )

        return gather_square(self.spec, chain(words_of_frame, words_of_fillers), report)

    @property
    def light_points(self) -> int:
        """The number of light points."""
        return sum(self.gdd.groups) - self.heavy_points

    @cached_property
    def sfs(self) -> SquareSpec:
        """The SFS that the weighting gives, which has a hole for each group."""
        return SquareSpec.sfs(
            weighted_hole(heavy, light) for heavy, light in self._heavy_and_light()
        )

    @cached_property
    def block_specs(self) -> tuple[SquareSpec, ...]:
        """Every SFS that a block may need. The design itself need not be built to list them."""
        # A block has at most one point in each group.
        groups = list(self._heavy_and_light())
        most_heavy = sum(heavy > 0 for heavy, _ in groups)
        most_light = sum(light > 0 for _, light in groups)
        largest_block = min(LARGEST_BLOCK, len(groups))
        return tuple(
            block_spec(heavy, size - heavy)
            for size in range(SMALLEST_BLOCK, largest_block + 1)
            for heavy in range(max(0, size - most_light), min(most_heavy, size) + 1)
        )

    @cached_property
    def filler_specs(self) -> tuple[SquareSpec, ...]:
        """The square that goes on each hole."""
        return tuple(
            filled_spec(hole, self.added, plain=index == self.plain_group)
            for index, hole in enumerate(self.sfs.holes)
        )

    @cached_property
    def spec(self) -> SquareSpec:
        whole_frame = Hole(self.sfs.rows, self.sfs.points)
        return filled_spec(whole_frame, self.added, plain=self.plain_group is not None)

    @property
    def needs(self) -> tuple[SquareSpec, ...]:
        """The SFSs of the blocks and the fillers, each once."""
        return tuple(dict.fromkeys(self.block_specs + self.filler_specs))

    def _heavy_and_light(self) -> Iterator[tuple[int, int]]:
        """The numbers of heavy points and of light points in each group."""
        heavy_left = self.heavy_points
        for size in self.gdd.groups:
            heavy = min(size, heavy_left)
            heavy_left -= heavy
            yield heavy, size - heavy


@dataclass(frozen=True)
class Padding:
    """The words of the square `source`, in a code with so many `points` and `rows`.

    The extra positions stay unused. If `swap` is set, the points of the source become rows and its
    rows become points.
    """

    source: SquareSpec
    points: int
    rows: int
    swap: bool

    def __post_init__(self) -> None:
        room_for_points = self.rows if self.swap else self.points
        room_for_rows = self.points if self.swap else self.rows
        if room_for_points < self.source.points or room_for_rows < self.source.rows:
            raise InputError(f"{self.source} does not fit in ({self.points},{self.rows})")

    @property
    def spec(self) -> SquareSpec:
        return SquareSpec.code(self.points, self.rows, self.source.size)

    @property
    def needs(self) -> tuple[SquareSpec, ...]:
        return (self.source,)

    def build(self, built: Built, report: Report) -> Square:
        batches = (self._moved(batch) for _, batch in chunks(built[self.source].words))
        return gather_square(self.spec, batches, report)

    def moved_positions(self, positions: Array) -> Array:
        """Where these positions of the source lie in the result."""
        point_shift, row_shift = self._shifts
        moved: Array = positions + np.where(positions < self.source.points, point_shift, row_shift)
        return moved

    def _moved(self, words: Array) -> Array:
        """The words in their new positions. A word lists two points and then two rows."""
        point_shift, row_shift = self._shifts
        moved: Array = words + np.array([point_shift, point_shift, row_shift, row_shift])
        return moved[:, [2, 3, 0, 1]] if self.swap else moved

    @property
    def _shifts(self) -> tuple[int, int]:
        """How far the points of the source move, and how far its rows move."""
        old_first_row, new_first_row = self.source.points, self.points
        if self.swap:
            return new_first_row, -old_first_row
        return 0, new_first_row - old_first_row


AssemblyStep = Ingredient | Frame | Padding
