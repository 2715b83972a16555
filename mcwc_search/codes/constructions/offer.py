"""Offers: the name and size of a code that we know how to make, before anything is built.

If a code is made from other codes, their offers are its *sources*. An offer with its sources, and
theirs in turn, is a tree that we call a *plan*. It is what `explain` prints.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from mcwc_search.checks.words import is_checkable
from mcwc_search.codes.derivations.rule import DerivationStep
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type, supports
from mcwc_search.core.compact.witness import Witness, word_bytes
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts, as_parameters
from mcwc_search.core.permutations import Permutation
from mcwc_search.core.records import Json


class Offer(NamedTuple):
    """A code that can be built on request. Most families give only the first three fields."""

    name: str
    """What `bounds` and `explain` call the code, such as "a Hadamard matrix of order 48"."""
    size: int
    """The number of words that is guaranteed. A derived code may turn out to have more."""
    build: Callable[[], Code]
    """Builds the code on the reduced parts. It may leave a part shorter than was asked for."""
    witness: Callable[[], Witness] | None = None
    """Gives a short description of the same words, with which a very large code can be saved."""
    sources: tuple[tuple[Cell, "Offer"], ...] = ()
    """The codes from which this one is made, each with its cell."""
    buildable: bool = True
    """False if the code is known to exist, but `build` would fail or go past a limit."""
    generators: Callable[[], Iterable[Permutation]] = tuple
    """Gives permutations that should map the built code to itself. Those that do are kept."""
    found: Json | None = None
    """For a code that a search chose: what it found, so that the atlas need not search again."""


# A source of codes from outside the constructions, such as the atlas. It takes reduced parts and u.
Stored = Callable[[Parts, int], Offer | None]


def unbuilt(name: str, size: int) -> Offer:
    """Offer a code that is known to exist, but whose words we have no way to list."""

    def refuse() -> Code:
        raise InputError(f"{name} cannot be built")

    return Offer(name, size, refuse, buildable=False)


def witnessed_offer(
    name: str, parts: Parts, u: int, size: int, witness: Callable[[], Witness]
) -> Offer:
    """Offer a code that is built from its witness."""
    return Offer(name, size, lambda: witness().code(as_parameters(parts, u)), witness=witness)


def derived_offer(step: DerivationStep, offers: Sequence[Offer]) -> Offer:
    """Offer the code that a step of derivation makes, given an offer for each of its sources."""
    sources = tuple(zip(step.sources, offers, strict=True))
    sizes = [offer.size for offer in offers]

    def build() -> Code:
        codes = [offer.build() for offer in offers]
        if step.can_build(sizes) and not step.can_build([len(code) for code in codes]):
            # The sources have so many more words than promised that the step would refuse them.
            codes = [
                Code(code.parameters, code.words[:size])
                for code, size in zip(codes, sizes, strict=True)
            ]
        return step.apply(codes)

    buildable = can_draw_on_all(sources) and step.can_build(sizes)
    return Offer(step.name, step.promise(sizes), build, sources=sources, buildable=buildable)


def can_draw_on(cell: Cell, offer: Offer) -> bool:
    """Return whether the offer's code can be built in memory, as the source of another code."""
    return offer.buildable and offer.size * cell.weight <= limits.FILE_POSITIONS


def can_draw_on_all(sources: Sequence[tuple[Cell, Offer]]) -> bool:
    return all(can_draw_on(cell, offer) for cell, offer in sources)


def from_bits(bits: Array, parameters: Parameters) -> Code:
    """Return the code whose words are these rows of 0 and 1."""
    words = supports(bits, parameters.weight)
    return Code(parameters, words.astype(position_type(parameters.length)))


def most_listed(parameters: Parameters) -> int:
    """Return the most words with these parameters that a certificate can list one by one."""
    return min(limits.LISTED_WORDS, limits.LISTED_POSITIONS // max(1, parameters.weight))


def can_list(size: int, parameters: Parameters) -> bool:
    return size <= most_listed(parameters)


def can_certify(offer: Offer, parameters: Parameters) -> bool:
    """Return whether the offer's code, restored to these parameters, can be checked and saved."""
    can_save = can_list(offer.size, parameters) or _can_save_as_witness(offer, parameters)
    return offer.buildable and can_save and is_checkable(parameters, offer.size)


def _can_save_as_witness(offer: Offer, parameters: Parameters) -> bool:
    return (
        offer.witness is not None
        and offer.size <= limits.WITNESSED_WORDS
        and word_bytes(parameters.length, parameters.weight, offer.size) <= limits.CODE_BYTES
    )


def folded(offer: Offer) -> Offer:
    """Show repeats of the offer's last step as one step, such as "shortened at a 1, 2 times"."""
    times = 1
    sources = offer.sources
    while len(sources) == 1:
        [(_, source)] = sources
        if source.name != offer.name:
            break
        times += 1
        sources = source.sources
    name = offer.name if times == 1 else f"{offer.name}, {times} times"
    return offer._replace(name=name, sources=sources)


def summary(offer: Offer) -> str:
    """Describe a plan in one line: the code that it starts from, and then each step after that.

    An example is "the Steiner system S(5,7,28) for A(28,6,7); shortened at a 1, 2 times". A step
    that joins two codes counts as the start.
    """
    offer = folded(offer)
    if len(offer.sources) != 1:
        return offer.name
    [(cell, source)] = offer.sources
    source_is_the_start = len(source.sources) != 1
    if source_is_the_start:
        return f"{summary(source)} for {cell}; {offer.name}"
    return f"{summary(source)}; {offer.name}"
