"""Choosing, from all the block codes that we can build, those near a given length and distance.

The order in which the codes are listed decides between equal sizes, and so must not change.
"""

from collections.abc import Iterator

from mcwc_search.core import limits
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.designs import linear_codes
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.difference_matrices import generalised_hadamard_code
from mcwc_search.designs.hadamard import conference_code, hadamard_code
from mcwc_search.designs.nonlinear_codes import kerdock, nordstrom_robinson_with_tails


def known_codes(q: int, length: int, distance: int) -> Iterator[BlockCode]:
    """Yield codes over GF(q) that have at least this distance, and may suit this length.

    Their own lengths may differ from it. `BlockCode.size_at` gives the size of each one after it
    has been punctured, shortened or lengthened to fit.

    >>> max(known_codes(2, 22, 7), key=lambda code: code.size_at(22, 7)).name
    'the Golay code [24,12,8]'
    """
    return (code for code in _candidates(q, length, distance) if code and code.distance >= distance)


def _candidates(q: int, length: int, distance: int) -> Iterator[BlockCode | None]:
    for field_order, p in linear_codes.QUADRATIC_RESIDUE_DISTANCES:
        if field_order == q:
            yield linear_codes.quadratic_residue(q, p)
    # Reed-Muller and BCH codes have lengths q^m. We try the nearest on either side of `length`.
    degree_above = 1
    while q**degree_above < length:
        degree_above += 1
    degrees = [
        m
        for m in (degree_above - 1, degree_above)
        if m > 1 and distance <= q**m <= limits.BLOCK_CODE_LENGTH
    ]
    if q == 2:
        yield from _binary_candidates(degrees, distance)
    else:
        # This is the least multiple n of q for which the code's distance, n - n/q, is enough.
        yield generalised_hadamard_code(q, order=q * ceil_div(distance, q - 1))
    for m in degrees:
        yield linear_codes.bch(q, m, max(distance, 3))
    if q > 2 and distance == 3:
        for m in range(2, degree_above + 1):
            # With m + 1 checks, a Hamming code is somewhat longer than q^m.
            if q**m < limits.BLOCK_CODE_LENGTH:
                yield linear_codes.hamming(q, checks=m + 1)


def _binary_candidates(degrees: list[int], distance: int) -> Iterator[BlockCode | None]:
    # RM(r,m) has distance 2^(m-r), so m - r is the logarithm of the distance, rounded up.
    log_distance = (distance - 1).bit_length()
    for m in degrees:
        yield linear_codes.reed_muller(order=m - log_distance, variables=m)
    for p in linear_codes.DOUBLE_CIRCULANT_DISTANCES:
        yield linear_codes.double_circulant(p)
    yield linear_codes.piret()
    for variables in (4, 6, 8):
        yield kerdock(variables)
    for tail in (4, 6):
        yield nordstrom_robinson_with_tails(tail)
    # The remaining codes have an even distance, which is half their length, rounded down.
    even_distance = distance + distance % 2
    yield hadamard_code(2 * even_distance)
    yield hadamard_code(2 * even_distance + 4)
    yield conference_code(2 * even_distance + 1)
