from math import comb

import pytest

from mcwc_search.codes.constructions import power_sums
from mcwc_search.core import limits
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.singer_cycles import POLYNOMIALS, singer_cycle


def points(degree, q):
    return (q**degree - 1) // (q - 1)


@pytest.mark.slow
def test_each_polynomial_gives_a_cycle_through_all_points():
    for degree, by_order in POLYNOMIALS.items():
        for q in by_order:
            cycle = singer_cycle.__wrapped__(degree, q)
            assert len(cycle) == points(degree, q), (degree, q)


def test_there_is_a_polynomial_wherever_bose_chowla_sums_are_counted():
    for q in filter(prime_power, range(limits.TABULATED_ORDER + 1)):
        # The labels serve q + 1 positions, and no parts of that length have more words than this.
        most_classes = comb(q + 1, (q + 1) // 2) // power_sums._LEAST_AVERAGE
        for degree in range(3, limits.SUM_CLASSES.bit_length() + 1):
            if points(degree, q) <= min(most_classes, limits.SUM_CLASSES):
                assert q in POLYNOMIALS[degree]
