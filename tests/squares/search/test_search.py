import random
import time
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from support import is_code

from mcwc_search import SearchOptions, SquareSpec, search_square
from mcwc_search.core.progress import silent
from mcwc_search.engines.pairs import tabu
from mcwc_search.squares.search import cyclic_symmetry, schedule

KINDS = [
    SquareSpec.sas(9, 17),
    SquareSpec.sas(11, 13),
    SquareSpec.hsas(11, 21, 3, 5),
    SquareSpec.sfs("(4,2)^3 (2,2)^2"),
    SquareSpec.code(10, 12, 30),
]


@pytest.mark.parametrize("engine", ["tabu", "cnf", "cpsat"])
@pytest.mark.parametrize("group", ["auto", "none"])
def test_each_engine_solves_each_kind_with_and_without_a_group(engine, group):
    with schedule.shared_worker():
        for spec in KINDS:
            found = search_square(spec, SearchOptions(engine=engine, symmetry=group)).certificate
            assert found.size == spec.size and is_code(spec.parameters, found.code.words.tolist())
            assert found.made_by["engine"] == engine
            assert (found.made_by["group"] == "no group") == (group == "none")


@pytest.mark.parametrize(
    ("n1", "n2", "order"), [(21, 41, 5), (17, 33, 4), (23, 45, 11), (37, 37, 18)]
)
def test_the_papers_group_and_the_large_one(n1, n2, order):
    found = search_square(SquareSpec.sas(n1, n2), SearchOptions(symmetry=order)).certificate
    assert found.made_by["group"] == f"Z_{order}" and found.status == "optimal"


def test_the_table_names_the_true_pair_orbits():
    for spec in KINDS:
        for table in (
            t
            for order in cyclic_symmetry.orders(spec)
            for t in cyclic_symmetry.promising_actions(spec, order)
        ):
            group, hole, names = table.group, spec.hole_of(), {}
            turns = np.arange(group.order)[:, None]
            given = {frozenset(pair) for p in table.partial for pair in combinations(p.word, 2)}
            for x, y in combinations(range(group.length), 2):
                orbit = frozenset(map(frozenset, group.shift(np.array([x, y]), turns).tolist()))
                name = int(table.orbit(np.array(x), np.array(y)))
                if len(orbit) < group.order or hole[x] == hole[y] >= 0 or orbit & given:
                    assert name == -1
                elif group.order > 1:
                    assert name >= 0 and names.setdefault(orbit, name) == name
            assert len(set(names.values())) == len(names)


def test_the_kernel_gives_the_same_words_compiled_or_not(monkeypatch):
    table, found = next(cyclic_symmetry.promising_actions(SquareSpec.sas(13, 19), 6)), []
    for interpreted in (True, False):
        monkeypatch.setattr(
            tabu.PairTabu, "is_worth_interpreting", lambda *_, choice=interpreted: choice
        )
        found.append(
            tabu.tabu_search(table, table.count, 7, 10**5, time.monotonic() + 100, silent).tolist()
        )
    assert found[0] == found[1]


def test_random_admissible_pairs_are_found():
    rng = random.Random(6)
    for n1 in rng.sample(range(9, 300, 2), 25):
        spec = SquareSpec.sas(n1, rng.randrange(n1, 2 * n1, 2))
        assert search_square(spec, SearchOptions(seed=n1)).status == "optimal"


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["sas", 5, 7],
        ["sas", 7, 5, "--engine", "cnf", "--solver", "kissat404"],
        ["hsas", 7, 7, "--hole", 3, 3, "--engine", "cpsat"],
        ["hsas", 11, 20, "--hole", 3, 5],
        ["sfs", "(2,2)^3", "--engine", "cnf"],
        ["sfs", "(8,2)^5"],
    ],
)
def test_absence_is_a_no(cli, arguments):
    ran = cli(*arguments, "-o", "none.json")
    assert ran.code == 1 and "no such square exists" in ran.out and not Path("none.json").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    "flags",
    [["--symmetry", 2], ["--symmetry", 11], ["--engine", "tabu", "--time-limit", 0.5]],
)
def test_failure_under_a_group_or_in_time_is_undecided(cli, flags):
    ran = cli("sas", 5, 7, "--json", *flags)
    assert (ran.code, ran.json["status"]) == (3, "unknown")


def test_a_solvers_false_no_is_not_believed(monkeypatch):
    real = schedule.Worker.call

    def lying(worker, function, *arguments):
        return None if function is schedule.solve_whole else real(worker, function, *arguments)

    monkeypatch.setattr(schedule.Worker, "call", lying)
    result = search_square(SquareSpec.sas(5, 5), SearchOptions(engine="cnf", symmetry="none"))
    assert result.status == "unknown" and "no proof" in result.detail


def test_auto_hands_over_when_tabu_search_stalls(monkeypatch):
    monkeypatch.setattr(schedule, "tabu_search", lambda *_: None)
    assert search_square(SquareSpec.sas(9, 9)).certificate.made_by["engine"] == "cnf"


def test_several_jobs_race(cli):
    assert cli("sas", 9, 17, "--jobs", 2, "--json").json["size"] == 34
