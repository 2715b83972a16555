"""The CP-SAT engine: the same constraints, with counts kept as counts."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from mcwc_search.core.errors import CrashError
from mcwc_search.engines.solvers.constraints import Constraints, OutOfConflictsError

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel

# The relaxation says nothing about a packing, and presolve costs more than the search.
_SETTINGS = (
    "linearization_level: 0 cp_model_presolve: false symmetry_level: 0 cp_model_probing_level: 0"
)
# Left to itself, CP-SAT gives a second worker to local search, and the first a slower strategy.
_TEAM = 'subsolvers: ["no_lp", "quick_restart_no_lp"] use_lns: false use_feasibility_jump: false'


def build(variables: int, groups: Mapping[str, Constraints]) -> "CpModel":
    from ortools.sat.python.cp_model import CpModel

    model = CpModel()
    for _ in range(variables):
        model.proto.variables.add().domain.extend((0, 1))
    add = model.proto.constraints.add
    for name, group in groups.items():
        for clause in group.clauses:
            constraint = add()
            constraint.name = name
            constraint.bool_or.literals.extend([x - (x > 0) for x in clause])
        for counted, least, most in group.counts:
            constraint, indices = add(), [x - 1 for x in counted]
            constraint.name = name
            if least > most:
                constraint.bool_or.literals.extend([])
            elif most == 1:
                (constraint.exactly_one if least else constraint.at_most_one).literals.extend(
                    indices
                )
            else:
                constraint.linear.vars.extend(indices)
                constraint.linear.coeffs.extend([1] * len(indices))
                constraint.linear.domain.extend((least, most))
    return model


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
        solver.parameters.merge_text_format(f"{_TEAM} num_full_subsolvers: {workers}")
    if conflicts is not None:
        solver.parameters.max_number_of_conflicts = conflicts
    status = solver.solve(build(variables, groups))
    if status == cp_model.UNKNOWN and conflicts is not None:
        raise OutOfConflictsError
    if status == cp_model.INFEASIBLE:
        return None
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise CrashError(f"CP-SAT gave up with {solver.status_name(status)}")
    return {index for index, value in enumerate(solver.response_proto.solution, 1) if value}


def text(variables: int, groups: Mapping[str, Constraints], notes: Iterable[str]) -> Iterator[str]:
    """The model as a text CpModelProto."""
    yield from (f"# {note}\n" for note in notes)
    yield "# The notes count variables from 1, and the model counts them from 0.\n"
    yield str(build(variables, groups).proto)
