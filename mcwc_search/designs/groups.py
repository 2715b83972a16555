"""Generators of the groups under which the designs of this folder are built.

A design over GF(q) has some copies of the field among its points, each numbered as `field.py` does.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.permutations import Permutation
from mcwc_search.designs.field import FiniteField, primitive_powers, tables


def on_copies(images: Array, starts: Iterable[int], points: int) -> Permutation:
    """Apply one permutation to the run of points at each start, and fix all other points.

    >>> on_copies(np.array([1, 0]), starts=[0, 3], points=5)
    (1, 0, 2, 4, 3)
    """
    permutation = np.arange(points)
    for start in starts:
        permutation[start : start + len(images)] = start + images.astype(np.int64)
    return tuple(permutation.tolist())


def translations(q: int, starts: Sequence[int], points: int) -> list[Permutation]:
    """The group of the maps x -> x + t, on the copies of GF(q) that have these starts."""
    field = FiniteField(q)
    basis = [field.characteristic**digit for digit in range(field.degree)]
    return [on_copies(field.add(np.arange(q), t), starts, points) for t in basis]


def fractional_maps(q: int, power: int) -> list[Permutation]:
    """PGL(2,q) for the power 1, and PSL(2,q) for the power 2, on GF(q) and then infinity.

    The generators are the translations, x -> -1/x, and x -> g^power * x for a primitive g.
    """
    field = tables(q)
    multiplier = primitive_powers(q)[power % (q - 1)]
    inversion = (q, *field.negative[field.inverse[1:]].tolist(), 0)
    return [*translations(q, [0], q + 1), on_copies(field.times[multiplier], [0], q + 1), inversion]


def triple_system_group(n: int) -> list[Permutation]:
    """The group of `triple_packing(n)`, in which element x on level i is point 3x + i.

    Skolem's system allows a turn of the three levels, also without its extra point. Bose's system
    allows x -> x + 1 too. For the other packings we keep no group.
    """
    elements = n // 3
    points = np.arange(3 * elements)
    next_level = points - points % 3 + (points + 1) % 3
    if n % 6 in (0, 1):
        return [on_copies(next_level, [0], n)]
    if n % 6 != 3:
        return []
    next_element = (points + 3) % n
    if elements % 3:
        # The two turns have coprime orders, so together they are one cycle through all points.
        return [on_copies(next_level[next_element], [0], n)]
    return [on_copies(next_element, [0], n), on_copies(next_level, [0], n)]
