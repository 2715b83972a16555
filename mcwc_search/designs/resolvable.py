"""Alpha-resolvable BIBDs: their checker, affine geometries and one-factorisations.

A *balanced incomplete block design* BIBD(v,k,lambda) has blocks of k of its v points, and any two
points lie together in exactly lambda blocks. It is *alpha-resolvable* if its blocks fall into
classes, each of which covers every point exactly alpha times. Section II-C of the paper has these
definitions, and its Proposition V.4 makes an optimal code from such a design.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import chain, combinations, product
from math import comb, prod
from typing import Any

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import whole
from mcwc_search.designs.field import FiniteField

Block = tuple[int, ...]


@checks_arguments
@dataclass(frozen=True)
class ResolvableDesign:
    """A block design whose blocks fall into classes that each cover every point equally often.

    Making the object does not test this; `check_design` does. `code_from_design` turns the design
    into an optimal code.

    Args:
        points: The number of points. They are numbered from 0.
        classes: The classes. Each is a tuple of blocks, and each block is a tuple of points.

    Raises:
        InputError: If an argument has the wrong type.

    Example:
        >>> ResolvableDesign(4, (((0, 1), (2, 3)), ((0, 2), (1, 3)), ((0, 3), (1, 2))))
        <ResolvableDesign, 4 points, 3 classes>
    """

    points: int
    classes: tuple[tuple[Block, ...], ...]

    @classmethod
    @checks_arguments
    def from_classes(cls, classes: Iterable[Iterable[Iterable[Hashable]]]) -> "ResolvableDesign":
        """Make a design from classes of blocks whose points have any labels.

        Args:
            classes: The blocks of each class. The labels are sorted, and then numbered from 0.

        Returns:
            The design on the numbered points. It has not been checked by `check_design`.

        Raises:
            InputError: If the labels cannot be sorted, as with a mixture of numbers and strings.

        Example:
            >>> design = ResolvableDesign.from_classes([["ab", "cd"], ["ac", "bd"], ["ad", "bc"]])
            >>> design.classes[1]
            ((0, 2), (1, 3))
        """
        given = [[list(block) for block in blocks] for blocks in classes]
        used: set[Any] = {label for blocks in given for block in blocks for label in block}
        try:
            labels = sorted(used)
        except TypeError:
            raise InputError("the points must have labels that can be put in order") from None
        number_of = {label: number for number, label in enumerate(labels)}

        def numbered(block: list[Hashable]) -> Block:
            return tuple(sorted(map(number_of.__getitem__, block)))

        return cls(len(labels), tuple(tuple(map(numbered, blocks)) for blocks in given))

    def __repr__(self) -> str:
        return f"<ResolvableDesign, {self.points} points, {len(self.classes)} classes>"

    @checks_arguments
    def merged(self, count: int) -> "ResolvableDesign":
        """Join consecutive classes, `count` at a time, into larger classes.

        Args:
            count: The number of old classes in each new one.

        Returns:
            A design with the same blocks, whose classes cover each point `count` times as often.

        Raises:
            InputError: If `count` is not a positive divisor of the number of classes.

        Example:
            >>> one_factorisation(10).merged(3)
            <ResolvableDesign, 10 points, 3 classes>
        """
        if count < 1 or len(self.classes) % count != 0:
            raise InputError(f"{len(self.classes)} classes cannot be merged {count} at a time")
        merged_classes = tuple(
            tuple(chain.from_iterable(self.classes[start : start + count]))
            for start in range(0, len(self.classes), count)
        )
        return ResolvableDesign(self.points, merged_classes)


@checks_arguments
def check_design(design: ResolvableDesign) -> tuple[int, int]:
    """Check that a design is an alpha-resolvable balanced incomplete block design (BIBD).

    Args:
        design: The design to check.

    Returns:
        The pair (alpha, lambda). Each class covers every point alpha times, and any two points lie
        together in lambda blocks.

    Raises:
        InvalidError: If the blocks differ in size, a class covers the points unevenly, or two pairs
            of points lie in different numbers of blocks. The message names the first fault.
        InputError: If the design is too large to check.

    Example:
        >>> check_design(affine_design(3, 2, 2))
        (1, 3)
    """
    blocks = list(chain.from_iterable(design.classes))
    _check_blocks(blocks, design.points)
    return _checked_alpha(design), _checked_lambda(blocks, design.points)


def _check_blocks(blocks: list[Block], points: int) -> None:
    if not blocks or not 2 <= len(blocks[0]) < points:
        raise InvalidError("a BIBD needs blocks that hold at least two points, but not all points")
    size = len(blocks[0])
    limits.require_within("pairs in the blocks", len(blocks) * comb(size, 2), limits.DESIGN_PAIRS)
    limits.require_within("points of a design", points, limits.DESIGN_POINTS)
    for block in blocks:
        distinct_points = {x for x in block if 0 <= x < points}
        if len(block) != size or len(distinct_points) != size:
            raise InvalidError(f"block {list(block)} is not a set of {size} points")


def _checked_alpha(design: ResolvableDesign) -> int:
    """Return how often a class covers a point, which must be the same for all of them."""
    alpha = sum(0 in block for block in design.classes[0])
    for index, blocks in enumerate(design.classes):
        times = Counter(chain.from_iterable(blocks))
        for x in range(design.points):
            if times[x] != alpha:
                raise InvalidError(f"class {index} covers point {x} {times[x]} times, not {alpha}")
    return alpha


def _checked_lambda(blocks: list[Block], points: int) -> int:
    """Return how many blocks hold a pair of points, which must be the same for all pairs."""
    # For x < y, entry (x, y) counts the blocks that hold both points.
    together = np.zeros((points, points), np.int32)
    for two_columns in combinations(np.sort(blocks).T, 2):
        np.add.at(together, two_columns, 1)
    expected = int(together[0, 1])
    wrong_pairs = np.argwhere(np.triu(together != expected, 1))
    if len(wrong_pairs):
        x, y = wrong_pairs[0]
        raise InvalidError(
            f"points {x} and {y} share {together[x, y]} blocks, but points 0 and 1 share {expected}"
        )
    return expected


def subspace_count(dimension: int, sub: int, q: int) -> int:
    """Count the subspaces of dimension `sub` in GF(q)^dimension, by the Gaussian binomial."""
    numerator = prod(q ** (dimension - i) - 1 for i in range(sub))
    denominator = prod(q ** (i + 1) - 1 for i in range(sub))
    return int(numerator // denominator)


def affine_design(dimension: int, q: int, flat: int) -> ResolvableDesign:
    """Build the resolvable BIBD of all flats of one dimension in the affine space AG(dimension, q).

    Args:
        dimension: The dimension of the space. Its q^dimension vectors are the points.
        q: The order of the field, a prime power.
        flat: The dimension of the flats that are the blocks: 1 for lines, 2 for planes, and so on.
            It must be less than the dimension of the space.

    Returns:
        The design, in which each class is a set of parallel flats and covers every point once.

    Raises:
        InputError: If q is not a prime power, `flat` is out of range, or the design is too large.

    Example:
        >>> plane = affine_design(2, 3, 1)
        >>> plane
        <ResolvableDesign, 9 points, 4 classes>
        >>> plane.classes[0]
        ((0, 1, 2), (3, 4, 5), (6, 7, 8))
    """
    dimension, q, flat = map(whole, (dimension, q, flat))
    if not 0 < flat < dimension <= limits.AFFINE_DIMENSION:
        raise InputError(
            f"the flats of dimension {flat} in AG({dimension},{q}) cannot be listed: "
            f"this needs 0 < flat < dimension <= {limits.AFFINE_DIMENSION}"
        )
    field = FiniteField(q)
    incidences = q**dimension * subspace_count(dimension, flat, q)
    limits.require_within("incidences of a design", incidences, limits.LISTED_POSITIONS)
    # Row c holds coordinate c of every point.
    coordinates = np.indices((q,) * dimension).reshape(dimension, -1)
    # Two points lie in the same flat of a class if some linear forms have the same values at both.
    # Each class has exactly one such system of forms in reduced echelon form, so we list those.
    form_count = dimension - flat
    classes = []
    for pivots in combinations(range(dimension), form_count):
        free_entries = [
            (row, column)
            for row, pivot in enumerate(pivots)
            for column in range(pivot, dimension)
            if column not in pivots
        ]
        for entries in product(range(q), repeat=len(free_entries)):
            values = coordinates[list(pivots)]
            for (row, column), entry in zip(free_entries, entries, strict=True):
                values[row] = field.add(values[row], field.multiply(coordinates[column], entry))
            points_by_values = np.lexsort(values)
            flats = points_by_values.reshape(q**form_count, -1)
            classes.append(tuple(map(tuple, flats.tolist())))
    return ResolvableDesign(q**dimension, tuple(classes))


def one_factorisation(points: int) -> ResolvableDesign:
    """Split all pairs of points into classes, like the rounds of a round-robin tournament.

    Args:
        points: The number of points, which must be even and at least 4.

    Returns:
        A resolvable BIBD with blocks of two points. Each of its `points` - 1 classes covers every
        point once.

    Raises:
        InputError: If the number of points is odd, less than 4, or past the size limit.

    Example:
        >>> one_factorisation(4).classes
        (((0, 3), (1, 2)), ((1, 3), (0, 2)), ((2, 3), (0, 1)))
    """
    points = whole(points)
    if points % 2 == 1 or points < 4:
        raise InputError(
            f"a one-factorisation needs an even number of points, at least 4, not {points}"
        )
    limits.require_within("incidences of a design", points * (points - 1), limits.LISTED_POSITIONS)
    return ResolvableDesign.from_classes(one_factor(points, k) for k in range(points - 1))


def one_factor(points: int, k: int) -> list[Block]:
    """Return round k of the round-robin tournament on an even number of points.

    The first pair is k with the last point. The others are {k - i, k + i} modulo `points` - 1.
    """
    last = points - 1
    around_k = [((k - i) % last, (k + i) % last) for i in range(1, points // 2)]
    return [(k, last), *around_k]
