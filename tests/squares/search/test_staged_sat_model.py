import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from support import is_code

from mcwc_search import SearchOptions, SquareSpec, search_square
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.progress import silent
from mcwc_search.engines.solvers.constraints import OutOfConflictsError
from mcwc_search.squares.search import cyclic_symmetry, schedule, staged_sat_model
from mcwc_search.squares.search.orbit_matrix import OrbitMatrixMaker
from mcwc_search.squares.search.sat_model import solve_whole


def first_action(spec):
    return next(
        t
        for order in cyclic_symmetry.orders(spec)
        for t in cyclic_symmetry.promising_actions(spec, order)
    )


def random_squares(seed):
    rng = random.Random(seed)
    for n in rng.sample(range(20, 32, 2), 2):
        yield SquareSpec.sas(n + 1, rng.randrange(n + 1, 2 * n + 2, 2))
        yield SquareSpec.code(n, rows := rng.randrange(n, 2 * n, 2), n * rows // 4)
    yield SquareSpec.hsas(27, 53, 3, 5)


@pytest.fixture
def in_this_process(monkeypatch):
    """Run the worker's calls here, so that they see what a test has patched."""

    def call(_worker, function, arguments, _deadline):
        return function(*arguments, silent)

    monkeypatch.setattr(schedule.Worker, "call", call)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["cnf", "cpsat"])
def test_the_stages_alone_find_random_squares_and_a_seed_repeats_its_result(engine):
    for spec in random_squares(engine):
        table = first_action(spec)
        one, again, other = (
            staged_sat_model.solve_in_stages(
                table, SearchOptions(engine=engine, seed=seed, jobs=jobs), 2000, silent
            )
            for seed, jobs in ((-1, 1), (-1, 2), (2, 1))
        )
        words = BaseWords(table.group, one, table.partial).develop().tolist()
        assert len(words) == spec.size and is_code(spec.parameters, words)
        assert one.tolist() == again.tolist() != other.tolist()


def test_an_orbit_matrix_asks_no_class_for_more_orbits_than_it_has():
    for spec in random_squares(1):
        table = first_action(spec)
        leader = table.group.coordinates[0]
        matrix = OrbitMatrixMaker(table, np.random.default_rng(1)).draw()
        assert len(set(table.orbit(matrix[:, 0], matrix[:, 1]).tolist()) - {-1}) == table.count
        demand = Counter(pair for word in leader[matrix].tolist() for pair in combinations(word, 2))
        for (x, y), asked in demand.items():
            orbits = table.orbit(np.array(x), np.flatnonzero(leader == y))
            assert asked <= len(set(orbits.tolist()) - {-1})


def test_plans_of_the_wrong_parity_are_those_that_no_solver_could_complete(monkeypatch):
    table, rng = first_action(SquareSpec.code(16, 16, 64)), np.random.default_rng(0)
    maker, suits = OrbitMatrixMaker(table, rng), OrbitMatrixMaker._parity_suits
    monkeypatch.setattr(OrbitMatrixMaker, "_parity_suits", lambda *_: True)
    seen = Counter()
    for _ in range(30):
        matrix = maker.draw()
        done = (
            staged_sat_model._complete(table, matrix, SearchOptions(engine="cnf"), None, rng)
            is not None
        )
        seen[all(suits(maker, matrix, row) for row in np.unique(matrix[:, 2:])), done] += 1
    assert seen[False, False] and seen[True, True] and not seen[False, True]


def test_when_the_stages_fail_the_whole_model_takes_over(monkeypatch, in_this_process):
    monkeypatch.setattr(staged_sat_model, "solve", lambda *_: None)
    result = search_square(SquareSpec.sas(13, 13), SearchOptions(engine="cnf", symmetry=6))
    assert result.status == "optimal"


def test_a_budget_that_runs_out_is_not_taken_for_a_no(monkeypatch, in_this_process):
    monkeypatch.setattr(schedule, "_WHOLE_CONFLICTS", 1)
    options = SearchOptions(engine="cnf", symmetry=2)
    assert search_square(SquareSpec.sas(9, 17), options).status == "optimal"


@pytest.mark.parametrize(("engine", "jobs"), [("cnf", 1), ("cpsat", 1), ("cpsat", 2), ("cpsat", 8)])
def test_each_solver_stops_at_its_budget(engine, jobs):
    table = next(cyclic_symmetry.promising_actions(SquareSpec.sas(5, 7), 1))
    with pytest.raises(OutOfConflictsError):
        solve_whole(table, SearchOptions(engine=engine, jobs=jobs), 100, silent)


def test_a_solver_that_counts_no_conflicts_still_finds_squares():
    options = SearchOptions(engine="cnf", solver="lingeling")
    assert search_square(SquareSpec.sas(17, 21), options).status == "optimal"
