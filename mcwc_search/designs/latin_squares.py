"""Two orthogonal Latin squares of every order but 2 and 6, after Bose, Shrikhande and Parker.

They are written as an orthogonal array: n^2 rows (row, column, first symbol, second symbol), any
two of which agree in at most one place.
"""

from itertools import accumulate, permutations
from math import gcd

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.mds_codes import reed_solomon

IMPOSSIBLE_ORDERS = (2, 6)


def orthogonal_squares(n: int) -> Array:
    """
    >>> squares = orthogonal_squares(10)
    >>> len(squares), len(np.unique(squares[:, 2:], axis=0))
    (100, 100)
    """
    if n % 4 != 2:
        return _product(n, 4)
    if n in (10, 14):
        return _by_differences(n - 3)
    # From 18 on, there is always such a t.
    fitting = (t for t in range(n // 3, 0, -1) if n - 3 * t not in IMPOSSIBLE_ORDERS)
    t = next(t for t in fitting if min(_prime_powers(t)) >= 4)
    return _tripled(t, n - 3 * t)


def _prime_powers(n: int) -> list[int]:
    return [q for q in range(2, n + 1) if n % q == 0 and gcd(q, n // q) == 1 and prime_power(q)]


def _product(n: int, columns: int) -> Array:
    """MacNeish's product of the arrays over the fields that make up n."""
    rows = np.zeros((min(n, 1), columns), np.int64)
    for q in _prime_powers(n):
        rows = (q * rows[:, None] + reed_solomon(q, columns, 2)).reshape(-1, columns)
    return rows


def _tripled(t: int, u: int) -> Array:
    """Wilson's order 3t + u, for u <= t: each symbol becomes three, and u more are added."""
    master = _product(t, 5)
    plain, marked = master[master[:, 4] >= u, None], master[master[:, 4] < u, None]
    # A row marked s takes the array of order 4 less its zero row, with the added symbol s for 0.
    four = _product(4, 4)[1:]
    pieces = [
        3 * plain[..., :4] + _product(3, 4),
        np.where(four == 0, 3 * t + marked[..., 4:], 3 * marked[..., :4] + four - 1),
        3 * t + orthogonal_squares(u),
    ]
    return np.vstack([piece.reshape(-1, 4) for piece in pieces])


def _by_differences(m: int) -> Array:
    """Order m + 3 for m = 7 or 11: base rows, turned and shifted mod m, which fixes m to m + 2."""
    turned = [np.roll(row, turn) for row in _base_rows(m) for turn in range(4)]
    base = np.array([[0, 0, 0, 0], *turned])[:, None]
    shifted = np.where(base < m, (base + np.arange(m)[:, None]) % m, base)
    return np.vstack([shifted.reshape(-1, 4), m + _product(3, 4)])


def _base_rows(m: int) -> list[list[int]]:
    """Neighbouring places have each nonzero difference once, and so have opposite places."""
    for a, b, c, d, e, f, *cycle in permutations(range(1, m)):
        rows = [[m, 0, a, (a + b) % m], [m + 1, 0, c, (c + d) % m], [m + 2, 0, e, (e + f) % m]]
        opposite = [a + b, c + d, e + f]
        if cycle:
            rows.append([x % m for x in accumulate(cycle)])
            opposite += [cycle[0] + cycle[1], cycle[1] + cycle[2]]
        is_closed = sum(cycle) % m == 0
        if is_closed and {sign * x % m for x in opposite for sign in (1, -1)} == set(range(1, m)):
            return rows
    raise AssertionError(f"there are no base rows mod {m}")
