"""The help of `search`, flags that have no effect, and the next step after an impossible size."""

import re
from pathlib import Path

import pytest

from mcwc_search import SearchOptions, SquareSpec, search_code, search_square
from mcwc_search.api import code_search

MODEL = "--dump-model m.cnf --no-solve"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "unused"),
    [
        ("search A(7,4,3) --seed 1 --jobs 2 --solver glucose4", "--seed --jobs --solver"),
        ("search A(7,4,3) --engine tabu --seed 1 --solver glucose4", "--solver"),
        ("search A(5,4,2) --engine cnf --seed 1 --jobs 2 --solver glucose4", "--jobs"),
        ("search A(7,4,3) --symmetry 7 --solver glucose4", "--solver"),
        ("search A(7,4,3) --semidefinite --fresh", "--semidefinite"),
        ("search T(2,9;2,17;6) --fresh", "--fresh"),
        (f"search A(7,4,3) {MODEL} --size 7 --time-limit 9 --fresh", "--fresh --time-limit"),
        ("sas 9 17 --engine tabu --seed 1 --solver glucose4", "--solver"),
        ("sas 9 17 --seed 1 --time-limit 9", ""),
        (f"sfs (2,2)^5 {MODEL} --seed 1 --engine cnf", "--seed"),
        ("hsas 5 5 --hole 3 3 --engine cnf", "--engine"),
    ],
)
def test_a_flag_with_no_effect_is_named_once(cli, call, unused):
    ran = cli(*call.split())
    assert re.findall(r"note: (\S+) has no effect", ran.err) == unused.split()
    # The HSAS in the list cannot exist.
    assert ran.code == (1 if call.startswith("hsas") else 0)


@pytest.mark.parametrize(
    ("spec", "size", "advice"),
    [
        # A(n,4,3) is 13 for n = 10 and 35 for n = 15, and one position fewer gives 12 and 28.
        ("A(7,4,3)", 13, '"A(10,4,3)"'),
        ("A(7,4,3)", 29, '"A(15,4,3)"'),
        ("T(1,3;1,9;4)", 5, '"T(1,5;1,9;4)"'),
        ("A(10,12,4)", 2, "another weight or distance"),
    ],
)
def test_an_impossible_size_names_the_nearest_length(cli, spec, size, advice):
    ran = cli("search", spec, "--size", size, "-o", "code.json")
    assert ran.code == 1 and not Path("code.json").exists()
    assert "nothing was written to code.json" in ran.err and advice in ran.err


def test_each_flag_of_search_stands_under_a_task(cli):
    shown = cli("search", "--help").out
    assert re.findall(r"--[a-z-]+", shown.split("Other:")[1].split("Example")[0]) == ["--help"]
    assert max(map(len, shown.splitlines())) <= 80


def test_options_may_be_keywords_and_a_seed_leaves_the_time_limit_alone(monkeypatch):
    seen = []
    monkeypatch.setattr(code_search, "search", lambda state: seen.append(state.options))
    search_code("A(7,4,3)", SearchOptions(seed=1))
    search_code("A(7,4,3)", SearchOptions(time_limit=600), seed=2)
    search_code("A(7,4,3)", SearchOptions(seed=3), time_limit=5)
    assert [(o.seed, o.time_limit) for o in seen] == [(1, 60), (2, 600), (3, 5)]
    assert SearchOptions().time_limit == 600
    assert search_square(SquareSpec.sas(9, 17), seed=4).certificate.made_by["seed"] == 4
    with pytest.raises(TypeError, match="seconds"):
        search_code("A(7,4,3)", seconds=5)
