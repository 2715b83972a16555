"""Codes from finite geometries: the flats of affine and projective spaces, circles and unitals.

`designs/geometry.py` defines and builds these. Here we only work out which of them fit. Each
function takes (w, n, u), and yields designs on at most n points whose blocks have w points and lie
at least 2u apart.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial

from mcwc_search.codes.constructions.block_designs import Design, block_offers, steiner_design
from mcwc_search.codes.constructions.family import Family
from mcwc_search.core import limits
from mcwc_search.designs import geometry
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.groups import fractional_maps
from mcwc_search.designs.resolvable import subspace_count


def geometric_designs(w: int, n: int, u: int) -> Iterator[Design]:
    """Yield the designs of all four kinds.

    >>> max(geometric_designs(5, 17, 3), key=lambda design: design.size).name
    'the inversive plane of order 4'
    """
    yield from _affine_flats(w, n, u)
    yield from _projective_flats(w, n, u)
    # Circles and unitals over GF(q) have blocks of q + 1 points.
    if prime_power(w - 1):
        yield from _circles(w, n, u)
        yield from _unitals(w, n, u)


def _affine_flats(w: int, n: int, u: int) -> Iterator[Design]:
    for q, flat in _flats_with(w, _affine_points):
        # Two flats meet in at most a flat of one dimension less.
        if u > w - _affine_points(q, flat - 1):
            continue
        k = flat + 1
        while (points := _affine_points(q, k)) <= n:
            # A flat is one of the q^(k - flat) cosets of a subspace.
            size = q ** (k - flat) * subspace_count(k, flat, q)
            blocks = partial(geometry.affine_flats, k, q, flat)
            yield Design(f"the {flat}-flats of AG({k},{q})", points, size, blocks)
            k += 1


def _projective_flats(w: int, n: int, u: int) -> Iterator[Design]:
    for q, flat in _flats_with(w, _projective_points):
        # Two flats meet in at most a flat of one dimension less.
        if u > w - _projective_points(q, flat - 1):
            continue
        k = flat + 1
        while (points := _projective_points(q, k)) <= n:
            size = subspace_count(k + 1, flat + 1, q)
            blocks = partial(geometry.projective_flats, k, q, flat)
            yield Design(f"the {flat}-flats of PG({k},{q})", points, size, blocks)
            k += 1


def _circles(w: int, n: int, u: int) -> Iterator[Design]:
    """Yield the Steiner systems S(3, q + 1, q^k + 1), whose blocks share at most two points."""
    if u > w - 2:
        return
    q, k = w - 1, 2
    while q**k + 1 <= n and q**k <= limits.TABULATED_ORDER:
        v = q**k + 1
        name = f"the inversive plane of order {q}" if k == 2 else f"the circles of S(3,{w},{v})"
        design = steiner_design(name, t=3, k=w, v=v, blocks=partial(geometry.circles, k, q))
        yield design._replace(generators=partial(fractional_maps, q**k, power=1))
        k += 1


def _unitals(w: int, n: int, u: int) -> Iterator[Design]:
    """Yield the Steiner system S(2, q + 1, q^3 + 1), whose blocks share at most one point."""
    q = w - 1
    v = q**3 + 1
    if u <= w - 1 and v <= n and q <= limits.UNITAL_ORDER:
        name = f"the Hermitian unital of order {q}"
        yield steiner_design(name, t=2, k=w, v=v, blocks=partial(geometry.unital, q))


def _affine_points(q: int, dimension: int) -> int:
    return int(q**dimension)


def _projective_points(q: int, dimension: int) -> int:
    return subspace_count(dimension + 1, 1, q)


@cache
def _flats_with(w: int, points: Callable[[int, int], int]) -> list[tuple[int, int]]:
    """Return each (q, dimension) for which a flat has `points(q, dimension)` = w points."""
    orders = filter(prime_power, range(2, min(w, limits.TABULATED_ORDER) + 1))
    # A flat has at least 2^dimension points.
    dimensions = range(1, w.bit_length())
    return [(q, dimension) for q in orders for dimension in dimensions if points(q, dimension) == w]


FAMILY = Family(
    key="geometry", label="finite geometry", offers=partial(block_offers, geometric_designs)
)
