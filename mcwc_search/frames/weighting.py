"""GDD weighting: an SFS on each block gives an SFS whose holes are the groups.

Blocks with the same weights are written by one NumPy gather, straight into the final array.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from mcwc_search.checks.squares import check_square
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, chunks, position_type
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import Hole, SquareSpec
from mcwc_search.designs.gdd import GDD, check_gdd


@checks_arguments
def weight_gdd(gdd: GDD, weights: ArrayLike, ingredients: Iterable[Square]) -> Square:
    """The checked SFS in which point x of the GDD becomes `weights[x]` = (rows, points).

    `ingredients` must hold an SFS for the type of every block, with its holes in any order.
    """
    check_gdd(gdd)
    try:
        table = np.array(weights, np.int64)
    except (TypeError, ValueError, OverflowError):
        raise InputError("the weights must be pairs of whole numbers") from None
    if table.shape != (sum(gdd.groups), 2) or (table < 0).any() or (table != weights).any():
        raise InputError(f"each of the {sum(gdd.groups)} points needs a weight (rows, points) >= 0")
    spec = SquareSpec.sfs(part.sum(axis=0) for part in np.split(table, np.cumsum(gdd.groups)[:-1]))
    # Layouts are cached by the identity of a square, and the caller may have changed its words.
    return gather_checked(spec, weighted_words(gdd, table, map(replace, ingredients), spec.points))


def weighted_words(
    gdd: GDD, weights: Array, ingredients: Iterable[Square], first_row: int
) -> Iterator[Array]:
    """The words of the weighted design, in batches, with its rows numbered from `first_row`."""
    by_type = {_type(s.spec.holes): s for s in ingredients if s.spec.kind == "SFS"}
    starts = np.cumsum(weights, axis=0) - weights + (first_row, 0)
    starts = starts.astype(position_type(first_row + int(weights[:, 0].sum()))).ravel()
    kind = np.unique(weights @ (weights[:, 1].max() + 1, 1), return_inverse=True)[1]
    for blocks in gdd.blocks:
        for alike in _alike(blocks, kind):
            holes = tuple(Hole(*weight) for weight in weights[alike[0]].tolist())
            if not any(x.rows and y.points for x in holes for y in holes if x is not y):
                continue
            if _type(holes) not in by_type:
                raise InputError(f"a block needs an {SquareSpec.sfs(_type(holes))}: none is given")
            owner, side, offset, template = _pattern(by_type[_type(holes)], holes)
            for _, batch in chunks(alike, 2**13):
                positions = starts[2 * batch[:, owner] + side] + offset.astype(starts.dtype)
                yield positions.take(template, axis=1).reshape(-1, 4)


def gather(spec: SquareSpec, batches: Iterable[Array], report: Report = silent) -> Square:
    """Write batches of words into one array, so that a large code is never held twice."""
    words = np.empty((spec.size, 4), position_type(spec.points + spec.rows))
    done = 0
    for batch in batches:
        report(Progress("building", done, spec.size))
        if done + len(batch) <= spec.size:
            words[done : done + len(batch)] = batch
        done += len(batch)
    if done != spec.size:
        raise InvalidError(f"the pieces of {spec} have {done} words, not {spec.size}")
    return Square(spec, words)


def gather_checked(spec: SquareSpec, batches: Iterator[Array]) -> Square:
    square = gather(spec, batches)
    check_square(square)
    return square


def _type(holes: Iterable[Hole]) -> tuple[Hole, ...]:
    return tuple(sorted(filter(any, holes), reverse=True))


def _alike(blocks: Array, kind: Array) -> list[Array]:
    """Split the blocks by the sequence of their points' weights, keeping their order."""
    key, kinds = np.zeros(len(blocks), np.int64), int(kind.max()) + 1
    for column in blocks.T:
        if int(key.max(initial=0)) * kinds > 2**62:
            key = np.unique(key, return_inverse=True)[1]
        key = key * kinds + kind[column]
    return [blocks[key == value] for value in np.unique(key)]


@lru_cache(maxsize=256)
def _pattern(sfs: Square, holes: tuple[Hole, ...]) -> tuple[Array, Array, Array, Array]:
    """Lay the SFS on a block with these weights.

    For each position: the block's point that owns it, 1 for a point or 0 for a row, and its offset
    there. Then the SFS's words on those positions.
    """
    places = [
        (owner, side, offset)
        for side in (1, 0)
        for owner, hole in enumerate(holes)
        for offset in range(hole[side])
    ]
    owner, side, offset = np.array(places).T
    free, assigned = list(holes), []
    for hole in sfs.spec.holes:
        assigned.append(free.index(hole) if any(hole) else -1)
        if any(hole):
            free[assigned[-1]] = Hole(0, 0)
    moved = np.concatenate(
        [np.flatnonzero((owner == x) & (side == s)) for s in (1, 0) for x in assigned]
    )
    return owner, side, offset, np.sort(moved[sfs.words]).ravel()
