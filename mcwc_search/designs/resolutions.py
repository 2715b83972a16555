"""Kirkman triple systems and Room squares over finite fields.

Each is an array with a row for each block: the number of its class, or of its two classes, and then
its points. The blocks of a class are disjoint, and no pair of points lies in two blocks.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.designs.field import prime_power, primitive_powers, tables
from mcwc_search.designs.resolvable import affine_design


def kirkman_system(v: int) -> Callable[[], Array] | None:
    """What builds the (v - 1)/2 classes of triples: for v = 3q, 2q + 1 or a power of 3.

    Here q = 1 mod 6 is a prime power, as in Ray-Chaudhuri and Wilson's solution.

    >>> [v for v in range(100) if kirkman_system(v)]
    [9, 15, 21, 27, 39, 51, 57, 63, 75, 81, 87, 93, 99]
    """
    if v % 6 != 3 or not 3 < v <= limits.TABULATED_ORDER:
        return None
    if power := prime_power(v):
        return lambda: _numbered(np.array(affine_design(power[1], 3, 1).classes))
    for q, classes in ((v // 2, _on_two_copies), (v // 3, _on_three_copies)):
        if q % 6 == 1 and prime_power(q):
            return partial(classes, q)
    return None


def room_square(q: int) -> Array:
    """Mullin and Nemeth's orthogonal one-factorisations on q + 1 points, for q = 3 mod 4 from 7.

    Where s is a square, {x, x + s} is in the class x + as. That is a one-factorisation if just one
    of -a and 1 - a is a square, and different a give orthogonal ones.
    """
    (plus, times, negative, _), squares = tables(q), primitive_powers(q)[::2]
    is_square = np.isin(np.arange(q), squares)
    factors = [a for a in range(2, q) if is_square[negative[a]] != is_square[plus[1, negative[a]]]]
    x, s = (grid.ravel() for grid in np.meshgrid(np.arange(q), squares))
    finite = np.column_stack([*(plus[x, times[a, s]] for a in factors[:2]), x, plus[x, s]])
    return np.vstack([finite, [(z, z, z, q) for z in range(q)]])


def _on_two_copies(q: int) -> Array:
    """The translates of one class. The last point is fixed."""
    (plus, times, _, inverse), t = tables(q), q // 6
    powers = np.tile(primitive_powers(q), 2)
    middles = q + times[times[plus[powers[t], 1], inverse[2]], powers].astype(np.int64)
    base = [[0, q, 2 * q]]
    for i in range(t):
        steps = range(i, 6 * t, 2 * t)
        base += [[powers[k], powers[k + t], middles[k]] for k in steps]
        base.append([middles[k + t] for k in steps])
    translates = _translates(np.array(base), q)
    translates[:, 0, 2] = 2 * q
    return _numbered(translates)


def _on_three_copies(q: int) -> Array:
    """The translates of one class, and for each of some triples across the copies, its own."""
    t, levels = q // 6, q * np.arange(3)
    cosets = primitive_powers(q)[(np.arange(6 * t)[:, None] + 2 * t * np.arange(3)) % (6 * t)]
    is_inside = np.arange(6 * t) % (2 * t) < t
    inside = [cosets[:t] + level for level in levels]
    base = np.vstack([levels, *inside, cosets[~is_inside] + levels])
    alone = _translates(cosets[is_inside] + levels, q).swapaxes(0, 1)
    return _numbered(np.vstack([_translates(base, q), alone]))


def _translates(blocks: Array, q: int) -> Array:
    return np.asarray(blocks // q * q + tables(q).plus[:, blocks % q])


def _numbered(classes: Array) -> Array:
    numbers = np.arange(len(classes)).repeat(classes.shape[1])
    return np.column_stack([numbers, classes.reshape(-1, 3)])
