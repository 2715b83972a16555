"""The theorem on T(2,n1;3,n2;8): its codes, its page, and the command that checks it."""

import json
import re
import shutil
from ast import literal_eval
from itertools import combinations
from math import comb

import pytest
from support import ROOT, brute_force, is_code

import mcwc_search as mcwc
from mcwc_search.api.packings import checked_collection
from mcwc_search.codes.constructions.packings import weight_five
from mcwc_search.codes.constructions.packings.store import THEOREM, shipped_collection
from mcwc_search.codes.constructions.packings.weight_five import Induction, choose_groups

PAGE = " ".join((ROOT / "docs" / "weight-five.md").read_text().split())


def least_spec(n1):
    return f"T(2,{n1};3,{3 * n1 if n1 % 2 else 3 * n1 - 3};8)"


# Stored codes, and then each line of the table in Lemma 1.
@pytest.mark.parametrize("n1", [5, 6, 7, 41, 42, 56, 88])
def test_the_code_has_each_pair_of_points_once(n1):
    parameters = mcwc.Parameters.parse(least_spec(n1))
    words = Induction(shipped_collection(THEOREM)).full_code(n1).code(parameters).words.tolist()
    assert sorted(tuple(word[:2]) for word in words) == list(combinations(range(n1), 2))
    pairs = [pair for word in words for pair in combinations(word, 2)]
    assert len(set(pairs)) == len(pairs)
    assert is_code(parameters, words[::20])


def test_the_page_names_the_stored_codes_and_every_other_v_has_its_groups():
    stored = literal_eval(re.search(r"Let \$B\$ be the set (\{.*?\})", PAGE)[1])
    assert stored == set(weight_five.stored_values_of_v())
    for v in range(2, 3000):
        groups = choose_groups(v)
        assert (groups is None) == (v in stored)
        if groups:
            q = groups[0]
            assert sum(groups) == v and groups[:5] == (q,) * 5 and len(groups) <= min(7, q + 1)
            assert all(2 <= size <= q for size in groups)


def test_the_ranges_on_the_page_are_right_and_leave_no_gap():
    orders = re.search(r"\| \$q\$ \|([ \d|]+)", PAGE)[1]
    ranges = [(int(low), int(high)) for low, high in re.findall(r"(\d+) to (\d+) \|", PAGE)]
    assert ranges == [(5 * q + 2, 7 * q) for q in map(int, re.findall(r"\d+", orders))]
    assert {v for low, high in ranges for v in range(low, high + 1)} == set(range(37, 204))


def test_four_points_have_no_full_code():
    assert brute_force(mcwc.Parameters.parse("T(2,4;3,9;8)")) == 3


@pytest.mark.slow
@pytest.mark.parametrize("n1", [2000, 10**9 + 1])
def test_bounds_and_explain_give_the_value_at_once(n1):
    assert mcwc.compute_bounds(least_spec(n1)).lower["frames"].value == comb(n1, 2)
    found = mcwc.explain_code(f"T(3,{4 * n1};2,{n1};8)")
    assert found["size"] == found["upper_bound"] == comb(n1, 2)
    assert found["buildable"] == (n1 <= 2000)


@pytest.mark.slow
def test_the_command_builds_every_code_up_to_400(cli):
    ran = cli("theorem", "--weight", 5, "--json")
    assert (ran.code, ran.json["valid"]) == (0, True)
    words = sum(comb(n1, 2) for n1 in range(5, 401))
    expected = {"stored_frames": 3, "stored_codes": 28, "built_codes": 396, "built_words": words}
    assert ran.json["checked"] == expected


def lose_a_code(codes):
    del codes[10]


def lose_a_base_word(codes):
    codes[10]["orbits"]["base_words"].pop()
    codes[10]["size"] -= codes[10]["orbits"]["order"]


def repeat_a_base_word(codes):
    base_words = codes[10]["orbits"]["base_words"]
    base_words[0] = base_words[1]


def put_a_word_in_a_hole(codes):
    codes[0]["orbits"] = {"order": 1, "cycles": [], "partial_orbits": []}
    codes[0]["orbits"]["base_words"] = [[0, 1, 10, 16, 22]]
    codes[0]["size"] = 1


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lose_a_code, "there is no T(2,20;3,57;8) of 190 words"),
        (lose_a_base_word, "there is no T(2,20;3,57;8) of 190 words"),
        (repeat_a_base_word, "are the same word"),
        (put_a_word_in_a_hole, "both in hole 0"),
    ],
)
def test_a_faulty_ingredient_fails_the_check(cli, tmp_path, damage, message):
    shutil.copytree(ROOT / "results" / "packings", tmp_path / "packings")
    path = THEOREM.path(tmp_path)
    content = json.loads(path.read_text())
    damage(content["codes"])
    path.write_text(json.dumps(content))
    ran = cli("theorem", "--weight", 5, "--results", tmp_path, "--json")
    assert (ran.code, ran.json["valid"]) == (1, False)
    assert message in ran.json["error"] and "ingredients --weight 5" in ran.json["error"]


def test_other_weights_are_refused(cli, tmp_path):
    assert cli("theorem", "--weight", 6).code == 2
    assert cli("ingredients", "--weight", 7, "--results", tmp_path).code == 2
    paper = ROOT / "instances" / "paper.toml"
    assert cli("ingredients", paper, "--weight", 5, "--results", tmp_path).code == 2


def test_a_collection_of_format_version_1_still_opens():
    assert len(checked_collection(THEOREM, ROOT / "tests" / "samples" / "packings-v1")) == 31
