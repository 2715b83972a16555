"""Total weight 4 and distance 6: a word is a block of a design, after the classes that it is in."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from mcwc_search.codes.constructions.family import Family
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.parts import Parts, as_parameters
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.resolutions import kirkman_system, room_square

# So many numbers of points, from the longest that fits down, are tried.
_UNUSED_POINTS = 24


def resolution_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """T(1,n1;3,n2;6) from a Kirkman system, and T(1,n1;1,n2;2,n3;6) from a Room square.

    >>> next(resolution_offers(((1, 7), (3, 15)), 3))[:2]
    ('7 classes of a Kirkman triple system on 15 points', 35)
    """
    weights, n1, points = [w for w, _ in parts], parts[0][1], parts[-1][1]
    if u != 3 or weights not in ([1, 3], [1, 1, 2]):
        return
    for v in range(points, max(7, points - _UNUSED_POINTS), -1):
        q = v - 1
        if weights == [1, 3] and (blocks := kirkman_system(v)):
            name = f"{min(n1, q // 2)} classes of a Kirkman triple system on {v} points"
            yield Offer(name, min(n1, q // 2) * v // 3, partial(_code, parts, blocks))
        has_square = q % 4 == 3 and q <= min(parts[1][1], limits.TABULATED_ORDER) and prime_power(q)
        if weights == [1, 1, 2] and has_square:
            name = f"{min(n1, q)} rows of a Room square of side {q}"
            yield Offer(name, min(n1, q) * v // 2, partial(_code, parts, partial(room_square, q)))


def _code(parts: Parts, blocks: Callable[[], Array]) -> Code:
    parameters, rows = as_parameters(parts, 3), blocks()
    starts = np.repeat([span.start for span in parameters.spans], parameters.weights)
    words = np.sort(rows[rows[:, 0] < parts[0][1]] + starts)
    return Code(parameters, words.astype(position_type(parameters.length)))


FAMILY = Family(key="resolution", label="Kirkman or Room", offers=resolution_offers)
