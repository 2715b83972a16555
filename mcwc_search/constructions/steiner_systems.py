"""Triple packings, quadruple systems and 5-designs. The planner cuts them into parts."""

from collections.abc import Iterator
from functools import partial
from math import comb

from mcwc_search.constructions.offer import Offer, block_offer
from mcwc_search.core.parts import Parts
from mcwc_search.designs.five_designs import FIVE_DESIGNS, five_design
from mcwc_search.designs.quadruples import quadruple_system
from mcwc_search.designs.triples import triple_count, triple_packing

# So many lengths below the one asked for are tried for a quadruple system.
_UNUSED_POINTS = 8


def steiner_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """An S(t, w, n) is an optimal code of distance 2(w - t + 1).

    >>> next(steiner_offers(((3, 99),), 2))[:2]
    ('a Steiner triple system on 99 points', 1617)
    """
    if len(parts) > 1:
        return
    w, n = parts[0]
    if (w, u) == (3, 2):
        kind = "a Steiner triple system" if n % 6 in (1, 3) else "a largest packing of triples"
        yield block_offer(
            f"{kind} on {n} points", w, n, u, triple_count(n), partial(triple_packing, n)
        )
    if (w, u) == (4, 2):
        for v in range(n - _UNUSED_POINTS, n + 1):
            if blocks := quadruple_system(v):
                name = f"a Steiner quadruple system on {v} points"
                yield block_offer(name, w, v, u, comb(v, 3) // 4, blocks)
    for k, q in FIVE_DESIGNS:
        if w == k and q < n and u <= k - 4:
            name, size = f"the Steiner system S(5,{k},{q + 1})", comb(q + 1, 5) // comb(k, 5)
            yield block_offer(name, w, q + 1, u, size, partial(five_design, k, q))
