"""Orbits under the group that some permutations generate."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code
from mcwc_search.core.compact.masks import masks_of
from mcwc_search.core.permutations import Permutation

Word = tuple[int, ...]
Move = Callable[[Word], Word]


def on_supports(generators: Iterable[Permutation]) -> list[Move]:
    """What the permutations do to a rising support."""
    return [partial(_image, generator) for generator in generators]


def orbit(word: Word, moves: Sequence[Move], limit: int) -> list[Word]:
    """The images of a word, itself first. More than `limit` of them are refused.

    >>> orbit((0, 2), on_supports([(1, 2, 3, 0)]), limit=10)
    [(0, 2), (1, 3)]
    """
    return list(chain.from_iterable(layers([word], moves, limit)))


def layers(words: Iterable[Word], moves: Sequence[Move], limit: int) -> Iterator[list[Word]]:
    """The words, then their images that are new, then the new images of those, and so on."""
    layer = list(words)
    seen = set(layer)
    while layer:
        yield layer
        before, layer = layer, []
        for word in before:
            for move in moves:
                if (image := move(word)) not in seen:
                    seen.add(image)
                    layer.append(image)
            limits.require_within("words in the orbits", len(seen), limit)


def symmetries(code: Code, permutations: Iterable[Permutation]) -> list[Permutation]:
    """Those that map the code to itself, and move some word."""
    length, kept = code.parameters.length, []
    masks = masks_of(code.words, length).tolist()
    for permutation in dict.fromkeys(permutations):
        images = masks_of(np.array(permutation)[code.words], length).tolist()
        if images != masks and set(images) == set(masks):
            kept.append(permutation)
    return kept


def base_words(code: Code, generators: Sequence[Permutation]) -> Array:
    """The first word of each orbit. The generators must map the code to itself."""
    words, leaders = set(map(tuple, code.words.tolist())), []
    for word in by_mask(words):
        if word in words:
            leaders.append(word)
            words.difference_update(orbit(word, on_supports(generators), len(code)))
    return np.array(leaders, code.words.dtype).reshape(len(leaders), code.parameters.weight)


def by_mask(words: Iterable[Word]) -> list[Word]:
    return sorted(words, key=lambda word: word[::-1])


def _image(generator: Permutation, word: Word) -> Word:
    return tuple(sorted([generator[position] for position in word]))
