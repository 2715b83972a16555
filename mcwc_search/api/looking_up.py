"""The atlas as `bounds`, `explain` and `search` use it."""

from contextlib import suppress
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING

from mcwc_search.api.certifying import open_store, stored_proof
from mcwc_search.api.constructing import lower_offers
from mcwc_search.bounds.reason import UpperBound, check_bound
from mcwc_search.bounds.weight_four import is_exception
from mcwc_search.constructions.offer import Cell, Offer
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Report

if TYPE_CHECKING:
    from mcwc_search.atlas.reader import Atlas


def open_atlas(
    spec: Parameters, results: Path | str | None, fresh: bool, report: Report
) -> "Atlas":
    """An empty atlas if none is wanted, or if the parameters have no word."""
    # Loaded late, so that `certify` starts without it.
    from mcwc_search.atlas.reader import Atlas

    if fresh and results is not None:
        raise InputError("a fresh start uses no stored code, so it takes no results folder")
    atlas = Atlas.open(results, report)
    return Atlas([]) if fresh or any(w > n for w, n in spec.parts) else atlas


def best_offers(spec: Parameters, atlas: "Atlas") -> dict[str, Offer]:
    """As `lower_offers`, and the atlas's. A cell that it has planned is not planned again."""
    from mcwc_search.atlas.recipes import QUICK_FAMILIES
    from mcwc_search.constructions.concatenation import concatenation_offers

    cell = Cell.of(spec)
    if not atlas.has_planned(cell):
        return atlas.surviving(lambda: lower_offers(spec, atlas.stored))
    found = {key: list(family(*cell)) for key, family in QUICK_FAMILIES.items()}
    found["concatenation"] = list(concatenation_offers(*cell, atlas.offer))
    best = {key: max(offers, key=lambda o: o.size) for key, offers in found.items() if offers}
    return {"atlas": atlas.offer(cell)} | best


def looked_up_bound(spec: Parameters, atlas: "Atlas") -> UpperBound | None:
    """The cell's stored bound, or what Johnson's steps lift from others; not yet recomputed."""
    from mcwc_search.atlas.closure import atlas_bound

    return atlas_bound(atlas, Cell.of(spec))


def checked_bound(spec: Parameters, atlas: "Atlas", deadline: float = inf) -> UpperBound | None:
    """That bound, recomputed, and with any proof. A false line is named and dropped."""
    cell = Cell.of(spec)
    while bound := looked_up_bound(spec, atlas):
        with suppress(InvalidError), atlas.blaming(atlas.line_behind(cell, bound)):
            bound = with_proof(bound, cell.parameters, atlas)
            check_bound(cell.parameters, bound, atlas.report, deadline)
            return bound
    return None


def with_proof(bound: UpperBound, spec: Parameters, atlas: "Atlas") -> UpperBound:
    """The bound together with any stored proof that it rests on, as a certificate needs it."""
    bound = with_theorem_proof(bound, spec)
    if bound.method == "proof" and not bound.proof:
        return replace(bound, proof=atlas.proof(Cell.of(bound.remainder(spec)), bound.refuted))
    return bound


def with_theorem_proof(bound: UpperBound, spec: Parameters) -> UpperBound:
    """The same, for a bound that rests on one of the exceptions to the theorem on weight four."""
    rest = bound.remainder(spec)
    if bound.method == "proof" and rest.is_weight_four and is_exception(*rest.lengths):
        n1, n2 = rest.lengths
        return replace(bound, proof=stored_proof(n1, n2, open_store(None)).proof)
    return bound
