"""The upper bounds that the atlas stores, and those that Johnson steps lift from stored ones.

To *look up* a bound is quick, and takes the stored line on trust. Before a bound goes into a
certificate, its long proof is fetched and it is *recomputed*.
"""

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

# A bound is lifted through at most this many Johnson steps. Each further one multiplies the work.
_MOST_STEPS = 4
# A cell with more parts than this has too many steps to try.
_MOST_PARTS = 8

LiftingCache = dict[tuple[Cell, int], UpperBound | None]
"""What `lifted_bound` has found for a shorter cell, with so many steps to go."""


def looked_up_bound(cell: Cell, atlas: Atlas) -> UpperBound | None:
    """The cell's stored bound, or else one that is lifted from others. It is not recomputed."""
    return atlas.bound(cell) or lifted_bound(atlas, cell, {})


def checked_bound(spec: Parameters, atlas: Atlas, deadline: float = inf) -> UpperBound | None:
    """The best bound from the atlas that holds: recomputed, and with its proof."""
    cell = Cell.of(spec)

    def look_up_and_recompute() -> UpperBound | None:
        bound = looked_up_bound(cell, atlas)
        return recomputed(bound, cell, atlas, deadline) if bound else None

    return atlas.surviving(look_up_and_recompute)


def recomputed(bound: UpperBound, cell: Cell, atlas: Atlas, deadline: float = inf) -> UpperBound:
    """A looked-up bound with its proof. If it is false, this raises `DamagedEntryError`."""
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
    atlas: Atlas, cell: Cell, cache: LiftingCache, most_steps: int = _MOST_STEPS
) -> UpperBound | None:
    """The best bound that Johnson steps lift from the first stored bounds that they reach."""
    if len(cell.parts) > _MOST_PARTS:
        return None
    best = None
    for w, n in dict.fromkeys(cell.parts):
        for bit in (1, 0):
            step = JohnsonStep(w, n, bit)
            shorter = Cell(step.shorten(cell.parts), cell.u)
            bound = _stored_or_lifted(atlas, shorter, cache, most_steps - 1)
            if bound is None:
                continue
            value = step.lift(bound.value)
            if best is None or value < best.value:
                best = replace(bound, value=value, steps=(step, *bound.steps))
    return best


def _stored_or_lifted(
    atlas: Atlas, cell: Cell, cache: LiftingCache, most_steps: int
) -> UpperBound | None:
    if (cell, most_steps) not in cache:
        bound = atlas.bound(cell)
        if bound is None and most_steps > 0:
            bound = lifted_bound(atlas, cell, cache, most_steps)
        cache[cell, most_steps] = bound
    return cache[cell, most_steps]
