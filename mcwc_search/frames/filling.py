"""The basic frame construction, and filling the hole of an HSAS."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, chunks, position_type
from mcwc_search.core.errors import InputError
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import Hole, SquareSpec
from mcwc_search.frames.weighting import gather_checked


@checks_arguments
def fill_frame(sfs: Square, fillers: Sequence[Square]) -> Square:
    """Add e rows and w points to an SFS, and put `fillers[i]` on hole i with them. Checked.

    Hole (s,h) takes an HSAS(s+e, h+w; e,w), and if all do, the result is an HSAS. One hole may
    take an SAS, an SAS* or any code instead, which makes the result one too. For e = w = 1 an SAS
    serves as an HSAS.
    """
    spec = sfs.spec
    if spec.kind != "SFS" or len(fillers) != len(spec.holes):
        raise InputError(
            f"a frame is an SFS with one filler a hole, not {spec} with {len(fillers)}"
        )
    first = fillers[0].spec
    added = Hole(first.rows - spec.holes[0].rows, first.points - spec.holes[0].points)
    for hole, filler in zip(spec.holes, fillers, strict=True):
        sizes = (filler.spec.rows - hole.rows, filler.spec.points - hole.points)
        if sizes != added or min(added) < 0 or filler.spec.holes not in ((), (added,)):
            raise InputError(f"{filler.spec} does not fit hole {tuple(hole)} with {added} added")
    plain = [i for i, filler in enumerate(fillers) if not filler.spec.holes]
    last = max(plain, key=lambda i: (fillers[i].spec.kind != "SAS", i), default=None)
    placed = [f if i == last else _as_holey(f, added) for i, f in enumerate(fillers)]
    points, rows = spec.points + added.points, spec.rows + added.rows
    if last is None:
        result = SquareSpec.hsas(points, rows, added.points, added.rows)
    else:
        result = SquareSpec.code(points, rows, len(sfs.words) + sum(len(f.words) for f in placed))
    frame = np.r_[: spec.points, points : points + spec.rows]
    return gather_checked(result, chain(moved(sfs.words, frame), filler_words(spec, added, placed)))


@checks_arguments
def fill_hole(hsas: Square, inner: Square) -> Square:
    """Put a square on the hole of an HSAS. The result is checked, and has the inner one's hole."""
    spec, small = hsas.spec, inner.spec
    if spec.kind != "HSAS" or small.kind == "SFS" or spec.holes != ((small.rows, small.points),):
        raise InputError(f"{small} does not fit a hole of {spec}")
    if small.holes:
        result = SquareSpec.hsas(spec.points, spec.rows, *reversed(small.holes[0]))
    else:
        result = SquareSpec.code(spec.points, spec.rows, len(hsas.words) + len(inner.words))
    hole = np.flatnonzero(spec.hole_of() == 0)
    return gather_checked(result, chain([hsas.words], moved(inner.words, hole)))


def filler_words(frame: SquareSpec, added: Hole, fillers: Sequence[Square]) -> Iterator[Array]:
    """The words of each filler, on its hole's positions followed by the added ones."""
    points = frame.points + added.points
    new_points = np.arange(frame.points, points)
    new_rows = points + frame.rows + np.arange(added.rows)
    point, row = 0, points
    for hole, filler in zip(frame.holes, fillers, strict=True):
        own_points, own_rows = point + np.arange(hole.points), row + np.arange(hole.rows)
        yield from moved(filler.words, np.concatenate([own_points, new_points, own_rows, new_rows]))
        point, row = point + hole.points, row + hole.rows


def moved(words: Array, positions: Array) -> Iterator[Array]:
    """The words in batches, with each position p replaced by `positions[p]`."""
    positions = positions.astype(position_type(int(positions.max())))
    return (positions.take(batch) for _, batch in chunks(words))


def _as_holey(filler: Square, added: Hole) -> Square:
    """An SAS becomes an HSAS(s,v;1,1) once the point that its last row misses comes last."""
    spec = filler.spec
    if spec.holes or added == (0, 0):
        return filler
    if spec.kind != "SAS" or added != (1, 1):
        raise InputError(f"only one filler may lack the hole {tuple(added)}; {spec} is a second")
    order = np.arange(spec.points + spec.rows)
    met = filler.words[(filler.words == order[-1]).any(axis=1)]
    missed = np.setdiff1d(order[: spec.points], met)[0]
    order[[missed, spec.points - 1]] = spec.points - 1, missed
    return Square(SquareSpec.hsas(spec.points, spec.rows, 1, 1), order[filler.words])
