"""The stored DRAT proofs for the six pairs at which T(2,n1;2,n2;6) is below the Johnson bound.

Each proof is part of the stored certificate for its pair. `bounds/weight_four.py` lists the pairs.
"""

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
    """The upper bound for one of these pairs, with its proof, read from the store and checked."""
    spec = optimal_spec(*sorted((n1, n2)))
    try:
        return verify_record(records.load(store.path(spec)))._bound
    except McwcError as error:
        raise store.damaged(spec, error) from error


def with_theorem_proof(bound: UpperBound, spec: Parameters) -> UpperBound:
    """If the bound's Johnson steps lead to one of these pairs, the bound with that pair's proof."""
    shortened = bound.remainder(spec)
    is_exceptional_pair = shortened.is_weight_four and is_exception(*shortened.lengths)
    if not isinstance(bound.evidence, DratProof) or not is_exceptional_pair:
        return bound
    n1, n2 = shortened.lengths
    lines = stored_proof(n1, n2, shipped_store()).evidence.lines
    return replace(bound, evidence=DratProof(bound.evidence.refuted, lines))
