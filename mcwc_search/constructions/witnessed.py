"""Offers whose words come from a witness, so that a certificate need not list them."""

from collections.abc import Callable

from mcwc_search.checks.words import is_checkable
from mcwc_search.compact.witness import Witness, word_bytes
from mcwc_search.compact.witness_changes import Flipped, Moved
from mcwc_search.constructions.offer import Offer, can_list, reduced_order
from mcwc_search.core import limits
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Parts, as_parameters


def witnessed_offer(
    name: str, parts: Parts, u: int, size: int, witness: Callable[[], Witness]
) -> Offer:
    return Offer(name, size, lambda: witness().code(as_parameters(parts, u)), witness=witness)


def can_certify(offer: Offer, parameters: Parameters) -> bool:
    """Whether the offer's code, carried to these parameters, can be checked and saved."""
    size = offer.size
    held = can_list(size, parameters) or (
        offer.witness is not None
        and size <= limits.WITNESSED_WORDS
        and word_bytes(parameters.length, parameters.weight, size) <= limits.CODE_BYTES
    )
    return offer.buildable and held and is_checkable(parameters, size)


def restore_witness(witness: Witness, parts: Parts, parameters: Parameters) -> Witness:
    """What `offer.restore` does to a code on the reduced `parts`, done to its witness."""
    if list(parts) == parameters.parts:
        return witness
    spans, runs, start = parameters.spans, [], 0
    for index, (_, length) in zip(reduced_order(parameters), parts, strict=False):
        runs.append((start, length, spans[index].start))
        start += length
    moved = Moved(witness, parameters.length, witness.weight, runs)
    heavy = [(s.start, n) for (w, n), s in zip(parameters.parts, spans, strict=True) if 2 * w > n]
    return Flipped(moved, parameters.weight, heavy) if heavy else moved
