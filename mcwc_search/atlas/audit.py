"""Rebuilding each code and recomputing each bound that stands behind a table."""

from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from mcwc_search.atlas.reader import Atlas, checked_code
from mcwc_search.atlas.table import bound_of, offer_of
from mcwc_search.atlas.upper_bounds import checked_bound, with_proof
from mcwc_search.certificates.upper_bounds import check_bound
from mcwc_search.codes.constructions.offer import can_certify
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress, Report

# Cells checked in one job. Neighbours share their sources, which a worker builds only once.
_CHECKED_TOGETHER = 40


def check_batches(cells: Iterable[Cell]) -> list[list[Cell]]:
    ordered = sorted(set(cells), key=lambda cell: (cell.u, len(cell.parts), cell.parts))
    return [ordered[i : i + _CHECKED_TOGETHER] for i in range(0, len(ordered), _CHECKED_TOGETHER)]


def check_cells(
    cells: Sequence[Cell], shown: set[Cell], folders: tuple[Path, ...], report: Report
) -> list[str]:
    """Check the cells' entries, and the figures of those `shown`. Return all that is wrong."""
    atlas, faults = _atlas_of_this_worker(folders), []
    for cell in cells:
        report(Progress(str(cell)))
        try:
            if cell in shown:
                check_cell(cell, atlas)
            else:
                check_entry(cell, atlas)
        except InvalidError as error:
            faults.append(f"{cell}: {error}")
    return [*atlas.damage, *faults]


def check_entry(cell: Cell, atlas: Atlas) -> None:
    """A fault of a stored line goes to `atlas.damage`, and any other is an `InvalidError`."""
    atlas.code(cell)
    size = atlas.offer(cell).size
    for line in atlas.lines("codes", cell)[:1]:
        if line.value > size:
            raise InvalidError(f"{line.place} states {line.value:,} words, and gives {size:,}")


def check_cell(cell: Cell, atlas: Atlas) -> None:
    """Check the entry, any planned code that stands in for it, and the bound."""
    check_entry(cell, atlas)
    size = atlas.offer(cell).size
    if not atlas.has_planned(cell) and can_certify(offer := offer_of(cell, atlas), cell.parameters):
        size = len(checked_code(cell, offer))
    if not atlas.bound(cell) or not (bound := checked_bound(cell.parameters, atlas)):
        bound = with_proof(bound_of(cell, atlas), cell.parameters, atlas)
        check_bound(cell.parameters, bound)
    if size > bound.value:
        raise InvalidError(f"{size:,} words are more than the upper bound of {bound.value:,}")


@cache
def _atlas_of_this_worker(folders: tuple[Path, ...]) -> Atlas:
    return Atlas(folders)
