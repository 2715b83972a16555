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
    bound = certificate._bound
    if not isinstance(bound.evidence, DratProof):
        raise InputError(f"there is no {format} to export: the upper bound rests on {bound}")
    if format == "drat":
        return (line + "\n" for line in bound.evidence.lines)
    formula = CodeFormula(bound.remainder(certificate.parameters), bound.evidence.refuted)
    comments = (f"c {line}\n" for line in _what_is_refuted(certificate.parameters, bound))
    return chain(comments, dimacs_lines(formula.variables, formula.clauses))


def _what_is_refuted(parameters: Parameters, bound: UpperBound) -> Iterator[str]:
    """The formula's own claim, and each step from there back to the certificate's bound."""
    rest, size = bound.remainder(parameters), bound.evidence.refuted
    yield f"mcwc-search: this formula says that a code for {rest} has {size} words."
    yield "It is unsatisfiable; `mcwc-search export --format drat` writes the proof."
    yield f"Variable {rest.length}k + p + 1 says that word k has position p, both counted from 0."
    value = size - 1
    yield f"So {rest} <= {value}."
    for taken, step in reversed(list(enumerate(bound.steps))):
        rest = replace(bound, steps=bound.steps[:taken]).remainder(parameters)
        share = step.weight if step.bit else step.length - step.weight
        yield (
            f"Johnson step on a part of weight {step.weight} and length {step.length}, keeping the "
            f"words with a {step.bit}: {rest} <= floor({step.length}*{value}/{share}) = "
            f"{step.lift(value)}."
        )
        value = step.lift(value)
    if rest != parameters:
        yield (
            f"So {parameters} <= {value}: it has the same codes, up to complementing and "
            "reordering parts, and dropping those that never vary."
        )
