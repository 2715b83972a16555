"""What an entry's origin draws on, and the code that it promises."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial

from mcwc_search.atlas.stored_codes import read_orbits, stored_generators, stored_witness
from mcwc_search.codes.constructions.catalogue import FAMILIES
from mcwc_search.codes.constructions.concatenation import concatenation_offers
from mcwc_search.codes.constructions.cosets import Coset
from mcwc_search.codes.constructions.offer import (
    Offer,
    can_certify,
    can_list,
    derived_offer,
    witnessed_offer,
)
from mcwc_search.codes.constructions.trivial import trivial_offers
from mcwc_search.codes.derivations.routes import Route, steps
from mcwc_search.codes.derivations.rule import DerivationStep
from mcwc_search.codes.derivations.rules import RULES
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.core.records import Json, Record


def trivial_offer(cell: Cell) -> Offer:
    """What a cell has with no entry."""
    return next(trivial_offers(*cell))


def sources_of(record: Record, cell: Cell) -> tuple[Cell, ...]:
    if "derivation" in record:
        return _read_route(record, cell).sources
    inner = record.texts("inner") if "inner" in record else ()
    return tuple(Cell.of(Parameters.parse(spec)) for spec in inner)


def origin_offer(record: Record, cell: Cell, size: int, sources: Mapping[Cell, Offer]) -> Offer:
    """The unchecked code of an entry that states this size. Nothing slow is done until it is built.

    An origin whose sources have shrunk promises less than it states.
    """
    if "derivation" in record:
        route = _read_route(record, cell)
        offer = route_offer(route, [sources[source] for source in route.sources])
    elif "inner" in record:
        offers = concatenation_offers(*cell, lambda c: sources.get(c) or trivial_offer(c))
        offer = max(offers, key=lambda offer: offer.size, default=trivial_offer(cell))
    elif "construction" in record:
        offer = _constructed(record, cell, size)
    elif "witness" in record:
        witness = partial(stored_witness, record)
        offer = Offer(record.text("name"), size, lambda: witness().code(cell.parameters), witness)
    else:
        build = partial(read_orbits, record, cell.parameters, size)
        offer = Offer(record.text("name"), size, build, generators=stored_generators(record))
    return offer._replace(size=min(size, offer.size))


def origins_for(cell: Cell, offer: Offer) -> Iterator[Json]:
    """Origins that may give a planned code again, once its sources are entries."""
    drawn = tuple(source for source, _ in offer.sources)
    for step in steps(cell) if drawn else ():
        if step.name == offer.name and step.sources == drawn:
            yield route_origin(Route((step,)))
            return
    yield {"construction": "concatenation", "inner": list(map(str, drawn))}
    for key in () if drawn else FAMILIES:
        if (own := family_offer(key, cell)) and own.size >= offer.size:
            yield construction_origin(key, own)


def route_origin(route: Route) -> Json:
    return {"derivation": list(map(_step_json, route.steps))}


def with_findings(record: Record, cell: Cell, offer_for: Callable[[Cell], Offer]) -> Json:
    """The origin, together with what any search in its derivation finds in the sources' codes."""
    if "derivation" in record:
        route = _read_route(record, cell)
        if any(step.rule.search for step in route.steps):
            codes = [offer_for(source).build() for source in route.sources]
            return route_origin(route.with_findings(codes))
    return record.fields


def _step_json(step: DerivationStep) -> Json:
    fields: Json = {"rule": step.rule.key, "at": step.arguments}
    return fields | ({"found": step.found} if step.found else {})


def _read_route(record: Record, target: Cell) -> Route:
    chain: list[DerivationStep] = []
    for item in record.children("derivation"):
        key, arguments = item.text("rule"), item.numbers("at")
        if key not in RULES or arguments not in RULES[key].choices(target):
            raise InputError(f"no derivation {key[:30]!r} leads to {target} in that way")
        found = item.table("found") if "found" in item else ()
        chain.append(DerivationStep(target, RULES[key], arguments, found))
        target = chain[-1].sources[0]
    if not chain or any(len(step.sources) > 1 for step in chain[:-1]):
        raise InputError("a derivation needs steps, of which only the last may join two codes")
    return Route(tuple(chain))


def route_offer(route: Route, sources: Sequence[Offer]) -> Offer:
    for step in reversed(route.steps):
        sources = [_step_offer(step, sources)]
    return sources[0]


def _step_offer(step: DerivationStep, sources: Sequence[Offer]) -> Offer:
    """A code that is too large to list gets a witness, if its source and the rule have one."""
    offer, source, change = derived_offer(step, sources), sources[0].witness, step.rule.witness
    if (
        not source
        or not change
        or (offer.buildable and can_list(offer.size, step.target.parameters))
    ):
        return offer
    name, size = offer.name, offer.size
    large = witnessed_offer(
        name, *step.target, size, lambda: change(step, step.in_place(source()), size)
    )
    return large._replace(sources=offer.sources)


def construction_origin(key: str, offer: Offer) -> Json:
    origin: Json = {"construction": key, "name": offer.name}
    if offer.witness:
        origin["witnessed"] = True
    if offer.found:
        origin["found"] = offer.found
    return origin


@lru_cache(maxsize=4096)
def family_offer(key: str, cell: Cell) -> Offer | None:
    """The family's largest code that a certificate can hold."""
    offers = (offer for offer in FAMILIES[key].offers(*cell) if can_certify(offer, cell.parameters))
    return max(offers, key=lambda offer: offer.size, default=None)


def _constructed(record: Record, cell: Cell, size: int) -> Offer:
    if (key := record.text("construction")) not in FAMILIES:
        raise InputError(f"there is no construction {key[:30]!r}")

    def own_offer() -> Offer | None:
        # Earlier releases did not store the coset that they found, so their search is repeated.
        if key == "cosets" and "found" in record:
            return Coset.from_json(record.child("found"), *cell).offer()
        return family_offer(key, cell)

    def build() -> Code:
        if not (offer := own_offer()):
            raise InvalidError(f"the construction {key} does not fit")
        return offer.build()

    def witness() -> Witness:
        if not (offer := own_offer()) or not offer.witness:
            raise InvalidError(f"the construction {key} has no witness here")
        return offer.witness()

    return Offer(record.text("name"), size, build, witness if "witnessed" in record else None)
