"""Steiner quadruple systems S(3, 4, v) by Hanani's rules. Each is an array with a block a row."""

from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.geometry import circles
from mcwc_search.designs.resolvable import one_factor


@cache
def quadruple_system(v: int) -> Callable[[], Array] | None:
    """What builds a quadruple system S(3, 4, v), if v -> 2v and v -> 3v - 2 lead there from 4.

    >>> [v for v in range(41) if quadruple_system(v)]
    [4, 8, 10, 16, 20, 22, 28, 32, 40]
    """
    if v <= 4 or v % 2:
        return (lambda: np.array([[0, 1, 2, 3]])) if v == 4 else None
    if half := quadruple_system(v // 2):
        return lambda: doubled(half(), v // 2)
    if v % 3 == 1 and (third := quadruple_system((v + 2) // 3)):
        return lambda: _tripled(third(), (v + 2) // 3)
    return None


def doubled(blocks: Array, v: int) -> Array:
    """Two copies, and each pair of one with each pair of the same one-factor in the other."""
    factors = _one_factors(v)
    return np.vstack([blocks, blocks + v, _crossed(factors, factors + v)])


def tripled_on_a_stem(blocks: Array, v: int, stem: int) -> Array:
    """Three copies of Z_g, each with the stem, for g = v - stem = stem modulo 6.

    A triple (x, y, z) across the copies is completed according to x + y + z. The first sums take
    a point of the stem. Each copy pairs off a third of the others, at differences 1, 3, 5, ...,
    and adds the point at that difference. Its other pairs are crossed as in doubling.
    """
    g, pairs = v - stem, (v - 2 * stem) // 6
    if stem == 4:
        order = np.argsort(np.isin(np.arange(v), blocks[0]), kind="stable")
        blocks = np.argsort(order)[blocks]
    copies = np.vstack([np.where(blocks < g, blocks + i * g, blocks + 2 * g) for i in range(3)])
    pieces = [np.unique(np.sort(copies), axis=0)]
    x, y = np.indices((g, g)).reshape(2, -1)
    for total in range(stem):
        point = np.full(g * g, 3 * g + total)
        pieces.append(np.column_stack([x, g + y, 2 * g + (total - x - y) % g, point]))
    factors = _factors_past(g, 2 * pairs)
    for i in range(3):
        own, second, third = i * g, (i + 1) % 3 * g, (i + 2) % 3 * g
        for k in range(pairs):
            total = stem + (2 * i + 1) * pairs - k - 1
            partner, z = (x + 2 * k + 1) % g, (total - x - y) % g
            pieces.append(np.column_stack([own + x, own + partner, second + y, third + z]))
        pieces.append(_crossed(own + factors, second + factors))
    return np.vstack(pieces)


def _one_factors(v: int) -> Array:
    return np.sort([one_factor(v, k) for k in range(v - 1)])


def _factors_past(g: int, used: int) -> Array:
    """A one-factorisation of the pairs in Z_g, less those at an odd difference below `used`."""
    half, evens = g // 2, np.arange(0, g, 2)
    differences = [step for step in range(used + 1, g - used, 2) if step != half]
    odd = [np.column_stack([evens, (evens + step) % g]) for step in differences]
    if half % 2 == 0:
        even = [np.vstack([2 * factor, 2 * factor + 1]) for factor in _one_factors(half)]
    else:
        # Each factor misses one even point and one odd point, which lie opposite.
        even = [
            np.vstack([2 * rest, 2 * rest + half, [2 * k, 2 * k + half]]) % g
            for k, rest in enumerate(_one_factors(half + 1)[:, 1:])
        ]
    return np.array([*odd, *even])


def _crossed(first: Array, second: Array) -> Array:
    """Each pair of a factor with each pair of the same factor on the other side."""
    left, right = np.broadcast_arrays(first[:, :, None], second[:, None])
    return np.concatenate([left, right], axis=3).reshape(-1, 4)


def _tripled(blocks: Array, v: int) -> Array:
    """Hanani's rule: every point but the last becomes three, and its blocks S(3,4,10)s."""
    last = 3 * (v - 1)
    through = blocks[:, -1] == v - 1
    levels = np.array([choice for choice in product(range(3), repeat=4) if sum(choice) % 3 == 0])
    plain = (3 * blocks[~through, None] + levels).reshape(-1, 4)
    # The inversive plane has the blocks {3i, 3i + 1, 3i + 2, 9}, which the copies share.
    nines = (3 * blocks[through, :3, None] + np.arange(3)).reshape(-1, 9)
    tens = np.pad(nines, ((0, 0), (0, 1)), constant_values=last)
    return np.vstack([plain, np.unique(tens[:, circles(2, 3)].reshape(-1, 4), axis=0)])
