"""A code as a C header, for firmware. It needs C99 or C++."""

import zlib
from collections.abc import Iterator

import numpy as np

from mcwc_search.core.code import Code, incidence
from mcwc_search.core.errors import InputError
from mcwc_search.formats.writing.batches import Batches

# The guard has a checksum of the words. So if a program includes the headers of two codes, the
# compiler refuses their equal names, where a fixed guard would silently hide the second code.
_OPENING = """\
/* {spec}, {size} words. Position p of a word is bit 7 - p % 8 of its byte p / 8. */
#ifndef MCWC_CODE_{checksum:08X}_H
#define MCWC_CODE_{checksum:08X}_H

#include <stddef.h>
#include <stdint.h>

#define MCWC_WORD_COUNT {size}
#define MCWC_WORD_BITS {spec.length}
#define MCWC_WORD_BYTES {word_bytes}
#define MCWC_WEIGHT {spec.weight}
#define MCWC_DISTANCE {spec.distance}

static const uint8_t mcwc_words[MCWC_WORD_COUNT][MCWC_WORD_BYTES] = {{
"""
_CLOSING = """\
};

/* The bit of a word at a position. Both count from 0. */
static inline int mcwc_bit(size_t word, size_t position)
{
    return (mcwc_words[word][position / 8] >> (7 - position % 8)) & 1;
}

#endif
"""
_BYTE_TEXTS = [f"0x{byte:02X}" for byte in range(256)]


def write_c(code: Code, batches: Batches) -> Iterator[bytes]:
    """An array with a row of bytes for each word, and a function that gives a single bit."""
    # This is no generator, so that the error comes before any output is opened.
    if not len(code) or not code.parameters.length:
        raise InputError("C has no empty arrays, so it cannot hold a code with no bits")
    return _pieces(code, batches)


def _pieces(code: Code, batches: Batches) -> Iterator[bytes]:
    spec = code.parameters
    checksum = zlib.crc32(np.ascontiguousarray(code.words).data, zlib.crc32(str(spec).encode()))
    word_bytes = (spec.length + 7) // 8
    opening = _OPENING.format(spec=spec, size=len(code), checksum=checksum, word_bytes=word_bytes)
    yield opening.encode()
    for batch in batches:
        byte_rows = np.packbits(incidence(batch, spec.length), axis=1).tolist()
        rows = (", ".join([_BYTE_TEXTS[byte] for byte in row]) for row in byte_rows)
        yield "".join(f"    {{{row}}},\n" for row in rows).encode()
    yield _CLOSING.encode()
