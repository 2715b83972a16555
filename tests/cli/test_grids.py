"""Which two numbers of a pattern run down and across its grids."""

import pytest

from mcwc_search.atlas.patterns import read_pattern
from mcwc_search.cli.grids import grids


def layout(*patterns):
    """The title and the two axes of each grid, after checking that no cell is lost."""
    places = [place for pattern in patterns for place in read_pattern(pattern)]
    found = list(grids([(place, None) for place in places]))
    assert sum(len(grid.cells) for grid in found) == len(places)
    return [(grid.title, grid.down, grid.across) for grid in found]


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("A(8..9,4..6,3..4)", [("A(n,4,w)", "n", "w"), ("A(n,6,w)", "n", "w")]),
        ("A(8,4..6,3)", [("A(n,d,3)", "d", "n")]),
        ("M(2,6..7,4..6,3)", [("M(2,n,d,3)", "n", "d")]),
        ("M(4..5,3..4,4..6,1)", [("M(m,3,d,1)", "m", "d"), ("M(m,4,d,1)", "m", "d")]),
        ("M(2,6..7,4,1..3)", [("M(2,n,4,w)", "n", "w")]),
        ("T(1..2,4;2,5..6;4)", [("T(w1,4;2,n2;4)", "n2", "w1")]),
        ("T(2,k;3,3k-3;6..8) k=4..8:2", [("T(2,k;3,3k-3;d)", "k", "d")]),
        ("A_{3,11}(4..6,2..3)", [("A_3(n,d)", "n", "d"), ("A_{11}(n,d)", "n", "d")]),
    ],
)
def test_the_numbers_that_vary_are_the_axes(pattern, expected):
    assert layout(pattern) == expected


def test_among_other_families_the_q_ary_codes_have_grids_of_their_own():
    found = layout("A(8..9,4,3..4)", "M(2,6..7,4..6,3)", "M(4..5,3,4..6,1)")
    assert found == [("A(n,4,w)", "n", "w"), ("M(2,n,d,3)", "n", "d"), ("M(m,3,d,1)", "m", "d")]
