"""The engine "cnf": it encodes constraints as clauses, to solve with PySAT or to write out."""

import random
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, combinations

from mcwc_search.core.errors import InputError
from mcwc_search.engines.solvers.constraints import Cardinality, Constraints, OutOfConflictsError
from mcwc_search.engines.solvers.dimacs import dimacs_lines

Clauses = list[list[int]]
# Up to this many literals, "at most one" is encoded with a clause for each pair of them.
_MOST_PAIRWISE_LITERALS = 5
# In its stable mode CaDiCaL finds solutions in far fewer conflicts, but is slower to show that
# there are none. So we use that mode only under a budget.
_STABLE_MODE = {"stabilizeonly": 1}


def require_solver(name: str) -> None:
    """Raise `InputError` unless PySAT has a solver of this name."""
    aliases_of = _solver_aliases()
    if not any(name in aliases for aliases in aliases_of.values()):
        # PySAT's own name for a solver is not always one that it accepts.
        choices = [key if key in aliases else aliases[-1] for key, aliases in aliases_of.items()]
        raise InputError(f"there is no SAT solver {name[:40]!r}; choose from {', '.join(choices)}")


def _solver_aliases() -> dict[str, tuple[str, ...]]:
    """For each solver that comes with PySAT, the names that it accepts for it."""
    from pysat.solvers import SolverNames

    return {
        key: aliases
        for key, aliases in vars(SolverNames).items()
        # CryptoMiniSat is a separate package, which PySAT only wraps.
        if not key.startswith("_") and isinstance(aliases, tuple) and "crypto" not in key
    }


def counts_conflicts(solver: str) -> bool:
    """Whether the solver can be told to stop after a given number of conflicts."""
    from pysat.solvers import SolverNames

    return solver not in SolverNames.lingeling


def encode(variables: int, groups: Mapping[str, Constraints]) -> tuple[int, dict[str, Clauses]]:
    """Turn the counts into clauses, which may take new variables.

    Returns the number of variables with the new ones, and the clauses of each group.

    >>> encode(2, {"one of two": Constraints(counts=[Cardinality([1, 2], least=1, most=1)])})
    (2, {'one of two': [[1, 2], [-1, -2]]})
    """
    encoder = _CountEncoder(variables)
    clauses_of_group = {}
    for name, group in groups.items():
        clauses = list(group.clauses)
        for count in group.counts:
            clauses += encoder.clauses(count)
        clauses_of_group[name] = clauses
    return encoder.variables, clauses_of_group


class _CountEncoder:
    """Encodes counts as clauses, and keeps track of the `variables` that are in use."""

    def __init__(self, variables: int) -> None:
        self.variables = variables

    def clauses(self, count: Cardinality) -> Clauses:
        counted, least, most = count
        upper = self._at_most(counted, most)
        if least <= 0:
            return upper
        if least == 1:
            return [counted, *upper]
        if least > len(counted):
            return [[], *upper]  # The empty clause can never hold.
        # At least k of n variables are true just if at most n - k of them are false.
        lower = self._at_most([-variable for variable in counted], len(counted) - least)
        return upper + lower

    def _at_most(self, literals: list[int], bound: int) -> Clauses:
        if bound >= len(literals):
            return []
        if bound < 0:
            return [[]]
        if bound == 0:
            return [[-literal] for literal in literals]
        if bound == 1 and len(literals) <= _MOST_PAIRWISE_LITERALS:
            return [[-one, -other] for one, other in combinations(literals, 2)]

        from pysat.card import CardEnc, EncType

        counter = CardEnc.atmost(
            literals, bound, top_id=self.variables, encoding=EncType.seqcounter
        )
        self.variables = max(self.variables, counter.nv)
        clauses: Clauses = counter.clauses
        return clauses


def solve(
    variables: int,
    groups: Mapping[str, Constraints],
    solver: str,
    seed: int,
    conflicts: int | None = None,
) -> set[int] | None:
    """The true variables of a solution, or None if the solver says that there is none.

    Raises `OutOfConflictsError` after about this many conflicts, if the solver counts them.
    """
    from pysat.solvers import Solver, SolverNames

    _, clauses_of_group = encode(variables, groups)
    clauses = list(chain(*clauses_of_group.values()))
    has_empty_clause = not all(clauses)
    if has_empty_clause:
        return None
    if seed:
        # Few of the solvers take a seed, but all depend on the order of the clauses.
        random.Random(seed).shuffle(clauses)
    with Solver(name=solver) as instance:
        if conflicts is not None and solver in SolverNames.cadical195:
            instance.configure(_STABLE_MODE)
        instance.append_formula(clauses)
        if conflicts is None or not counts_conflicts(solver):
            satisfiable = instance.solve()
        else:
            instance.conf_budget(conflicts)
            satisfiable = instance.solve_limited()
        if satisfiable is None:
            raise OutOfConflictsError
        if not satisfiable:
            return None
        return {literal for literal in instance.get_model() if literal > 0}


def dimacs(
    variables: int, groups: Mapping[str, Constraints], notes: Iterable[str]
) -> Iterator[str]:
    """The lines of a DIMACS file. Its comments give the notes, and each group's place."""
    all_variables, clauses_of_group = encode(variables, groups)
    yield from (f"c {note}\n" for note in notes)
    first = 1
    for name, clauses in clauses_of_group.items():
        last = first + len(clauses) - 1
        yield f"c clauses {first}..{last}: {name}\n"
        first = last + 1
    yield from dimacs_lines(all_variables, list(chain(*clauses_of_group.values())))
