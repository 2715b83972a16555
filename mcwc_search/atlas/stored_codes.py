"""The two kinds of origin that hold a code's own data, and so depend on no other entry.

One lists the generators of a group, and a *base word* from each orbit. A word is written as a
hexadecimal mask, with bit p for position p. The other holds a witness (`core/compact/witness.py`).
"""

import json
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from mcwc_search.atlas.lines import packed, read_record, unpacked
from mcwc_search.certificates.witness_json import read_witness, witness_json
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.compact.masks import masks_of, supports_of
from mcwc_search.core.compact.orbits import base_words, by_mask, layers, on_supports
from mcwc_search.core.compact.symmetries import symmetries
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation, cycle_notation, parse_cycles
from mcwc_search.core.records import Json, Record

# Up to this many base words are written out. More are packed, into about a quarter of the room.
_MOST_PLAIN_WORDS = 100


def orbits_origin(code: Code, name: str, generators: Sequence[Permutation] = ()) -> Json:
    """The code as orbits. Any generator that does not map the code to itself is left out.

    >>> fano = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
    >>> code = Code.from_supports(Parameters.parse("A(7,4,3)"), fano)
    >>> orbits_origin(code, "Fano", [(1, 2, 3, 4, 5, 6, 0)])
    {'name': 'Fano', 'generators': ['(0,1,2,3,4,5,6)'], 'base_words': 'b'}
    """
    limits.require_within("words to store", len(code), limits.LISTED_WORDS)
    limits.require_within("the length to store", code.parameters.length, limits.PERMUTED_LENGTH)
    kept = symmetries(code, generators)
    masks = masks_of(base_words(code, kept), code.parameters.length).tolist()
    origin: Json = {"name": name}
    if kept:
        origin["generators"] = [cycle_notation(generator) for generator in kept]
    if len(masks) <= _MOST_PLAIN_WORDS:
        origin["base_words"] = _hexadecimal(masks)
    else:
        # The masks are sorted, and the gaps between them compress better than they do.
        gaps = [mask - previous for previous, mask in pairwise([0, *masks])]
        origin["gaps"] = packed(_hexadecimal(gaps))
    return origin


def read_orbits(record: Record, parameters: Parameters, size: int) -> Code:
    """The unchecked code of such an origin. Its orbits may not have more than `size` words."""
    length, weight = parameters.length, parameters.weight
    limits.require_within("the length of a stored code", length, limits.PERMUTED_LENGTH)
    limits.require_within("stored words", size, limits.LISTED_WORDS)
    limits.require_within("stored positions", size * weight, limits.FILE_POSITIONS)
    generators = stored_generators(record, length)
    masks = _read_masks(record, size, length)
    if any(_is_outside(mask, length) or mask.bit_count() != weight for mask in masks):
        raise InvalidError("a base word has the wrong length or weight")
    base = supports_of(masks, length, weight)
    if not generators:
        return Code(parameters, base)
    # The first layer is the base words, and each further one takes one more generator to reach.
    all_layers = list(layers(map(tuple, base.tolist()), on_supports(generators), size))
    images = [word for layer in all_layers[1:] for word in by_mask(layer)]
    return Code(parameters, np.vstack([base, np.array(images, base.dtype).reshape(-1, weight)]))


def stored_generators(record: Record, length: int) -> list[Permutation]:
    cycles = record.texts("generators") if "generators" in record else ()
    limits.require_within("generators", len(cycles), limits.GENERATORS)
    return [parse_cycles(text, length) for text in cycles]


def witness_origin(witness: Witness, name: str) -> Json:
    steps = json.dumps(witness_json(witness), separators=(",", ":"))
    return {"name": name, "witness": packed(steps)}


def stored_witness(record: Record) -> Witness:
    steps = unpacked(record.text("witness"))
    # The steps are a JSON list. As the field of an object they can be read as in a certificate.
    as_object = read_record('{"witness":' + steps + "}")
    return read_witness(as_object.children("witness"))


def _hexadecimal(numbers: Sequence[int]) -> str:
    return " ".join(f"{number:x}" for number in numbers)


def _read_masks(record: Record, most: int, length: int) -> list[int]:
    is_packed = "gaps" in record
    text = unpacked(record.text("gaps")) if is_packed else record.text("base_words")
    try:
        # If there are more than `most`, the last piece holds spaces, and is no number.
        numbers = [int(digits, 16) for digits in text.split(maxsplit=most - 1)]
    except ValueError as error:
        raise InputError(f"the base words are not {most} hexadecimal numbers or fewer") from error
    # This comes before the gaps are added up, since many sums of a huge gap would fill the memory.
    if any(_is_outside(number, length) for number in numbers):
        raise InvalidError("a base word has the wrong length")
    return list(accumulate(numbers)) if is_packed else numbers


def _is_outside(mask: int, length: int) -> bool:
    return mask < 0 or mask.bit_length() > length
