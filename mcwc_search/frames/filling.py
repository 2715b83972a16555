"""Filling holes: the basic frame construction, which is Construction VI.6 of the paper.

Take an SFS with s rows and v points, whose holes have the sizes (s_i, h_i), rows first.

    Step 1. Add e new rows and w new points, and keep the words of the SFS.
    Step 2. On each hole together with the new positions, put an HSAS(s_i+e, h_i+w; e,w) whose own
            hole falls on the new positions. We call these squares the *fillers*.

The result is an HSAS(s+e, v+w; e,w), which is form (1) of the construction. One filler may have no
hole, and may thus use the pairs of new positions. If it is an SAS or an SAS*, then so is the
result; those are forms (2) and (3). `filler_words` carries out step 2.

`fill_hole` is Proposition VI.5, which fills the one hole of an HSAS.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import Hole, SquareSpec
from mcwc_search.frames.batches import gather_checked, relabelled


@checks_arguments
def fill_frame(sfs: Square, fillers: Sequence[Square]) -> Square:
    """Fill the holes of an SFS, as in the basic frame construction (VI.6) of the paper.

    This adds e rows and w points to the SFS, where e and w follow from the sizes of the fillers.

    Args:
        sfs: The frame.
        fillers: A square for each hole, in order. A hole of s rows and h points takes an
            HSAS(s+e, h+w; e,w). One of the holes may take an SAS, an SAS* or any other code of
            those lengths instead. If e = w = 1, any SAS serves as an HSAS.

    Returns:
        The checked square. It is an HSAS with the hole (e,w) if all the fillers are HSASs.
        Otherwise it has no hole, and is an SAS or an SAS* if it has enough words to be one.

    Raises:
        InputError: `sfs` is not an SFS, or the fillers do not fit its holes.
        InvalidError: The result fails its check, because one of the given squares is not valid.

    Example:
        >>> from mcwc_search import search_square, transversal_design, weight_gdd
        >>> def find(spec):
        ...     return Square.from_code(spec, search_square(spec).certificate)
        >>> ingredient = find(SquareSpec.sfs("(2,2)^5"))
        >>> frame = weight_gdd(transversal_design(5, 4), [(2, 2)] * 20, [ingredient])
        >>> fill_frame(frame, [find(SquareSpec.sas(9, 9))] * 5)
        <Square SAS(41,41), size 410>
    """
    frame = sfs.spec
    added = _added_positions(frame, fillers)
    plain_index = _plain_filler(fillers)
    fillers = [
        filler if index == plain_index else _as_hsas(filler, added)
        for index, filler in enumerate(fillers)
    ]

    # Step 1: the new points come after the old ones, so the rows of the SFS move up by w.
    points = frame.points + added.points
    rows = frame.rows + added.rows
    old_positions = np.concatenate([np.arange(frame.points), points + np.arange(frame.rows)])
    words_of_frame = relabelled(sfs.words, old_positions)

    # Step 2: put each filler on its hole and the new positions.
    words_of_fillers = filler_words(frame, added, fillers)

    if plain_index is None:
        result = SquareSpec.hsas(points, rows, added.points, added.rows)  # Form (1).
    else:
        size = len(sfs.words) + sum(len(filler.words) for filler in fillers)
        result = SquareSpec.code(points, rows, size)  # Forms (2) and (3).
    return gather_checked(result, chain(words_of_frame, words_of_fillers))


def filler_words(frame: SquareSpec, added: Hole, fillers: Sequence[Square]) -> Iterator[Array]:
    """The words of each filler, placed on its hole of the frame and on the `added` positions.

    The result numbers its positions in this order: old points, new points, old rows, new rows. An
    HSAS has its hole last among its points and among its rows, so that falls on the new positions.
    """
    first_old_row = frame.points + added.points
    new_points = frame.points + np.arange(added.points)
    new_rows = first_old_row + frame.rows + np.arange(added.rows)
    next_point, next_row = 0, first_old_row
    for hole, filler in zip(frame.holes, fillers, strict=True):
        hole_points = next_point + np.arange(hole.points)
        hole_rows = next_row + np.arange(hole.rows)
        positions = np.concatenate([hole_points, new_points, hole_rows, new_rows])
        yield from relabelled(filler.words, positions)
        next_point += hole.points
        next_row += hole.rows


@checks_arguments
def fill_hole(hsas: Square, inner: Square) -> Square:
    """Put a square on the hole of an HSAS, as in Proposition VI.5 of the paper.

    Args:
        hsas: The outer square.
        inner: An SAS, an SAS*, an HSAS or any other code, with as many rows and points as the hole.

    Returns:
        The checked square. If `inner` has a hole, the result is an HSAS with that hole.

    Raises:
        InputError: `hsas` is not an HSAS, or `inner` does not fit its hole.
        InvalidError: The result fails its check, because one of the given squares is not valid.

    Example:
        >>> from mcwc_search import search_square
        >>> spec = SquareSpec.hsas(11, 11, 3, 3)
        >>> hsas = Square.from_code(spec, search_square(spec).certificate)
        >>> fill_hole(hsas, Square.from_cells(SquareSpec.sas(3, 3), {(0, 1): (0, 1)}))
        <Square SAS*(11,11), size 27>
    """
    outer = hsas.spec
    inner_size = Hole(inner.spec.rows, inner.spec.points)
    if outer.kind != "HSAS" or inner.spec.kind == "SFS" or outer.holes != (inner_size,):
        raise InputError(f"{inner.spec} does not fit a hole of {outer}")

    if inner.spec.holes:
        inner_hole = inner.spec.holes[0]
        result = SquareSpec.hsas(outer.points, outer.rows, inner_hole.points, inner_hole.rows)
    else:
        result = SquareSpec.code(outer.points, outer.rows, len(hsas.words) + len(inner.words))
    hole_positions = np.flatnonzero(outer.hole_of() == 0)
    return gather_checked(result, chain([hsas.words], relabelled(inner.words, hole_positions)))


def _added_positions(frame: SquareSpec, fillers: Sequence[Square]) -> Hole:
    """The (e,w) by which every filler is larger than its hole. Raises `InputError` if none is."""
    if frame.kind != "SFS":
        raise InputError(f"the frame must be an SFS, not {frame}")
    if len(fillers) != len(frame.holes):
        raise InputError(
            f"{frame} needs a filler for each of its {len(frame.holes)} holes, "
            f"and {len(fillers)} are given"
        )

    def excess(filler: Square, hole: Hole) -> Hole:
        return Hole(filler.spec.rows - hole.rows, filler.spec.points - hole.points)

    added = excess(fillers[0], frame.holes[0])
    if added.rows < 0 or added.points < 0:
        raise InputError(f"{fillers[0].spec} is too small for the hole {tuple(frame.holes[0])}")
    for hole, filler in zip(frame.holes, fillers, strict=True):
        has_another_hole = bool(filler.spec.holes) and filler.spec.holes != (added,)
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


def _as_hsas(filler: Square, added: Hole) -> Square:
    """The filler, in a form that uses no pair of the added positions.

    An SAS(s,v) is an HSAS(s,v;1,1) whose hole is any row, with the point that this row misses.
    """
    spec = filler.spec
    if spec.holes or added == Hole(0, 0):
        return filler
    if spec.kind != "SAS" or added != Hole(1, 1):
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
