"""Flats of affine and projective spaces, circles and unitals. The planner cuts them into parts."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import count, takewhile
from math import comb

from mcwc_search.constructions.offer import Offer, block_offer
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts
from mcwc_search.designs import geometry
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.resolvable import subspace_count

# A unital is cut from a plane of order q^2, which is too large to list past this q.
_LARGEST_UNITAL = 13


def geometry_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Every such design with blocks of size w, on at most n points.

    >>> max(geometry_offers(((5, 17),), 3), key=lambda offer: offer.size)[:2]
    ('the inversive plane of order 4', 68)
    """
    if len(parts) > 1:
        return
    w, n = parts[0]

    def offer(name: str, points: int, size: int, blocks: Callable[[], Array]) -> Offer:
        return block_offer(name, w, points, u, size, blocks)

    def dimensions(first: int, points: Callable[[int], int]) -> Iterator[tuple[int, int]]:
        return takewhile(lambda pair: pair[1] <= n, ((k, points(k)) for k in count(first)))

    # Two flats meet in at most a flat of one dimension less.
    for q, flat in _flats(w, affine=True):
        for k, points in dimensions(flat + 1, q.__pow__) if u <= w - w // q else ():
            size = q ** (k - flat) * subspace_count(k, flat, q)
            blocks = partial(geometry.affine_flats, k, q, flat)
            yield offer(f"the {flat}-flats of AG({k},{q})", points, size, blocks)
    for q, flat in _flats(w, affine=False):
        for k, points in dimensions(flat + 1, partial(_points, q)) if u <= q**flat else ():
            size, blocks = (
                subspace_count(k + 1, flat + 1, q),
                partial(geometry.projective_flats, k, q, flat),
            )
            yield offer(f"the {flat}-flats of PG({k},{q})", points, size, blocks)
    if not prime_power(q := w - 1):
        return
    for k, points in dimensions(2, lambda k: q**k + 1) if u <= w - 2 else ():
        if q**k <= limits.TABULATED_ORDER:
            name = (
                f"the inversive plane of order {q}"
                if k == 2
                else f"the circles of S(3,{w},{points})"
            )
            yield offer(
                name, points, comb(points, 3) // comb(w, 3), partial(geometry.circles, k, q)
            )
    if u < w and q <= _LARGEST_UNITAL and (points := q**3 + 1) <= n:
        size = comb(points, 2) // comb(w, 2)
        yield offer(f"the Hermitian unital of order {q}", points, size, partial(geometry.unital, q))


def _points(q: int, dimension: int) -> int:
    return subspace_count(dimension + 1, 1, q)


@cache
def _flats(w: int, affine: bool) -> list[tuple[int, int]]:
    """The (q, dimension) of the flats that have w points."""
    return [
        (q, flat)
        for q in filter(prime_power, range(2, min(w, limits.TABULATED_ORDER) + 1))
        for flat in range(1, w.bit_length())
        if w == (q**flat if affine else _points(q, flat))
    ]
