"""Constraints on Boolean variables, in a form that both the SAT solvers and CP-SAT can take.

As in the DIMACS format, the variables are numbered from 1. A *literal* is x for "x is true" or -x
for "x is false", and a *clause* is a list of literals of which at least one must hold.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from mcwc_search.core.errors import McwcError


class Cardinality(NamedTuple):
    """A count: at least `least` and at most `most` of the variables are true."""

    variables: list[int]
    least: int
    most: int


@dataclass
class Constraints:
    """A group of constraints, all of which must hold."""

    clauses: list[list[int]] = field(default_factory=list)
    counts: list[Cardinality] = field(default_factory=list)


class OutOfConflictsError(McwcError):
    """A solver used up its budget of conflicts, which are its dead ends, and decided nothing."""
