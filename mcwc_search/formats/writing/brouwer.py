"""A code in A. E. Brouwer's formats: hexadecimal words, or base words under a group."""

from collections.abc import Iterator
from itertools import chain

from mcwc_search.core import limits
from mcwc_search.core.code import Code, incidence
from mcwc_search.core.compact.masks import pack_bits
from mcwc_search.core.compact.orbits import base_words, symmetries
from mcwc_search.core.permutations import cycle_notation, readable_cycles
from mcwc_search.formats.brouwer_groups import MOST_GENERATORS, expansion_limit, mirrored
from mcwc_search.formats.writing.batches import Batches
from mcwc_search.formats.writing.plain import write_bits


def write_hex(code: Code, batches: Batches) -> Iterator[bytes]:
    """Position 0 is the highest bit."""
    length = code.parameters.length
    yield f"$BASE=16\n$N={length}\n".encode()
    for batch in batches:
        masks = pack_bits(incidence(batch, length)[:, ::-1]).tolist()
        yield "".join(f"{mask:0{-(-length // 4)}X}\n" for mask in masks).encode()


def write_orbits(code: Code, stated: object) -> Iterator[bytes]:
    """Under those of the `stated` generators that hold. With none, each word is a base word."""
    length = code.parameters.length
    limits.require_within("the length under a group", length, limits.PERMUTED_LENGTH)
    limits.require_within("words to write as orbits", len(code), expansion_limit(length, 1))
    generators = symmetries(code, readable_cycles(stated, length)[:MOST_GENERATORS])
    while len(code) > expansion_limit(length, len(generators) or 1):
        generators.pop()
    lines = [cycle_notation(mirrored(generator)) for generator in generators] or ["(0)"]
    header = "\n".join(["$EXEC orbit", *lines, "..\n"])
    return chain([header.encode()], write_bits(code, iter([base_words(code, generators)])))
