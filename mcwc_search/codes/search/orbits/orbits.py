"""A list of orbits of words under one group. The search holds every code in this form."""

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
    """Some orbits, each given by one of its words, which is its *base word*.

    `len` counts the orbits, and `size` their words. An index array or a slice selects some of the
    orbits, and `+` joins two lists under the same group.

    >>> rotations = Group.generated([(1, 2, 3, 0)], 4)
    >>> orbits = Orbits.through(np.array([[0, 2], [1, 3]]), rotations, overlap=0)
    >>> len(orbits), orbits.size, orbits.developed.tolist()
    (1, 2, [[0, 2], [1, 3]])
    """

    group: Group
    words: Array
    """The base words. Their positions need not be sorted."""
    sizes: Array
    """The number of words in each orbit."""

    @classmethod
    def empty(cls, group: Group, weight: int) -> "Orbits":
        return cls(group, np.zeros((0, weight), np.uint16), np.zeros(0, np.int32))

    @classmethod
    def single(cls, words: Array, length: int) -> "Orbits":
        """Each word as an orbit of its own, under the trivial group."""
        words = np.ascontiguousarray(words, np.uint16)
        return cls(Group.trivial(length), words, np.ones(len(words), np.int32))

    @classmethod
    def through(cls, words: Array, group: Group, overlap: int) -> "Orbits":
        """The good orbits that contain these words, each once, in the order of the words.

        With an overlap as large as the weight, every orbit is good.
        """
        words = np.ascontiguousarray(words, np.uint16)
        sizes, keys = measure(words, group, overlap)
        good = np.flatnonzero(sizes)
        _, first_with_each_key = np.unique(keys[good], return_index=True)
        chosen = good[np.sort(first_with_each_key)]
        return cls(group, words[chosen], sizes[chosen])

    @cached_property
    def size(self) -> int:
        """The number of words in all the orbits together."""
        return int(self.sizes.sum())

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, which: Array | slice) -> "Orbits":
        return Orbits(self.group, self.words[which], self.sizes[which])

    def __add__(self, other: "Orbits") -> "Orbits":
        words = np.vstack([self.words, other.words])
        return Orbits(self.group, words, np.append(self.sizes, other.sizes))

    @cached_property
    def developed(self) -> Array:
        """All the words, orbit after orbit, as sorted supports."""
        if self.group.order == 1 or not len(self):
            return np.sort(self.words)
        weight = self.words.shape[1]
        # The axes are the base word, the element of the group, and the slot.
        images = self.group.elements[:, self.words].swapaxes(0, 1)
        # A short orbit has each word several times. Under the trivial group, `through` drops those.
        trivial = Group.trivial(self.group.degree)
        distinct = Orbits.through(images.reshape(-1, weight), trivial, overlap=weight)
        return np.sort(distinct.words)


def images_of(words: Array, group: Group) -> Array:
    """All images of the words under the group, each once.

    An orbit clashes with one of the words exactly if its base word clashes with one of these.
    """
    weight = words.shape[1]
    return Orbits.through(words, group, overlap=weight).developed


def measure(words: Array, group: Group, overlap: int) -> tuple[Array, Array]:
    """For each word, the size of its orbit and a key that all words of that orbit share.

    If the orbit is not good, its size is given as 0 and its key means nothing.
    """
    sizes = np.empty(len(words), np.int32)
    keys = np.empty(len(words), np.uint64)
    # The kernel needs an overlap below the weight. Distinct words never share more than that.
    overlap = min(overlap, words.shape[1] - 1)
    kernel = Kernel(measure_kernel.measure, mask_type(group.degree))
    kernel(_action_of(group), words, overlap, sizes, keys)
    return sizes, keys


@lru_cache(maxsize=4)
def _action_of(group: Group) -> measure_kernel.Action:
    """The kernel's arrays for a group. A trial measures words under one group many times."""
    masks = position_masks(group.degree)[0]
    if group.degree <= ONE_MASK:
        image_masks = masks.take(group.elements.T)
    else:
        image_masks = np.zeros((0, 0), masks.dtype)
    return measure_kernel.Action(
        elements=group.elements,
        image_masks=image_masks,
        hashes=_hashes(group.degree),
        images=np.empty(group.order, masks.dtype),
        in_word=np.zeros(group.degree, np.uint8),
    )


@cache
def _hashes(length: int) -> Array:
    return np.random.default_rng(0).integers(2**64, size=length, dtype=np.uint64)
