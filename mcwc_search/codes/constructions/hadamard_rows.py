"""Codes of half weight from the rows of Hadamard and conference matrices.

In a normalised Hadamard matrix of order 4t, every row but the first has 2t entries of each sign,
and any two rows differ in 2t places. With their complements they show A(4t,2t,2t) = 8t - 2. The
Kronecker product with a matrix of order m gives M(m, n, mn/2, n/2) = 2m(n - 1), for n = 4t.

A conference matrix of order q + 1 gives A(q, (q - 1)/2, (q - 1)/2) >= 2q.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mcwc_search.codes.constructions.family import Family
from mcwc_search.codes.constructions.offer import Offer, from_bits
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Parts, as_parameters
from mcwc_search.core.permutations import Permutation
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.groups import translations
from mcwc_search.designs.hadamard import conference_code, hadamard_code


def hadamard_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Offer these codes if all m parts have the same weight w, and the distance is at most mw.

    >>> offer = next(hadamard_offers(((24, 48),), 12))
    >>> offer.name, offer.size
    ('a Hadamard matrix of order 48', 94)
    """
    m = len(parts)
    w, n = parts[0]
    greatest_weight, _ = parts[-1]
    if greatest_weight != w or 2 * u > m * w:
        return
    # A reduced part has length 2w or more, and the code uses its first 2w positions.
    if (inner := hadamard_code(2 * w)) and (outer := hadamard_code(m)):
        name = f"a Hadamard matrix of order {2 * m * w}"
        build = partial(_kronecker_code, outer, inner, u)
        yield Offer(name, 2 * m * (2 * w - 1), build, generators=partial(_paley_group, m, 2 * w))
    q = 2 * w + 1
    if m == 1 and q <= n and (conference := conference_code(q)):
        name = f"a conference matrix of order {q + 1}"
        build = partial(_conference_rows, conference, u)
        yield Offer(name, 2 * q, build, generators=partial(translations, q, [0], q))


def _paley_group(m: int, n: int) -> list[Permutation]:
    """Paley's matrix of order n = q + 1 has a first column, and then one for each x in GF(q)."""
    return translations(n - 1, range(1, m * n, n), m * n) if prime_power(n - 1) else []


def _kronecker_code(outer: BlockCode, inner: BlockCode, u: int) -> Code:
    """Repeat a balanced row of `inner` in each part, complemented where a word of `outer` has 1."""
    m, n = outer.length, inner.length
    # Row 0 is all zeros, and the rows from n on are the complements, which `outer` supplies.
    balanced_rows = inner.rows()[1:n]
    # The axes are the outer word, the inner row, the part, and the position in the part.
    bits = outer.rows()[:, None, :, None] ^ balanced_rows[None, :, None, :]
    return from_bits(np.reshape(bits, (-1, m * n)), as_parameters(((n // 2, n),) * m, u))


def _conference_rows(conference: BlockCode, u: int) -> Code:
    """Leave out the two constant words. The others have weight (q + 1)/2, so complement them."""
    q = conference.length
    heavy_rows = conference.rows()[: 2 * q]
    return from_bits(1 - heavy_rows, as_parameters(((q // 2, q),), u))


FAMILY = Family(key="hadamard", label="Hadamard matrix", offers=hadamard_offers)
