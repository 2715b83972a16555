"""Orbits of words under the group that some permutations generate.

The group itself is never listed. An orbit is found by applying the generators again and again, in
plain Python. A *move* is a function that applies one generator to a word.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code
from mcwc_search.core.permutations import Permutation

Word = tuple[int, ...]
Move = Callable[[Word], Word]


def on_supports(generators: Iterable[Permutation]) -> list[Move]:
    """The moves for words that are given as sorted supports."""
    return [partial(_image, generator) for generator in generators]


def orbit(word: Word, moves: Sequence[Move], limit: int) -> list[Word]:
    """The word and all its images. An orbit of more than `limit` words is an `InputError`.

    >>> orbit((0, 2), on_supports([(1, 2, 3, 0)]), limit=10)
    [(0, 2), (1, 3)]
    """
    return list(chain.from_iterable(layers([word], moves, limit)))


def layers(words: Iterable[Word], moves: Sequence[Move], limit: int) -> Iterator[list[Word]]:
    """Search breadth first: yield the words, then their new images, then those of the images."""
    layer = list(words)
    seen = set(layer)
    while layer:
        yield layer
        next_layer = []
        for word in layer:
            for move in moves:
                image = move(word)
                if image not in seen:
                    seen.add(image)
                    next_layer.append(image)
            limits.require_within("words in the orbits", len(seen), limit)
        layer = next_layer


def base_words(code: Code, generators: Sequence[Permutation]) -> Array:
    """From each orbit, the word with the least mask. The generators must preserve the code."""
    moves = on_supports(generators)
    remaining = set(map(tuple, code.words.tolist()))
    chosen = []
    for word in by_mask(remaining):
        if word in remaining:
            chosen.append(word)
            remaining.difference_update(orbit(word, moves, len(code)))
    return np.array(chosen, code.words.dtype).reshape(len(chosen), code.parameters.weight)


def by_mask(words: Iterable[Word]) -> list[Word]:
    """Sort the words as their masks would sort, which is by their highest positions first."""
    return sorted(words, key=lambda word: word[::-1])


def _image(generator: Permutation, word: Word) -> Word:
    return tuple(sorted([generator[position] for position in word]))
