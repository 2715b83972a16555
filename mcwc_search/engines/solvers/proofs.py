"""Getting a DRAT proof that some clauses have no solution, from the SAT solver Glucose.

A proof lists clauses that follow from the given ones, and ends with the empty clause. It is not
trusted until `checks/drat.py` has checked it.
"""

from collections.abc import Sequence

_EMPTY_CLAUSE = "0"


def refute(clauses: Sequence[list[int]]) -> list[str] | None:
    """The lines of a DRAT proof that the clauses have no solution, or None if they have one."""
    from pysat.solvers import Solver

    has_empty_clause = not all(clauses)
    if has_empty_clause:
        return [_EMPTY_CLAUSE]
    with Solver(name="glucose4", bootstrap_with=clauses, with_proof=True) as instance:
        if instance.solve():
            return None
        # The empty clause must stand once, at the end, whether or not Glucose has written it.
        steps = [line for line in instance.get_proof() if line != _EMPTY_CLAUSE]
        return [*steps, _EMPTY_CLAUSE]
