"""Base words under a cyclic group, as JSON."""

from mcwc_search.core import limits
from mcwc_search.core.code import pack
from mcwc_search.core.compact.cyclic import BaseWords, Cycle, CyclicGroup, PartialOrbit
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.records import Json, Record


def orbits_json(base: BaseWords) -> Json:
    return {
        "order": base.group.order,
        "cycles": [list(cycle) for cycle in base.group.cycles],
        "base_words": base.words.tolist(),
        "partial_orbits": [p._asdict() | {"word": list(p.word)} for p in base.partial],
    }


def read_orbits(record: Record, parameters: Parameters) -> BaseWords:
    order, shape = record.number("order"), (parameters.weight, parameters.length)
    cycles = tuple(Cycle(*cycle) for cycle in record.table("cycles", 2))
    partial = tuple(
        PartialOrbit(item.numbers("word"), item.number("step"), item.number("shifts"))
        for item in record.children("partial_orbits")
    )
    limits.require_within("group order", order, limits.GROUP_ORDER)
    limits.require_within("partial orbits", len(partial), limits.PERMUTED_LENGTH)
    if not order or any(max(orbit.step, orbit.shifts) > order for orbit in partial):
        raise InvalidError("the group's order must be positive, and no partial orbit longer")
    pack([orbit.word for orbit in partial], *shape)
    words = pack(record.table("base_words"), *shape)
    return BaseWords(CyclicGroup(parameters.length, order, cycles), words, partial)


def read_words(record: Record, parameters: Parameters) -> BaseWords:
    """The `orbits` or `codewords` of a certificate."""
    if "orbits" in record:
        return read_orbits(record.child("orbits"), parameters)
    listed = record.table("codewords")
    limits.require_within("listed codewords", len(listed), limits.LISTED_WORDS)
    words = pack(listed, parameters.weight, parameters.length)
    return BaseWords(CyclicGroup(parameters.length), words)
