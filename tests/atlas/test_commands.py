"""The commands that read the atlas: `table`, `bounds`, `explain` and `search`."""

import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from mcwc_search import compute_bounds, verify
from mcwc_search.atlas.lines import Line
from mcwc_search.atlas.patterns import covered_cells
from mcwc_search.atlas.reader import Atlas
from mcwc_search.core.parts import Cell


def test_the_formats_agree(cli):
    pattern = "M(2,6..12,4..10,3)"
    cells = cli("table", pattern, "--json").json["cells"]
    figures = [(c["spec"], str(c["lower_bound"]), str(c["upper_bound"])) for c in cells]
    assert len(cells) == 28
    rows = list(csv.reader(cli("table", pattern, "--format", "csv").out.splitlines()))
    assert [tuple(row[:3]) for row in rows[1:]] == figures
    cli("table", pattern, "-o", "table.tex")
    cli("table", pattern, "-o", "table.html")
    text, latex, page = cli("table", pattern).out, Path("table.tex"), Path("table.html")
    without_marks = re.sub(r"\\textsuperscript\{.*?\}", "", latex.read_text())
    for spec, low, high in figures:
        assert (f"{low}*" if low == high else f"{low}-{high}") in text.split()
        assert (f"{{{low}}}" if low == high else f"{low}--{high}") in without_marks
        assert re.search(rf'"#{re.escape(spec)}"[^>]*>{low}<', page.read_text())
    assert not re.search(r"src=|https?:", page.read_text())


@pytest.mark.slow
def test_every_grid_fits_80_columns(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert max(map(len, cli("table", "all").out.splitlines())) <= 80


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("table A(1..99999999999999999999,4,3)", "cells in a pattern"),
        ("table A(40..200,6..12,7)", "outside the atlas"),
        ("table A(9..7,4,3)", "smaller number first"),
        ("table A(3,4,5)", "above its length"),
        ("table A(7...9,4,3)", "cannot read"),
        ("table A(7,0..4,3)", "positive"),
        ("bounds A(7,4,3) --results missing", "no folder"),
        ("search A(7,4,3) --results . --fresh", "no results folder"),
        ("improve A(7,4,3) code.json", "--add"),
        ("improve A(7,4,3) --time-limit -1", "--time-limit"),
        ("improve A(7,4,3) --add missing.json", "missing.json"),
    ],
)
def test_a_bad_call_names_its_cause(cli, arguments, cause):
    ran = cli(*arguments.split())
    assert ran.code == 2 and cause in ran.err


@pytest.mark.slow
def test_bounds_explain_and_search_give_the_figure_of_the_table(cli):
    [figures] = cli("table", "M(2,13,10,6)", "--json").json["cells"]
    size = figures["lower_bound"]
    # The same cell, with one part complemented.
    for spec in ("M(2,13,10,6)", "T(7,13;6,13;10)"):
        found = cli("bounds", spec, "--json").json
        assert found["lower"]["atlas"] == found["lower_bound"] == size
        assert found["upper"]["atlas"] == found["upper_bound"] == figures["upper_bound"]
        assert cli("explain", spec, "--json").json["size"] == size
        assert cli("search", spec, "--size", size, "-o", "code.json").code == 0
        assert verify("code.json").size >= size
    assert compute_bounds("M(2,13,10,6)", fresh=True).lower["atlas"].value is None


@pytest.mark.slow
def test_a_certificate_carries_the_stored_proof(cli):
    atlas = Atlas.open()

    def is_settled_by_steps_from_a_stored_proof(cell):
        bound = atlas.bound(cell)
        if bound.method != "proof" or not bound.steps or atlas.is_open(cell):
            return False
        return bool(atlas.lines("proofs", Cell.of(bound.remainder(cell.parameters))))

    spec = next(filter(is_settled_by_steps_from_a_stored_proof, covered_cells()))
    assert cli("search", spec, "-o", "code.json", "--json").json["status"] == "optimal"
    assert json.loads(Path("code.json").read_text())["upper_bound"]["proof"]
    assert verify("code.json").status == "optimal"


@pytest.mark.slow
def test_check_fails_on_a_changed_entry_and_search_goes_round_it(cli):
    assert cli("table", "A(7..9,4,3)", "--check", "--jobs", 1).code == 0
    Path("mine/atlas").mkdir(parents=True)
    false = Line.of("A(9,4,3)", 13, {"construction": "greedy", "name": "a greedy code"})
    Path("mine/atlas/codes.txt").write_text(f"{false}\n")
    ran = cli("table", "A(9,4,3)", "--results", "mine", "--check", "--jobs", 1, "--json")
    assert ran.code == 1 and "codes.txt, line 1" in ran.json["failures"][0]
    ran = cli("table", "A(9,4,3)", "--results", "mine", "--check", "--jobs", 1, "-o", "table.csv")
    assert ran.code == 1 and not Path("table.csv").exists()
    ran = cli("search", "A(9,4,3)", "--results", "mine")
    assert "= 12, optimal" in ran.out and "codes.txt, line 1" in ran.err


def test_certify_and_help_load_nothing_of_the_atlas(tmp_path):
    script = """
import sys
from mcwc_search.cli.app import run
assert run(["--help"]) == run(["certify", "9", "17"]) == 0
assert "mcwc_search.atlas" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True, capture_output=True)
