"""Which of our block codes lie near a length and distance."""

from collections.abc import Iterator
from itertools import count

from mcwc_search.core import limits
from mcwc_search.designs import linear_codes
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.difference_matrices import generalised_hadamard_code
from mcwc_search.designs.hadamard import conference_code, hadamard_code
from mcwc_search.designs.nonlinear_codes import kerdock, nordstrom_robinson_with_tails


def known_codes(q: int, length: int, distance: int) -> Iterator[BlockCode]:
    """Codes over GF(q) of this distance or more, which puncturing, shortening or lengthening may
    turn into a good one of this length.

    >>> max(known_codes(2, 22, 7), key=lambda code: code.size_at(22, 7)).name
    'the Golay code [24,12,8]'
    """
    return (code for code in _candidates(q, length, distance) if code and code.distance >= distance)


def _candidates(q: int, length: int, distance: int) -> Iterator[BlockCode | None]:
    for field, p in linear_codes.QUADRATIC_RESIDUE_DISTANCES:
        if field == q:
            yield linear_codes.quadratic_residue(q, p)
    enough = next(degree for degree in count(1) if q**degree >= length)
    degrees = [
        m for m in (enough - 1, enough) if m > 1 and distance <= q**m <= limits.BLOCK_CODE_LENGTH
    ]
    if q == 2:
        for m in degrees:
            yield linear_codes.reed_muller(m - (distance - 1).bit_length(), m)
        yield from map(linear_codes.double_circulant, linear_codes.DOUBLE_CIRCULANT_DISTANCES)
        yield linear_codes.piret()
        yield from map(kerdock, (4, 6, 8))
        yield from map(nordstrom_robinson_with_tails, (4, 6))
        even = distance + distance % 2
        yield from map(hadamard_code, (2 * even, 2 * even + 4))
        yield conference_code(2 * even + 1)
    else:
        yield generalised_hadamard_code(q, q * -(-distance // (q - 1)))
    for m in degrees:
        yield linear_codes.bch(q, m, max(distance, 3))
    if q > 2 and distance == 3:
        for m in range(2, enough + 1):
            if q**m < limits.BLOCK_CODE_LENGTH:
                yield linear_codes.hamming(q, m + 1)
