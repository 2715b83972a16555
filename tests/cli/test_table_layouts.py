"""A table in LaTeX and in HTML: whatever the pattern, each figure is on the page and is true."""

import json
import re
import shutil
import subprocess
from decimal import Decimal
from math import comb
from pathlib import Path

import pytest

from mcwc_search import Parameters

# These have a single axis, more rows than a page, and exact values of 59 digits.
ONE_AXIS, TALL, WIDE = "A(2n,n,n) n=2..4", "A(10..109,2,2)", "A(200,2,99..100)"


@pytest.mark.parametrize(
    ("format_", "headings"),
    [("text", "n"), ("latex", r"$n$ &  \\ \hline"), ("html", "<tr><th>n<th>")],
)
def test_the_only_column_of_a_pattern_in_one_letter_has_no_number(cli, format_, headings):
    assert headings in cli("table", ONE_AXIS, "--format", format_).out.splitlines()


def test_a_tall_latex_table_is_cut_and_keeps_every_row(cli):
    text = cli("table", TALL, "--format", "latex").out
    assert text.count(r"\begin{tabular}") == 3
    rows = re.findall(r"^(\d+) & \\textbf\{(\d+)\}", text, re.MULTILINE)
    assert rows == [(str(n), str(comb(n, 2))) for n in range(10, 110)]


def test_a_long_exact_value_is_marked_as_rounded_in_latex(cli):
    text = cli("table", "A(200,2,100)", "--format", "latex").out
    assert r"$\approx$\textbf{9.054e58}" in text and "Long figures are rounded" in text
    assert str(comb(200, 100)) in cli("table", "A(200,2,100)", "--format", "csv").out


@pytest.mark.slow
def test_a_long_range_stays_true_in_latex(cli):
    [cell] = cli("table", "A(120,4,60)", "--json", "-o", "table.tex").json["cells"]
    lower, upper = map(Decimal, re.findall(r"\d\.\d{3}e\d+", Path("table.tex").read_text()))
    assert lower <= cell["lower_bound"] < cell["upper_bound"] <= upper


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex_tables_compile_and_fit_the_page(cli):
    patterns = [ONE_AXIS, TALL, WIDE, "A_{2k+1}(3,2..3) k=1..2", "T(1,n1;1,2..30;2) n1=2..3"]
    tables = "".join(cli("table", pattern, "--format", "latex").out for pattern in patterns)
    paper = rf"\documentclass{{article}}\begin{{document}}{tables}\end{{document}}"
    Path("paper.tex").write_text(paper)
    command = ["pdflatex", "-halt-on-error", "paper.tex"]
    ran = subprocess.run(command, input="", capture_output=True, text=True)
    assert ran.returncode == 0 and "Overfull" not in ran.stdout, ran.stdout


@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
def test_the_page_reads_a_typed_spec_as_the_program_does(cli):
    page = cli("table", "A(7,4,3)", "--format", "html").out
    function = re.search(r"^function parseSpec.*?^}", page, re.DOTALL | re.MULTILINE)[0]
    typed = ["A(7,4,3)", "A7(4,3)", "A_7(4,3)", "A_{11}(4,3)", "M(2,7,4,3)", "T(1,4;2,5;4)"]
    script = f"const MOST_PARTS = 9; {function}; JSON.stringify({typed}.map(parseSpec))"
    ran = subprocess.run(["node", "-p", script], capture_output=True, text=True, check=True)
    assert json.loads(ran.stdout) == [
        {"parts": list(map(list, spec.parts)), "distance": spec.distance}
        for spec in map(Parameters.parse, typed)
    ]
