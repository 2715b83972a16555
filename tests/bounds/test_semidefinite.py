"""The semidefinite solver, against published values and brute force."""

import subprocess
import sys
import time

import pytest
from support import brute_force

from mcwc_search import Parameters, compute_bounds
from mcwc_search.bounds.semidefinite.solving import semidefinite_bound
from mcwc_search.core.parts import Cell


def cell(spec):
    return Cell.of(Parameters.parse(spec))


# The first five are in Schrijver's paper. benchmarks/semidefinite.py has the larger programs.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "value"),
    [
        ("A(18,6,6)", 199),
        ("A(17,6,7)", 228),
        ("A(19,6,7)", 526),
        ("A(17,6,8)", 280),
        ("A(21,8,9)", 314),
        ("A(23,8,11)", 1288),
        ("M(3,6,6,3)", 245),
        ("T(4,10;5,10;6)", 842),
        ("M(5,4,8,2)", 96),
    ],
)
def test_known_values_are_reached(spec, value):
    assert semidefinite_bound(*cell(spec)).value == value


@pytest.mark.slow
@pytest.mark.parametrize(
    "spec", ["A(2,2,1)", "A(5,2,2)", "A(7,4,3)", "A(6,8,3)", "M(4,2,4,1)", "T(1,3;2,5;4)"]
)
def test_it_lies_between_the_largest_code_and_delsartes_bound(spec):
    upper = compute_bounds(spec, semidefinite=True, fresh=True).upper
    assert brute_force(Parameters.parse(spec)) <= upper["semidefinite"].value <= upper["lp"].value


def test_it_stops_early_when_it_cannot_gain_and_at_the_deadline():
    steps, fewer = [], []
    assert semidefinite_bound(*cell("A(18,6,6)"), 200, report=steps.append).value == 199
    assert semidefinite_bound(*cell("A(18,6,6)"), 186, report=fewer.append) is None
    assert len(fewer) < len(steps) / 2
    with pytest.raises(TimeoutError):
        semidefinite_bound(*cell("M(2,13,10,6)"), deadline=time.monotonic())


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("M(9,2,6,1)", "rows of a semidefinite program: 512"),
        ("M(2,16,6,7)", "variables of a semidefinite program"),
        ("A(3,2,4)", "more than one word"),
    ],
)
def test_bounds_tells_why_it_has_none(cli, spec, cause):
    found = cli("bounds", spec, "--semidefinite", "--json").json
    assert found["upper"]["semidefinite"] is None
    assert cause in found["notes"]["upper"]["semidefinite"]


@pytest.mark.slow
def test_search_solves_it_only_when_asked_and_within_its_time(cli):
    flags = ("A(18,6,6)", "--fresh", "--size", 20, "--json")
    assert cli("search", *flags).json["upper_bound"] > 199
    assert cli("search", *flags, "--semidefinite").json["upper_bound"] == 199
    ran = cli("search", "M(2,13,8,4)", "--size", 2, "--semidefinite", "--time-limit", 0.01)
    assert ran.code == 0 and "give a longer time limit" in ran.err


@pytest.mark.slow
def test_a_stored_bound_is_shown_and_checked_without_scipy():
    program = """import sys, mcwc_search as m
assert m.compute_bounds("A(17,6,7)").upper_bound == 228
assert m.search_code("A(23,8,11)").status == "optimal"
assert "scipy.sparse" not in sys.modules"""
    subprocess.run([sys.executable, "-c", program], check=True)
