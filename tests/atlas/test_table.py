"""Tables outside the atlas: their order, their marks and their certificates."""

import csv
import random
from collections import defaultdict
from itertools import permutations
from pathlib import Path

import pytest

from mcwc_search import Parameters, search_code, table, verify


def assert_monotone(rows):
    """No lower bound falls as a length grows or the distance shrinks."""
    of_weights = defaultdict(list)
    for row in rows:
        spec = Parameters.parse(row["spec"])
        of_weights[spec.weights].append((spec, row["lower_bound"]))
    compared = 0
    for figures in of_weights.values():
        for (hard, hard_size), (easy, easy_size) in permutations(figures, 2):
            is_longer = all(map(int.__le__, hard.lengths, easy.lengths))
            if is_longer and easy.distance <= hard.distance:
                assert easy_size >= hard_size, (str(hard), str(easy))
                compared += 1
    assert compared > 0


def test_a_lucky_coset_is_carried_to_the_longer_cells():
    rows = table("T(2,7;3,18..19;8)")
    assert rows[0]["lower_bound"] >= 16
    assert_monotone(rows)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_tables_outside_the_atlas_are_monotone(seed):
    draw = random.Random(seed).randint
    n, d, step = draw(11, 18), 2 * draw(3, 4), draw(1, 3)
    lengths = f"{n}..{n + 2 * step}:{step}"
    pattern = [
        f"T({draw(2, 3)},{{{n},{n + 1}}};{draw(3, 4)},{lengths};{d}..{d + 2})",
        f"M(3,{lengths},{d + 2}..{d + 4},{draw(3, 9)})",
        f"A({3 * n}..{3 * n + 3},{2 * d}..{2 * d + 2},{draw(12, 25)})",
        f"A_{{6,7}}({n}..{n + 1},{d}..{d + 1})",
    ][seed]
    assert_monotone(table(pattern))


@pytest.mark.slow
def test_the_whole_atlas_is_monotone():
    assert_monotone(table("all"))


@pytest.mark.slow
def test_every_format_marks_a_cell_that_nobody_has_searched(cli):
    # The first cell is in the atlas, where it has been searched. The second is not.
    pattern = "T(4,10;4,10..11;6)"
    inside, outside = cli("table", pattern, "--json").json["cells"]
    assert (inside["searched"], outside["searched"]) == (True, False)
    ranges = [f"{cell['lower_bound']}-{cell['upper_bound']}" for cell in (inside, outside)]
    words = cli("table", pattern).out.split()
    assert ranges[0] in words and f"{ranges[1]}?" in words
    rows = csv.DictReader(cli("table", pattern, "--format", "csv").out.splitlines())
    assert [row["searched"] for row in rows] == ["yes", "no"]
    latex = cli("table", pattern, "--format", "latex").out
    assert latex.count(r"\textit{") == 1 and rf"\textit{{{outside['lower_bound']}" in latex
    assert cli("table", pattern, "--format", "html").out.count("class=untried") == 1


def test_latex_says_where_each_bound_comes_from(cli):
    latex = cli("table", "A({7,24},{4,8},{3,8})", "--format", "latex").out
    assert r"\textbf{7}\textsuperscript{a,A}" in latex
    assert r"Lower bounds: \textsuperscript{a}Steiner" in latex
    assert r"Upper bounds: \textsuperscript{A}" in latex


@pytest.mark.slow
def test_each_cell_gets_a_certificate_for_its_figures(cli):
    ran = cli("table", "T({2,5},7;3,{9,18,19};8)", "--certificates", "all", "--check", "--json")
    assert ran.json["status"] == "valid"
    assert len(list(Path("all").iterdir())) == len(ran.json["cells"]) == 6
    for cell in ran.json["cells"]:
        certificate = verify(cell["certificate"])
        assert str(certificate.parameters) == cell["spec"]
        assert certificate.size >= cell["lower_bound"]
        assert certificate.upper_bound == cell["upper_bound"]


def test_a_code_past_the_limits_gets_no_certificate_and_a_users_file_is_kept(cli):
    Path("all").mkdir()
    Path("all/A-7-4-3.json").write_text("name,b1,b2\ngene,1,0\nother,0,1\n")
    ran = cli("table", "A({7,9000},4,3)", "--certificates", "all", "--json")
    assert [bool(cell["certificate"]) for cell in ran.json["cells"]] == [True, False]
    assert "1 code past the limits" in ran.err
    assert verify("all/A-7-4-3.json").size == 7
    assert any("gene" in path.read_text() for path in Path("all").iterdir())


@pytest.mark.slow
def test_improve_counts_gains_against_what_the_table_showed(cli):
    pattern = "T(2,7;3,18..19;8)"
    before = table(pattern)
    ran = cli("improve", pattern, "--results", "mine", "--time-limit", 0, "--json")
    after = table(pattern, results="mine")
    gains = [
        {"spec": old["spec"], "was": old["lower_bound"], "lower_bound": new["lower_bound"]}
        for old, new in zip(before, after, strict=True)
        if new["lower_bound"] != old["lower_bound"]
    ]
    assert ran.json["improved"] == gains
    assert all(gain["was"] < gain["lower_bound"] for gain in gains)

    [shown] = table("T(2,9;3,22;8)", results="mine")
    larger = search_code(shown["spec"], size=shown["lower_bound"] + 1).certificate
    larger.save("larger.json")
    ran = cli("improve", pattern, "--results", "mine", "--time-limit", 0, "--add", "larger.json")
    assert f"T(2,9;3,22;8): improved from {shown['lower_bound']} to {larger.size}" in ran.out
