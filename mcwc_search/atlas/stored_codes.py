"""Origins that hold their own data: generators and base words, or a witness."""

import json
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from mcwc_search.atlas.lines import packed, read_record, unpacked
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.compact.masks import masks_of, supports_of
from mcwc_search.core.compact.orbits import base_words, by_mask, layers, on_supports, symmetries
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_json import read_witness, witness_json
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation, cycle_notation, parse_cycles
from mcwc_search.core.records import Json, Record

# So many base words stay readable. More are packed, into about a quarter of the room.
_PLAIN_WORDS = 100


def orbits_origin(code: Code, name: str, generators: Sequence[Permutation] = ()) -> Json:
    """One word of each orbit. Generators that do not map the code to itself are left out.

    >>> fano = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
    >>> code = Code.from_supports(Parameters.parse("A(7,4,3)"), fano)
    >>> orbits_origin(code, "Fano", [(1, 2, 3, 4, 5, 6, 0)])
    {'name': 'Fano', 'generators': ['(0,1,2,3,4,5,6)'], 'base_words': 'b'}
    """
    limits.require_within("words to store", len(code), limits.LISTED_WORDS)
    limits.require_within("the length to store", code.parameters.length, limits.PERMUTED_LENGTH)
    kept = symmetries(code, generators)
    base = masks_of(base_words(code, kept), code.parameters.length).tolist()
    origin: Json = {"name": name}
    if kept:
        origin["generators"] = list(map(cycle_notation, kept))
    if len(base) <= _PLAIN_WORDS:
        return origin | {"base_words": " ".join(f"{mask:x}" for mask in base)}
    return origin | {"gaps": packed(" ".join(f"{b - a:x}" for a, b in pairwise([0, *base])))}


def read_orbits(record: Record, parameters: Parameters, size: int) -> Code:
    """The orbits of the base words, which must not have more than `size` words."""
    length, weight = parameters.length, parameters.weight
    limits.require_within("the length of a stored code", length, limits.PERMUTED_LENGTH)
    limits.require_within("stored words", size, limits.LISTED_WORDS)
    limits.require_within("stored positions", size * weight, limits.FILE_POSITIONS)
    cycles = stored_generators(record)
    limits.require_within("generators", len(cycles), limits.GENERATORS)
    generators = [parse_cycles(text, length) for text in cycles]
    masks = _base_words(record, size, length)
    if any(mask >> length or mask.bit_count() != weight for mask in masks):
        raise InvalidError("a base word has the wrong length or weight")
    base = supports_of(masks, length, weight)
    if not generators:
        return Code(parameters, base)
    images = list(layers(map(tuple, base.tolist()), on_supports(generators), size))[1:]
    words = [word for layer in images for word in by_mask(layer)]
    return Code(parameters, np.vstack([base, np.array(words, base.dtype).reshape(-1, weight)]))


def stored_generators(record: Record) -> Sequence[str]:
    return record.texts("generators") if "generators" in record else ()


def witness_origin(witness: Witness, name: str) -> Json:
    steps = json.dumps(witness_json(witness), separators=(",", ":"))
    return {"name": name, "witness": packed(steps)}


def stored_witness(record: Record) -> Witness:
    steps = unpacked(record.text("witness"))
    return read_witness(read_record(f'{{"witness":{steps}}}').children("witness"))


def _base_words(record: Record, most: int, length: int) -> list[int]:
    is_packed = "gaps" in record
    text = unpacked(record.text("gaps")) if is_packed else record.text("base_words")
    try:
        numbers = [int(digits, 16) for digits in text.split(maxsplit=most - 1)]
    except ValueError as error:
        raise InputError(f"the base words are not {most} hexadecimal numbers or fewer") from error
    # Sums of numbers that are too long could fill the memory.
    if any(number >> length for number in numbers):
        raise InvalidError("a base word has the wrong length")
    return list(accumulate(numbers)) if is_packed else numbers
