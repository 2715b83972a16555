"""The upper bounds that the atlas stores, or lifts from stored ones by Johnson's steps."""

from contextlib import suppress
from dataclasses import replace
from math import inf

from mcwc_search.atlas.lines import unpacked
from mcwc_search.atlas.reader import Atlas, DamagedEntryError
from mcwc_search.certificates.theorem_proofs import with_theorem_proof
from mcwc_search.certificates.upper_bounds import check_bound
from mcwc_search.checks.johnson import JohnsonStep, lift_through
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
    """The bound together with the stored proof that it rests on, as a certificate needs it.

    This is the best proof that holds. If it is newer than the bound, it may prove a lower one.
    If there is none, the bound comes back as it is, and will fail its check.
    """
    bound = with_theorem_proof(bound, spec)
    long_proof = bound.description.long_proof
    if long_proof is None or not bound.lacks_proof:
        return bound
    shortened = bound.remainder(spec)
    for line in atlas.lines(long_proof.file, Cell.of(shortened)):
        with suppress(DamagedEntryError), atlas.blaming(line):
            record = line.record
            # A line without the field only says that a finder tried this cell in vain.
            if long_proof.field in record:
                text = unpacked(record.text(long_proof.field), long_proof.most_bytes)
                evidence = long_proof.from_text(text, line.value)
                check_bound(shortened, UpperBound(line.value, bound.method, evidence=evidence))
                value = min(bound.value, lift_through(bound.steps, line.value))
                return replace(bound, value=value, evidence=evidence)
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
