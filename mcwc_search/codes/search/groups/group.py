"""A permutation group that is small enough to list all its elements.

A permutation is an array of images: entry p is the point that p goes to. So `g[h]` is the
permutation "h and then g".
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import lcm

import numpy as np

from mcwc_search.codes.search.groups import kernels
from mcwc_search.core.code import Array
from mcwc_search.core.permutations import Permutation, cycle_notation, cycles_of
from mcwc_search.engines.workers.kernels import Kernel

# The number of random elements that generate a random subgroup is one of these.
_SUBGROUP_GENERATORS = (1, 2, 2, 3)
_FINGERPRINT_PRIME = 1_000_003


@dataclass(frozen=True, eq=False)
class Group:
    """A permutation group, with all its elements. Make one with `generated` or `trivial`.

    >>> Group.generated([(1, 2, 0), (1, 0, 2)], limit=10).order
    6
    """

    generators: Array
    """A row for each generator."""
    elements: Array
    """A row for each element. Element 0 is the identity."""
    products: Array
    """Entry [e, i] is the index of the element "e and then generator i"."""

    @classmethod
    def trivial(cls, degree: int) -> "Group":
        only_identity = np.arange(degree, dtype=np.uint16)[None]
        return cls(only_identity, only_identity, np.zeros((1, 1), np.int32))

    @classmethod
    def generated(
        cls, generators: Array | Sequence[Array | Permutation], limit: int
    ) -> "Group | None":
        """The group with these generators, or None if it has more than `limit` elements."""
        table = np.array(generators, np.uint16, order="C")
        generator_count, degree = table.shape
        # The kernel needs one spare row, and a hash table whose length is a power of two.
        elements = np.empty((limit + 1, degree), np.uint16)
        products = np.empty((limit + 1, generator_count), np.int32)
        buckets = np.full(2 << limit.bit_length(), -1, np.int32)
        order = Kernel(kernels.close)(table, elements, products, buckets)
        if order == 0:
            return None
        # The copies let the unused rows be freed.
        return cls(table, elements[:order].copy(), products[:order].copy())

    @property
    def order(self) -> int:
        return len(self.elements)

    @property
    def degree(self) -> int:
        return int(self.elements.shape[1])

    @property
    def identity(self) -> Array:
        identity: Array = self.elements[0]
        return identity

    @cached_property
    def fixes(self) -> Array:
        """Entry [e, p] says whether element e fixes point p."""
        fixes: Array = self.elements == self.identity
        return fixes

    @cached_property
    def most_fixed(self) -> int:
        """The most points that an element other than the identity fixes."""
        return int(self.fixes[1:].sum(axis=1).max(initial=0))

    @cached_property
    def kinds(self) -> Array:
        """For each element, a number that stays the same if the points are renamed.

        It combines how many points the element fixes with how many its square fixes. That is a
        quick stand-in for the element's cycle type.
        """
        # `take` indexes the flattened table, so this looks each row up in itself.
        row_starts = self.degree * np.arange(self.order)[:, None]
        squares = self.elements.take(self.elements + row_starts)
        fixed_by_square = (squares == self.identity).sum(axis=1)
        fixed_by_element = self.fixes.sum(axis=1)
        kinds: Array = fixed_by_element * (self.degree + 1) + fixed_by_square
        return kinds

    @cached_property
    def fingerprint(self) -> int:
        """A hash that stays the same if the points are renamed. Other groups seldom share it."""
        # Scrambling the kinds makes it unlikely that different ones have the same sum.
        scrambled = (self.kinds + 1) ** 3 % _FINGERPRINT_PRIME
        sum_over_group = int(scrambled.sum())
        sums_over_stabilisers = sorted((scrambled @ self.fixes).tolist())
        return hash((self.order, sum_over_group, *sums_over_stabilisers))

    def has_generators_of(self, other: "Group") -> bool:
        """Whether both were made from the same generators, even if in different processes."""
        return np.array_equal(self.generators, other.generators)

    def random_subgroup(self, rng: random.Random) -> "Group":
        """The subgroup that a few random elements generate. It may be the whole group."""
        picks = [rng.randrange(self.order) for _ in range(rng.choice(_SUBGROUP_GENERATORS))]
        generators = [random_power(self.elements[pick], rng) for pick in picks]
        return Group.generated(generators, self.order) or self

    def on_cosets(self, subgroup: Sequence[int], most_cosets: int) -> Array | None:
        """How the generators permute the left cosets of a subgroup, with a row for each generator.

        `subgroup` holds the indices of elements that generate it. The result is None if there is
        only one coset, or more than `most_cosets`.
        """
        leader_of = np.empty(self.order, np.int64)
        pending = np.empty((self.order, 2), np.int64)
        merge_cosets = Kernel(kernels.merge_cosets)
        coset_count = merge_cosets(self.products, np.array(subgroup), leader_of, pending)
        if not 1 < coset_count <= most_cosets:
            return None
        # Each coset is known by its leader, and is numbered by that leader's place among them all.
        leaders = np.flatnonzero(leader_of == np.arange(self.order))
        images_of_leaders = self.products[leaders].T
        return leaders.searchsorted(leader_of[images_of_leaders])

    def notation(self) -> list[str]:
        """The generators in cycle notation."""
        return [cycle_notation(generator) for generator in self.generators.tolist()]

    def __str__(self) -> str:
        return f"a group of order {self.order}" if self.order > 1 else "no group"


def power(permutation: Array, exponent: int) -> Array:
    """A power of the permutation, by repeated squaring."""
    result = np.arange(len(permutation), dtype=permutation.dtype)
    while exponent:
        if exponent % 2:
            result = permutation[result]
        permutation = permutation[permutation]
        exponent //= 2
    return result


def order_of(permutation: Array) -> int:
    return lcm(*map(len, cycles_of(permutation.tolist())))


def random_power(permutation: Array, rng: random.Random) -> Array:
    """A random power of the permutation, which is the identity only if the permutation is.

    Its order is at most the degree. Elements of small order are likelier to generate a small group.
    """
    order = order_of(permutation)
    highest = min(order, len(permutation))
    possible_orders = [k for k in range(2, highest + 1) if order % k == 0]
    if not possible_orders:
        return permutation
    return power(permutation, order // rng.choice(possible_orders))
