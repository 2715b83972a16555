from itertools import combinations

import numpy as np
import pytest

from mcwc_search import compute_bounds, search_code
from mcwc_search.designs.latin_squares import orthogonal_squares


def test_any_two_columns_hold_each_pair_of_symbols_once():
    for n in [1, 3, 4, 5, *range(7, 40), *range(42, 103, 4)]:
        rows = orthogonal_squares(n)
        for x, y in combinations(rows.T, 2):
            assert rows.max() < n and np.array_equal(np.sort(x * n + y), np.arange(n * n)), n


@pytest.mark.slow
def test_four_parts_of_weight_one_meet_the_singleton_bound():
    for n in (10, 22, 300):
        certificate = search_code(f"M(4,{n},6,1)", size=n * n).certificate
        assert (certificate.size, certificate.status) == (n * n, "optimal")
    # Tarry showed that order 6 is impossible.
    assert compute_bounds("M(4,6,6,1)").lower_bound < 36
