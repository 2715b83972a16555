"""Constraints on Boolean variables, numbered from 1; a negative number denies one, as in DIMACS."""

from dataclasses import dataclass, field
from typing import NamedTuple

from mcwc_search.core.errors import McwcError


class Cardinality(NamedTuple):
    """Between `least` and `most` of the variables are true."""

    variables: list[int]
    least: int
    most: int


@dataclass
class Constraints:
    clauses: list[list[int]] = field(default_factory=list)
    counts: list[Cardinality] = field(default_factory=list)


class OutOfConflictsError(McwcError):
    """A solver met as many conflicts as it was allowed, and decided nothing."""
