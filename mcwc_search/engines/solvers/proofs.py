"""Getting a DRAT proof that some clauses have no solution, from the SAT solver Glucose.

A proof lists clauses that follow from the given ones, and ends with the empty clause. It is not
trusted until `checks/drat.py` has checked it.
"""

import io
from collections.abc import Iterator, Sequence
from typing import IO

_EMPTY_CLAUSE = "0"


def refute(clauses: Sequence[list[int]]) -> Iterator[str] | None:
    """The lines of a DRAT proof that the clauses have no solution, or None if they have one.

    The lines are read one at a time from the solver's temporary file, so a proof may be larger than
    the memory.

    >>> list(refute([[1], [-1]])), refute([[1]])
    (['0'], None)
    """
    from pysat.solvers import Glucose4

    has_empty_clause = not all(clauses)
    if has_empty_clause:
        return iter([_EMPTY_CLAUSE])
    with Glucose4(bootstrap_with=clauses, with_proof=True) as solver:
        if solver.solve():
            return None
        # Only `get_proof` flushes the solver's output, but it also reads all of it into a list. So
        # we take the file away first, and leave an empty one for it to read.
        trace, solver.prfile = solver.prfile, io.BytesIO()
        solver.get_proof()
    return _lines_of(trace)


def _lines_of(trace: IO[bytes]) -> Iterator[str]:
    """The empty clause must stand once, at the end, whether or not Glucose has written it."""
    with trace:
        trace.seek(0)
        for written in trace:
            line = written.decode().rstrip()
            if line != _EMPTY_CLAUSE:
                yield line
    yield _EMPTY_CLAUSE
