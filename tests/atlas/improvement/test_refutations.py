"""Lowering a bound by exhaustive search."""

from mcwc_search.atlas.improvement.refutations import exhaust
from mcwc_search.certificates.upper_bounds import check_bound
from mcwc_search.checks.words import check_code
from mcwc_search.core.parts import Cell


def test_an_attempt_finds_the_largest_code_and_its_bound():
    cell = Cell(((5, 13),), 3)
    code, bound = exhaust(cell, 15, 22, [((0, 1),) * 3, ((0, 1),) * 2], 10)
    check_code(code)
    check_bound(cell.parameters, bound)
    assert len(code) == bound.value == 18


def test_an_attempt_that_runs_out_of_work_gives_neither_code_nor_bound():
    assert exhaust(Cell(((5, 13),), 3), 18, 19, [((0, 1),)], 0.001) == (None, None)
