import json
import random
from pathlib import Path

import pytest
from support import all_words, brute_force

from mcwc_search import (
    Parameters,
    SearchOptions,
    certify,
    one_factorisation,
    search_code,
)
from mcwc_search.bounds.simple import simple_bound
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.engines.workers.processes import Worker, shared_worker


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "size"),
    [
        *[("M(8,7,14,1)", 49), ("M(7,4,12,1)", 8), ("M(2,6,6,2)", 9), ("M(2,4,4,2)", 12)],
        *[(f"M(3,{n},10,2)", n * (n - 1) // 4) for n in (29, 37, 53)],
        *[("M(6,4,10,1)", 9), ("M(3,4,8,2)", 4), ("A(12,4,6)", 132), ("T(5,7;2,5;6)", 6)],
    ],
)
def test_search_certifies_known_values(cli, spec, size):
    assert cli("search", spec, "--fresh", "-o", "code.json", "--time-limit", 120).code == 0
    verified = cli("verify", "code.json", "--json").json
    assert (verified["size"], verified["status"]) == (size, "optimal")


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["auto", "cnf", "cpsat"])
def test_small_cases_are_settled_exactly(engine):
    rng, cases = random.Random(engine), 0
    with shared_worker():
        while cases < 12:
            lengths = tuple(rng.randint(2, 6) for _ in range(rng.randint(2, 3)))
            parameters = Parameters(
                lengths, tuple(rng.randint(1, n - 1) for n in lengths), rng.choice((4, 6))
            )
            if len(all_words(parameters)) <= 60 and 2 < (size := brute_force(parameters)) <= 8:
                cases += 1
                result = search_code(
                    parameters, SearchOptions(engine=engine, time_limit=100), fresh=True
                )
                assert (result.status, result.certificate.size) == ("optimal", size)


@pytest.mark.slow
def test_a_gap_below_every_bound_is_closed_by_a_proof(cli):
    spec = "T(2,5;1,5;3,6;8)"
    found = cli("search", spec, "--fresh", "--json", "-o", "code.json").json
    assert found["status"] == "optimal" and "proof" in found["reason"]
    assert found["size"] < cli("bounds", spec, "--fresh", "--json").json["upper_bound"]
    assert cli("verify", "code.json").code == 0


@pytest.mark.slow
def test_size_gives_yes_no_and_undecided(cli):
    assert cli("search", "A(13,4,5)", "--fresh", "--size", 100).code == 0
    assert cli("search", "A(7,4,3)", "--fresh", "--size", 8).code == 1
    ran = cli("search", "A(13,4,5)", "--fresh", "--size", 126, "--time-limit", 1, "--json")
    assert (ran.code, ran.json["status"]) == (3, "unknown") and ran.json["size"] > 0


def test_a_given_group_is_kept(cli):
    cycle = "(" + ",".join(map(str, range(13))) + ")"
    assert (
        cli("search", "A(13,6,4)", "--fresh", "--group", cycle, "-o", "code.json", "--jobs", 2).code
        == 0
    )
    words = {frozenset(word) for word in json.loads(Path("code.json").read_text())["codewords"]}
    assert len(words) == 13 and {frozenset((p + 1) % 13 for p in word) for word in words} == words
    assert (
        cli("search", "A(7,4,3)", "--fresh", "--symmetry", 7, "--json")
        .json["made_by"]["group"]
        .endswith("7")
    )


def test_a_space_too_large_to_list_is_sampled():
    result = search_code(
        "T(3,70;2,9;8)", SearchOptions(engine="tabu", time_limit=100), size=30, fresh=True
    )
    assert result.certificate.size >= 30


def test_a_users_design_gives_its_code(cli):
    classes = [[[x + 1 for x in block] for block in c] for c in one_factorisation(6).classes]
    Path("design.g").write_text(f"# K6\nD := {classes};\n")
    ran = cli("search", "M(5,3,8,1)", "--fresh", "--design", "design.g", "--json")
    assert ran.json["status"] == "optimal" and "given" in ran.json["made_by"]["construction"]
    assert cli("search", "M(5,4,8,1)", "--fresh", "--design", "design.g").code == 2
    Path("design.g").write_text(str(classes[1:]))
    assert cli("search", "M(4,3,6,1)", "--fresh", "--design", "design.g").code == 1


@pytest.mark.slow
def test_a_construction_is_kept_where_no_search_fits(cli):
    ran = cli("search", "M(2,600,14,4)", "--fresh", "--json", "--time-limit", 120)
    assert ran.code == 0 and ran.json["size"] >= 149**2 and "past the limit" in ran.json["detail"]
    assert cli("search", "A(2000,6,4)", "--fresh", "--size", 1000).code == 0


def test_an_impossible_size_leaves_the_output_alone(cli):
    Path("code.json").write_text("old")
    assert cli("search", "A(8,4,3)", "--fresh", "--size", 9, "-o", "code.json").code == 1
    assert Path("code.json").read_text() == "old"


def test_ctrl_c_during_the_last_check_keeps_the_code():
    stages = []

    def interrupt_once(progress):
        stages.append(progress.stage)
        if stages.count("checking") == 1 and progress.stage == "checking":
            raise KeyboardInterrupt

    result = search_code("M(8,7,14,1)", report=interrupt_once, fresh=True)
    assert result.interrupted and result.certificate.size == 49


def test_a_recursion_that_was_cut_off_does_not_weaken_the_bound(monkeypatch):
    spec = Parameters.parse("A(28,8,14)")
    monkeypatch.setattr(Worker, "call", lambda *_: simple_bound(spec))
    result = search_code(spec, SearchOptions(engine="tabu", time_limit=0.001), fresh=True)
    assert result.certificate.upper_bound == quick_bound(spec).value < simple_bound(spec).value


def test_an_impossible_size_at_weight_four_comes_with_the_optimal_code():
    result = search_code("T(2,9;2,17;6)", size=35, fresh=True)
    assert (result.status, result.certificate.size) == ("infeasible", 34)
    assert result.certificate.made_by == certify(9, 17).made_by
