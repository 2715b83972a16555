"""What a construction promises for some parameters, before anything is built."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mcwc_search.compact.witness import Witness
from mcwc_search.constructions.derivations import Part, complemented, from_parts, parts_of
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts, as_parameters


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


Stored = Callable[[Parts, int], Offer | None]
"""A source of codes from outside the constructions, for reduced parts and u."""


def unbuilt(name: str, size: int) -> Offer:
    """A code that exists, and that we have no way to list."""

    def refuse() -> Code:
        raise InputError(f"{name} cannot be built")

    return Offer(name, size, refuse, buildable=False)


def block_offer(name: str, w: int, n: int, u: int, size: int, blocks: Callable[[], Array]) -> Offer:
    """The blocks of a design, as the words of a code with one part."""
    parameters = as_parameters(((w, n),), u)
    return Offer(name, size, lambda: Code(parameters, blocks().astype(position_type(n))))


def can_draw_on(cell: Cell, offer: Offer) -> bool:
    """Whether the offer's code can be built as a step towards another."""
    return offer.buildable and offer.size * cell.weight <= limits.FILE_POSITIONS


def from_bits(bits: Array, parameters: Parameters) -> Code:
    """The code whose words are these rows of 0 and 1."""
    supports = np.nonzero(bits)[1].reshape(len(bits), parameters.weight)
    return Code(parameters, supports.astype(position_type(parameters.length)))


def most_listed(parameters: Parameters) -> int:
    """The most words that a certificate can list."""
    return min(limits.LISTED_WORDS, limits.LISTED_POSITIONS // max(1, parameters.weight))


def can_list(size: int, parameters: Parameters) -> bool:
    return size <= most_listed(parameters)


def reduce_code(code: Code) -> Code:
    """The code on its reduced parts: complemented where heavy, sorted, and with none constant."""
    parts = parts_of(code)
    light = [parts[index] for index in reduced_order(code.parameters)]
    light = [complemented(part) if 2 * part.weight > part.length else part for part in light]
    return from_parts(light or [_empty(len(code), 1)], code.parameters.distance)


def restore(code: Code, parameters: Parameters) -> Code:
    """Carry a code on the reduced parts back: reorder them, lengthen them and complement them."""
    varying = dict(zip(reduced_order(parameters), parts_of(code), strict=False))
    parts = []
    for index, (w, n) in enumerate(parameters.parts):
        part = Part(varying[index].words, n) if index in varying else _empty(len(code), n)
        parts.append(part if part.weight == w else complemented(part))
    return from_parts(parts, parameters.distance)


def reduced_order(parameters: Parameters) -> list[int]:
    kept = sorted((min(w, n - w), n, i) for i, (w, n) in enumerate(parameters.parts) if 0 < w < n)
    return [index for *_, index in kept]


def _empty(size: int, length: int) -> Part:
    return Part(np.empty((size, 0), np.int64), length)
