"""A solver that dies, or whose proof is cut short, leaves its question open and loses nothing."""

from pathlib import Path

import pytest

from mcwc_search import verify

# Each child process runs the first `sitecustomize` on its parent's path.
CUT_PROOFS = """
from mcwc_search.engines.solvers import proofs
whole = proofs._lines_of
proofs._lines_of = lambda trace: iter([*list(whole(trace))[:3], "0"])
"""
DIE_AT_FIVE_WORDS = """
import os, signal
from mcwc_search.engines import exact
model = exact.code_model
def dying(parameters, size):
    return os.kill(os.getpid(), signal.SIGKILL) if size == 5 else model(parameters, size)
exact.code_model = dying
"""


@pytest.mark.slow
@pytest.mark.parametrize("arguments", ["sas 5 7 --engine cnf", "ingredients list.toml"])
def test_a_proof_that_our_solver_cut_short_is_unknown(cli, tmp_path, monkeypatch, arguments):
    Path("sitecustomize.py").write_text(CUT_PROOFS)
    Path("list.toml").write_text("[[code]]\nn1 = 4\nn2 = 8\n")
    monkeypatch.syspath_prepend(tmp_path)
    ran = cli(*arguments.split(), "--json")
    assert (ran.code, ran.json["status"]) == (3, "unknown") and "cut short" in ran.out


def test_when_the_solver_is_killed_the_best_code_is_written_and_printed(cli, tmp_path, monkeypatch):
    Path("sitecustomize.py").write_text(DIE_AT_FIVE_WORDS)
    monkeypatch.syspath_prepend(tmp_path)
    ran = cli("search", "A(11,4,4)", "--fresh", "--engine", "cnf", "-o", "best.json", "--json")
    assert (ran.code, ran.json["status"]) == (3, "unknown") and "died" in ran.json["detail"]
    assert verify("best.json").size == ran.json["size"] == 4
