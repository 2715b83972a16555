"""Total weight 4, and the q-ary codes, against the sizes that counting allows."""

from math import comb

import numpy as np
import pytest
from support import is_code

from mcwc_search import search_code
from mcwc_search.atlas.reader import checked_code
from mcwc_search.codes.constructions.resolutions import resolution_offers
from mcwc_search.core.parts import Cell
from mcwc_search.designs.difference_matrices import generalised_hadamard_code
from mcwc_search.designs.resolutions import kirkman_system


def built(spec):
    return search_code(spec, time_limit=0, fresh=True).certificate


@pytest.mark.parametrize("v", [*filter(kirkman_system, range(100)), 147, 399, 507])
def test_a_kirkman_system_has_every_pair(v):
    cell = Cell(((1, v // 2), (3, v)), 3)
    assert len(checked_code(cell, next(resolution_offers(*cell)))) == comb(v, 2) // 3


@pytest.mark.parametrize("q", [7, 11, 19, 23, 27, 31])
def test_a_room_square_has_every_pair(q):
    cell = Cell(((1, q), (1, q), (2, q + 1)), 3)
    assert len(checked_code(cell, next(resolution_offers(*cell)))) == comb(q + 1, 2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "size"),
    [
        ("T(1,5;3,15;6)", 25),
        ("T(3,22;1,4;6)", 28),
        ("T(1,5;1,11;2,12;6)", 30),
        ("T(1,4;1,10;2,21;6)", 40),
        ("T(1,3;1,6;1,9;1,9;6)", 18),
        ("T(1,5;1,30;2,20;6)", 50),
        ("A(26,4,4)", 650),
        ("A(62,4,4)", 9455),
        ("A(70,4,4)", 13685),
    ],
)
def test_constructions_meet_the_bound(spec, size):
    certificate = built(spec)
    assert (certificate.size, certificate.status) == (size, "optimal")
    assert is_code(certificate.parameters, certificate.code.words[:80].tolist())


@pytest.mark.parametrize(("q", "order"), [(3, 6), (5, 10), (9, 18), (4, 8), (3, 27)])
def test_any_two_rows_of_a_generalised_hadamard_code_are_far_apart(q, order):
    rows = generalised_hadamard_code(q, order).rows()
    distances = (rows[:, None] != rows).sum(axis=2)[np.triu_indices(q * order, 1)]
    assert distances.min() == order - order // q


@pytest.mark.slow
def test_u_plus_v_doubles_the_length_of_a_code_of_40_words():
    assert search_code("M(20,2,8,1)", time_limit=0).certificate.size >= 512 * 40
