"""What the exact engines are asked to do. A `Worker` runs these, so that they can be stopped."""

from collections.abc import Mapping, Sequence

from mcwc_search.checks.absence import CodeFormula
from mcwc_search.checks.drat import check_refutation
from mcwc_search.checks.methods import DratProof
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import CrashError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Report
from mcwc_search.engines.model_files import BaseWord, Model, ReadOut
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.solvers import cnf, cpsat
from mcwc_search.engines.solvers.constraints import Constraints
from mcwc_search.engines.solvers.proofs import refute


def solve_code(
    parameters: Parameters, size: int, options: SearchOptions, _: Report
) -> Array | None:
    """The words of a code of this size, or None if the solver finds that there is none."""
    model = code_model(parameters, size)
    true = solve(model.variables, model.groups, options)
    return None if true is None else model.read_out.code(true).words


def code_model(parameters: Parameters, size: int) -> Model:
    """The model of a code of this size under no group: a variable for each bit of each word."""
    formula = CodeFormula(parameters, size)
    words = [BaseWord(optional=dict(enumerate(bits))) for bits in formula.bits]
    groups = {"code": Constraints(formula.clauses)}
    return Model(formula.variables, groups, ReadOut(parameters, size, words))


def prove_absence(
    parameters: Parameters, size: int, hole_of: Sequence[int], _: Report
) -> tuple[str, ...] | None:
    """A checked DRAT proof that no code has this size; None if one has, or it is too long.

    A proof that fails the check is our solver's fault and says nothing, so that is a `CrashError`.
    """
    clauses = CodeFormula(parameters, size, hole_of).clauses
    proof = refute(clauses)
    if proof is None or sum(len(line) + 1 for line in proof) > limits.PROOF_BYTES:
        return None
    try:
        check_refutation(clauses, proof)
    except InvalidError as error:
        raise CrashError(f"the solver's proof is cut short or damaged: {error}") from error
    return tuple(proof)


def prove_optimal(parameters: Parameters, size: int, report: Report) -> UpperBound | None:
    """The bound `size`, resting on a checked proof that one more word is impossible."""
    lines = prove_absence(Cell.of(parameters).parameters, size + 1, (), report)
    return UpperBound(size, "proof", evidence=DratProof(size + 1, lines)) if lines else None


def solve(
    variables: int,
    groups: Mapping[str, Constraints],
    options: SearchOptions,
    conflicts: int | None = None,
) -> set[int] | None:
    if options.engine == "cpsat":
        return cpsat.solve(variables, groups, options.jobs, options.seed, conflicts)
    return cnf.solve(variables, groups, options.solver, options.seed, conflicts)
