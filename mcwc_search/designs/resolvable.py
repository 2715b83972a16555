"""Alpha-resolvable BIBDs: their checker, affine geometries and one-factorisations."""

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
    """Blocks on the points 0..points-1, in classes that each cover every point alpha times.

    >>> check_design(one_factorisation(8).merged(7))
    (7, 1)
    """

    points: int
    classes: tuple[tuple[Block, ...], ...]

    @classmethod
    @checks_arguments
    def from_classes(cls, classes: Iterable[Iterable[Iterable[Hashable]]]) -> "ResolvableDesign":
        """From blocks on any labels, which are renumbered in rising order."""
        given = [[list(block) for block in blocks] for blocks in classes]
        used: set[Any] = set(chain.from_iterable(chain.from_iterable(given)))
        try:
            labels = sorted(used)
        except TypeError:
            raise InputError("the points must have labels that can be put in order") from None
        number = {label: i for i, label in enumerate(labels)}
        renumbered = (tuple(tuple(sorted(map(number.__getitem__, b))) for b in c) for c in given)
        return cls(len(labels), tuple(renumbered))

    def __repr__(self) -> str:
        return f"<ResolvableDesign, {self.points} points, {len(self.classes)} classes>"

    @checks_arguments
    def merged(self, count: int) -> "ResolvableDesign":
        """Join each `count` classes into one, which multiplies alpha by `count`."""
        if count < 1 or len(self.classes) % count:
            raise InputError(f"{len(self.classes)} classes cannot be merged {count} at a time")
        starts = range(0, len(self.classes), count)
        merged = (tuple(chain.from_iterable(self.classes[i : i + count])) for i in starts)
        return ResolvableDesign(self.points, tuple(merged))


@checks_arguments
def check_design(design: ResolvableDesign) -> tuple[int, int]:
    """The (alpha, lambda) of an alpha-resolvable BIBD, or `InvalidError` with the first breach."""
    points, blocks = range(design.points), list(chain.from_iterable(design.classes))
    if not blocks or not 2 <= len(blocks[0]) < design.points:
        raise InvalidError("a BIBD needs blocks of at least two points, and fewer than all")
    size = len(blocks[0])
    limits.require_within("pairs in the blocks", len(blocks) * comb(size, 2), limits.DESIGN_PAIRS)
    limits.require_within("points of a design", design.points, limits.DESIGN_POINTS)
    for block in blocks:
        if len(block) != size or len({x for x in block if x in points}) != size:
            raise InvalidError(f"block {list(block)} is not a set of {size} points")
    alpha = sum(0 in block for block in design.classes[0])
    for index, members in enumerate(design.classes):
        times = Counter(chain.from_iterable(members))
        for x in points:
            if times[x] != alpha:
                raise InvalidError(f"class {index} covers point {x} {times[x]} times, not {alpha}")
    together = np.zeros((design.points, design.points), np.int32)
    for x, y in combinations(np.sort(blocks).T, 2):
        np.add.at(together, (x, y), 1)
    index = int(together[0, 1])
    for x, y in np.argwhere(np.triu(together != index, 1))[:1]:
        raise InvalidError(
            f"points {x} and {y} share {together[x, y]} blocks, and 0 and 1 share {index}"
        )
    return alpha, index


def subspace_count(dimension: int, sub: int, q: int) -> int:
    """The Gaussian binomial coefficient."""
    above = prod(q ** (dimension - i) - 1 for i in range(sub))
    return int(above // prod(q ** (i + 1) - 1 for i in range(sub)))


def affine_design(dimension: int, q: int, flat: int) -> ResolvableDesign:
    """The flats of one dimension in AG(dimension, q), in parallel classes."""
    dimension, q, flat = map(whole, (dimension, q, flat))
    if not 0 < flat < dimension <= limits.AFFINE_DIMENSION:
        raise InputError(f"AG({dimension},{q}) has no proper flats of dimension {flat} to list")
    field, rank = FiniteField(q), dimension - flat
    incidences = q**dimension * subspace_count(dimension, flat, q)
    limits.require_within("incidences of a design", incidences, limits.LISTED_POSITIONS)
    coordinates = np.indices((q,) * dimension).reshape(dimension, -1)
    classes = []
    # A class is the level sets of one system of linear forms in reduced echelon form.
    for pivots in combinations(range(dimension), rank):
        free = [
            (r, c) for r, p in enumerate(pivots) for c in range(p, dimension) if c not in pivots
        ]
        for entries in product(range(q), repeat=len(free)):
            forms = coordinates[list(pivots)]
            for (r, c), entry in zip(free, entries, strict=True):
                forms[r] = field.add(forms[r], field.multiply(coordinates[c], entry))
            flats = np.lexsort(forms).reshape(q**rank, -1)
            classes.append(tuple(map(tuple, flats.tolist())))
    return ResolvableDesign(q**dimension, tuple(classes))


def one_factorisation(points: int) -> ResolvableDesign:
    """The round-robin one-factorisation of the complete graph on an even number of points."""
    points = whole(points)
    if points % 2 or points < 4:
        raise InputError(f"a one-factorisation needs an even number of points from 4, not {points}")
    limits.require_within("incidences of a design", points * (points - 1), limits.LISTED_POSITIONS)
    return ResolvableDesign.from_classes(one_factor(points, k) for k in range(points - 1))


def one_factor(points: int, k: int) -> list[Block]:
    """k with the last point, and the pairs {k - i, k + i} modulo the number of the others."""
    last = points - 1
    return [(k, last), *(((k - i) % last, (k + i) % last) for i in range(1, points // 2))]
