"""Kirkman triple systems and Room squares over finite fields.

In both, each pair of points lies in one block, and the blocks fall into *classes* that each cover
every point once. A *Kirkman triple system* has blocks of three points. A *Room square* has blocks
of two points, and they fall into classes in two ways, its rows and its columns, so that a row and a
column share at most one block.

Each design is an array with a row for each block. The row holds the number of the block's class, or
of its two classes, and then its points.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.designs.field import nonzero_squares, prime_power, primitive_powers, tables
from mcwc_search.designs.resolvable import affine_design


def kirkman_system(v: int) -> Callable[[], Array] | None:
    """Return a function that builds a Kirkman system on v points, or None if we know no way.

    We reach the powers of 3, by the lines of an affine space. We also reach v = 2q + 1 and v = 3q
    for a prime power q = 1 mod 6, by the constructions of Ray-Chaudhuri and Wilson.

    >>> [v for v in range(100) if kirkman_system(v)]
    [9, 15, 21, 27, 39, 51, 57, 63, 75, 81, 87, 93, 99]
    """
    if v % 6 != 3 or not 3 < v <= limits.TABULATED_ORDER:
        return None
    if factors := prime_power(v):
        _, dimension = factors
        return lambda: _with_class_numbers(np.array(affine_design(dimension, 3, 1).classes))
    for q, build in ((v // 2, _on_two_copies), (v // 3, _on_three_copies)):
        if q % 6 == 1 and prime_power(q):
            return partial(build, q)
    return None


def room_square(q: int) -> Array:
    """Return Mullin and Nemeth's Room square of side q, for a prime power q = 3 mod 4 from 7 on.

    The points are GF(q) and one more, numbered q. Each pair of elements is {x, x + s} for exactly
    one x and one square s. Put that pair in class x + as, and put {z, q} in class z. These classes
    cover every point once if exactly one of -a and 1 - a is a square. The first two such
    multipliers a give the rows and the columns.
    """
    plus, times, negative, _ = tables(q)
    squares = nonzero_squares(q)
    is_square = np.isin(np.arange(q), squares)
    multipliers = [
        a for a in range(2, q) if is_square[negative[a]] != is_square[plus[1, negative[a]]]
    ]
    x = np.tile(np.arange(q), len(squares))
    s = np.repeat(squares, q)
    row = plus[x, times[multipliers[0], s]]
    column = plus[x, times[multipliers[1], s]]
    pairs_of_elements = np.column_stack([row, column, x, plus[x, s]])
    pairs_with_last_point = [(z, z, z, q) for z in range(q)]
    return np.vstack([pairs_of_elements, pairs_with_last_point])


def _on_two_copies(q: int) -> Array:
    """Return a Kirkman system on two copies of GF(q) and one fixed point, for q = 6t + 1.

    Its classes are the translates of one base class. Below, g is a primitive element.
    """
    plus, times, _, inverse = tables(q)
    t = q // 6
    fixed_point = 2 * q
    # The powers of g are listed twice, so that exponents need not be reduced.
    powers = np.tile(primitive_powers(q), 2)
    # midpoints[k] is (g^k + g^(k+t))/2, as a point of the second copy.
    first_midpoint = times[plus[powers[t], 1], inverse[2]]
    midpoints = q + times[first_midpoint, powers].astype(np.int64)
    base_class = [[0, q, fixed_point]]
    for i in range(t):
        exponents = (i, i + 2 * t, i + 4 * t)
        base_class += [[powers[k], powers[k + t], midpoints[k]] for k in exponents]
        base_class.append([midpoints[k + t] for k in exponents])
    classes = _translates(np.array(base_class), q)
    # Translating has moved the fixed point, which is the last point of each first block.
    classes[:, 0, 2] = fixed_point
    return _with_class_numbers(classes)


def _on_three_copies(q: int) -> Array:
    """Return a Kirkman system on three copies of GF(q), for q = 6t + 1.

    For a primitive element g, triple j is (g^j, g^(j+2t), g^(j+4t)). It can be placed inside one
    copy, or across the copies with one point in each.
    """
    t = q // 6
    copy_starts = q * np.arange(3)
    j = np.arange(6 * t)
    triples = primitive_powers(q)[(j[:, None] + 2 * t * np.arange(3)) % (6 * t)]
    # These triples have the same elements as the first t triples.
    is_like_the_first = j % (2 * t) < t

    # The base class has the three zeros, the first t triples inside each copy, and the triples of
    # the remaining elements across the copies. Its translates are q classes.
    inside = [triples[:t] + start for start in copy_starts]
    across = triples[~is_like_the_first] + copy_starts
    translated_classes = _translates(np.vstack([copy_starts, *inside, across]), q)

    # For each of the other 3t triples across the copies, its own translates are a class.
    orbit_classes = _translates(triples[is_like_the_first] + copy_starts, q).swapaxes(0, 1)
    return _with_class_numbers(np.vstack([translated_classes, orbit_classes]))


def _translates(blocks: Array, q: int) -> Array:
    """Add each element of GF(q) to the points, within their copies. Axis 0 is the element."""
    copy, element = np.divmod(blocks, q)
    return np.asarray(copy * q + tables(q).plus[:, element])


def _with_class_numbers(classes: Array) -> Array:
    """From an array whose axes are class, triple and point, make a row for each triple."""
    class_count, triples_per_class, _ = classes.shape
    class_numbers = np.arange(class_count).repeat(triples_per_class)
    return np.column_stack([class_numbers, classes.reshape(-1, 3)])
