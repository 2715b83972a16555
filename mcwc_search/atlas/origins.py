"""An entry's origin: the JSON object that says how its code is made.

The kind of an origin shows in its fields:

    "derivation"     steps that lead from the codes of other cells to this one
    "inner"          a concatenation, with the cells of its inner codes
    "construction"   the key of a family of constructions
    "witness"        a witness, in packed form
    none of these    generators and base words

This file reads an origin as an offer, and writes one for a code that the planner has found.
`stored_codes.py` has the data of the last two kinds.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial

from mcwc_search.atlas.stored_codes import read_orbits, stored_generators, stored_witness
from mcwc_search.codes.constructions.catalogue import FAMILIES
from mcwc_search.codes.constructions.concatenation import concatenation_offers
from mcwc_search.codes.constructions.cosets import Coset
from mcwc_search.codes.constructions.goethals.family import KEY as GOETHALS
from mcwc_search.codes.constructions.goethals.family import stored_translate_offer
from mcwc_search.codes.constructions.half_weight.search import KEY as HALF_WEIGHT
from mcwc_search.codes.constructions.half_weight.search import LongTranslate
from mcwc_search.codes.constructions.offer import (
    Offer,
    can_certify,
    can_list,
    cut_down,
    derived_offer,
    witnessed_offer,
)
from mcwc_search.codes.constructions.trivial import trivial_offers
from mcwc_search.codes.derivations.reduction import restore
from mcwc_search.codes.derivations.routes import Route, steps
from mcwc_search.codes.derivations.rule import DerivationStep
from mcwc_search.codes.derivations.rules import RULES
from mcwc_search.core.code import Code
from mcwc_search.core.compact.symmetries import carried
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.core.permutations import Permutation
from mcwc_search.core.records import Json, Record

# Reading an origin.


def trivial_offer(cell: Cell) -> Offer:
    """The code that a cell has if it has no entry."""
    return next(trivial_offers(*cell))


def sources_of(record: Record, cell: Cell) -> tuple[Cell, ...]:
    """The cells whose codes this origin is made from."""
    if "derivation" in record:
        return _read_route(record, cell).sources
    if "inner" in record:
        return tuple(Cell.of(Parameters.parse(spec)) for spec in record.texts("inner"))
    return ()


def kind_of_origin(record: Record) -> str:
    """The planner's key for this kind of code, or "search" for one that a search has found."""
    if "construction" in record:
        return record.text("construction")
    if "derivation" in record:
        return "derived"
    # The words of a planned code are stored too, where no other origin gives them again.
    return "search" if "found by search" in record.text("name") else "stored"


def origin_offer(record: Record, cell: Cell, size: int, sources: Mapping[Cell, Offer]) -> Offer:
    """The offer of an entry that states this size, given the offers for its sources.

    Nothing slow is done until the code is built, and the code is not checked. If the sources have
    become smaller, the offer has less than the stated size. It never has more.
    """
    if "derivation" in record:
        route = _read_route(record, cell)
        offer = route_offer(route, [sources[source] for source in route.sources])
    elif "inner" in record:
        offer = _concatenation_offer(cell, sources)
    elif "construction" in record:
        offer = _construction_offer(record, cell, size)
    elif "witness" in record:
        witness = partial(stored_witness, record)
        offer = Offer(record.text("name"), size, lambda: witness().code(cell.parameters), witness)
    else:
        build = partial(read_orbits, record, cell.parameters, size)
        group = partial(stored_generators, record, cell.length)
        offer = Offer(record.text("name"), size, build, generators=group)
    return offer._replace(size=min(size, offer.size))


def _read_route(record: Record, target: Cell) -> Route:
    """The steps are listed backwards: each one makes the source of the one before it."""
    route_steps: list[DerivationStep] = []
    for item in record.children("derivation"):
        key, arguments = item.text("rule"), item.numbers("at")
        if key not in RULES or arguments not in RULES[key].choices(target):
            raise InputError(f"no derivation {key[:30]!r} leads to {target} in that way")
        found = item.table("found") if "found" in item else ()
        step = DerivationStep(target, RULES[key], arguments, found)
        route_steps.append(step)
        target = step.sources[0]
    if not route_steps or any(len(step.sources) > 1 for step in route_steps[:-1]):
        raise InputError("a derivation needs steps, of which only the last may join two codes")
    return Route(tuple(route_steps))


def route_offer(route: Route, sources: Sequence[Offer]) -> Offer:
    """What the route's steps make of these offers for its sources."""
    offers = sources
    for step in reversed(route.steps):
        offers = [_step_offer(step, offers)]
    return offers[0]


def _step_offer(step: DerivationStep, sources: Sequence[Offer]) -> Offer:
    """A result that is too large to list gets a witness, if its source and the rule allow that."""
    offer = derived_offer(step, sources)
    source_witness, change_witness = sources[0].witness, step.rule.witness
    if source_witness is None or change_witness is None:
        return offer
    if offer.buildable and can_list(offer.size, step.target.parameters):
        return offer

    def witness() -> Witness:
        return change_witness(step, step.in_place(source_witness()), offer.size)

    witnessed = witnessed_offer(offer.name, *step.target, offer.size, witness)
    return witnessed._replace(sources=offer.sources)


def _concatenation_offer(cell: Cell, inner_offers: Mapping[Cell, Offer]) -> Offer:
    """The best concatenation that needs no inner code but these, and trivial ones."""

    def inner_offer(inner: Cell) -> Offer:
        return inner_offers.get(inner) or trivial_offer(inner)

    offers = concatenation_offers(*cell, inner_offer)
    return max(offers, key=lambda offer: offer.size, default=trivial_offer(cell))


def _construction_offer(record: Record, cell: Cell, size: int) -> Offer:
    """The family is asked only when the code is built, since even that can be slow."""
    key = record.text("construction")
    if key not in FAMILIES:
        raise InputError(f"there is no construction {key[:30]!r}")

    def offer_of_family() -> Offer | None:
        # An older folder may lack the coset that was found. The family then repeats its search.
        if key == "cosets" and "found" in record:
            return Coset.from_json(record.child("found"), *cell).offer()
        if key == HALF_WEIGHT:
            return LongTranslate.from_json(record.child("found"), cell.parts).offer(cell.u)
        if key == GOETHALS:
            return stored_translate_offer(record.child("found"), *cell)
        return family_offer(key, cell)

    def build() -> Code:
        offer = offer_of_family()
        if offer is None:
            raise InvalidError(f"the construction {key} does not fit")
        return offer.build()

    def witness() -> Witness:
        offer = offer_of_family()
        if offer is None or offer.witness is None:
            raise InvalidError(f"the construction {key} has no witness here")
        return offer.witness()

    def subcode(count: int) -> Offer | None:
        offer = offer_of_family()
        return cut_down(cell, offer, count) if offer else None

    def generators() -> Iterable[Permutation]:
        offer = offer_of_family()
        found = list(offer.generators()) if offer else []
        if not found or len(found[0]) == cell.length:
            return found
        # The family leaves a part short, and the atlas lengthens it.
        code = build()
        return carried(found, code, restore(code, cell.parameters))

    return Offer(
        record.text("name"),
        size,
        build,
        witness if "witnessed" in record else None,
        generators=generators,
        subcode=subcode,
    )


@lru_cache(maxsize=4096)
def family_offer(key: str, cell: Cell) -> Offer | None:
    """The family's largest code for the cell that a certificate can hold."""
    offers = (offer for offer in FAMILIES[key].offers(*cell) if can_certify(offer, cell.parameters))
    return max(offers, key=lambda offer: offer.size, default=None)


# Writing an origin.


def origins_for(cell: Cell, offer: Offer) -> Iterator[Json]:
    """Origins that may give a planned code again, once its sources have entries.

    An offer does not say what kind it is, so these are guesses, which the caller must try.
    """
    source_cells = tuple(source for source, _ in offer.sources)
    if source_cells:
        for step in steps(cell):
            if step.name == offer.name and step.sources == source_cells:
                yield route_origin(Route((step,)))
                return
    # A concatenation has no sources if all its inner codes are trivial.
    yield {"construction": "concatenation", "inner": [str(source) for source in source_cells]}
    if not source_cells:
        for key in FAMILIES:
            of_family = family_offer(key, cell)
            if of_family and of_family.size >= offer.size:
                yield construction_origin(key, of_family)


def construction_origin(key: str, offer: Offer) -> Json:
    origin: Json = {"construction": key, "name": offer.name}
    if offer.witness:
        origin["witnessed"] = True
    if offer.found:
        origin["found"] = offer.found
    return origin


def route_origin(route: Route) -> Json:
    return {"derivation": [_step_json(step) for step in route.steps]}


def _step_json(step: DerivationStep) -> Json:
    fields: Json = {"rule": step.rule.key, "at": step.arguments}
    if step.found:
        fields["found"] = step.found
    return fields


def with_findings(record: Record, cell: Cell, offer_for: Callable[[Cell], Offer]) -> Json:
    """The origin, with the result of any search that its derivation makes in the sources' codes.

    Once that is stored, the code can be rebuilt without the search.
    """
    if "derivation" in record:
        route = _read_route(record, cell)
        if any(step.rule.search for step in route.steps):
            codes = [offer_for(source).build() for source in route.sources]
            return route_origin(route.with_findings(codes))
    return record.fields
