"""A code in A. E. Brouwer's formats: hexadecimal words, or base words under a group."""

from collections.abc import Iterator
from itertools import chain

from mcwc_search.core import limits
from mcwc_search.core.code import Code, incidence
from mcwc_search.core.compact.masks import pack_bits
from mcwc_search.core.compact.orbits import base_words
from mcwc_search.core.permutations import cycle_notation
from mcwc_search.formats.brouwer_groups import MOST_GENERATORS, expansion_limit, mirrored
from mcwc_search.formats.writing.batches import Batches
from mcwc_search.formats.writing.groups import ExportedGroup
from mcwc_search.formats.writing.plain import write_bits

_IDENTITY = "(0)"


def write_hex(code: Code, batches: Batches) -> Iterator[bytes]:
    """Each word as a hexadecimal number, in which position 0 is the highest bit."""
    length = code.parameters.length
    digits = (length + 3) // 4
    yield f"$BASE=16\n$N={length}\n".encode()
    for batch in batches:
        lowest_bit_first = incidence(batch, length)[:, ::-1]
        masks = pack_bits(lowest_bit_first).tolist()
        yield "".join(f"{mask:0{digits}X}\n" for mask in masks).encode()


def write_orbits(code: Code, group: ExportedGroup) -> Iterator[bytes]:
    """The code as generators and base words. Under the trivial group, each word is a base word."""
    length = code.parameters.length
    limits.require_within("the length under a group", length, limits.PERMUTED_LENGTH)
    limits.require_within("words to write as orbits", len(code), expansion_limit(length, 1))
    generators = list(group.generators[:MOST_GENERATORS])
    # A subgroup needs more base words, but less work to read back.
    while len(code) > expansion_limit(length, max(1, len(generators))):
        generators.pop()
    cycles = [cycle_notation(mirrored(generator)) for generator in generators] or [_IDENTITY]
    header = "".join(f"{line}\n" for line in ["$EXEC orbit", *cycles, ".."])
    return chain([header.encode()], write_bits(code, iter([base_words(code, generators)])))
