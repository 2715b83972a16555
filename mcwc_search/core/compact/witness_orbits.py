"""The step of a witness that develops base words under a permutation group."""

from collections.abc import Mapping, Sequence

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, position_type
from mcwc_search.core.compact.orbits import Word, on_supports, orbit
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.errors import InputError, InvalidError

# The orbits are found in plain Python, where moving a position costs this much more than in NumPy.
_PYTHON_WORK = 50


class Developed(Witness):
    """The orbit of each word of the source in turn, under the group that the `generators` generate.

    A generator lists the image of each position. Each orbit comes in lexicographic order, and may
    be shorter than the group. Together the orbits must have `size` words.

    >>> from mcwc_search.core.compact.witness import Listed
    >>> Developed(Listed(4, np.array([[1, 3]])), [(1, 2, 3, 0)], size=2).develop().tolist()
    [[0, 2], [1, 3]]
    """

    first_version = 4

    def __init__(self, source: Witness, generators: Sequence[Sequence[int]], size: int) -> None:
        limits.require_within("the length under a group", source.length, limits.PERMUTED_LENGTH)
        limits.require_within("generators", len(generators), limits.GENERATORS)
        limits.require_within("words in the orbits", size, limits.LISTED_WORDS)
        positions = list(range(source.length))
        if any(sorted(generator) != positions for generator in generators):
            raise InvalidError(
                f"a generator is not a permutation of the positions 0..{source.length - 1}"
            )
        super().__init__(source.length, source.weight, size, [source])
        self.source = source
        self.generators = [tuple(generator) for generator in generators]

    def work(self) -> int:
        return super().work() * _PYTHON_WORK * (1 + len(self.generators))

    def make(self, made: Mapping[Witness, Array]) -> Array:
        moves = on_supports(self.generators)
        words: list[Word] = []
        for base_word in made[self.source]:
            room = self.size - len(words)
            if room == 0:
                raise self.wrong_size("more")
            try:
                words += sorted(orbit(tuple(base_word.tolist()), moves, limit=room))
            except InputError:
                raise self.wrong_size("more") from None
        if len(words) != self.size:
            raise self.wrong_size(len(words))
        return np.array(words, position_type(self.length)).reshape(self.size, self.weight)
