"""What the atlas can have without a search: constructions, derivations, bounds and given codes."""

import time
from collections.abc import Iterator, Sequence
from functools import partial
from math import inf

from mcwc_search.atlas.improvement.closure import Closure
from mcwc_search.atlas.improvement.editor import Editor, found_origin
from mcwc_search.atlas.improvement.effort import Effort
from mcwc_search.atlas.lines import Line
from mcwc_search.atlas.offers import lower_offers
from mcwc_search.atlas.origins import construction_origin, family_offer
from mcwc_search.atlas.patterns import A_LENGTH, L_LENGTH, L_WEIGHT, T_LENGTH
from mcwc_search.atlas.upper_bounds import checked_bound
from mcwc_search.bounds.finders import FindCost
from mcwc_search.bounds.johnson import direct_bound
from mcwc_search.bounds.upper import best_bound, bounds_found, quick_bound, upper_bounds
from mcwc_search.bounds.weight_four import weight_four_lengths
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.constructions.catalogue import QUICK_FAMILIES
from mcwc_search.codes.constructions.offer import can_list
from mcwc_search.codes.derivations.reduction import reduce_code, reduce_permutation, reduce_witness
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.parts import Cell
from mcwc_search.core.permutations import readable_cycles
from mcwc_search.core.progress import Progress, silent
from mcwc_search.core.records import Json


def fill_in(closure: Closure, cells: Sequence[Cell], again: bool, deadline: float = inf) -> None:
    """Give each cell that is new to the atlas, or with `again` each cell, a code and a bound.

    The quick families go first, since the planner is spared where they settle a cell.
    """
    editor, atlas = closure.editor, closure.atlas
    new = [cell for cell in cells if again or not atlas.has_planned(cell)]
    if not new:
        return
    # The long codes of one part are the sources of the others.
    new.sort(key=lambda cell: (len(cell.parts), -cell.length))

    def each_new(stage: str) -> Iterator[Cell]:
        for done, cell in enumerate(new):
            if time.monotonic() < deadline:
                atlas.report(Progress(f"{stage} {cell}", done, len(new)))
                yield cell
                editor.save_if_due()

    for cell in each_new("constructing"):
        # Building the stored code and recomputing the stored bound drops either if it is false.
        atlas.code(cell)
        checked_bound(cell.parameters, atlas)
        _construct(editor, cell)
        if again or not atlas.bound(cell):
            editor.put_bound(cell, _own_bound(cell, atlas.offer(cell).size))
    closure.spread_bounds({cell.u for cell in new})
    closure.spread_into(new)
    for cell in each_new("planning"):
        if atlas.is_open(cell):
            atlas.surviving(partial(_plan, editor, cell))
            closure.spread()
        editor.put("effort", cell, Effort().line(cell))
    editor.save()


def take_in(editor: Editor, certificate: Certificate) -> None:
    """Keep the certificate's code, if it is larger than the entry's."""
    cell, compact = Cell.of(certificate.parameters), certificate._compact
    if weight_four_lengths(cell.parameters) and not can_list(certificate.size, cell.parameters):
        editor.atlas.report(Progress(f"{cell} needs no entry: `certify` settles it", notice=True))
    elif certificate.size > editor.atlas.offer(cell).size:
        witness = compact if isinstance(compact, Witness) else None
        origin = code_origin(certificate.code, certificate.made_by, witness)
        editor.propose(cell, certificate.size, origin)
        editor.save()


def code_origin(code: Code, made_by: Json, witness: Witness | None) -> Json:
    """An origin for the code's reduced form, under the group that `made_by` names if that holds."""
    parameters, reduced = code.parameters, reduce_code(code)
    stated = readable_cycles(made_by.get("generators"), parameters.length)
    generators = list(filter(None, (reduce_permutation(images, parameters) for images in stated)))
    witness = witness and reduce_witness(witness, parameters)
    return found_origin(reduced, _name(made_by), generators, witness)


def _name(made_by: Json) -> str:
    if isinstance(construction := made_by.get("construction"), str):
        return construction[:200]
    if made_by.get("engine") not in ("tabu", "cnf", "cpsat"):
        return "a stored code, taken from a file"
    group = str(made_by.get("group", "no group"))[:80]
    return "a stored code, found by search" + ("" if group == "no group" else f" under {group}")


def _construct(editor: Editor, cell: Cell) -> None:
    offers = {key: offer for key in QUICK_FAMILIES if (offer := family_offer(key, cell))}
    key = max(offers, key=lambda key: offers[key].size)
    size, origin = offers[key].size, construction_origin(key, offers[key])
    if key == "trivial":
        editor.put("codes", cell, Line.of(cell, size, origin))
    else:
        editor.propose(cell, size, origin)


def _plan(editor: Editor, cell: Cell) -> None:
    offers = lower_offers(cell.parameters, editor.atlas.stored).values()
    for offer in sorted(offers, key=lambda offer: -offer.size):
        editor.adopt(cell, offer)


def _own_bound(cell: Cell, size: int) -> UpperBound:
    """The best bound without the atlas, less the recursion where that is of no use."""
    bounds = [quick_bound(cell.parameters), direct_bound(*cell)]
    if min(bound.value for bound in bounds) > size:
        if not _has_covered_stages(cell):
            bounds.append(best_bound(cell.parameters, inf, silent))
        else:
            bounds += bounds_found(upper_bounds(cell.parameters, costs=[FindCost.SOLVER]))
    return min(bounds, key=lambda bound: bound.value)


def _has_covered_stages(cell: Cell) -> bool:
    """Whether all that Johnson's steps lead to is in the atlas, which then is the recursion."""
    if len(cell.parts) == 1 and cell.u > 2 and cell.weight <= L_WEIGHT:
        return cell.length <= L_LENGTH
    return cell.length <= {1: A_LENGTH, 2: T_LENGTH}.get(len(cell.parts), 0)
