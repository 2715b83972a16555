"""DRAT proofs that clauses have no solution, as Glucose writes them."""

from collections.abc import Sequence


def refute(clauses: Sequence[list[int]]) -> list[str] | None:
    """A DRAT proof that the clauses have no solution, or None if they have one."""
    from pysat.solvers import Solver

    if not all(clauses):
        return ["0"]
    with Solver(name="glucose4", bootstrap_with=clauses, with_proof=True) as instance:
        if instance.solve():
            return None
        return [*(line for line in instance.get_proof() if line != "0"), "0"]
