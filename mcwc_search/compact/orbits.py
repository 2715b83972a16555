"""The orbits of words under the group that some permutations generate."""

from collections.abc import Iterable, Iterator, Sequence

from mcwc_search.core import limits
from mcwc_search.core.permutations import Permutation

Word = tuple[int, ...]


def orbit(word: Word, generators: Sequence[Permutation], limit: int) -> list[Word]:
    """The images of a rising support, itself first. More than `limit` of them are refused.

    >>> orbit((0, 2), [(1, 2, 3, 0)], limit=10)
    [(0, 2), (1, 3)]
    """
    return [image for layer in layers([word], generators, limit) for image in layer]


def layers(
    words: Iterable[Word], generators: Sequence[Permutation], limit: int
) -> Iterator[list[Word]]:
    """The words, then their images that are new, then the new images of those, and so on."""
    layer = list(words)
    seen = set(layer)
    while layer:
        yield layer
        before, layer = layer, []
        for word in before:
            for generator in generators:
                image = tuple(sorted([generator[position] for position in word]))
                if image not in seen:
                    seen.add(image)
                    layer.append(image)
            limits.require_within("words in the orbits", len(seen), limit)
