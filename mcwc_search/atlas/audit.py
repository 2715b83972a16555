"""Building the codes, and recomputing the bounds, behind a table.

`table --check` has workers do that for what the atlas stores. A code or bound that was worked out
for the table is checked in the process that has it, and so is each for `table --certificates`.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from mcwc_search.atlas.offers import built
from mcwc_search.atlas.reader import Atlas, checked_code
from mcwc_search.atlas.table import Figures
from mcwc_search.atlas.upper_bounds import checked_bound, with_proof
from mcwc_search.certificates.certificate import Certificate, checked
from mcwc_search.certificates.upper_bounds import check_bound
from mcwc_search.codes.constructions.offer import can_certify
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters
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

    For a cell that is `shown` in the table it checks the bound too, and otherwise only the code.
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
    """Check the cell's stored code and its stored bound, as far as it has them."""
    check_entry(cell, atlas)
    bound = checked_bound(cell.parameters, atlas) if atlas.bound(cell) else None
    if bound:
        _require_within_bound(atlas.offer(cell).size, bound.value)


def check_unstored(cell: Cell, figures: Figures, atlas: Atlas) -> None:
    """Check those of a cell's figures that `check_cell` does not, since they are not stored."""
    entry = atlas.entry(cell)
    is_stored = entry is not None and entry.offer.size == figures.lower
    if figures.buildable and not is_stored:
        checked_code(cell, figures.code.offer)
    if not atlas.bound(cell):
        check_bound(cell.parameters, with_proof(figures.bound, cell.parameters, atlas))
    _require_within_bound(figures.lower, figures.upper)


def certificate_of(spec: Parameters, figures: Figures, atlas: Atlas) -> Certificate | None:
    """The certificate for a cell's two figures, or None if its code is past the limits."""
    offer = figures.code.offer
    if not can_certify(offer, spec):
        return None
    code, made_by, compact = built(spec, offer, wanted=None)
    if len(code) < offer.size:
        raise InvalidError(f"the code for {spec} has {len(code):,} words, not {offer.size:,}")
    bound = with_proof(figures.bound, spec, atlas)
    return checked(code, bound, made_by, compact=compact, report=atlas.report)


def _require_within_bound(size: int, bound: int) -> None:
    if size > bound:
        raise InvalidError(f"{size:,} words are more than the upper bound of {bound:,}")


@cache
def _atlas_of_this_worker(folders: tuple[Path, ...]) -> Atlas:
    """One atlas for all the jobs of a process, so that they share the codes that it has built."""
    return Atlas(folders)
