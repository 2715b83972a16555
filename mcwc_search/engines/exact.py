"""The tasks of the *exact* engines, the SAT solvers and CP-SAT: to find a code, or to rule it out.

A solver cannot be interrupted, so these functions are meant to run in a `Worker` process, which
can be killed. A worker passes a `Report` as the last argument, whether or not it is needed.
"""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path

from mcwc_search.checks.absence import CodeFormula
from mcwc_search.checks.drat import check_refutation
from mcwc_search.checks.methods import DratProof
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core import files, limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import CrashError, InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Report
from mcwc_search.engines.model_files import BaseWord, Model, ReadOut
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.solvers import cnf, cpsat
from mcwc_search.engines.solvers.constraints import Constraints
from mcwc_search.engines.solvers.proofs import refute


class ProofTooLongError(InputError):
    """The solver has finished a proof that we do not check. The message names the limit."""


def solve_code(
    parameters: Parameters, size: int, options: SearchOptions, _report: Report
) -> Array | None:
    """The words of a code of this size, or None if the solver finds that there is none."""
    model = code_model(parameters, size)
    true_variables = solve(model.variables, model.groups, options)
    return None if true_variables is None else model.read_out.code(true_variables).words


def code_model(parameters: Parameters, size: int) -> Model:
    """The model of a code of this size with no group, which has a variable for each bit."""
    formula = CodeFormula(parameters, size)
    words = [BaseWord(optional=dict(enumerate(bits))) for bits in formula.bits]
    groups = {"code": Constraints(formula.clauses)}
    return Model(formula.variables, groups, ReadOut(parameters, size, words))


def prove_absence(
    parameters: Parameters,
    size: int,
    hole_of: Sequence[int],
    _report: Report,
    save_to: Path | None = None,
) -> tuple[str, ...] | None:
    """The lines of a checked DRAT proof that no code has this size, or None if there is a code.

    `hole_of` gives the hole of each position, or is empty. The proof is written to `save_to`
    whatever its length, but one that is too long to check and keep raises `ProofTooLongError`.

    A proof that fails its check says nothing about the code, only about the solver, so that raises
    `CrashError`.
    """
    clauses = CodeFormula(parameters, size, hole_of).clauses
    lines = refute(clauses)
    if lines is None:
        return None
    proof = []
    proof_bytes = 0
    with files.atomic_writer(save_to) if save_to else nullcontext() as file:
        for line in lines:
            proof_bytes += len(line) + len("\n")
            if file:
                file.write(f"{line}\n".encode())
            if proof_bytes <= limits.PROOF_BYTES:
                proof.append(line)
    if proof_bytes > limits.PROOF_BYTES:
        raise ProofTooLongError(
            f"its proof has {proof_bytes:,} bytes, past the limit of "
            f"{limits.PROOF_BYTES / 2**20:g} MiB for a proof that we check"
        )
    try:
        check_refutation(clauses, proof)
    except InvalidError as error:
        if save_to:
            save_to.unlink()
        raise CrashError(f"the solver's proof is cut short or damaged: {error}") from error
    return tuple(proof)


def prove_optimal(
    parameters: Parameters, size: int, report: Report, save_to: Path | None = None
) -> UpperBound | None:
    """The upper bound `size` with a checked proof that one more word is impossible, or None.

    The proof is about the reduced parameters, and is made by `prove_absence`.
    """
    lines = prove_absence(Cell.of(parameters).parameters, size + 1, (), report, save_to)
    return UpperBound(size, "proof", evidence=DratProof(size + 1, lines)) if lines else None


def solve(
    variables: int,
    groups: Mapping[str, Constraints],
    options: SearchOptions,
    conflicts: int | None = None,
) -> set[int] | None:
    """Solve a model by CP-SAT if the options ask for it, and otherwise by a SAT solver.

    Returns the true variables of a solution, or None if the solver says that there is none. Raises
    `OutOfConflictsError` if it is still undecided after about `conflicts` conflicts.
    """
    if options.engine == "cpsat":
        return cpsat.solve(variables, groups, options.jobs, options.seed, conflicts)
    return cnf.solve(variables, groups, options.solver, options.seed, conflicts)
