"""The formats that have a bare row of numbers for each word."""

import io
from collections.abc import Iterator

import numpy as np

from mcwc_search.core.alphabets import Alphabet, require_q_ary
from mcwc_search.core.code import Code, incidence
from mcwc_search.formats.spelling import Spelling
from mcwc_search.formats.writing.batches import Batches, decimal_lines


def write_blocks(_: Code, batches: Batches) -> Iterator[bytes]:
    """The positions of each word, counted from 0."""
    for batch in batches:
        yield decimal_lines(batch, "", " ", "\n")


def write_bits(code: Code, batches: Batches) -> Iterator[bytes]:
    """Each word as a string of 0s and 1s."""
    for batch in batches:
        characters = incidence(batch, code.parameters.length) + ord("0")
        line_ends = np.full((len(batch), 1), ord("\n"), characters.dtype)
        yield np.hstack([characters, line_ends]).tobytes()


def write_symbols(code: Code, batches: Batches) -> Iterator[bytes]:
    """A code whose parts all have weight 1 is a q-ary code: a symbol is a place within its part."""
    # This is no generator, so that the error comes before any output is opened.
    require_q_ary(code.parameters)
    starts = np.array([span.start for span in code.parameters.spans])
    return (decimal_lines(batch - starts, "", " ", "\n") for batch in batches)


def write_letters(code: Code, batches: Batches, alphabet: Alphabet) -> Iterator[bytes]:
    """As `write_symbols`, but each symbol is written by its name in the alphabet."""
    spelling, spec = Spelling(alphabet), code.parameters
    spelling.require_suits(spec)
    return (
        "".join(f"{word}\n" for [word] in spelling.spell(batch, spec)).encode() for batch in batches
    )


def write_csv(code: Code, batches: Batches) -> Iterator[bytes]:
    """The positions of each word. The heading `part2_1` is for the first position in part 2."""
    headings = [
        f"part{part}_{place}"
        for part, weight in enumerate(code.parameters.weights, 1)
        for place in range(1, weight + 1)
    ]
    yield (",".join(headings) + "\n").encode()
    for batch in batches:
        yield decimal_lines(batch, "", ",", "\n")


def write_npy(code: Code, batches: Batches) -> Iterator[bytes]:
    """The positions of each word, as a row of a NumPy array."""
    header = io.BytesIO()
    fields = {"descr": code.words.dtype.str, "fortran_order": False, "shape": code.words.shape}
    np.lib.format.write_array_header_1_0(header, fields)
    yield header.getvalue()
    for batch in batches:
        yield batch.tobytes()
