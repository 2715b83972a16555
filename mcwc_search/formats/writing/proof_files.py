"""The two files that drat-trim takes: the formula behind a bound, and its refutation."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from mcwc_search.certificates.certificate import Certificate
from mcwc_search.checks.absence import CodeFormula
from mcwc_search.checks.methods import DratProof
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.engines.solvers.dimacs import dimacs_lines


def proof_file(certificate: Certificate, format: str) -> Iterator[str]:
    """The lines of the formula for the format `cnf`, or of its refutation for `drat`."""
    bound = certificate._bound
    if not isinstance(bound.evidence, DratProof):
        raise InputError(f"there is no {format} to export: the upper bound rests on {bound}")
    if format == "drat":
        return (line + "\n" for line in bound.evidence.lines)
    where = "`mcwc-search export --format drat` writes the proof"
    return formula_lines(certificate.parameters, bound, where)


def formula_lines(parameters: Parameters, bound: UpperBound, where: str) -> Iterator[str]:
    """The DIMACS file that the bound's proof refutes. `where` says where to find that proof."""
    formula = CodeFormula(bound.remainder(parameters), bound.evidence.refuted)
    comments = (f"c {line}\n" for line in _what_is_refuted(parameters, bound, where))
    return chain(comments, dimacs_lines(formula.variables, formula.clauses))


def _what_is_refuted(parameters: Parameters, bound: UpperBound, where: str) -> Iterator[str]:
    """The formula's own claim, and each step from there back to the certificate's bound."""
    refuted_cell, size = bound.remainder(parameters), bound.evidence.refuted
    yield f"mcwc-search: this formula says that a code for {refuted_cell} has {size} words."
    yield f"It is unsatisfiable; {where}."
    length = refuted_cell.length
    yield f"Variable {length}k + p + 1 says that word k has position p, both counted from 0."
    cell, value = refuted_cell, size - 1
    yield f"So {cell} <= {value}."

    # The Johnson steps led from the certificate's cell to the refuted one. They are undone in turn.
    for steps_before, step in reversed(list(enumerate(bound.steps))):
        cell = replace(bound, steps=bound.steps[:steps_before]).remainder(parameters)
        bits_of_that_kind = step.weight if step.bit else step.length - step.weight
        lifted = step.lift(value)
        yield (
            f"Johnson step on a part of weight {step.weight} and length {step.length}, keeping the "
            f"words with a {step.bit}: {cell} <= floor({step.length}*{value}/{bits_of_that_kind}) "
            f"= {lifted}."
        )
        value = lifted
    if cell != parameters:
        yield (
            f"So {parameters} <= {value}: it has the same codes, up to complementing and "
            "reordering parts, and dropping those that never vary."
        )
