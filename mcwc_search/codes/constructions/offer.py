"""Offers: the name and size of a code that we know how to make, before anything is built.

If a code is made from other codes, their offers are its *sources*. An offer with its sources, and
theirs in turn, is a tree that we call a *plan*. It is what `explain` prints.

A user seldom needs a very large code whole. So an offer may have *subcodes*: offers for some of its
words, which are made without listing the rest.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from mcwc_search.checks.words import is_checkable
from mcwc_search.codes.derivations.rule import DerivationStep
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.compact.witness import Witness, word_bytes
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts, as_parameters
from mcwc_search.core.permutations import Permutation
from mcwc_search.core.records import Json

# A code with no more ones than this is built whole about as quickly as a part of it.
_FEW_POSITIONS = 100_000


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
    subcode: Callable[[int], "Offer | None"] | None = None
    """Given a number up to `size`, offers a code of about that many words that can be built.

    It has fewer, or is None, if the limits allow no more. Use it through `cut_down`.
    """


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
    subcode = partial(subcode_from_sources, partial(derived_offer, step), sources)
    size = step.promise(sizes)
    return Offer(step.name, size, build, sources=sources, buildable=buildable, subcode=subcode)


def cut_down(cell: Cell, offer: Offer, count: int) -> Offer | None:
    """Return the quickest way to `count` words of the offer's code, or to as many as can be made.

    That is a subcode, or else the whole code. The result can be built, and may have more words.
    """
    count = min(count, offer.size)
    whole = offer if can_draw_on(cell, offer) else None
    is_small = offer.size <= 2 * count or offer.size * cell.weight <= _FEW_POSITIONS
    if offer.subcode is None or count == 0 or (whole and is_small):
        return whole
    part = offer.subcode(count)
    return part if part and part.size >= count else whole or part


def subcode_from_sources(
    derive: Callable[[Sequence[Offer]], Offer | None],
    sources: Sequence[tuple[Cell, Offer]],
    count: int,
) -> Offer | None:
    """Offer `count` words of a derived code, by deriving it from as few words as guarantee that."""

    def is_enough(cap: int) -> bool:
        derived = derive([offer._replace(size=min(cap, offer.size)) for _, offer in sources])
        return derived is not None and derived.size >= count

    most_drawn_on = min(limits.FILE_POSITIONS // max(1, cell.weight) for cell, _ in sources)
    cap = bisect_left(range(most_drawn_on), True, lo=1, key=is_enough)
    parts = [cut_down(cell, offer, cap) for cell, offer in sources]
    if not all(parts):
        return None
    derived = derive([thinned(part, cap) for part in parts if part])
    return derived if derived and derived.buildable else None


def thinned(offer: Offer, count: int) -> Offer:
    """Offer at most `count` words of the code, which is built whole to choose them from."""

    def build() -> Code:
        code = offer.build()
        # The first words of a code often crowd onto a few positions.
        chosen = np.random.default_rng(0).permutation(len(code))[:count]
        return Code(code.parameters, code.words[np.sort(chosen)])

    return offer if offer.size <= count else Offer(offer.name, count, build, sources=offer.sources)


def can_draw_on(cell: Cell, offer: Offer) -> bool:
    """Return whether the offer's code can be built in memory, as the source of another code."""
    return offer.buildable and offer.size * cell.weight <= limits.FILE_POSITIONS


def can_draw_on_all(sources: Sequence[tuple[Cell, Offer]]) -> bool:
    return all(can_draw_on(cell, offer) for cell, offer in sources)


def from_bits(bits: Array, parameters: Parameters) -> Code:
    """Return the code whose words are these rows of 0 and 1."""
    positions = np.arange(parameters.length, dtype=position_type(parameters.length))
    ones = np.broadcast_to(positions, bits.shape)[bits != 0]
    return Code(parameters, ones.reshape(len(bits), parameters.weight))


def most_listed(parameters: Parameters) -> int:
    """Return the most words with these parameters that a certificate can list one by one."""
    return min(limits.LISTED_WORDS, limits.LISTED_POSITIONS // max(1, parameters.weight))


def most_checked(parameters: Parameters, size: int) -> int:
    """Return this size, or the largest that the checker takes if that is smaller."""
    return bisect_left(range(1, size + 1), True, key=lambda k: not is_checkable(parameters, k))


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
