import json
import random
from itertools import combinations
from math import inf
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from support import all_words, is_code

from mcwc_search import Code, Parameters, SearchOptions, search_code
from mcwc_search.codes.search import given_groups, kramer_mesner
from mcwc_search.codes.search.groups.drawing import random_group
from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.orbits.listing import list_orbits, sample_orbits
from mcwc_search.codes.search.orbits.masks import fitting
from mcwc_search.core import limits
from mcwc_search.core.permutations import cycle_notation
from mcwc_search.engines.workers.processes import shared_worker


def good_orbits(parameters, group):
    """By the definition."""
    elements = group.elements.tolist()
    orbits = {
        frozenset(frozenset(element[p] for p in word) for element in elements)
        for word in all_words(parameters)
    }
    return {orbit for orbit in orbits if fits(parameters, orbit)}


def fits(parameters, words):
    return all(len(x ^ y) >= parameters.distance for x, y in combinations(words, 2))


def as_sets(orbits):
    each = (orbits[k : k + 1].developed.tolist() for k in range(len(orbits)))
    return [frozenset(map(frozenset, words)) for words in each]


def largest_union(parameters, orbits):
    if not orbits:
        return 0
    first, *rest = orbits
    others = [other for other in rest if fits(parameters, first | other)]
    with_first = len(first) + largest_union(parameters, others)
    return with_first if others == rest else max(with_first, largest_union(parameters, rest))


def small_cases(seed):
    rng = random.Random(seed)
    while True:
        count, n = rng.choice(((1, rng.randint(6, 10)), (2, rng.randint(3, 5))))
        lengths = (n,) * count + (rng.randint(2, 4),) * (rng.random() < 0.3)
        weights = tuple(rng.randint(1, 1 + m // 2) for m in lengths)
        parameters = Parameters(lengths, weights, rng.choice((4, 4, 6)))
        group = random_group(parameters, rng, 60)
        if group and group.order > 1 and parameters.overlap >= 0:
            yield parameters, group, rng


def test_the_listing_has_each_good_orbit_once_and_a_sample_has_no_other():
    for _, (parameters, group, rng) in zip(range(60), small_cases(1), strict=False):
        listed, expected = (
            list_orbits(parameters, group, rng, room=999, work=10**9),
            good_orbits(parameters, group),
        )
        found = as_sets(listed.orbits)
        assert listed.complete and len(found) == len(expected) and set(found) == expected
        assert listed.orbits.sizes.tolist() == list(map(len, found))
        assert set(as_sets(sample_orbits(parameters, group, 50, rng))) <= expected
        for code in found[:1]:
            words = np.array([sorted(word) for word in code])
            others = list_orbits(parameters, group, rng, room=999, work=10**9, code=words).orbits
            assert set(as_sets(others)) == {
                o for o in expected - {code} if fits(parameters, o | code)
            }


def test_words_longer_than_one_mask_are_listed_too():
    parameters = Parameters.parse("A(66,4,2)")
    group = Group.generated([np.roll(np.arange(66), 11)], 6)
    listed = list_orbits(parameters, group, random.Random(0), room=999, work=10**9)
    assert listed.complete and set(as_sets(listed.orbits)) == good_orbits(parameters, group)


@pytest.mark.slow
@pytest.mark.parametrize("cliques", [False, True])
@pytest.mark.parametrize("engine", ["cnf", "cpsat"])
def test_both_solvers_agree_with_brute_force_under_random_groups(engine, cliques, monkeypatch):
    if cliques:
        monkeypatch.setattr(kramer_mesner, "_MANY_SUBSETS", 0)
    cases = 0
    with shared_worker():
        for parameters, group, _ in small_cases(f"{engine} {cliques}"):
            orbits = list(good_orbits(parameters, group))
            if (
                not 4 <= len(orbits) <= 18
                or search_code(parameters, size=1, fresh=True).certificate.upper_bound < 3
            ):
                continue
            result = search_code(
                parameters, SearchOptions(engine=engine), group=group.notation(), fresh=True
            )
            assert result.largest_under_group and result.certificate.made_by["engine"] == engine
            assert result.certificate.size == largest_union(parameters, orbits)
            assert is_code(parameters, result.certificate.code.words.tolist())
            if (cases := cases + 1) == 10:
                break


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "order", "size", "engine"),
    [
        *[("A(9,4,3)", 9, 9, engine) for engine in ("cnf", "cpsat", "auto")],
        *[("A(16,4,4)", 16, 132, engine) for engine in ("cnf", "cpsat")],
        *[("A(25,6,4)", 25, 25, engine) for engine in ("cnf", "cpsat")],
        *[("A(17,6,5)", 17, 68, engine) for engine in ("cnf", "cpsat")],
        ("M(2,7,4,3)", 7, 203, "cpsat"),
    ],
)
def test_the_largest_cyclic_codes(cli, spec, order, size, engine):
    found = cli("search", spec, "--fresh", "--engine", engine, "--symmetry", order, "--json").json
    assert (found["size"], found["largest_under_group"]) == (size, True)
    assert (found["status"] == "optimal") == (size == found["upper_bound"])
    assert found["status"] == "optimal" or "on the solver's word" in found["detail"]


def test_a_group_comes_from_a_file_in_gaps_notation(cli):
    Path("group.g").write_text("G := Group([ (1,2,3,4,5,6,7),\n  (2,3,5)(4,7,6) ]);\n")
    assert cli("search", "A(7,4,3)", "--fresh", "--group", "group.g", "-o", "code.json").code == 0
    made_by = json.loads(Path("code.json").read_text())["made_by"]
    assert made_by["generators"] == [cycle_notation((1, 2, 3, 4, 5, 6, 0)), "(1,2,4)(3,6,5)"]
    assert "missing.g" in cli("search", "A(7,4,3)", "--fresh", "--group", "missing.g").err


@pytest.mark.slow
def test_a_code_that_is_cut_to_the_limit_claims_no_group(monkeypatch):
    monkeypatch.setattr(limits, "LISTED_WORDS", 100)
    result = search_code("A(16,4,4)", SearchOptions(engine="cpsat", symmetry=16), fresh=True)
    assert result.certificate.size == 100 and not result.largest_under_group
    assert result.certificate.made_by["group"] == "no group" and "100 words" in result.detail


def test_given_groups_take_turns_however_long_the_run(monkeypatch):
    tried, groups = [], [Group.trivial(3), Group.trivial(3)]
    monkeypatch.setattr(given_groups, "try_group", lambda *given: tried.append(given[2]))
    state = SimpleNamespace(parameters=None, has_time=lambda _: len(tried) < 40)
    given_groups.GivenGroups(groups).run(state, 0)
    assert tried == groups * 20


@pytest.mark.parametrize(("spec", "kept"), [("A(70,4,3)", [[0, 1, 2]]), ("A(14,10,7)", [])])
def test_building_a_model_stops_at_the_deadline(spec, kept, monkeypatch):
    monkeypatch.setattr(kramer_mesner, "_MANY_SUBSETS", 10)
    code = Code.from_supports(Parameters.parse(spec), kept)
    group = Group.trivial(code.parameters.length)
    with pytest.raises(TimeoutError):
        kramer_mesner.OrbitModel.under(code.parameters, group, code.words, deadline=0)


def test_the_long_words_that_fit_a_code_are_found():
    rng = random.Random(5)
    words, code = ([rng.sample(range(70), 6) for _ in range(count)] for count in (200, 100))
    expected = [k for k, x in enumerate(words) if all(len({*x} & {*y}) <= 2 for y in code)]
    assert fitting(np.array(words), np.array(code), 70, 2, inf).tolist() == expected != []


@pytest.mark.slow
def test_the_dumped_model_is_under_the_group_that_gave_the_code(cli):
    # No Steiner triple system of order 7 has an involution with just one fixed point.
    assert (
        cli("search", "A(7,4,3)", "--fresh", "--symmetry", 2, "--dump-model", "model.cnf").code == 0
    )
    with Solver(bootstrap_with=CNF(from_file="model.cnf")) as solver:
        assert solver.solve()


@pytest.mark.slow
@pytest.mark.parametrize("spec", ["A(5,8,2)", "A(5,6,2)", "A(5,2,0)"])
def test_a_model_of_orbits_is_refused_where_no_two_words_fit(cli, spec):
    ran = cli("search", spec, "--fresh", "--symmetry", 5, "--dump-model", "model.cnf")
    assert ran.code == 2 and "no two words" in ran.err


def test_a_model_past_the_limit_is_refused_with_its_size(cli):
    ran = cli("search", "A(28,4,14)", "--fresh", "--engine", "cpsat", "--symmetry", 7)
    assert ran.code == 2 and "orbits of the model" in ran.err and " 5," in ran.err


def test_time_running_out_does_not_settle_a_group(cli):
    flags = ("--engine", "cnf", "--symmetry", 13, "--time-limit", 1, "--json")
    assert cli("search", "A(13,4,6)", "--fresh", *flags).json["largest_under_group"] is False
