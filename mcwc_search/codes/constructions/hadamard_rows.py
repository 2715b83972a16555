"""The balanced rows of Hadamard and conference matrices, and their complements."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mcwc_search.codes.constructions.family import Family
from mcwc_search.codes.constructions.offer import Offer, from_bits
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Parts, as_parameters
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.hadamard import conference_code, hadamard_code


def hadamard_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """A(4t,2t,2t) = 8t - 2. For m parts, a Kronecker product gives M(m,n,mn/2,n/2) = 2m(n - 1).

    >>> next(hadamard_offers(((24, 48),), 12))[:2]
    ('a Hadamard matrix of order 48', 94)
    """
    m, (w, n) = len(parts), parts[0]
    if parts[-1][0] != w or 2 * u > m * w:
        return
    if (inner := hadamard_code(2 * w)) and (outer := hadamard_code(m)):
        name, size = f"a Hadamard matrix of order {2 * m * w}", 2 * m * (2 * w - 1)
        yield Offer(name, size, partial(_kronecker, outer, inner, u))
    if m == 1 and n > 2 * w and (code := conference_code(q := 2 * w + 1)):
        name, parameters = f"a conference matrix of order {q + 1}", as_parameters(((w, q),), u)
        yield Offer(name, 2 * q, lambda: from_bits(1 - code.rows()[:-2], parameters))


def _kronecker(outer: BlockCode, inner: BlockCode, u: int) -> Code:
    m, n = outer.length, inner.length
    bits = outer.rows()[:, None, :, None] ^ inner.rows()[None, 1:n, None, :]
    return from_bits(np.reshape(bits, (-1, m * n)), as_parameters(((n // 2, n),) * m, u))


FAMILY = Family(key="hadamard", label="Hadamard matrix", offers=hadamard_offers)
