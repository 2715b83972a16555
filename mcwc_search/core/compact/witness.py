"""A witness: a short description of many words, which rebuilds them in the same order.

A witness is a step, and a step may draw on the words of other steps, its sources. Each states its
shape, so the cost of the whole is known before a word is made. It claims nothing about distances:
those are the checker's job.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from math import prod

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters

# The fixed cost of a few NumPy calls, in positions that could be written in the same time.
CALL_WORK = 1_000


class Witness(ABC):
    """`size` words, each with `weight` of the positions 0 to `length` - 1."""

    def __init__(
        self, length: int, weight: int, size: int, sources: Sequence["Witness"] = ()
    ) -> None:
        self.length, self.weight, self.size, self.sources = length, weight, size, sources
        self.depth: int = 1 + max((source.depth for source in sources), default=0)

    @abstractmethod
    def make(self, made: Mapping["Witness", Array]) -> Array:
        """The rising supports, given those of the sources."""

    def work(self) -> int:
        """About how many positions `make` reads and writes."""
        return CALL_WORK + self.size * (self.weight + 1)

    def steps(self) -> list["Witness"]:
        """Every step once, each after its sources, and this one last."""
        limits.require_within("the depth of a witness", self.depth, limits.WITNESS_DEPTH)
        ordered: dict[Witness, None] = {}

        def visit(step: Witness) -> None:
            if step not in ordered:
                for source in step.sources:
                    visit(source)
                ordered[step] = None

        visit(self)
        return list(ordered)

    def develop(self) -> Array:
        """All the words. A witness past a limit is refused before any is made."""
        steps = self.steps()
        limits.require_within("steps of a witness", len(steps), limits.WITNESS_STEPS)
        for step in steps:
            require_holdable(step.length, step.weight, step.size)
        memory = sum(word_bytes(step.length, step.weight, step.size) for step in steps)
        limits.require_within("bytes in all steps of a witness", memory, limits.WITNESS_BYTES)
        work = sum(step.work() for step in steps)
        limits.require_within("the work to rebuild a witness", work, limits.WITNESS_WORK)
        made: dict[Witness, Array] = {}
        for step in steps:
            made[step] = step.make(made)
        return made[self]

    def code(self, parameters: Parameters) -> Code:
        """The words as a code, which the caller must still check."""
        if (self.length, self.weight) != (parameters.length, parameters.weight):
            raise InvalidError(
                f"the witness makes words of length {self.length} and weight {self.weight}, "
                f"which are not those of {parameters}"
            )
        return Code(parameters, self.develop())

    def blank(self) -> Array:
        return np.empty((self.size, self.weight), position_type(self.length))

    def wrong_size(self, found: object) -> InvalidError:
        return InvalidError(f"a step's size is stated as {self.size}, but it makes {found} words")


def word_bytes(length: int, weight: int, size: int) -> int:
    return size * weight * position_type(length).itemsize


def require_holdable(length: int, weight: int, size: int) -> None:
    limits.require_within("the length of a word", length, limits.PARTS * limits.LENGTH)
    limits.require_within("the weight of a word", weight, limits.WORD_WEIGHT)
    limits.require_within("words of a witness", size, limits.WITNESSED_WORDS)
    limits.require_within("bytes of words", word_bytes(length, weight, size), limits.CODE_BYTES)


class Listed(Witness):
    """The given rising supports."""

    def __init__(self, length: int, words: Array) -> None:
        super().__init__(length, words.shape[1], len(words))
        self.words = words

    def make(self, made: Mapping[Witness, Array]) -> Array:
        return self.words.astype(position_type(self.length))


class Products(Witness):
    """A union of products. A product puts one word of each factor side by side, in every way.

    >>> left, right = Listed(2, np.array([[0], [1]])), Listed(3, np.array([[0, 2]]))
    >>> Products([[left, right], [right, left]]).develop().tolist()
    [[0, 2, 4], [1, 2, 4], [0, 2, 3], [0, 2, 4]]
    """

    def __init__(self, terms: Sequence[Sequence[Witness]]) -> None:
        shapes = {(sum(f.length for f in term), sum(f.weight for f in term)) for term in terms}
        if len(shapes) != 1:
            raise InvalidError("a union needs products, all of one length and one weight")
        limits.require_within("factors of a product", max(map(len, terms)), limits.PARTS)
        size = sum(prod(factor.size for factor in term) for term in terms)
        super().__init__(*shapes.pop(), size, [factor for term in terms for factor in term])
        self.terms = terms

    def work(self) -> int:
        return super().work() + CALL_WORK * len(self.sources)

    def make(self, made: Mapping[Witness, Array]) -> Array:
        words, row = self.blank(), 0
        for term in self.terms:
            count = prod(factor.size for factor in term)
            if count:
                _fill_product(words[row : row + count], term, made)
            row += count
        return words


def _fill_product(block: Array, term: Sequence[Witness], made: Mapping[Witness, Array]) -> None:
    repeats, column, offset = 1, 0, 0
    for factor in term:
        if factor.weight:
            grid = block.reshape(repeats, factor.size, -1, block.shape[1])
            shifted = made[factor].astype(block.dtype) + offset
            grid[..., column : column + factor.weight] = shifted[:, None, :]
        repeats *= factor.size
        column += factor.weight
        offset += factor.length


class Concatenated(Witness):
    """Each symbol of an outer word, a part of weight 1, is replaced by that word of an inner code.

    Part i of the outer words has as many positions as inner code i has words.

    >>> inner = Listed(4, np.array([[0, 1], [2, 3]]))
    >>> Concatenated(Listed(4, np.array([[0, 3]])), [inner, inner]).develop().tolist()
    [[0, 1, 6, 7]]
    """

    def __init__(self, outer: Witness, inner: Sequence[Witness]) -> None:
        if (outer.weight, outer.length) != (len(inner), sum(code.size for code in inner)):
            raise InputError("an outer word needs a position for each word of each inner code")
        length, weight = sum(code.length for code in inner), sum(code.weight for code in inner)
        super().__init__(length, weight, outer.size, [outer, *inner])
        self.outer, self.inner = outer, inner

    def work(self) -> int:
        return super().work() + (CALL_WORK + self.size) * len(self.inner)

    def make(self, made: Mapping[Witness, Array]) -> Array:
        words, column, offset, first_symbol = self.blank(), 0, 0, 0
        for positions, code in zip(made[self.outer].T, self.inner, strict=True):
            symbols = positions.astype(np.int64) - first_symbol
            if ((symbols < 0) | (symbols >= code.size)).any():
                raise InvalidError("an outer word does not have one symbol for each inner code")
            words[:, column : column + code.weight] = made[code][symbols]
            words[:, column : column + code.weight] += offset
            column += code.weight
            offset += code.length
            first_symbol += code.size
        return words
