"""Two orthogonal Latin squares of every order but 2 and 6, after Bose, Shrikhande and Parker.

They are written as an *orthogonal array* of order n: n^2 rows over the symbols 0..n-1, any two of
which agree in at most one column. The four columns are a cell's row, its column, and its symbols in
the two squares. This is the TD(4,n) of the paper's Theorem II.7(1).
"""

from itertools import accumulate, permutations
from math import gcd

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.mds_codes import reed_solomon

IMPOSSIBLE_ORDERS = (2, 6)


def orthogonal_squares(n: int) -> Array:
    """Return an orthogonal array of order n with four columns.

    >>> squares = orthogonal_squares(10)
    >>> len(squares), len(np.unique(squares[:, 2:], axis=0))
    (100, 100)
    """
    # GF(2) is the only field that is too small for four columns.
    if n % 4 != 2:
        return _from_fields(n, columns=4)
    if n in (10, 14):
        return _from_differences(n - 3)
    # Write n = 3t + u, where order u is possible and the fields of t allow five columns. From
    # n = 18 on there is always such a t, and the largest one has u <= t.
    t = next(
        t
        for t in range(n // 3, 0, -1)
        if n - 3 * t not in IMPOSSIBLE_ORDERS and min(prime_power_factors(t)) >= 4
    )
    return _tripled(t, u=n - 3 * t)


def prime_power_factors(n: int) -> list[int]:
    """Return the powers of different primes whose product is n, in rising order."""
    return [q for q in range(2, n + 1) if n % q == 0 and gcd(q, n // q) == 1 and prime_power(q)]


def _from_fields(n: int, columns: int) -> Array:
    """Return MacNeish's product of the arrays over GF(q), for the prime power factors q of n.

    The array over GF(q) is a Reed-Solomon code of dimension 2, which has up to q + 1 columns.
    """
    if n == 0:
        return np.zeros((0, columns), np.int64)
    rows = np.zeros((1, columns), np.int64)
    for q in prime_power_factors(n):
        # A pair of symbols (x, y) becomes the one symbol q*x + y.
        rows = (q * rows[:, None] + reed_solomon(q, columns, 2)).reshape(-1, columns)
    return rows


def _tripled(t: int, u: int) -> Array:
    """Return an array of order 3t + u, for u <= t, by Wilson's construction.

    Start from an array of order t with a fifth column. In the first four columns, replace each
    symbol x by the three symbols 3x, 3x + 1 and 3x + 2, and add u new symbols from 3t on.
    """
    master = _from_fields(t, columns=5)
    first_new_symbol = 3 * t
    is_marked = master[:, 4] < u

    # An unmarked row is replaced by an array of order 3 on the copies of its symbols.
    unmarked = master[~is_marked, None]
    from_unmarked = 3 * unmarked[..., :4] + _from_fields(3, columns=4)

    # A row with s < u in the fifth column is replaced by an array of order 4, in which 0 stands
    # for new symbol number s. The row of zeros is left out, since the last array covers its pairs.
    marked = master[is_marked, None]
    order_four = _from_fields(4, columns=4)[1:]
    new_symbols = first_new_symbol + marked[..., 4:]
    copies = 3 * marked[..., :4] + order_four - 1
    from_marked = np.where(order_four == 0, new_symbols, copies)

    on_new_symbols = first_new_symbol + orthogonal_squares(u)
    return np.vstack([from_unmarked.reshape(-1, 4), from_marked.reshape(-1, 4), on_new_symbols])


def _from_differences(m: int) -> Array:
    """Return an array of order m + 3, for m = 7 or 11, on Z_m and three fixed symbols.

    Each base row is rotated in all four ways, and each element of Z_m is added to the results.
    """
    rotations = [np.roll(row, places) for row in _base_rows(m) for places in range(4)]
    base = np.array([[0, 0, 0, 0], *rotations])[:, None]
    shifts = np.arange(m)[:, None]
    translates = np.where(base < m, (base + shifts) % m, base)
    on_fixed_symbols = m + _from_fields(3, columns=4)
    return np.vstack([translates.reshape(-1, 4), on_fixed_symbols])


def _base_rows(m: int) -> list[list[int]]:
    """Find the base rows, by trying all arrangements of their differences.

    Read the four places of each row round a circle. Each nonzero element of Z_m must occur once as
    the difference of neighbouring places, and once as the difference of opposite places.
    """
    nonzero = set(range(1, m))
    # The differences between neighbours are a permutation of the nonzero elements.
    for steps in permutations(range(1, m)):
        # Each of the three rows with a fixed symbol takes two steps.
        pairs = [steps[0:2], steps[2:4], steps[4:6]]
        rows = [[m + index, 0, a, (a + b) % m] for index, (a, b) in enumerate(pairs)]
        opposite = [a + b for a, b in pairs]
        # For m = 11 four steps remain. They make one more row, and must lead once round it.
        circle = steps[6:]
        if sum(circle) % m != 0:
            continue
        if circle:
            rows.append([total % m for total in accumulate(circle)])
            opposite += [circle[0] + circle[1], circle[1] + circle[2]]
        if {sign * difference % m for difference in opposite for sign in (1, -1)} == nonzero:
            return rows
    raise AssertionError(f"there are no base rows modulo {m}")
