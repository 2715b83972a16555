"""DRAT proofs, and the formula that they refute: no false proof passes, and no code is lost."""

import json
import random
from itertools import permutations, product
from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from support import EXCEPTIONS, ROOT, all_words, brute_force

from mcwc_search import InvalidError, Parameters, certify
from mcwc_search.checks.absence import CodeFormula, check_absence
from mcwc_search.checks.drat import check_refutation
from mcwc_search.engines.solvers.proofs import refute


def proof_of(pair):
    return json.loads(certify(*pair).to_json())["upper_bound"]["proof"]


@pytest.mark.parametrize(
    "cut", [slice(0), slice(-1), slice(500), slice(-1, None), slice(800, None)]
)
def test_a_proof_cut_short_or_emptied_does_not_verify(cli, cut):
    claim = json.loads(certify(5, 7).to_json())
    claim["upper_bound"]["proof"] = claim["upper_bound"]["proof"][cut]
    Path("cut.json").write_text(json.dumps(claim))
    ran = cli("verify", "cut.json")
    assert ran.code == 1 and "proof" in ran.out


def test_no_proof_serves_another_pair():
    for pair, other in permutations(EXCEPTIONS, 2):
        with pytest.raises(InvalidError):
            check_absence(Parameters.weight_four(*pair), EXCEPTIONS[pair] + 1, proof_of(other))


@pytest.mark.slow
def test_symmetry_breaking_loses_no_code():
    rng, cases = random.Random(7), 0
    while cases < 40:
        lengths = tuple(rng.randint(2, 7) for _ in range(rng.randint(1, 3)))
        weights = tuple(rng.randint(1, n - 1) for n in lengths)
        parameters = Parameters(lengths, weights, 2 * rng.randint(2, 4))
        if len(all_words(parameters)) <= 50 and (size := brute_force(parameters)) <= 8:
            cases += 1
            assert refute(CodeFormula(parameters, size).clauses) is None
            check_absence(
                parameters, size + 1, list(refute(CodeFormula(parameters, size + 1).clauses))
            )


def test_no_random_proof_refutes_a_satisfiable_formula():
    rng, refuted = random.Random(8), 0

    def clause(size):
        return [rng.choice((1, -1)) * rng.randint(1, 5) for _ in range(size)]

    for _ in range(400):
        clauses = [clause(rng.choice((2, 3, 3))) for _ in range(rng.randint(8, 24))]
        models = product(*((x, -x) for x in range(1, 6)))
        if not any(all(set(c) & set(model) for c in clauses) for model in models):
            check_refutation(clauses, refute(clauses))
            refuted += 1
            continue
        # Grow a proof out of lines that the checker accepts; it must never accept the end.
        proof = []
        for _ in range(25):
            deletion = rng.random() < 0.3
            literals = rng.choice(clauses) if deletion else clause(rng.randint(1, 2))
            line = " ".join(map(str, [*literals, 0]))
            proof.append(f"d {line}" if deletion else line)
            with pytest.raises(InvalidError) as refusal:
                check_refutation(clauses, [*proof, "0"])
            if f"line {len(proof)} " in str(refusal.value):
                proof.pop()
    assert refuted > 10


def test_a_rat_step_is_accepted():
    clauses = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
    check_refutation(clauses, ["3 0", "-3 1 0", "0"])


def test_exported_files_are_what_other_tools_expect(cli):
    assert cli("certify", 4, 4, "-o", "t.json").code == 0
    formula, proof = (cli("export", "t.json", "--format", f).out for f in ("cnf", "drat"))
    assert formula == (ROOT / "models" / "absence-4-4.cnf").read_text()
    clauses = CNF(from_string=formula).clauses
    with Solver(name="minisat22", bootstrap_with=clauses) as solver:
        assert not solver.solve()
    check_refutation(clauses, proof.splitlines())
    cli("certify", 9, 9, "-o", "t.json")
    assert cli("export", "t.json", "--format", "drat").code == 2
