"""`solution` takes back the answers that CaDiCaL's own program and MiniSat give to our models."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from support import is_code

from mcwc_search import Parameters, verify
from mcwc_search.core import limits
from mcwc_search.engines.exact import code_model
from mcwc_search.engines.model_files import BaseWord, Model, ReadOut, write_model
from mcwc_search.engines.solvers.constraints import Constraints


def cadical(model):
    if not shutil.which("cadical"):
        pytest.skip("the program cadical is not installed")
    return subprocess.run(["cadical", model], capture_output=True, text=True).stdout


def minisat(model):
    """PySAT's parser and MiniSat, with the answer in the form of MiniSat's result file."""
    with Solver(name="minisat22", bootstrap_with=CNF(from_file=model)) as solver:
        if not solver.solve():
            return "UNSAT\n"
        return f"SAT\n{' '.join(map(str, solver.get_model()))} 0\n"


def solved(model, solver=minisat):
    write_model(model, Path("m.cnf"), "cnf", "a test")
    Path("answer").write_text(solver("m.cnf"))


def fano():
    return code_model(Parameters.parse("A(7,4,3)"), 7)


@pytest.mark.slow
@pytest.mark.parametrize("solver", [cadical, minisat])
@pytest.mark.parametrize(
    ("command", "size"),
    [
        ("sas 9 17 --no-solve", 34),
        ("sas 11 13 --no-solve", 32),
        ("sas 5 9 --symmetry none --no-solve", 9),
        ("hsas 11 21 --hole 3 5", 50),
        ("sfs (4,2)^3(2,2)^2", 32),
        ("search A(7,4,3) --size 7 --no-solve", 7),
        ("search A(9,4,3) --group (0,1,2,3,4,5,6,7,8) --size 9 --no-solve", 9),
        ("search A(15,4,3) --symmetry 15 --size 35", 35),
    ],
)
def test_a_dumped_model_comes_back_as_a_certificate(cli, solver, command, size):
    assert cli(*command.split(), "--engine", "cnf", "--dump-model", "m.cnf").code == 0
    Path("answer").write_text(solver("m.cnf"))
    assert cli("solution", "m.cnf", "answer", "-o", "code.json").code == 0
    found = verify("code.json")
    assert found.size == size and is_code(found.parameters, found.code.words.tolist())
    is_square = not command.startswith("search")
    assert bool(found.square_spec) == is_square


def test_the_header_s_command_makes_the_file_again(cli):
    cli("sfs", "(4,2)^3 (2,2)^2", "--no-solve", "--dump-model", "my model.cnf")
    text = Path("my model.cnf").read_text()
    Path("my model.cnf").unlink()
    cli(*shlex.split(re.search("made by: mcwc-search (.*)", text)[1], comments=True))
    assert Path("my model.cnf").read_text() == text


@pytest.mark.parametrize("solver", [cadical, minisat])
def test_an_outside_unsatisfiable_is_unchecked_and_writes_nothing(cli, solver):
    solved(code_model(Parameters.parse("A(5,4,3)"), 3), solver=solver)
    ran = cli("solution", "m.cnf", "answer", "-o", "code.json", "--json")
    assert (ran.code, ran.json["status"]) == (3, "unknown") and "unchecked" in ran.json["detail"]
    assert not Path("code.json").exists()
    assert cli("solution", "m.cnf", "answer").out.startswith("unknown: A(5,4,3) >= 3: ")


def test_short_orbits_and_given_words_are_rebuilt(cli):
    spec, turn = Parameters.parse("A(7,2,2)"), (1, 2, 3, 4, 5, 0, 6)
    words = [BaseWord([0, 3], used=1), BaseWord([0, 2], used=2), BaseWord([0], {1: 3, 6: 2})]
    clauses = {"all": Constraints([[1], [-2], [3]])}
    solved(Model(3, clauses, ReadOut(spec, 10, words, [turn], [(0, 6)]), ["word: no word"]))
    assert cli("solution", "m.cnf", "answer", "-o", "code.json").code == 0
    ring = [sorted([p, (p + 1) % 6]) for p in range(6)]
    expected = sorted([[0, 6], [0, 3], [1, 4], [2, 5], *ring])
    assert sorted(verify("code.json").code.words.tolist()) == expected


# Each case has a way to damage the file, the exit code, and a part of the message.
BAD_ANSWERS = {
    "wrong": (lambda a: a.replace("\n1 ", "\n-1 "), 1, "makes clause"),
    "cut": (lambda a: a[: len(a) // 2], 2, "cut short"),
    "of a larger model": (lambda a: a.replace(" 0\n", " 99999 0\n"), 1, "another model"),
    "of a smaller model": (lambda a: "SAT\n1 2 0\n", 1, "another model"),
    "empty": (lambda a: "", 2, "no answer"),
    "without values": (lambda a: "s SATISFIABLE\n", 2, "no values"),
    "a model": (lambda a: "p cnf 1 1\n1 0\n", 2, "this is a model"),
}
BAD_MODELS = {
    "cut": (lambda m: m[:-20], 2, "cut short"),
    "cut in the header": (lambda m: m[:200], 2, "no `p cnf`"),
    "someone else's": (lambda m: m[m.index("p cnf") :], 2, "--dump-model"),
    "an answer": (lambda m: "s SATISFIABLE\nv 1 0\n", 2, "not a DIMACS model"),
    "no size": (lambda m: m.replace("c size", "c"), 2, "one line for the size"),
    "a bad word": (lambda m: m.replace("0=1 ", "0=x "), 2, "whole number"),
    "a bad position": (lambda m: m.replace("0=1 ", "7=1 "), 2, "position 7"),
    "a larger size": (lambda m: m.replace("size: 7", "size: 8"), 1, "asks for 8"),
    "a larger distance": (lambda m: m.replace("A(7,4,3)", "A(7,6,3)"), 1, "match the header"),
}


@pytest.mark.parametrize(
    ("name", "change", "code", "cause"),
    [pytest.param("answer", *case, id=f"answer {key}") for key, case in BAD_ANSWERS.items()]
    + [pytest.param("m.cnf", *case, id=f"model {key}") for key, case in BAD_MODELS.items()],
)
def test_a_bad_file_is_refused_by_name_with_the_cause(cli, name, change, code, cause):
    solved(fano())
    Path(name).write_text(change(Path(name).read_text()))
    ran = cli("solution", "m.cnf", "answer", "-o", "code.json")
    assert (ran.code, ran.out, ran.err.count("\n")) == (code, "", 1)
    assert f": {name}: " in ran.err and cause in ran.err and not Path("code.json").exists()


def test_a_model_may_be_larger_than_any_code_file(cli):
    solved(fano())
    model = Path("m.cnf").read_text()
    Path("m.cnf").write_text(model + f"c {'-' * 2**10}\n" * (limits.FILE_BYTES // 2**10))
    assert cli("solution", "m.cnf", "answer", "-o", "code.json", "--json").json["size"] == 7
    assert is_code(Parameters.parse("A(7,4,3)"), verify("code.json").code.words.tolist())


def test_an_exported_formula_says_what_it_refutes_and_after_which_steps(cli):
    cli("search", "M(3,4,6,2)", "-o", "code.json")
    formula = cli("export", "code.json", "--format", "cnf").out
    header = formula[: formula.index("p cnf")]
    assert "a code for T(2,4;2,4;6) has 3 words" in header and header.count("Johnson step") == 3
    assert header.endswith("M(3,4,6,2) <= floor(4*6/2) = 12.\n")
    Path("proof.cnf").write_text(formula)
    assert minisat("proof.cnf") == "UNSAT\n"
