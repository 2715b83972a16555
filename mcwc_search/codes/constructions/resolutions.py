"""Codes of total weight 4 and distance 6, from Kirkman triple systems and Room squares.

At this distance no two words may share a pair of positions. Each block of the design gives a word:

- For T(1,n1;3,n2;6), it is the block's class in a Kirkman system, and then its three points.
- For T(1,n1;1,n2;2,n3;6), it is the block's row and column in a Room square, then its two points.

If the first part is too short for all the classes or rows, only the first n1 of them are used.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from mcwc_search.codes.constructions.family import Family
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.parts import Parts, as_parameters
from mcwc_search.core.permutations import Permutation
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.groups import translations
from mcwc_search.designs.resolutions import kirkman_system, room_square

# We try this many numbers of points, counting down from the length of the last part.
_TRIED_ORDERS = 24
# The smallest of these designs is the Room square of side 7.
_FEWEST_POINTS = 8


def resolution_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Offer each design that fits, starting with the one that has the most points.

    >>> offer = next(resolution_offers(((1, 7), (3, 15)), 3))
    >>> offer.name, offer.size
    ('7 classes of a Kirkman triple system on 15 points', 35)
    """
    if u != 3:
        return
    weights = [w for w, _ in parts]
    if weights == [1, 3]:
        yield from _kirkman_offers(parts)
    elif weights == [1, 1, 2]:
        yield from _room_offers(parts)


def _kirkman_offers(parts: Parts) -> Iterator[Offer]:
    n1, n2 = (n for _, n in parts)
    for v in _numbers_of_points(n2):
        if blocks := kirkman_system(v):
            classes = min(n1, (v - 1) // 2)
            name = f"{classes} classes of a Kirkman triple system on {v} points"
            group = partial(_kirkman_group, n1, n2, v)
            yield Offer(name, classes * v // 3, partial(_code, parts, blocks), generators=group)


def _kirkman_group(n1: int, n2: int, v: int) -> Iterator[Permutation]:
    """On two or three copies of GF(q), the first q classes are the translates of one class."""
    for copies in (2, 3):
        q = v // copies
        if q % 6 == 1 and q <= n1 and prime_power(q):
            yield from translations(q, [0, *range(n1, n1 + copies * q, q)], n1 + n2)


def _room_offers(parts: Parts) -> Iterator[Offer]:
    n1, n2, n3 = (n for _, n in parts)
    for v in _numbers_of_points(n3):
        side = v - 1
        if side % 4 == 3 and side <= min(n2, limits.TABULATED_ORDER) and prime_power(side):
            rows = min(n1, side)
            name = f"{rows} rows of a Room square of side {side}"
            build = partial(_code, parts, partial(room_square, side))
            # Only a square with all its rows is mapped to itself by the translations.
            starts = [0, n1, n1 + n2] if rows == side else []
            group = partial(translations, side, starts, n1 + n2 + n3)
            yield Offer(name, rows * v // 2, build, generators=group)


def _numbers_of_points(length: int) -> Iterator[int]:
    fewest = max(_FEWEST_POINTS, length - _TRIED_ORDERS + 1)
    return reversed(range(fewest, length + 1))


def _code(parts: Parts, build_blocks: Callable[[], Array]) -> Code:
    parameters = as_parameters(parts, u=3)
    blocks = build_blocks()
    first_class = blocks[:, 0]
    used_blocks = blocks[first_class < parameters.lengths[0]]
    # Each of the four columns counts from the start of its own part.
    starts = np.repeat([span.start for span in parameters.spans], parameters.weights)
    words = np.sort(used_blocks + starts)
    return Code(parameters, words.astype(position_type(parameters.length)))


FAMILY = Family(key="resolution", label="Kirkman or Room", offers=resolution_offers)
