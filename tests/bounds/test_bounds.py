"""The upper bounds and the rates, against reference values, known codes and brute force."""

import random
from fractions import Fraction
from itertools import product
from math import comb, log2

import pytest
from ortools.linear_solver import pywraplp
from support import DATA, all_words, brute_force, table

from mcwc_search import Parameters, compute_bounds, concatenation_rate, gilbert_varshamov_rate
from mcwc_search.bounds import exact_lp
from mcwc_search.bounds.delsarte import lp_bound
from mcwc_search.bounds.gilbert_varshamov import gilbert_varshamov_bound
from mcwc_search.bounds.upper import quick_bound, upper_bounds
from mcwc_search.certificates.upper_bounds import check_bound


def test_each_single_bound_equals_the_reference_table():
    keys = {
        "johnson3": "johnson3",
        "spherical": "spherical",
        "plotkin_discrete": "plotkin",
        "lp": "lp",
    }
    for row in table(DATA / "mcwc_bounds.csv"):
        found = {}
        for key, (bound, _) in upper_bounds(Parameters.parse("M({m},{n},{d},{w})".format(**row))):
            found[key] = str(bound.value) if bound else ""
            # The recursion comes next, which is slow and not in the table.
            if key == "lp":
                break
        assert {column: found[key] for column, key in keys.items()}.items() <= row.items()


def test_the_lp_equals_sagemaths_exact_values(shared):
    for row in table(shared / "tables" / "delsarte_lp.csv"):
        value, _ = lp_bound(((int(row["w"]), int(row["n"])),), int(row["d"]) // 2)
        assert value == Fraction(row["lp_exact"])


def test_the_lp_is_exact_without_a_floating_start(monkeypatch):
    cases = [(((14, 28),), 4), (((2, 7), (2, 7)), 3), (((3, 6),) * 3, 3)]
    expected = [lp_bound(*case)[0] for case in cases]
    no_vertex = exact_lp.Basis(basic=[0], tight=[])
    monkeypatch.setattr(exact_lp, "_solve_in_floats", lambda *_: (no_vertex, []))
    assert [lp_bound(*case)[0] for case in cases] == expected


def test_merging_equal_parts_keeps_the_value_of_the_full_lp():
    parts, u = ((1, 4), (2, 5), (2, 5)), 3

    def q(k, i, w, n):
        terms = (
            (-1) ** j * comb(k, j) * comb(w - k, i - j) * comb(n - w - k, i - j)
            for j in range(i + 1)
        )
        return sum(terms) / (comb(w, i) * comb(n - w, i))

    solver = pywraplp.Solver.CreateSolver("GLOP")
    indices = list(product(*(range(w + 1) for w, _ in parts)))
    counts = {i: solver.NumVar(0, solver.infinity(), "") for i in indices if sum(i) >= u}
    for k in indices:
        terms = (
            a * q(k[0], i[0], *parts[0]) * q(k[1], i[1], *parts[1]) * q(k[2], i[2], *parts[2])
            for i, a in counts.items()
        )
        solver.Add(sum(terms) >= -1)
    solver.Maximize(sum(counts.values()))
    solver.Solve()
    assert float(lp_bound(parts, u)[0]) == pytest.approx(1 + solver.Objective().Value())


@pytest.mark.slow
def test_no_upper_bound_is_below_a_known_code(shared):
    for row in table(shared / "tables" / "constant_weight.csv"):
        parameters = Parameters.parse("A({n},{d},{w})".format(**row))
        assert min(b.value for _, (b, _) in upper_bounds(parameters) if b) >= int(row["lower"]), row


@pytest.mark.slow
def test_bounds_enclose_brute_force_and_their_reasons_recompute():
    rng, cases = random.Random(9), 0
    while cases < 150:
        lengths = tuple(rng.randint(1, 7) for _ in range(rng.randint(1, 4)))
        parameters = Parameters(
            lengths, tuple(rng.randint(0, n) for n in lengths), rng.randint(1, 8)
        )
        if len(all_words(parameters)) <= (40 if parameters.distance <= 4 else 130):
            cases += 1
            bounds = compute_bounds(parameters, fresh=True)
            assert bounds.lower_bound <= brute_force(parameters) <= bounds.upper_bound, parameters
            check_bound(parameters, quick := quick_bound(parameters))
            assert quick.value >= bounds.upper_bound
            for _, (bound, _) in upper_bounds(parameters):
                if bound and bound.method != "proof":
                    check_bound(parameters, bound)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "size"),
    [
        ("M(2,4,2,2)", 36),
        ("A(5,2,0)", 1),
        ("A(5,4,5)", 1),
        ("A(9,12,4)", 1),
        ("A(3,2,5)", 0),
        ("T(2,5;5,7;5)", 6),
        ("T(7,9;2,11;6)", 22),
    ],
)
def test_trivial_and_known_cases_are_exact(spec, size):
    bounds = compute_bounds(spec, fresh=True)
    assert bounds.lower_bound == bounds.upper_bound == size


def test_the_command_rounds_an_odd_distance_and_has_the_contracts_keys(cli):
    ran = cli("bounds", "M(2,7,5,2)", "--fresh", "--json")
    assert "rounded up to 6" in ran.err
    expected = {"johnson": 10, "spherical": 13, "plotkin": 21, "lp": 12}
    assert {key: ran.json["upper"][key] for key in expected} == expected


def test_rates_hold_on_their_true_range_only():
    assert gilbert_varshamov_rate(0.5, 0.25) == concatenation_rate(0.5, 0.25) == 0
    assert concatenation_rate(0.1, 0.3) is None
    for q, share in product((2, 3, 5), (0, 0.3, 0.9)):
        delta = share * 2 / q * (1 - 1 / q)
        assert gilbert_varshamov_rate(delta, 1 / q) > concatenation_rate(delta, 1 / q) > 0


def test_the_gv_rate_is_the_limit_of_the_finite_bound():
    finite = log2(gilbert_varshamov_bound(((1000, 4000),), 200)) / 4000
    assert finite == pytest.approx(gilbert_varshamov_rate(0.1, 0.25), abs=0.005)


@pytest.mark.slow
def test_rates_are_plotted(cli, tmp_path):
    assert cli("rates", "--omega", "1/3", "--plot", "r.png").code == 0
    assert (tmp_path / "r.png").read_bytes().startswith(b"\x89PNG")
