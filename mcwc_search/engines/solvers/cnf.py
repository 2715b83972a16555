"""The CNF engine: constraints as clauses, solved through PySAT or written as DIMACS."""

import random
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, combinations

from mcwc_search.core.errors import InputError
from mcwc_search.engines.solvers.constraints import Constraints, OutOfConflictsError
from mcwc_search.engines.solvers.dimacs import dimacs_lines

Clauses = list[list[int]]
_PAIRWISE = 5
# CaDiCaL's stable mode finds solutions in far fewer conflicts. It is the slower one to refute.
_SHORT_RUN = {"stabilizeonly": 1}


def require_solver(name: str) -> None:
    from pysat.solvers import SolverNames

    public = {k: v for k, v in vars(SolverNames).items() if not k.startswith("_")}
    # CryptoMiniSat is a separate package, which PySAT only wraps.
    known = {k: v for k, v in public.items() if type(v) is tuple and "crypto" not in k}
    if name not in chain(*known.values()):
        names = ", ".join(k if k in aliases else aliases[-1] for k, aliases in known.items())
        raise InputError(f"there is no SAT solver {name[:40]!r}; choose from {names}")


def counts_conflicts(solver: str) -> bool:
    """Whether the solver can be told to stop after some conflicts."""
    from pysat.solvers import SolverNames

    return solver not in SolverNames.lingeling


def encode(variables: int, groups: Mapping[str, Constraints]) -> tuple[int, dict[str, Clauses]]:
    """The clauses of each group, with sequential counters, and the variables that makes in all."""
    from pysat.card import CardEnc, EncType

    encoded = {}
    for name, group in groups.items():
        clauses = encoded[name] = list(group.clauses)
        for counted, least, most in group.counts:
            limits = [(counted, most)] if most < len(counted) else []
            if least == 1 or least > len(counted):
                clauses.append(counted if least == 1 else [])
            elif least > 0:
                limits.append(([-x for x in counted], len(counted) - least))
            for literals, bound in limits:
                if bound <= 0 or (bound == 1 and len(literals) <= _PAIRWISE):
                    clauses += map(list, combinations([-x for x in literals], max(0, bound + 1)))
                else:
                    counter = CardEnc.atmost(literals, bound, variables, None, EncType.seqcounter)
                    variables = max(variables, counter.nv)
                    clauses += counter.clauses
    return variables, encoded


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

    clauses = list(chain(*encode(variables, groups)[1].values()))
    if not all(clauses):
        return None
    if seed:
        # Few of the solvers take a seed, but all depend on the order of the clauses.
        random.Random(seed).shuffle(clauses)
    with Solver(name=solver) as instance:
        if conflicts is not None and solver in SolverNames.cadical195:
            instance.configure(_SHORT_RUN)
        instance.append_formula(clauses)
        if conflicts is None or not counts_conflicts(solver):
            satisfiable = instance.solve()
        else:
            instance.conf_budget(conflicts)
            satisfiable = instance.solve_limited()
        if satisfiable is None:
            raise OutOfConflictsError
        return {x for x in instance.get_model() if x > 0} if satisfiable else None


def dimacs(
    variables: int, groups: Mapping[str, Constraints], notes: Iterable[str]
) -> Iterator[str]:
    total, encoded = encode(variables, groups)
    yield from (f"c {note}\n" for note in notes)
    first = 1
    for name, clauses in encoded.items():
        yield f"c clauses {first}..{first + len(clauses) - 1}: {name}\n"
        first += len(clauses)
    yield from dimacs_lines(total, list(chain(*encoded.values())))
