"""An offer: the name and size of a code that we know how to make, before anything is built.

The offers that one draws on are its sources, and the whole tree is a plan.
"""

from collections.abc import Callable, Sequence
from itertools import starmap
from typing import NamedTuple

from mcwc_search.checks.words import is_checkable
from mcwc_search.codes.derivations.rule import DerivationStep
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type, supports
from mcwc_search.core.compact.witness import Witness, word_bytes
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts, as_parameters
from mcwc_search.core.records import Json


class Offer(NamedTuple):
    """`build` gives `size` words or more on the reduced parts, which may be shorter than asked."""

    name: str
    size: int
    build: Callable[[], Code]
    witness: Callable[[], Witness] | None = None
    """The same words in a short form, for codes that are too large to list."""
    sources: tuple[tuple[Cell, "Offer"], ...] = ()
    """The codes that this one is made from."""
    buildable: bool = True
    generators: Sequence[str] = ()
    """In cycles, of a group that a stored code is made under."""
    found: Json | None = None
    """If a search chose the code: what it found, from which the code is built with no search."""


Stored = Callable[[Parts, int], Offer | None]
"""A source of codes from outside the constructions, for reduced parts and u."""


def unbuilt(name: str, size: int) -> Offer:
    """A code that exists, and that we have no way to list."""

    def refuse() -> Code:
        raise InputError(f"{name} cannot be built")

    return Offer(name, size, refuse, buildable=False)


def witnessed_offer(
    name: str, parts: Parts, u: int, size: int, witness: Callable[[], Witness]
) -> Offer:
    return Offer(name, size, lambda: witness().code(as_parameters(parts, u)), witness=witness)


def derived_offer(step: DerivationStep, offers: Sequence[Offer]) -> Offer:
    """What the step gives from these offers for its sources."""
    sources, sizes = tuple(zip(step.sources, offers, strict=True)), [o.size for o in offers]
    return Offer(
        step.name,
        step.promise(sizes),
        lambda: step.apply([offer.build() for offer in offers]),
        sources=sources,
        buildable=all(starmap(can_draw_on, sources)) and step.rule.can_build(step.target, sizes[0]),
    )


def can_draw_on(cell: Cell, offer: Offer) -> bool:
    """Whether the offer's code can be built as a step towards another."""
    return offer.buildable and offer.size * cell.weight <= limits.FILE_POSITIONS


def from_bits(bits: Array, parameters: Parameters) -> Code:
    """The code whose words are these rows of 0 and 1."""
    words = supports(bits, parameters.weight)
    return Code(parameters, words.astype(position_type(parameters.length)))


def most_listed(parameters: Parameters) -> int:
    """The most words that a certificate can list."""
    return min(limits.LISTED_WORDS, limits.LISTED_POSITIONS // max(1, parameters.weight))


def can_list(size: int, parameters: Parameters) -> bool:
    return size <= most_listed(parameters)


def can_certify(offer: Offer, parameters: Parameters) -> bool:
    """Whether the offer's code, carried to these parameters, can be checked and saved."""
    size = offer.size
    held = can_list(size, parameters) or (
        offer.witness is not None
        and size <= limits.WITNESSED_WORDS
        and word_bytes(parameters.length, parameters.weight, size) <= limits.CODE_BYTES
    )
    return offer.buildable and held and is_checkable(parameters, size)


def folded(offer: Offer) -> Offer:
    """The offer, with a run of one derivation told as a single step."""
    last, times = offer, 1
    while len(last.sources) == 1 and last.sources[0][1].name == offer.name:
        last, times = last.sources[0][1], times + 1
    name = offer.name if times == 1 else f"{offer.name}, {times} times"
    return offer._replace(name=name, sources=last.sources)


def summary(offer: Offer) -> str:
    """One line: the construction at the foot of the plan, and then what was done to that."""
    offer = folded(offer)
    if len(offer.sources) != 1:
        return offer.name
    cell, source = offer.sources[0]
    foot = "" if len(source.sources) == 1 else f" for {cell}"
    return f"{summary(source)}{foot}; {offer.name}"
