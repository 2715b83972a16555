"""Deciding whether two codes are equivalent, by putting both in canonical form."""

from math import inf

import numpy as np

from mcwc_search.analysis.graph import CodeGraph
from mcwc_search.analysis.maps import takes_code_to, takes_holes_to
from mcwc_search.analysis.running import before_deadline, deadline_for_bliss
from mcwc_search.core.code import Array, Code
from mcwc_search.core.permutations import Permutation
from mcwc_search.core.progress import Progress, Report, silent


def evident_difference(first: Code, second: Code) -> str | None:
    """Why the codes are not equivalent, if their parameters or their sizes show it."""
    if sorted(first.parameters.parts) != sorted(second.parameters.parts):
        return f"{first.parameters} and {second.parameters} have different parts"
    if len(first) != len(second):
        return f"their sizes are {len(first):,} and {len(second):,}"
    return None


def find_equivalence(
    first: Code,
    second: Code,
    holes: tuple[Array, Array] | None = None,
    deadline: float = inf,
    report: Report = silent,
) -> Permutation | None:
    """A checked permutation that takes the first code to the second, or None if there is none.

    If `holes` gives the hole of each position in both codes, it must also take holes to holes. This
    raises `TimeoutError` at the deadline.

    >>> find_equivalence(Code("A(3,2,1)", [[0], [1]]), Code("A(3,2,1)", [[1], [2]]))[2]
    0
    """
    if evident_difference(first, second):
        return None
    deadline = deadline_for_bliss(first, deadline)
    return before_deadline(_compare, (first, second, holes), deadline, report)


def _compare(
    first: Code, second: Code, holes: tuple[Array, Array] | None, report: Report
) -> Permutation | None:
    report(Progress("comparing the codes"))
    first_holes, second_holes = holes or (None, None)
    first_order = CodeGraph(first, first_holes).canonical_order()
    second_order = CodeGraph(second, second_holes).canonical_order()
    # If any permutation does it, then so does the one that matches up the canonical orders.
    permutation = np.empty_like(first_order)
    permutation[first_order] = second_order
    keeps_holes = holes is None or takes_holes_to(permutation, *holes)
    if keeps_holes and takes_code_to(permutation, first, second):
        return tuple(permutation.tolist())
    return None
