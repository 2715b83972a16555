"""Base words under a cyclic group as JSON: the field `orbits` of docs/certificate-format.md."""

from mcwc_search.core import limits
from mcwc_search.core.code import pack
from mcwc_search.core.compact.cyclic import BaseWords, Cycle, CyclicGroup, PartialOrbit
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.records import Json, Record


def orbits_json(base: BaseWords) -> Json:
    partial_orbits = [
        {"word": list(orbit.word), "step": orbit.step, "shifts": orbit.shifts}
        for orbit in base.partial
    ]
    return {
        "order": base.group.order,
        "cycles": [list(cycle) for cycle in base.group.cycles],
        "base_words": base.words.tolist(),
        "partial_orbits": partial_orbits,
    }


def read_orbits(record: Record, parameters: Parameters) -> BaseWords:
    """Read what `orbits_json` wrote, for a code with these parameters."""
    order = record.number("order")
    cycles = tuple(Cycle(start, stride) for start, stride in record.table("cycles", 2))
    partial = tuple(
        PartialOrbit(item.numbers("word"), item.number("step"), item.number("shifts"))
        for item in record.children("partial_orbits")
    )
    limits.require_within("group order", order, limits.GROUP_ORDER)
    limits.require_within("partial orbits", len(partial), limits.PERMUTED_LENGTH)
    if order == 0 or any(orbit.step > order or orbit.shifts > order for orbit in partial):
        raise InvalidError(
            "the group's order must be positive, "
            "and at least as large as the step and the shifts of each partial orbit"
        )
    # These words are packed only to check their weight and their positions.
    pack([orbit.word for orbit in partial], parameters.weight, parameters.length)
    words = pack(record.table("base_words"), parameters.weight, parameters.length)
    return BaseWords(CyclicGroup(parameters.length, order, cycles), words, partial)


def read_words(record: Record, parameters: Parameters) -> BaseWords:
    """Read the field `orbits` of a certificate, or else `codewords` as base words with no group."""
    if "orbits" in record:
        return read_orbits(record.child("orbits"), parameters)
    listed = record.table("codewords")
    limits.require_within("listed codewords", len(listed), limits.LISTED_WORDS)
    words = pack(listed, parameters.weight, parameters.length)
    return BaseWords(CyclicGroup(parameters.length), words)
