"""The benchmarks use internal names, so a change to the package can break them unnoticed."""

import subprocess
import sys

import pytest
from support import ROOT, needs_unix

pytestmark = [pytest.mark.slow, needs_unix]

FOLDER = ROOT / "benchmarks"
SCRIPTS = sorted(path.name for path in FOLDER.glob("*.py") if "__main__" in path.read_text())


def output_of(*arguments):
    ran = subprocess.run([sys.executable, *arguments], cwd=FOLDER, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


@pytest.mark.parametrize("script", SCRIPTS)
def test_each_script_starts(script):
    assert output_of(script, "--help").startswith("usage:")


@pytest.mark.parametrize("solver", ["cadical", "cpsat"])
def test_the_textbook_model_gives_a_square(solver):
    # The function checks the code itself, and raises an error if it is wrong or too small.
    call = f"textbook.solve_textbook(textbook.SquareSpec.sas(9, 9), '{solver}', 1, None)"
    assert output_of("-c", f"import textbook; {call}; print('solved')") == "solved\n"


def test_the_semidefinite_benchmark_reaches_a_known_bound():
    assert "| A(21,8,9) | 101 | 314 |" in output_of("semidefinite.py", "A(21,8,9)")


def test_the_puf_benchmark_compares_with_a_plain_subcode():
    printed = output_of("puf.py", "--chains", "2", "--lengths", "32", "--sizes", "1000")
    assert "| 2 | 32 | 1,000 | 28 | 24, BCH |" in printed


def test_the_lower_bounds_are_compared_with_a_table(tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("n,d,w,lower\n7,4,3,7\n9,4,3,24\n")
    assert "all: geometric mean 0.707, and 1 of 2 cells" in output_of("lower_bounds.py", table)


def test_the_decoding_benchmark_agrees_with_its_scan():
    assert "| 10,000 words of A(28,4,6) | 5,000 |" in output_of("decoding.py", "--reads", "5000")


def test_a_later_table_replaces_the_figures_of_an_earlier_one(tmp_path):
    old, new = tmp_path / "old.csv", tmp_path / "new.csv"
    old.write_text("n,d,w,lower\n7,4,3,6\n9,4,3,11\n")
    new.write_text('spec,lower\n"A(9,4,6)",14\n"M(4,3,6,1)",8\n')
    output = output_of("published_tables.py", "--table", old, "May", "--table", new, "June")
    assert "| A(n,d,w) with n <= 28 | 2 | 1.000 | 1 | 1 |" in output
    assert "| q-ary codes with q = 3 | 1 | 1.125 | 1 | 1 |" in output
    assert "| A(7,4,3) | 7 | 6 | May |\n| M(4,3,6,1) | 9 | 8 | June |\n\n2 of 3 codes" in output
