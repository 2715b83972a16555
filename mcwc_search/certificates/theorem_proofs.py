"""The stored DRAT proofs of the exceptions to the theorem on weight four."""

from dataclasses import replace

from mcwc_search.bounds.weight_four import is_exception
from mcwc_search.certificates.verification import verify_record
from mcwc_search.checks.methods import DratProof
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core import records
from mcwc_search.core.errors import McwcError
from mcwc_search.core.parameters import Parameters
from mcwc_search.squares.assembly.ingredient_store import Store, shipped_store
from mcwc_search.squares.assembly.steps import optimal_spec


def stored_proof(n1: int, n2: int, store: Store) -> UpperBound:
    """The checked upper bound of an exception."""
    spec = optimal_spec(*sorted((n1, n2)))
    try:
        return verify_record(records.load(store.path(spec)))._bound
    except McwcError as error:
        raise store.damaged(spec, error) from error


def with_theorem_proof(bound: UpperBound, spec: Parameters) -> UpperBound:
    """The bound together with the proof of any exception that it rests on."""
    rest = bound.remainder(spec)
    if (
        isinstance(bound.evidence, DratProof)
        and rest.is_weight_four
        and is_exception(*rest.lengths)
    ):
        n1, n2 = rest.lengths
        lines = stored_proof(n1, n2, shipped_store()).evidence.lines
        return replace(bound, evidence=DratProof(bound.evidence.refuted, lines))
    return bound
