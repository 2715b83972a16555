"""A *witness* is a short description of a large code, from which its words can be rebuilt.

It lets a certificate hold millions of words in a few lines. A witness is made of *steps*. Each step
makes a list of words, always in the same order, and may use the words of other steps, which are its
*sources*. An object of the class `Witness` is one step, and through its sources it stands for the
whole witness.

Each step states the length, the weight and the number of its words. So the cost of a witness is
known before any word is made, and one that is too large can be refused. A witness claims nothing
about distances: the rebuilt words must be checked like any others.

docs/certificate-format.md defines each kind of step for readers of the format.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from math import prod

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters

# Work is counted in positions that are read or written. A few NumPy calls cost about this much,
# however small their arrays are.
CALL_WORK = 1_000


class Witness(ABC):
    """A step that makes `size` words, each with `weight` of the positions 0 to `length` - 1."""

    first_version = 2
    """The first version of the certificate format that has this kind of step."""

    def __init__(
        self, length: int, weight: int, size: int, sources: Sequence["Witness"] = ()
    ) -> None:
        self.length = length
        self.weight = weight
        self.size = size
        self.sources = sources
        # The number of steps in the longest chain of sources that ends in this step.
        self.depth: int = 1 + max((source.depth for source in sources), default=0)

    @abstractmethod
    def make(self, made: Mapping["Witness", Array]) -> Array:
        """This step's words, as sorted supports. `made` holds the words of each source."""

    def work(self) -> int:
        """About how many positions `make` reads and writes."""
        return CALL_WORK + self.size * (self.weight + 1)

    def steps(self) -> list["Witness"]:
        """Every step of the witness, once. Each comes after its sources, so this one is last."""
        limits.require_within("the depth of a witness", self.depth, limits.WITNESS_DEPTH)
        # The keys of a dictionary serve as a set that keeps its order.
        ordered: dict[Witness, None] = {}

        def visit(step: Witness) -> None:
            if step not in ordered:
                for source in step.sources:
                    visit(source)
                ordered[step] = None

        visit(self)
        return list(ordered)

    def format_version(self) -> int:
        """The first version of the certificate format that has every step of the witness."""
        return max(step.first_version for step in self.steps())

    def develop(self) -> Array:
        """Make all the words. A witness that is past a limit is refused before any is made."""
        steps = self.steps()
        _require_affordable(steps)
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
        """An array of the right shape and type for this step's words, for `make` to fill."""
        return np.empty((self.size, self.weight), position_type(self.length))

    def wrong_size(self, found: object) -> InvalidError:
        """The error for `make` to raise if it finds another number of words than `size`."""
        return InvalidError(f"a step's size is stated as {self.size}, but it makes {found} words")


def word_bytes(length: int, weight: int, size: int) -> int:
    """The memory that this many words take as supports."""
    return size * weight * position_type(length).itemsize


def require_holdable(length: int, weight: int, size: int) -> None:
    """Refuse a step whose words are too long, too heavy or too many to hold in memory."""
    limits.require_within("the length of a word", length, limits.PARTS * limits.LENGTH)
    limits.require_within("the weight of a word", weight, limits.WORD_WEIGHT)
    limits.require_within("words of a witness", size, limits.WITNESSED_WORDS)
    limits.require_within("bytes of words", word_bytes(length, weight, size), limits.CODE_BYTES)


def _require_affordable(steps: Sequence[Witness]) -> None:
    """Refuse steps that together would take too much memory or too much time."""
    limits.require_within("steps of a witness", len(steps), limits.WITNESS_STEPS)
    for step in steps:
        require_holdable(step.length, step.weight, step.size)
    memory = sum(word_bytes(step.length, step.weight, step.size) for step in steps)
    limits.require_within("bytes in all steps of a witness", memory, limits.WITNESS_BYTES)
    work = sum(step.work() for step in steps)
    limits.require_within("the work to rebuild a witness", work, limits.WITNESS_WORK)


class Listed(Witness):
    """The given words, which must be sorted supports."""

    def __init__(self, length: int, words: Array) -> None:
        super().__init__(length, words.shape[1], len(words))
        self.words = words

    def make(self, made: Mapping[Witness, Array]) -> Array:
        return self.words.astype(position_type(self.length))


class Products(Witness):
    """A union of direct products.

    Each of the `terms` is a list of steps, its factors. The product of a term puts one word of each
    factor side by side, in every possible way. The word of the last factor changes fastest.

    >>> left, right = Listed(2, np.array([[0], [1]])), Listed(3, np.array([[0, 2]]))
    >>> Products([[left, right], [right, left]]).develop().tolist()
    [[0, 2, 4], [1, 2, 4], [0, 2, 3], [0, 2, 4]]
    """

    def __init__(self, terms: Sequence[Sequence[Witness]]) -> None:
        shapes = {_shape_side_by_side(term) for term in terms}
        if len(shapes) != 1:
            raise InvalidError("a union needs products, all of one length and one weight")
        length, weight = shapes.pop()
        limits.require_within("factors of a product", max(map(len, terms)), limits.PARTS)
        size = sum(prod(factor.size for factor in term) for term in terms)
        all_factors = [factor for term in terms for factor in term]
        super().__init__(length, weight, size, all_factors)
        self.terms = terms

    def work(self) -> int:
        return super().work() + CALL_WORK * len(self.sources)

    def make(self, made: Mapping[Witness, Array]) -> Array:
        words = self.blank()
        done = 0
        for term in self.terms:
            count = prod(factor.size for factor in term)
            if count:
                _fill_product(words[done : done + count], term, made)
            done += count
        return words


def _shape_side_by_side(steps: Sequence[Witness]) -> tuple[int, int]:
    """The length and the weight of a word that joins one word of each step."""
    return sum(step.length for step in steps), sum(step.weight for step in steps)


def _fill_product(words: Array, factors: Sequence[Witness], made: Mapping[Witness, Array]) -> None:
    """Write the product of the factors into `words`, one factor's columns at a time."""
    weight = words.shape[1]
    earlier_choices = 1
    first_column = 0
    first_position = 0
    for factor in factors:
        if factor.weight:
            # This view of the words has four axes: the choice from the earlier factors, the word
            # of this factor, the choice from the later factors, and the column.
            grid = words.reshape(earlier_choices, factor.size, -1, weight)
            shifted = made[factor].astype(words.dtype) + first_position
            grid[..., first_column : first_column + factor.weight] = shifted[:, None, :]
        earlier_choices *= factor.size
        first_column += factor.weight
        first_position += factor.length


class Concatenated(Witness):
    """A concatenated code: each symbol of an outer word is replaced by a word of an inner code.

    The outer words have a part of weight 1 for each inner code, with a position for each word of
    that code. A 1 at place s of part i is the symbol s, and becomes word s of inner code i.

    >>> inner = Listed(4, np.array([[0, 1], [2, 3]]))
    >>> Concatenated(Listed(4, np.array([[0, 3]])), [inner, inner]).develop().tolist()
    [[0, 1, 6, 7]]
    """

    def __init__(self, outer: Witness, inner: Sequence[Witness]) -> None:
        if outer.weight != len(inner) or outer.length != sum(code.size for code in inner):
            raise InputError("an outer word needs a position for each word of each inner code")
        length, weight = _shape_side_by_side(inner)
        super().__init__(length, weight, outer.size, [outer, *inner])
        self.outer = outer
        self.inner = inner

    def work(self) -> int:
        return super().work() + (CALL_WORK + self.size) * len(self.inner)

    def make(self, made: Mapping[Witness, Array]) -> Array:
        words = self.blank()
        # Where the current inner code starts in the result, and where its part of `outer` starts.
        first_column = 0
        first_position = 0
        first_outer_position = 0
        for outer_positions, code in zip(made[self.outer].T, self.inner, strict=True):
            symbols = outer_positions.astype(np.int64) - first_outer_position
            if ((symbols < 0) | (symbols >= code.size)).any():
                raise InvalidError("an outer word does not have one symbol for each inner code")
            columns = slice(first_column, first_column + code.weight)
            words[:, columns] = made[code][symbols]
            words[:, columns] += first_position
            first_column += code.weight
            first_position += code.length
            first_outer_position += code.size
        return words
