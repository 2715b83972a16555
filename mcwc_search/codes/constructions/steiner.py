"""Codes from triple packings, Steiner quadruple systems and Steiner systems S(5,k,v).

Two blocks of an S(t,w,n) share fewer than t points, so the blocks are a code of distance
2(w - t + 1). They use every set of t points, so the code is optimal.
"""

from collections.abc import Iterator
from functools import partial

from mcwc_search.codes.constructions.block_designs import Design, block_offers, steiner_design
from mcwc_search.codes.constructions.family import Family
from mcwc_search.designs import steiner_systems
from mcwc_search.designs.groups import fractional_maps, triple_system_group
from mcwc_search.designs.quadruple_systems import quadruple_system

# A quadruple system is offered even if it leaves up to this many positions unused.
_UNUSED_POSITIONS = 8


def steiner_designs(w: int, n: int, u: int) -> Iterator[Design]:
    """Yield the designs on at most n points whose blocks have w points and lie 2u apart.

    >>> design = next(steiner_designs(3, 99, 2))
    >>> design.name, design.size
    ('a Steiner triple system on 99 points', 1617)
    """
    if (w, u) == (3, 2):
        kind = "a Steiner triple system" if n % 6 in (1, 3) else "a largest packing of triples"
        triples = partial(steiner_systems.triple_packing, n)
        yield Design(
            f"{kind} on {n} points",
            n,
            steiner_systems.triple_count(n),
            triples,
            partial(triple_system_group, n),
        )
    if (w, u) == (4, 2):
        for v in range(n - _UNUSED_POSITIONS, n + 1):
            if quadruples := quadruple_system(v):
                name = f"a Steiner quadruple system on {v} points"
                yield steiner_design(name, t=3, k=4, v=v, blocks=quadruples)
    for k, q in steiner_systems.FIVE_DESIGNS:
        v = q + 1
        # Two blocks share at most 4 points.
        if w == k and v <= n and u <= k - 4:
            blocks = partial(steiner_systems.five_design, k, q)
            design = steiner_design(f"the Steiner system S(5,{k},{v})", 5, k, v, blocks)
            yield design._replace(generators=partial(fractional_maps, q, power=2))


FAMILY = Family(
    key="steiner", label="Steiner system", offers=partial(block_offers, steiner_designs)
)
