"""The codes that the atlas and the constructions offer, and the one that a search starts from."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mcwc_search.atlas.reader import Atlas
from mcwc_search.bounds.weight_four import exact_value
from mcwc_search.checks.words import is_checkable
from mcwc_search.codes.constructions.catalogue import QUICK_FAMILIES
from mcwc_search.codes.constructions.concatenation import concatenation_offers
from mcwc_search.codes.constructions.offer import (
    Offer,
    Stored,
    can_certify,
    can_draw_on,
    most_listed,
    summary,
)
from mcwc_search.codes.constructions.planner import largest_of_each, plan
from mcwc_search.codes.derivations.reduction import restore, restore_permutation, restore_witness
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_changes import Selected
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts, reduced, require_countable
from mcwc_search.core.permutations import cycle_notation, parse_cycles
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.records import Json
from mcwc_search.squares.assembly.ingredient_store import shipped_store
from mcwc_search.squares.assembly.planner import plan_code

ASSEMBLED = "GDD weighting and frame filling"
# If the best plan is too large to certify, `search` starts from one at most so many times smaller.
_SHORTFALL = 2


class Start(NamedTuple):
    """An unchecked code. One that is too large to list has a `compact` witness."""

    code: Code
    made_by: Json
    compact: Witness | None = None


def lower_offers(spec: Parameters, stored: Stored | None = None) -> dict[str, Offer]:
    """The best offer of each kind, on the reduced parts."""
    if any(w > n for w, n in spec.parts):
        return {"trivial": Offer("no word fits", 0, partial(_no_words, spec))}
    cell = Cell.of(spec)
    require_countable(cell.parts)
    return plan(cell, {"weight_four": _assembled} | ({"atlas": stored} if stored else {}))


def best_offers(spec: Parameters, atlas: Atlas) -> dict[str, Offer]:
    """As `lower_offers`, and the atlas's. A cell that it has planned is not planned again."""
    cell = Cell.of(spec)
    if not atlas.has_planned(cell):
        return atlas.surviving(lambda: lower_offers(spec, atlas.stored))
    found = {key: family.offers(*cell) for key, family in QUICK_FAMILIES.items()}
    found["concatenation"] = concatenation_offers(*cell, atlas.offer)
    return {"atlas": atlas.offer(cell)} | largest_of_each(found)


def deliverable(spec: Parameters, offers: dict[str, Offer]) -> dict[str, Offer]:
    """The offers whose size `search` reaches; none where it refuses the parameters as too large."""
    if spec.is_weight_four:
        return offers if exact_value(*spec.lengths) <= limits.BUILT_WORDS else {}
    held = {key: offer for key, offer in offers.items() if can_certify(offer, spec)}
    best, reached = largest(offers).size, max((offer.size for offer in held.values()), default=0)
    # Past what can be listed, a code far below the best would only mislead.
    near_enough = best <= min(limits.WITNESSED_WORDS, _SHORTFALL * reached)
    return held if best <= most_listed(spec) or near_enough else {}


def starting_code(
    spec: Parameters,
    wanted: int | None,
    report: Report = silent,
    offers_for: Callable[[Parameters], dict[str, Offer]] = lower_offers,
) -> Start:
    """The largest planned code, or the smallest that has the `wanted` size.

    Past the limits this refuses before building, unless a size is wanted.

    >>> len(starting_code(Parameters.parse("A(28,8,8)"), None).code) >= 759
    True
    """
    report(Progress("planning"))
    offers = offers_for(spec)
    if wanted:
        offer = _enough(spec, offers, wanted)
    elif choices := deliverable(spec, offers):
        offer = largest(choices)
    else:
        best = largest(offers)
        raise InputError(
            f"{summary(best)} already gives {best.size:,} words, past the limit of what we can "
            "build, check and save; `bounds` gives the figures"
        )
    if not offer or not offer.size:
        return Start(_no_words(spec), {"engine": "none"})
    report(Progress(f"building {offer.size:,} words"))
    return built(spec, offer, wanted)


def _enough(spec: Parameters, offers: dict[str, Offer], wanted: int) -> Offer | None:
    """A size that can be listed may be cut from a code that is somewhat too large to certify."""
    listable = wanted <= most_listed(spec)
    usable = [
        offer
        for offer in sorted(offers.values(), key=lambda offer: offer.size)
        if can_certify(offer, spec) or (listable and can_draw_on(Cell.of(spec), offer))
    ]
    return next((offer for offer in usable if offer.size >= wanted), usable[-1] if usable else None)


def built(spec: Parameters, offer: Offer, wanted: int | None, compact: bool = False) -> Start:
    """The offer's code, with its witness if it is too large to list or `compact` asks for that."""
    made_by: Json = {"engine": "construction", "construction": summary(offer)}
    most, size = most_listed(spec), min(offer.size, wanted or offer.size)
    if offer.witness and (compact or size > most):
        witness = restore_witness(offer.witness(), reduced(spec.parts), spec)
        witness = Selected(witness, size) if size < witness.size else witness
        return Start(witness.code(spec), made_by, witness)
    code = offer.build()
    # A derived code may come out above its promise, and those words are kept if they fit.
    whole = len(code) <= most and is_checkable(spec, len(code))
    words = code.words if whole else code.words[:size]
    if offer.generators and whole and spec.length <= limits.PERMUTED_LENGTH:
        stored = (parse_cycles(text, code.parameters.length) for text in offer.generators)
        made_by["generators"] = [cycle_notation(restore_permutation(x, spec)) for x in stored]
    return Start(restore(Code(code.parameters, words), spec), made_by)


def _no_words(spec: Parameters) -> Code:
    return Code.from_supports(spec, [])


def largest(offers: dict[str, Offer]) -> Offer:
    return max(offers.values(), key=lambda offer: offer.size)


def _assembled(parts: Parts, u: int) -> Offer | None:
    if u != 3 or [w for w, _ in parts] != [2, 2]:
        return None
    n1, n2 = (n for _, n in parts)
    return Offer(
        ASSEMBLED,
        exact_value(n1, n2),
        lambda: shipped_store().recipe(plan_code(n1, n2)).build().to_code(),
    )
