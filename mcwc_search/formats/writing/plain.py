"""The formats that have a bare row of numbers for each word."""

import io
from collections.abc import Iterator

import numpy as np

from mcwc_search.core.code import Code, incidence
from mcwc_search.core.errors import InputError
from mcwc_search.formats.writing.batches import Batches, decimal_lines


def write_blocks(_: Code, batches: Batches) -> Iterator[bytes]:
    return (decimal_lines(batch, "", " ", "\n") for batch in batches)


def write_bits(code: Code, batches: Batches) -> Iterator[bytes]:
    length = code.parameters.length
    ended = ((0, 0), (0, 1))
    return (
        np.pad(incidence(batch, length) + ord("0"), ended, constant_values=ord("\n")).tobytes()
        for batch in batches
    )


def write_symbols(code: Code, batches: Batches) -> Iterator[bytes]:
    """A code whose parts all have weight 1 is a q-ary code: a symbol is a place within its part."""
    if set(code.parameters.weights) != {1}:
        raise InputError(f"symbols need every part to have weight 1, unlike {code.parameters}")
    starts = np.array([span.start for span in code.parameters.spans])
    return (decimal_lines(batch - starts, "", " ", "\n") for batch in batches)


def write_csv(code: Code, batches: Batches) -> Iterator[bytes]:
    weights = enumerate(code.parameters.weights, 1)
    yield (",".join(f"part{i}_{k + 1}" for i, w in weights for k in range(w)) + "\n").encode()
    for batch in batches:
        yield decimal_lines(batch, "", ",", "\n")


def write_npy(code: Code, batches: Batches) -> Iterator[bytes]:
    header = io.BytesIO()
    fields = {"descr": code.words.dtype.str, "fortran_order": False, "shape": code.words.shape}
    np.lib.format.write_array_header_1_0(header, fields)
    yield header.getvalue()
    for batch in batches:
        yield batch.tobytes()
