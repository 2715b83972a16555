"""The Johnson recursion against its definition, and the quick ways to solve an LP."""

import random
from functools import cache
from math import floor

import pytest

from mcwc_search.bounds.delsarte import lp_at_least, lp_bound
from mcwc_search.bounds.johnson import direct_bound
from mcwc_search.bounds.recursion import johnson_bound
from mcwc_search.checks.delsarte import dual_value
from mcwc_search.core.parts import Cell, reduced


def random_cells(seed, count, longest):
    rng = random.Random(seed)
    while count:
        lengths = [rng.randint(5, longest) for _ in range(rng.randint(1, 2))]
        parts = reduced((rng.randint(2, min(4, n // 2)), n) for n in lengths)
        weight = sum(w for w, _ in parts)
        if weight > 2:
            yield Cell(parts, rng.randint(2, weight - 1))
            count -= 1


@cache
def by_any_step(parts, u):
    """Both of Johnson's inequalities on each part, with an exact LP at every stage below."""
    bounds = []
    for index, (w, n) in enumerate(parts):
        for shorter, divisor in (((w - 1, n - 1), w), ((w, n - 1), n - w)):
            stage = reduced([*parts[:index], shorter, *parts[index + 1 :]])
            bounds.append(n * by_any_way(stage, u) // divisor)
    return min(bounds)


@cache
def by_any_way(parts, u):
    direct = direct_bound(parts, u).value
    if direct == 1:
        return 1
    return min(direct, floor(lp_bound(parts, u)[0]), by_any_step(parts, u))


@pytest.mark.slow
def test_the_recursion_finds_the_best_of_all_choices():
    for cell in random_cells(seed=1, count=25, longest=9):
        bound, is_complete = johnson_bound(cell)
        assert is_complete and bound.value == by_any_step(*cell), cell


def test_known_stages_change_no_result():
    known = {}
    for cell in random_cells(seed=2, count=10, longest=11):
        assert johnson_bound(cell, known=known) == johnson_bound(cell)
    assert known


def test_the_estimate_is_the_value_of_a_small_program():
    for cell in random_cells(seed=3, count=30, longest=30):
        assert lp_at_least(*cell) == pytest.approx(float(lp_bound(*cell)[0]), rel=1e-9)


@pytest.mark.slow
def test_a_program_that_floats_cannot_solve_is_solved_exactly():
    parts, u = ((64, 128),), 3
    value, dual = lp_bound(parts, u)
    # Exact pivots alone reach this value too, in twenty times as many steps.
    assert floor(value) == floor(dual_value(parts, u, dual)) == 5736534276576679616923238172205551
    assert lp_at_least(parts, u) <= value
