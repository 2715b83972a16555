"""The engine "cpsat": it hands constraints to the CP-SAT solver of OR-Tools.

CP-SAT takes counts as they are, so they need no encoding. We fill in its model's protocol buffer
directly. That numbers the variables from 0, and writes "variable k is false" as -k - 1.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from mcwc_search.core.errors import CrashError
from mcwc_search.engines.solvers.constraints import Cardinality, Constraints, OutOfConflictsError

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel

# On these packings, the linear relaxation tells nothing, and presolve costs more than the search.
_SETTINGS = (
    "linearization_level: 0 cp_model_presolve: false symmetry_level: 0 cp_model_probing_level: 0"
)
# With several workers, CP-SAT would by default put one on local search and give the first a slower
# strategy. These settings keep them all on the complete search.
_PARALLEL_SETTINGS = (
    'subsolvers: ["no_lp", "quick_restart_no_lp"] use_lns: false use_feasibility_jump: false'
)


def build(variables: int, groups: Mapping[str, Constraints]) -> "CpModel":
    """The CP-SAT model, in which each constraint bears the name of its group."""
    from ortools.sat.python.cp_model import CpModel

    model = CpModel()
    for _ in range(variables):
        model.proto.variables.add().domain.extend((0, 1))
    new_constraint = model.proto.constraints.add
    for name, group in groups.items():
        for clause in group.clauses:
            constraint = new_constraint()
            constraint.name = name
            # Our x is its variable x - 1. The negation of that is -(x - 1) - 1, which is our -x.
            constraint.bool_or.literals.extend([x - 1 if x > 0 else x for x in clause])
        for count in group.counts:
            constraint = new_constraint()
            constraint.name = name
            _state_count(constraint, count)
    return model


def _state_count(constraint: Any, count: Cardinality) -> None:
    """Fill in a blank constraint with the simplest form of the count."""
    indices = [variable - 1 for variable in count.variables]
    if count.least > count.most:
        # No number is in this range, and the empty clause can never hold either.
        constraint.bool_or.literals.extend([])
    elif count.most == 1 and count.least <= 0:
        constraint.at_most_one.literals.extend(indices)
    elif count.most == 1:
        constraint.exactly_one.literals.extend(indices)
    else:
        constraint.linear.vars.extend(indices)
        constraint.linear.coeffs.extend([1] * len(indices))
        constraint.linear.domain.extend((count.least, count.most))


def solve(
    variables: int,
    groups: Mapping[str, Constraints],
    workers: int,
    seed: int,
    conflicts: int | None = None,
) -> set[int] | None:
    """The true variables of a solution, or None if the solver says that there is none.

    Raises `OutOfConflictsError` after about this many conflicts of each worker.
    """
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.merge_text_format(
        f"{_SETTINGS} num_workers: {workers} random_seed: {seed % 2**31}"
    )
    if workers > 1:
        solver.parameters.merge_text_format(f"{_PARALLEL_SETTINGS} num_full_subsolvers: {workers}")
    if conflicts is not None:
        solver.parameters.max_number_of_conflicts = conflicts
    status = solver.solve(build(variables, groups))
    if status == cp_model.UNKNOWN and conflicts is not None:
        raise OutOfConflictsError
    if status == cp_model.INFEASIBLE:
        return None
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise CrashError(f"CP-SAT gave up with {solver.status_name(status)}")
    values = solver.response_proto.solution
    return {variable for variable, value in enumerate(values, 1) if value}


def text(variables: int, groups: Mapping[str, Constraints], notes: Iterable[str]) -> Iterator[str]:
    """The model as a CpModelProto in text format, with the notes as comments."""
    yield from (f"# {note}\n" for note in notes)
    yield "# The notes count variables from 1, and the model counts them from 0.\n"
    yield str(build(variables, groups).proto)
