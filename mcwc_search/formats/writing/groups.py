"""The group that goes into an export, and the choice of a cyclic subgroup of it."""

import random
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array, Code
from mcwc_search.core.compact.group_order import group_order, permutation_order
from mcwc_search.core.compact.symmetries import word_images
from mcwc_search.core.permutations import Permutation, cycles_of

# This many random elements are drawn from a group, to find a cyclic subgroup with few orbits.
_DRAWS = 300
_LARGEST_WRITTEN_ORDER = 10**60


class ExportedGroup(NamedTuple):
    """Generators that have been checked, and the order of their group if that could be found."""

    generators: Sequence[Permutation] = ()
    order: int | None = 1

    @classmethod
    def generated_by(cls, generators: Sequence[Permutation]) -> "ExportedGroup":
        return cls(generators, group_order(generators))

    @property
    def written_order(self) -> int | None:
        """The order, unless it is too long to be of use to a reader."""
        return self.order if self.order and self.order <= _LARGEST_WRITTEN_ORDER else None

    def with_one_generator_if_cyclic(self) -> "ExportedGroup":
        """The same group, with a single generator if we come across one."""
        pairs = combinations(map(np.array, self.generators), 2)
        if len(self.generators) > 1 and all(np.array_equal(g[h], h[g]) for g, h in pairs):
            for element in self._elements():
                if permutation_order(element) == self.order:
                    return self._replace(generators=[element])
        return self

    def cyclic_subgroup(self, code: Code) -> "ExportedGroup":
        """Of the cyclic subgroups that we come across, one with the fewest orbits on the words."""
        # Elements whose cycles have the same lengths are mostly alike on the words too.
        by_shape: dict[tuple[int, ...], Permutation] = {}
        for element in self._elements():
            by_shape.setdefault(tuple(sorted(map(len, cycles_of(element)))), element)
        by_shape.pop((), None)

        def orbits_and_order(element: Permutation) -> tuple[int, int]:
            images = word_images(code, element)
            cycles = [] if images is None else cycles_of(images.tolist())
            return len(code) - sum(len(cycle) - 1 for cycle in cycles), permutation_order(element)

        return self.generated_by(sorted(by_shape.values(), key=orbits_and_order)[:1])

    def _elements(self) -> Iterator[Permutation]:
        """The generators, and then random products of them, which are the same in every run."""
        yield from self.generators
        if not self.generators:
            return
        rng = random.Random(0)
        # This is the method of product replacement. Each generator is put into the pool twice.
        pool: list[Array] = [np.array(generator) for generator in [*self.generators] * 2]
        product = pool[0]
        for _ in range(_DRAWS):
            replaced, other = rng.sample(range(len(pool)), 2)
            pool[replaced] = pool[replaced][pool[other]]
            product = product[pool[replaced]]
            yield tuple(product.tolist())
