"""The upper bounds that the atlas stores, or lifts from stored ones by Johnson's steps."""

from contextlib import suppress
from dataclasses import replace
from math import inf

from mcwc_search.atlas.lines import read_record, unpacked
from mcwc_search.atlas.reader import Atlas, DamagedEntryError
from mcwc_search.certificates.theorem_proofs import with_theorem_proof
from mcwc_search.certificates.upper_bounds import check_bound, read_factors
from mcwc_search.checks.johnson import JohnsonStep
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell

# Johnson steps from a cell to one that has a stored bound. Each more multiplies the work.
_JOHNSON_REACH = 4
# Cells with more parts have too many steps for that.
_JOHNSON_PARTS = 8


def looked_up_bound(cell: Cell, atlas: Atlas) -> UpperBound | None:
    """The cell's stored bound, or what Johnson's steps lift from others; not yet recomputed."""
    return atlas.bound(cell) or lifted_bound(atlas, cell, {})


def checked_bound(spec: Parameters, atlas: Atlas, deadline: float = inf) -> UpperBound | None:
    """That bound, recomputed, and with any proof. A false line is named and dropped."""
    cell = Cell.of(spec)
    while bound := looked_up_bound(cell, atlas):
        with suppress(DamagedEntryError):
            return recomputed(bound, cell, atlas, deadline)
    return None


def recomputed(bound: UpperBound, cell: Cell, atlas: Atlas, deadline: float = inf) -> UpperBound:
    with atlas.blaming(atlas.line_behind(cell, bound)):
        bound = with_proof(bound, cell.parameters, atlas)
        check_bound(cell.parameters, bound, atlas.report, deadline)
    return bound


def with_proof(bound: UpperBound, spec: Parameters, atlas: Atlas) -> UpperBound:
    """The bound together with any stored proof that it rests on, as a certificate needs it."""
    bound = with_theorem_proof(bound, spec)
    if bound.method == "proof" and not bound.proof:
        return replace(bound, proof=atlas.proof(Cell.of(bound.remainder(spec)), bound.refuted))
    if bound.method == "semidefinite" and not bound.factors:
        return _with_factors(bound, Cell.of(bound.remainder(spec)), atlas)
    return bound


def _with_factors(bound: UpperBound, remainder: Cell, atlas: Atlas) -> UpperBound:
    """The best stored factors that hold. If newer than the bound, they may prove a lower one."""
    for line in atlas.lines("factors", remainder):
        with suppress(DamagedEntryError), atlas.blaming(line):
            if "dual" in (record := line.record):
                factors = read_factors(read_record(unpacked(record.text("dual"))))
                value = line.value
                check_bound(remainder.parameters, UpperBound(value, bound.method, factors=factors))
                for step in reversed(bound.steps):
                    value = step.lift(value)
                return replace(bound, value=min(value, bound.value), factors=factors)
    return bound


def lifted_bound(
    atlas: Atlas,
    cell: Cell,
    known: dict[tuple[Cell, int], UpperBound | None],
    reach: int = _JOHNSON_REACH,
) -> UpperBound | None:
    best = None
    for part in dict.fromkeys(cell.parts) if len(cell.parts) <= _JOHNSON_PARTS else ():
        for step in (JohnsonStep(*part, 1), JohnsonStep(*part, 0)):
            shorter = Cell(step.shorten(cell.parts), cell.u)
            if (shorter, reach) not in known:
                bound = atlas.bound(shorter)
                if not bound and reach > 1:
                    bound = lifted_bound(atlas, shorter, known, reach - 1)
                known[shorter, reach] = bound
            if bound := known[shorter, reach]:
                value = step.lift(bound.value)
                if not best or value < best.value:
                    best = replace(bound, value=value, steps=(step, *bound.steps))
    return best
