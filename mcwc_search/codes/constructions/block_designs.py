"""The blocks of a design, as the words of a code with one part. The planner cuts it into more.

Each function takes (w, n, u), and lists the designs on at most n points whose blocks have w points
and lie at least 2u apart.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import count, takewhile
from math import comb
from typing import NamedTuple

from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type, supports
from mcwc_search.core.parts import Parts, as_parameters
from mcwc_search.designs import geometry, steiner_systems
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.linear_codes import quadratic_residue
from mcwc_search.designs.nonlinear_codes import PREPARATA_HEXADS, preparata_hexads
from mcwc_search.designs.quadruple_systems import quadruple_system
from mcwc_search.designs.resolvable import subspace_count

# So many lengths below the one asked for are tried for a quadruple system.
_UNUSED_POINTS = 8
_GOLAY_WORDS = {8: 759, 12: 2_576}


class Design(NamedTuple):
    name: str
    points: int
    size: int
    blocks: Callable[[], Array]

    def code(self, w: int, u: int) -> Code:
        words = self.blocks().astype(position_type(self.points))
        return Code(as_parameters(((w, self.points),), u), words)


def block_offers(designs: Callable[..., Iterable[Design]], parts: Parts, u: int) -> Iterator[Offer]:
    if len(parts) == 1:
        [(w, n)] = parts
        for design in designs(w, n, u):
            yield Offer(design.name, design.size, partial(design.code, w, u))


def steiner_designs(w: int, n: int, u: int) -> Iterator[Design]:
    """An S(t, w, n) is an optimal code of distance 2(w - t + 1).

    >>> next(steiner_designs(3, 99, 2))[:3]
    ('a Steiner triple system on 99 points', 99, 1617)
    """
    if (w, u) == (3, 2):
        kind = "a Steiner triple system" if n % 6 in (1, 3) else "a largest packing of triples"
        triples = partial(steiner_systems.triple_packing, n)
        yield Design(f"{kind} on {n} points", n, steiner_systems.triple_count(n), triples)
    if (w, u) == (4, 2):
        for v in range(n - _UNUSED_POINTS, n + 1):
            if blocks := quadruple_system(v):
                yield _steiner(f"a Steiner quadruple system on {v} points", 3, w, v, blocks)
    for k, q in steiner_systems.FIVE_DESIGNS:
        if w == k and q < n and u <= k - 4:
            blocks = partial(steiner_systems.five_design, k, q)
            yield _steiner(f"the Steiner system S(5,{k},{q + 1})", 5, w, q + 1, blocks)


def geometric_designs(w: int, n: int, u: int) -> Iterator[Design]:
    """Flats of affine and projective spaces, circles and unitals.

    >>> max(geometric_designs(5, 17, 3), key=lambda design: design.size).name
    'the inversive plane of order 4'
    """

    def dimensions(first: int, points: Callable[[int], int]) -> Iterator[tuple[int, int]]:
        return takewhile(lambda pair: pair[1] <= n, ((k, points(k)) for k in count(first)))

    # Two flats meet in at most a flat of one dimension less.
    for q, flat in _flats(w, pow):
        for k, points in dimensions(flat + 1, partial(pow, q)) if u <= w - w // q else ():
            size = q ** (k - flat) * subspace_count(k, flat, q)
            blocks = partial(geometry.affine_flats, k, q, flat)
            yield Design(f"the {flat}-flats of AG({k},{q})", points, size, blocks)
    for q, flat in _flats(w, _projective_size):
        for k, points in dimensions(flat + 1, partial(_projective_size, q)) if u <= q**flat else ():
            size = subspace_count(k + 1, flat + 1, q)
            blocks = partial(geometry.projective_flats, k, q, flat)
            yield Design(f"the {flat}-flats of PG({k},{q})", points, size, blocks)
    if not prime_power(q := w - 1):
        return
    for k, v in dimensions(2, lambda k: q**k + 1) if u <= w - 2 else ():
        if q**k <= limits.TABULATED_ORDER:
            name = f"the inversive plane of order {q}" if k == 2 else f"the circles of S(3,{w},{v})"
            yield _steiner(name, 3, w, v, partial(geometry.circles, k, q))
    if u < w and q <= limits.UNITAL_ORDER and (v := q**3 + 1) <= n:
        yield _steiner(f"the Hermitian unital of order {q}", 2, w, v, partial(geometry.unital, q))


def weight_classes(w: int, n: int, u: int) -> Iterator[Design]:
    """The words of one weight in the Golay and Preparata codes. Their numbers are known, so they
    can feed the derivations from nearby, where the search for cosets is not run."""
    if w in _GOLAY_WORDS and n >= 24 and u <= 4:
        name = f"the words of weight {w} in the Golay code"
        yield Design(name, 24, _GOLAY_WORDS[w], partial(_golay_words, w))
    if w == 6 and n >= 64 and u <= 3:
        name = "the words of weight 6 in the Preparata code"
        yield Design(name, 64, PREPARATA_HEXADS, preparata_hexads)


def _steiner(name: str, t: int, k: int, v: int, blocks: Callable[[], Array]) -> Design:
    return Design(name, v, comb(v, t) // comb(k, t), blocks)


def _projective_size(q: int, dimension: int) -> int:
    return subspace_count(dimension + 1, 1, q)


@cache
def _flats(w: int, points: Callable[[int, int], int]) -> list[tuple[int, int]]:
    """The (q, dimension) of the flats that have w points."""
    orders = filter(prime_power, range(2, min(w, limits.TABULATED_ORDER) + 1))
    return [(q, flat) for q in orders for flat in range(1, w.bit_length()) if points(q, flat) == w]


def _golay_words(weight: int) -> Array:
    words = quadratic_residue(2, 23).words_at(24, 8)
    return supports(words[words.sum(axis=1) == weight], weight)
