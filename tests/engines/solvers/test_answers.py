import gzip
import random
from itertools import product

import pytest

from mcwc_search import InputError, InvalidError
from mcwc_search.core import large_files
from mcwc_search.engines.solvers.answers import check_assignment, read_answer
from mcwc_search.engines.solvers.dimacs import dimacs_lines, read_dimacs


@pytest.mark.parametrize(
    "text",
    [
        "c a banner\ns SATISFIABLE\nv 1 -2\nv 3\nv 0\nc 12 conflicts\nc exit 10",
        "v 1 -2 3 0\ns SATISFIABLE\n\nreal\t0m0.004s",
        "SAT\n1 -2 3 0\n",
        "sat\n1\n-2\n3\n0",
        "1 -2 3 0",
        "|  100 |  12  34 |\nSATISFIABLE\n  v\t3  1 -2 0  ",
    ],
)
def test_every_solver_s_form_gives_the_same_values(text):
    assert read_answer(text.split("\n")) == ("satisfiable", {1, -2, 3})


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("s UNSATISFIABLE", "unsatisfiable"),
        ("UNSAT", "unsatisfiable"),
        ("1 2 0\nd 1 2 0\n0\ns UNSATISFIABLE", "unsatisfiable"),
        ("s UNKNOWN", "unknown"),
        ("c UNKNOWN", "unknown"),
        ("INDET", "unknown"),
    ],
)
def test_other_verdicts_carry_no_values(text, verdict):
    assert read_answer(text.split("\n")) == (verdict, set())


def test_an_answer_cut_anywhere_is_refused():
    text = "s SATISFIABLE\nv 1 -2 10 -100\nv 101 -12 0"
    for end in range(len(text)):
        with pytest.raises(InputError, match="cut short|no answer|no values"):
            read_answer(text[:end].split("\n"))


@pytest.mark.parametrize("second", ["SAT\n-1 0", "UNSAT"])
def test_two_answers_in_one_file_are_refused(second):
    with pytest.raises(InputError, match="more than one"):
        read_answer(f"SAT\n1 0\n{second}".split("\n"))


def test_exactly_the_satisfying_assignments_pass():
    rng, outcomes = random.Random(0), set()
    for _ in range(30):
        clauses = [rng.choices([1, 2, 3, 4, -1, -2, -3, -4], k=3) for _ in range(6)]
        for bits in product((False, True), repeat=4):
            literals = frozenset(x if bit else -x for x, bit in enumerate(bits, 1))
            satisfied = all(any(bits[abs(x) - 1] == (x > 0) for x in c) for c in clauses)
            outcomes.add(satisfied)
            formula = read_dimacs(dimacs_lines(4, clauses))
            if satisfied:
                check_assignment(formula, literals)
            else:
                with pytest.raises(InvalidError, match="false"):
                    check_assignment(formula, literals)
    assert outcomes == {False, True}


def test_a_variable_cannot_have_both_values():
    with pytest.raises(InvalidError, match="both true and false"):
        check_assignment(read_dimacs(["p cnf 1 2", "1 0", "-1 0"]), frozenset({1, -1}))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_lines_are_whole_across_blocks(tmp_path, monkeypatch, encoding, pack):
    monkeypatch.setattr(large_files, "_BLOCK_BYTES", 8)
    lines = ["s SATISFIABLE", *(f"v {'-12 ' * count}7" for count in range(9)), "v 0"]
    (tmp_path / "file").write_bytes(pack("\r\n".join(lines).encode(encoding)))
    assert list(filter(None, large_files.read_lines(tmp_path / "file"))) == lines
