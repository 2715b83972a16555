"""Weighting and filling a user's own squares, with the assembler of `frames/`.

What is special to squares is only their kinds: which square fits where, and which one results.
`api/assembling.py` has the public functions, and says what their arguments mean.
"""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from mcwc_search.checks.squares import check_square
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import Hole, SquareSpec
from mcwc_search.designs.gdd import GDD, check_gdd
from mcwc_search.frames.batches import relabelled
from mcwc_search.frames.filling import filled_words
from mcwc_search.frames.weighting import (
    BlockFrame,
    MissingFrameError,
    group_weights,
    table_of_weights,
    weighted_words,
)
from mcwc_search.squares.assembly.steps import AddedPositions, by_part, gather_square, holes_by_part


def weight_gdd(gdd: GDD, weights: object, ingredients: Sequence[Square]) -> Square:
    """Construction VI.4. Each weight is a pair (rows, points)."""
    check_gdd(gdd)
    form = "(rows, points)" if ingredients else "(rows, points) if no ingredient is given"
    table = table_of_weights(weights, sum(gdd.groups), 2, form)
    spec = SquareSpec.sfs(Hole(*sizes) for sizes in group_weights(gdd.groups, table))
    frames = [
        BlockFrame(holes_by_part(square.spec), square.words)
        for square in ingredients
        if square.spec.kind == "SFS"
    ]
    points_and_rows = table[:, ::-1]
    try:
        # Wrong weights can describe a huge square, so no room is made for it until every block has
        # found its frame.
        batches = list(weighted_words(gdd.blocks, points_and_rows, frames, [0, spec.points]))
    except MissingFrameError as error:
        holes = sorted((Hole(rows, points) for points, rows in error.holes), reverse=True)
        raise InputError(f"a block needs an {SquareSpec.sfs(holes)}, and none is given") from None
    return _checked(spec, batches, ingredients)


def fill_frame(sfs: Square, fillers: Sequence[Square]) -> Square:
    """Construction VI.6. It adds e rows and w points, and fills each hole with an HSAS.

    One filler may have no hole. If that is an SAS or an SAS*, then so is the result.
    """
    frame = sfs.spec
    added = _added_positions(frame, fillers)
    plain_index = _plain_filler(fillers)
    words_of_fillers = [
        (filler if index == plain_index else _as_hsas(filler, added)).words
        for index, filler in enumerate(fillers)
    ]

    points = frame.points + added.points
    rows = frame.rows + added.rows
    if plain_index is None:
        result = SquareSpec.hsas(points, rows, added.points, added.rows)  # Form (1).
    else:
        size = len(sfs.words) + sum(map(len, words_of_fillers))
        result = SquareSpec.code(points, rows, size)  # Forms (2) and (3).
    lengths = (frame.points, frame.rows)
    holes = holes_by_part(frame)
    batches = filled_words(sfs.words, lengths, holes, by_part(added), words_of_fillers)
    return _checked(result, batches, [sfs, *fillers])


def fill_hole(hsas: Square, inner: Square) -> Square:
    """Proposition VI.5, which fills the one hole of an HSAS."""
    outer = hsas.spec
    if outer.kind != "HSAS":
        raise InputError(f"the outer square must be an HSAS, not {outer}")
    if inner.spec.kind == "SFS":
        raise InputError(f"the inner square may not be an SFS, and {inner.spec} is one")
    if outer.holes != (Hole(inner.spec.rows, inner.spec.points),):
        raise InputError(f"{inner.spec} does not fit a hole of {outer}")

    if inner.spec.holes:
        inner_hole = inner.spec.holes[0]
        result = SquareSpec.hsas(outer.points, outer.rows, inner_hole.points, inner_hole.rows)
    else:
        result = SquareSpec.code(outer.points, outer.rows, len(hsas.words) + len(inner.words))
    hole_positions = np.flatnonzero(outer.hole_of() == 0)
    batches = chain([hsas.words], relabelled(inner.words, hole_positions))
    return _checked(result, batches, [hsas, inner])


def _checked(spec: SquareSpec, batches: Iterable[Array], pieces: Sequence[Square]) -> Square:
    """The square with the words of these batches, checked against its definition.

    If it is invalid, the error names the fault in one of the `pieces` that it was made from.
    """
    try:
        square = gather_square(spec, batches)
        check_square(square)
    except InvalidError:
        for piece in pieces:
            check_square(piece)
        raise
    return square


def _added_positions(frame: SquareSpec, fillers: Sequence[Square]) -> AddedPositions:
    """The (e,w) by which every filler is larger than its hole. Raises `InputError` if none is."""
    if frame.kind != "SFS":
        raise InputError(f"the frame must be an SFS, not {frame}")
    if len(fillers) != len(frame.holes):
        raise InputError(
            f"{frame} needs a filler for each of its {len(frame.holes)} holes, "
            f"and {len(fillers)} are given"
        )

    def excess(filler: Square, hole: Hole) -> AddedPositions:
        return AddedPositions(filler.spec.rows - hole.rows, filler.spec.points - hole.points)

    added = excess(fillers[0], frame.holes[0])
    if added.rows < 0 or added.points < 0:
        raise InputError(f"{fillers[0].spec} is too small for the hole {tuple(frame.holes[0])}")
    for hole, filler in zip(frame.holes, fillers, strict=True):
        has_another_hole = holes_by_part(filler.spec) not in ((), (by_part(added),))
        if excess(filler, hole) != added or has_another_hole:
            raise InputError(
                f"{filler.spec} does not fit the hole {tuple(hole)} with {added.rows} rows and "
                f"{added.points} points added"
            )
    return added


def _plain_filler(fillers: Sequence[Square]) -> int | None:
    """The index of the one filler that stays without a hole, or None if all have one.

    Where several have none, we choose one that is not an SAS, since only an SAS can be given one.
    """
    without_hole = [index for index, filler in enumerate(fillers) if not filler.spec.holes]
    not_sas = [index for index in without_hole if fillers[index].spec.kind != "SAS"]
    candidates = not_sas or without_hole
    return candidates[-1] if candidates else None


def _as_hsas(filler: Square, added: AddedPositions) -> Square:
    """The filler, in a form that uses no pair of the added positions.

    An SAS(s,v) is an HSAS(s,v;1,1) whose hole is any row, with the point that this row misses.
    """
    spec = filler.spec
    if spec.holes or added == AddedPositions(0, 0):
        return filler
    if spec.kind != "SAS" or added != AddedPositions(1, 1):
        raise InputError(
            f"only one filler may lack the hole {tuple(added)}, and {spec} is a second such filler"
        )
    last_point = spec.points - 1
    last_row = spec.points + spec.rows - 1
    words_of_last_row = filler.words[(filler.words == last_row).any(axis=1)]
    missed_point = np.setdiff1d(np.arange(spec.points), words_of_last_row)[0]

    # The hole of an HSAS comes last, so the missed point changes places with the last point.
    new_position = np.arange(spec.points + spec.rows)
    new_position[missed_point] = last_point
    new_position[last_point] = missed_point
    return Square(SquareSpec.hsas(spec.points, spec.rows, 1, 1), new_position[filler.words])
