"""Some orbits of words under one group."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.orbits import measure_kernel
from mcwc_search.codes.search.orbits.masks import ONE_MASK, mask_type, position_masks
from mcwc_search.core.code import Array
from mcwc_search.engines.workers.kernels import Kernel


@dataclass(frozen=True, eq=False)
class Orbits:
    """A row of `words` is one word of an orbit, and `sizes` counts the words of each.

    >>> turning = Group.generated([(1, 2, 3, 0)], 4)
    >>> Orbits.through(np.array([[0, 2], [1, 3]]), turning, 0).developed.tolist()
    [[0, 2], [1, 3]]
    """

    group: Group
    words: Array
    sizes: Array

    @classmethod
    def single(cls, words: Array, length: int) -> "Orbits":
        """Each word as an orbit of its own."""
        words = np.ascontiguousarray(words, np.uint16)
        return cls(Group.trivial(length), words, np.ones(len(words), np.int32))

    @classmethod
    def through(cls, words: Array, group: Group, overlap: int) -> "Orbits":
        """The orbits of these words that are codes, each once, in the order of the words."""
        words = np.ascontiguousarray(words, np.uint16)
        sizes, keys = measure(words, group, overlap)
        good = np.flatnonzero(sizes)
        first = good[np.sort(np.unique(keys[good], return_index=True)[1])]
        return cls(group, words[first], sizes[first])

    @cached_property
    def size(self) -> int:
        """The number of words in all."""
        return int(self.sizes.sum())

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, which: Array | slice) -> "Orbits":
        return Orbits(self.group, self.words[which], self.sizes[which])

    def __add__(self, other: "Orbits") -> "Orbits":
        words, sizes = np.vstack([self.words, other.words]), np.append(self.sizes, other.sizes)
        return Orbits(self.group, words, sizes)

    @cached_property
    def developed(self) -> Array:
        """All the words, as rising supports."""
        if self.group.order == 1 or not len(self):
            return np.sort(self.words)
        images = self.group.elements[:, self.words].swapaxes(0, 1).reshape(-1, self.words.shape[1])
        trivial = Group.trivial(self.group.degree)
        return np.sort(Orbits.through(images, trivial, self.words.shape[1]).words)


def images_of(words: Array, group: Group) -> Array:
    """Each image once. An orbit fits the words if one word of it fits all these."""
    return Orbits.through(words, group, words.shape[1]).developed


def measure(words: Array, group: Group, overlap: int) -> tuple[Array, Array]:
    """The size of each word's orbit, or 0 if that is no code, and a key that names the orbit."""
    sizes, keys = np.empty(len(words), np.int32), np.empty(len(words), np.uint64)
    kernel = Kernel(measure_kernel.measure, mask_type(group.degree))
    kernel(action_of(group), words, min(overlap, words.shape[1] - 1), sizes, keys)
    return sizes, keys


@lru_cache(maxsize=4)
def action_of(group: Group) -> measure_kernel.Action:
    masks = position_masks(group.degree)[0]
    fits_a_mask = group.degree <= ONE_MASK
    return measure_kernel.Action(
        elements=group.elements,
        bits=masks.take(group.elements.T) if fits_a_mask else np.zeros((0, 0), masks.dtype),
        hashes=_hashes(group.degree),
        images=np.empty(group.order, masks.dtype),
        in_word=np.zeros(group.degree, np.uint8),
    )


@cache
def _hashes(length: int) -> Array:
    return np.random.default_rng(0).integers(2**64, size=length, dtype=np.uint64)
