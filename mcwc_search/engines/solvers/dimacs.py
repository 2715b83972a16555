"""The DIMACS format for CNF, which all SAT solvers read.

A file has comment lines that start with "c", then the line "p cnf VARIABLES CLAUSES", and then the
clauses, each a series of literals that ends with 0. We read the clauses one at a time, so a file
may be of any size.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError

_PROBLEM_LINE = re.compile(r"p\s+cnf\s+(\d{1,18})\s+(\d{1,18})", re.ASCII)


class Formula(NamedTuple):
    """A DIMACS file that is being read.

    Attributes:
        comments: The comments before the `p cnf` line.
        variables: The number of variables that this line states.
        clauses: An iterator that reads the rest of the file, and so can be used only once.
    """

    comments: list[str]
    variables: int
    clauses: Iterator[list[int]]


def read_dimacs(lines: Iterable[str]) -> Formula:
    """Read as far as the `p cnf` line. A later fault is raised only as the clauses are read.

    >>> formula = read_dimacs(["c a note", "p cnf 2 2", "1 -2 0 2", "0"])
    >>> formula.comments, formula.variables, list(formula.clauses)
    (['a note'], 2, [[1, -2], [2]])
    """
    numbered = enumerate(map(str.strip, lines), 1)
    comments: list[str] = []
    for number, line in numbered:
        problem = _PROBLEM_LINE.fullmatch(line)
        if problem:
            variables, stated_clauses = map(int, problem.groups())
            limits.require_within("variables of a model", variables, limits.MODEL_VARIABLES)
            return Formula(comments, variables, _clauses(numbered, stated_clauses))
        if line.startswith("c"):
            comments.append(line.removeprefix("c").strip())
            limits.require_within("comments of a model", len(comments), limits.MODEL_COMMENTS)
        elif line:
            raise InputError(
                f"this is not a DIMACS model: line {number} is {line[:40]!r}, where a comment "
                "or `p cnf` should be"
            )
    raise InputError("this is not a whole DIMACS model: it has no `p cnf` line")


def _clauses(numbered: Iterator[tuple[int, str]], stated: int) -> Iterator[list[int]]:
    """The clauses on these numbered lines. A clause may span lines, or share a line with others."""
    clause: list[int] = []
    count = 0
    for number, line in numbered:
        if line.startswith("c"):
            continue
        try:
            literals = list(map(int, line.split()))
        except ValueError:
            raise InputError(f"line {number} is not a clause: {line[:40]!r}") from None
        for literal in literals:
            if literal != 0:
                clause.append(literal)
            else:
                yield clause
                clause = []
                count += 1
    if clause or count != stated:
        raise InputError(
            f"the model is cut short or altered: it has {count:,} whole clauses, "
            f"but its `p cnf` line states {stated:,}"
        )


def dimacs_lines(variables: int, clauses: Sequence[Sequence[int]]) -> Iterator[str]:
    """The lines of a DIMACS file without comments."""
    yield f"p cnf {variables} {len(clauses)}\n"
    for clause in clauses:
        yield " ".join(map(str, [*clause, 0])) + "\n"
