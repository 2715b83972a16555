from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from support import ROOT

HSAS = ("hsas", 11, 21, "--hole", 3, 5)


def is_satisfiable(path):
    with Solver(name="cadical153", bootstrap_with=CNF(from_file=path)) as solver:
        return solver.solve()


@pytest.mark.slow
def test_the_shipped_models_are_current_and_other_programs_solve_them(cli):
    from ortools.sat.python import cp_model

    for engine, name in (("cnf", "sas-5-5.cnf"), ("cpsat", "sas-5-5.pb.txt")):
        cli("sas", 5, 5, "--symmetry", "none", "--engine", engine, "--dump-model", name)
        # The first two lines give the format, the command and the version.
        shipped = (ROOT / "models" / name).read_text()
        assert Path(name).read_text().splitlines()[2:] == shipped.splitlines()[2:]
    assert is_satisfiable("sas-5-5.cnf")
    model = cp_model.CpModel()
    model.proto.parse_text_format(Path("sas-5-5.pb.txt").read_text())
    assert cp_model.CpSolver().solve(model) == cp_model.OPTIMAL


@pytest.mark.parametrize("square", [HSAS, ("sas", 7, 9), ("sas", 15, 17), ("sfs", "(4,2) (2,2)^4")])
@pytest.mark.parametrize("flags", [["--engine", "tabu"], ["--no-solve"]])
def test_the_model_has_a_solution_even_where_the_first_action_has_none(cli, square, flags):
    ran = cli(*square, *flags, "--dump-model", "m.cnf", "--json")
    assert ran.code == 0 and ("size" in ran.json) == ("--no-solve" not in flags)
    assert is_satisfiable("m.cnf")


def test_a_search_that_ends_in_a_proof_writes_the_model_with_no_group(cli):
    assert cli("sfs", "(2,2)^3", "--engine", "cnf", "--dump-model", "m.cnf").code == 1
    assert "under no group" in Path("m.cnf").read_text() and not is_satisfiable("m.cnf")


@pytest.mark.slow
def test_an_undecided_search_still_writes_a_model(cli):
    assert cli("sas", 5, 7, "--symmetry", 2, "--dump-model", "m.cnf").code == 3
    assert "under Z_2" in Path("m.cnf").read_text()


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["sas", 9, 9, "--no-solve"], 2, "--dump-model"),
        (["sas", 9, 9, "--no-solve", "--dump-model", "m.cnf", "-o", "c.json"], 2, "no -o"),
        (["sas", 1001, 1001, "--dump-model", "m.cnf"], 2, "limit"),
        (["sas", 9, 9, "--symmetry", 11, "--no-solve", "--dump-model", "m.cnf"], 2, "no action"),
        (["sfs", "(8,2)^5", "--no-solve", "--dump-model", "m.cnf"], 1, "counting"),
    ],
)
def test_where_no_model_is_written_the_cause_is_named(cli, arguments, code, cause):
    ran = cli(*arguments)
    assert ran.code == code and cause in ran.err and not Path("m.cnf").exists()
