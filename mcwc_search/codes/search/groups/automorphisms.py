"""Random permutations that map a code onto itself, by individualising points and refining."""

import random

import numpy as np

from mcwc_search.core.code import Array

_SPREAD = np.uint64(0x9E3779B97F4A7C15)


def random_automorphism(words: Array, colours: Array, rng: random.Random) -> Array | None:
    """One that keeps the `colours` of the points; None if this try fails or gives the identity.

    Two colourings single out corresponding points, until each point has a colour of its own.
    """
    left = right = _refined(words, _mixed(colours.astype(np.uint64)))
    while (point := _undecided_point(left, rng)) is not None:
        images = np.flatnonzero(right == left[point]).tolist()
        left = _singled_out(words, left, point)
        trials = (_singled_out(words, right, y) for y in rng.sample(images, len(images)))
        match = next((t for t in trials if np.array_equal(np.sort(t), np.sort(left))), None)
        if match is None:
            return None
        right = match
    permutation = np.empty(len(colours), np.uint16)
    permutation[left.argsort()] = right.argsort()
    moves = (permutation != np.arange(len(colours))).any()
    return permutation if moves and _as_set(permutation[words]) == _as_set(words) else None


def _undecided_point(colours: Array, rng: random.Random) -> int | None:
    _, classes, sizes = np.unique(colours, return_inverse=True, return_counts=True)
    points = np.flatnonzero(sizes[classes] > 1).tolist()
    return rng.choice(points) if points else None


def _singled_out(words: Array, colours: Array, point: int) -> Array:
    marked = colours.copy()
    marked[point] = ~marked[point]
    return _refined(words, marked)


def _refined(words: Array, colours: Array) -> Array:
    """Colour each word by its points and each point by its words, until no class splits."""
    classes = 0
    while classes < (classes := len(np.unique(colours))) < len(colours):
        of_words = _mixed(colours[words].sum(axis=1))
        colours = colours.copy()
        np.add.at(colours, words.ravel(), of_words.repeat(words.shape[1]))
        colours = _mixed(colours)
    return colours


def _mixed(values: Array) -> Array:
    spread = (values + _SPREAD) * _SPREAD
    spread = (spread ^ spread >> np.uint64(29)) * _SPREAD
    mixed: Array = spread ^ spread >> np.uint64(32)
    return mixed


def _as_set(words: Array) -> set[bytes]:
    return set(map(bytes, np.sort(words).astype(np.uint16)))
