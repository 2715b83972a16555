"""Reading the answer of someone else's SAT solver, and checking it against the clauses.

In the format of the SAT competitions, a line that starts with "s" gives the verdict, and lines that
start with "v" give the values as literals, ending with 0. MiniSat and Glucose write the same
without those letters.
"""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.engines.solvers.dimacs import Formula

Verdict = Literal["satisfiable", "unsatisfiable", "unknown"]
# The lines that give a verdict, in upper case and with single spaces.
_VERDICTS: dict[str, Verdict] = {
    "S SATISFIABLE": "satisfiable",
    "S UNSATISFIABLE": "unsatisfiable",
    "S UNKNOWN": "unknown",
    "S INDETERMINATE": "unknown",
    # MiniSat's result file, and the last line that it prints.
    "SAT": "satisfiable",
    "UNSAT": "unsatisfiable",
    "INDET": "unknown",
    "SATISFIABLE": "satisfiable",
    "UNSATISFIABLE": "unsatisfiable",
    "INDETERMINATE": "unknown",
    # CaDiCaL has no `s` line when it gives up.
    "C UNKNOWN": "unknown",
}
_ONLY_NUMBERS = re.compile(r"-?\d[-\d\s]*", re.ASCII)


class SolverAnswer(NamedTuple):
    """The verdict, and for a solution its `literals`: x if variable x is true, and -x if false."""

    verdict: Verdict
    literals: frozenset[int] = frozenset()


def read_answer(lines: Iterable[str]) -> SolverAnswer:
    """Read `s` and `v` lines, or MiniSat's form.

    The rest of a solver's log is ignored. That is safe, because `check_assignment` comes next.

    >>> read_answer(["c hello", "s SATISFIABLE", "v 1", "v -2 0"]) == read_answer(["SAT", "1 -2 0"])
    True
    """
    verdicts: set[Verdict] = set()
    values: list[int] = []
    for number, line in enumerate(map(str.strip, lines), 1):
        words = line.split()
        # A verdict has at most two words, so three are enough to tell that a line is not one.
        opening = " ".join(words[:3]).upper()
        if opening in _VERDICTS:
            verdicts.add(_VERDICTS[opening])
        elif words[:2] == ["p", "cnf"]:
            raise InputError("this is a model, not a solver's answer to one")
        elif words and words[0] in ("v", "V"):
            values += _numbers(words[1:], number)
        elif _ONLY_NUMBERS.fullmatch(line):
            values += _numbers(words, number)
        # The closing 0 is not a value.
        limits.require_within("values of an answer", len(values) - 1, limits.MODEL_VARIABLES)
    if len(verdicts) > 1:
        raise InputError(f"it holds more than one answer: {' and '.join(sorted(verdicts))}")
    if not verdicts and not values:
        raise InputError("it holds no answer: there is no `s` or `v` line, and no SAT or UNSAT")
    # Glucose's result file holds the values alone.
    verdict = verdicts.pop() if verdicts else "satisfiable"
    if verdict != "satisfiable":
        return SolverAnswer(verdict)
    return SolverAnswer(verdict, _assignment(values))


def _numbers(words: list[str], line: int) -> list[int]:
    try:
        return list(map(int, words))
    except ValueError:
        raise InputError(
            f"the answer is cut short or damaged: line {line} has a value that is not a whole "
            "number"
        ) from None


def _assignment(values: list[int]) -> frozenset[int]:
    """The literals of one whole solution, without its closing 0."""
    if not values:
        raise InputError(
            "the answer says satisfiable and gives no values; have the solver print its model "
            "(MiniSat writes it to the file named second)"
        )
    if 0 not in values:
        raise InputError("the answer is cut short: its values do not end with 0")
    if values.index(0) < len(values) - 1:
        raise InputError("it holds more than one answer: values follow the closing 0")
    return frozenset(values[:-1])


def check_assignment(formula: Formula, literals: frozenset[int]) -> None:
    """Raise `InvalidError` unless the literals are consistent and satisfy every clause.

    A variable may lack a value, since some solvers leave out those that do not matter.
    """
    last = max(map(abs, literals), default=0)
    if last > formula.variables:
        raise InvalidError(
            f"the answer is to another model: it has the variable {last!s:.20}, and this model "
            f"has only {formula.variables}"
        )
    contradicted = [literal for literal in literals if literal > 0 and -literal in literals]
    if contradicted:
        raise InvalidError(f"the answer makes the variable {min(contradicted)} both true and false")
    for number, clause in enumerate(formula.clauses, 1):
        is_satisfied = not literals.isdisjoint(clause)
        if is_satisfied:
            continue
        if len(literals) < formula.variables:
            raise InvalidError(
                f"the answer is to another model, or has gaps: it has {len(literals)} values for "
                f"{formula.variables} variables, and leaves clause {number} unsatisfied"
            )
        raise InvalidError(
            f"the answer is wrong, or to another model: it makes clause {number} false"
        )
