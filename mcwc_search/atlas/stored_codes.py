"""Origins that hold their own data: generators and base words, or a witness."""

import json
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from mcwc_search.atlas.lines import loads, packed, unpacked
from mcwc_search.compact.witness import Witness
from mcwc_search.compact.witness_json import read_witness, witness_json
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, incidence, position_type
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
    length = code.parameters.length
    masks, moves = _masks(code.words, length), {}
    for generator in generators:
        images = _masks(np.array(generator)[code.words], length)
        if set(images) == set(masks) and images != masks:
            moves[cycle_notation(generator)] = dict(zip(masks, images, strict=True))
    base, seen = [], set()
    for mask in sorted(masks):
        if mask not in seen:
            base.append(mask)
            orbit = [mask]
            for word in orbit:
                if word not in seen:
                    seen.add(word)
                    orbit += [move[word] for move in moves.values()]
    origin: Json = {"name": name} | ({"generators": list(moves)} if moves else {})
    if len(base) <= _PLAIN_WORDS:
        return origin | {"base_words": " ".join(f"{mask:x}" for mask in base)}
    return origin | {"gaps": packed(" ".join(f"{b - a:x}" for a, b in pairwise([0, *base])))}


def read_orbits(record: Record, parameters: Parameters, size: int) -> Code:
    """The orbits of the base words, which must not have more than `size` words."""
    length = parameters.length
    limits.require_within("the length of a stored code", length, limits.PERMUTED_LENGTH)
    limits.require_within("stored words", size, limits.LISTED_WORDS)
    cycles = record.texts("generators") if "generators" in record else ()
    generators = [np.array(parse_cycles(text, length)) for text in cycles]
    masks = _base_words(record, size)
    if any(mask >> length or mask.bit_count() != parameters.weight for mask in masks):
        raise InvalidError("a base word has the wrong length or weight")
    seen, newest = set(masks), _supports(masks, parameters)
    found = [newest]
    while generators and len(newest):
        images = np.vstack([generator[newest] for generator in generators])
        unseen = sorted(set(_masks(images, length)) - seen)
        seen.update(unseen)
        if len(seen) > size:
            raise InvalidError(f"the orbits have more than the stated {size} words")
        found.append(newest := _supports(unseen, parameters))
    return Code(parameters, np.vstack(found))


def witness_origin(witness: Witness, name: str) -> Json:
    steps = json.dumps(witness_json(witness), separators=(",", ":"))
    return {"name": name, "witness": packed(steps)}


def stored_witness(record: Record) -> Witness:
    steps = loads(unpacked(record.text("witness")))
    return read_witness(Record({"witness": steps}).children("witness"))


def _base_words(record: Record, most: int) -> list[int]:
    is_packed = "gaps" in record
    text = unpacked(record.text("gaps")) if is_packed else record.text("base_words")
    try:
        numbers = [int(digits, 16) for digits in text.split(maxsplit=most - 1)]
    except ValueError as error:
        raise InputError(f"the base words are not {most} hexadecimal numbers or fewer") from error
    return list(accumulate(numbers)) if is_packed else numbers


def _masks(words: Array, length: int) -> list[int]:
    """Bit p of a mask stands for position p."""
    rows = np.packbits(incidence(words, length), axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def _supports(masks: Sequence[int], parameters: Parameters) -> Array:
    width = -(-parameters.length // 8)
    data = np.frombuffer(b"".join(mask.to_bytes(width, "little") for mask in masks), np.uint8)
    bits = np.unpackbits(data.reshape(len(masks), width), axis=1, bitorder="little")
    supports = np.nonzero(bits)[1].reshape(len(masks), parameters.weight)
    return supports.astype(position_type(parameters.length))
