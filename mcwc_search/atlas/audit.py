"""What `table --check` does: it builds each code, and recomputes each bound, behind a table."""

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

# The cells in one worker's job. Neighbours share sources, which the worker then builds only once.
_BATCH_SIZE = 40


def check_batches(cells: Iterable[Cell]) -> list[list[Cell]]:
    """The cells in batches for `check_cells`, with similar cells together."""
    in_order = sorted(set(cells), key=lambda cell: (cell.u, len(cell.parts), cell.parts))
    starts = range(0, len(in_order), _BATCH_SIZE)
    return [in_order[start : start + _BATCH_SIZE] for start in starts]


def check_cells(
    cells: Sequence[Cell], shown: set[Cell], folders: tuple[Path, ...], report: Report
) -> list[str]:
    """A worker's job. It returns a message for everything that is wrong.

    For a cell that is `shown` in the table it checks both figures, and for another only the entry.
    """
    atlas = _atlas_of_this_worker(folders)
    faults = []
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
    """Build and check the cell's stored code.

    A false line is added to `atlas.damage`. A line that is sound in itself, but whose sources no
    longer give the size that it states, raises `InvalidError`.
    """
    atlas.code(cell)
    size = atlas.offer(cell).size
    lines = atlas.lines("codes", cell)
    if lines and lines[0].value > size:
        raise InvalidError(f"{lines[0].place} states {lines[0].value:,} words, and gives {size:,}")


def check_cell(cell: Cell, atlas: Atlas) -> None:
    """Check the two figures that a table shows for the cell, whether they are stored or not."""
    check_entry(cell, atlas)
    size = atlas.offer(cell).size
    if not atlas.has_planned(cell):
        planned = offer_of(cell, atlas)
        if can_certify(planned, cell.parameters):
            size = len(checked_code(cell, planned))
    bound = checked_bound(cell.parameters, atlas) if atlas.bound(cell) else None
    if bound is None:
        bound = with_proof(bound_of(cell, atlas), cell.parameters, atlas)
        check_bound(cell.parameters, bound)
    if size > bound.value:
        raise InvalidError(f"{size:,} words are more than the upper bound of {bound.value:,}")


@cache
def _atlas_of_this_worker(folders: tuple[Path, ...]) -> Atlas:
    """One atlas for all the jobs of a process, so that they share the codes that it has built."""
    return Atlas(folders)
