"""What an entry's origin draws on, and the code that it promises."""

from collections.abc import Iterator, Mapping
from functools import lru_cache, partial

from mcwc_search.atlas.routes import Route
from mcwc_search.atlas.stored_codes import read_orbits, stored_witness
from mcwc_search.compact.witness import Witness
from mcwc_search.constructions.catalogue import BY_COUNTING, BY_FORMULA, Family
from mcwc_search.constructions.concatenation import concatenation_offers
from mcwc_search.constructions.cosets import coset_offers
from mcwc_search.constructions.offer import Offer
from mcwc_search.constructions.rules import steps
from mcwc_search.constructions.trivial import trivial_offers
from mcwc_search.constructions.witnessed import can_certify
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.core.records import Json, Record

QUICK_FAMILIES: dict[str, Family] = BY_FORMULA | BY_COUNTING
FAMILIES: dict[str, Family] = QUICK_FAMILIES | {"cosets": coset_offers}


def trivial_offer(cell: Cell) -> Offer:
    """What a cell has with no entry."""
    return next(trivial_offers(*cell))


def sources_of(record: Record, cell: Cell) -> tuple[Cell, ...]:
    if "derivation" in record:
        return Route.read(record, cell).sources
    inner = record.texts("inner") if "inner" in record else ()
    return tuple(Cell.of(Parameters.parse(spec)) for spec in inner)


def origin_offer(record: Record, cell: Cell, size: int, sources: Mapping[Cell, Offer]) -> Offer:
    """The unchecked code of an entry that states this size. Nothing slow is done until it is built.

    An origin whose sources have shrunk promises less than it states.
    """
    if "derivation" in record:
        route = Route.read(record, cell)
        offer = route.offer([sources[source] for source in route.sources])
    elif "inner" in record:
        offers = concatenation_offers(*cell, lambda c: sources.get(c) or trivial_offer(c))
        offer = max(offers, key=lambda offer: offer.size, default=trivial_offer(cell))
    elif "construction" in record:
        offer = _constructed(record, cell, size)
    elif "witness" in record:
        witness = partial(stored_witness, record)
        offer = Offer(record.text("name"), size, lambda: witness().code(cell.parameters), witness)
    else:
        offer = Offer(record.text("name"), size, lambda: read_orbits(record, cell.parameters, size))
    return offer._replace(size=min(size, offer.size))


def origins_for(cell: Cell, offer: Offer) -> Iterator[Json]:
    """Origins that may give a planned code again, once its sources are entries."""
    drawn = tuple(source for source, _ in offer.sources)
    for step in steps(cell) if drawn else ():
        if step.name == offer.name and step.sources == drawn:
            yield Route((step,)).origin
            return
    yield {"construction": "concatenation", "inner": list(map(str, drawn))}
    for key in () if drawn else FAMILIES:
        if (own := family_offer(key, cell)) and own.size >= offer.size:
            yield construction_origin(key, own)


def construction_origin(key: str, offer: Offer) -> Json:
    origin = {"construction": key, "name": offer.name}
    return origin | ({"witnessed": True} if offer.witness else {})


@lru_cache(maxsize=4096)
def family_offer(key: str, cell: Cell) -> Offer | None:
    """The family's largest code that a certificate can hold."""
    offers = (offer for offer in FAMILIES[key](*cell) if can_certify(offer, cell.parameters))
    return max(offers, key=lambda offer: offer.size, default=None)


def _constructed(record: Record, cell: Cell, size: int) -> Offer:
    if (key := record.text("construction")) not in FAMILIES:
        raise InputError(f"there is no construction {key[:30]!r}")

    def build() -> Code:
        if not (offer := family_offer(key, cell)):
            raise InvalidError(f"the construction {key} does not fit")
        return offer.build()

    def witness() -> Witness:
        if not (offer := family_offer(key, cell)) or not offer.witness:
            raise InvalidError(f"the construction {key} has no witness here")
        return offer.witness()

    return Offer(record.text("name"), size, build, witness if "witnessed" in record else None)
