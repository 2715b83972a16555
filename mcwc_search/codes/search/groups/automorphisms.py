"""Random automorphisms of a code: permutations of the positions that map it onto itself.

The method is individualisation and refinement, without backtracking. Each position has a *colour*,
which is a hash of 64 bits. To *refine* is to mix into each position's colour the colours of the
words through it, so that positions which lie differently in the code get different colours.

We keep two colourings, one for the positions and one for their images. We give a position a colour
of its own in the first, do the same to a possible image in the second, and refine both. Once all
colours differ, matching them up gives a permutation.
"""

import random

import numpy as np

from mcwc_search.core.code import Array

# An odd number near 2^64 divided by the golden ratio. Multiplying by it spreads each bit widely.
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


def random_automorphism(words: Array, colours: Array, rng: random.Random) -> Array | None:
    """An automorphism that sends each position to one with the same entry in `colours`.

    The result is None if this attempt fails or gives the identity.
    """
    source_colours = _refined(words, _hashed(colours.astype(np.uint64)))
    image_colours = source_colours
    while True:
        point = _point_of_shared_colour(source_colours, rng)
        if point is None:
            break
        possible_images = np.flatnonzero(image_colours == source_colours[point]).tolist()
        shuffled_images = rng.sample(possible_images, len(possible_images))
        source_colours = _individualised(words, source_colours, point)
        for image in shuffled_images:
            candidate = _individualised(words, image_colours, image)
            if np.array_equal(np.sort(candidate), np.sort(source_colours)):
                image_colours = candidate
                break
        else:
            return None

    permutation = np.empty(len(colours), np.uint16)
    permutation[source_colours.argsort()] = image_colours.argsort()
    is_identity = (permutation == np.arange(len(colours))).all()
    # Matching colours do not prove that the permutation preserves the code, so we check.
    if is_identity or _as_set(permutation[words]) != _as_set(words):
        return None
    return permutation


def _point_of_shared_colour(colours: Array, rng: random.Random) -> int | None:
    """A random position whose colour another position has too, or None if all colours differ."""
    _, class_of, class_sizes = np.unique(colours, return_inverse=True, return_counts=True)
    points = np.flatnonzero(class_sizes[class_of] > 1).tolist()
    return rng.choice(points) if points else None


def _individualised(words: Array, colours: Array, point: int) -> Array:
    """Give the position a new colour, and refine."""
    marked = colours.copy()
    marked[point] = ~marked[point]
    return _refined(words, marked)


def _refined(words: Array, colours: Array) -> Array:
    """Refine until no more positions are told apart, or all are.

    Colours are combined by adding them, so that their order does not matter.
    """
    weight = words.shape[1]
    earlier_count = 0
    colour_count = len(np.unique(colours))
    while earlier_count < colour_count < len(colours):
        word_colours = _hashed(colours[words].sum(axis=1))
        sums = colours.copy()
        np.add.at(sums, words.ravel(), word_colours.repeat(weight))
        colours = _hashed(sums)
        earlier_count, colour_count = colour_count, len(np.unique(colours))
    return colours


def _hashed(values: Array) -> Array:
    """Scramble each number, so that different sums of the results are hardly ever equal."""
    spread = (values + _SPREAD) * _SPREAD
    spread = (spread ^ (spread >> np.uint64(29))) * _SPREAD
    hashed: Array = spread ^ (spread >> np.uint64(32))
    return hashed


def _as_set(words: Array) -> set[bytes]:
    return set(map(bytes, np.sort(words).astype(np.uint16)))
