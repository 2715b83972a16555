"""A permutation group that is small enough to list."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import lcm

import numpy as np

from mcwc_search.codes.search.groups import kernels
from mcwc_search.core.code import Array
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation, cycle_notation, cycles_of
from mcwc_search.engines.workers.kernels import Kernel


@dataclass(frozen=True, eq=False)
class Group:
    """Each row of `generators` and of `elements` gives the images of the points.

    The identity is element 0, and `products[e, i]` numbers generator i after element e.

    >>> Group.generated([(1, 2, 0), (1, 0, 2)], limit=10).order
    6
    """

    generators: Array
    elements: Array
    products: Array

    @classmethod
    def trivial(cls, degree: int) -> "Group":
        identity = np.arange(degree, dtype=np.uint16)[None]
        return cls(identity, identity, np.zeros((1, 1), np.int32))

    @classmethod
    def generated(
        cls, generators: Array | Sequence[Array | Permutation], limit: int
    ) -> "Group | None":
        """None if it has more than `limit` elements."""
        given = np.array(generators, np.uint16, order="C")
        elements = np.empty((limit + 1, given.shape[1]), np.uint16)
        products = np.empty((limit + 1, len(given)), np.int32)
        buckets = np.full(2 << limit.bit_length(), -1, np.int32)
        order = Kernel(kernels.close)(given, elements, products, buckets)
        return cls(given, elements[:order].copy(), products[:order].copy()) if order else None

    @property
    def order(self) -> int:
        return len(self.elements)

    @property
    def degree(self) -> int:
        return int(self.elements.shape[1])

    @cached_property
    def fixes(self) -> Array:
        """Whether each element fixes each point."""
        fixes: Array = self.elements == self.elements[0]
        return fixes

    @cached_property
    def most_fixed(self) -> int:
        """The most points that an element other than the identity fixes."""
        return int(self.fixes[1:].sum(axis=1).max(initial=0))

    @cached_property
    def kinds(self) -> Array:
        """For each element, a number that its conjugates in the symmetric group share."""
        rows = self.degree * np.arange(self.order)[:, None]
        squares = self.elements.take(self.elements + rows)
        fixed_twice = (squares == self.elements[0]).sum(axis=1)
        kinds: Array = self.fixes.sum(axis=1) * (self.degree + 1) + fixed_twice
        return kinds

    @cached_property
    def fingerprint(self) -> int:
        """Groups that differ only in the names of the points share this, and few others do."""
        mixed = (self.kinds + 1) ** 3 % 1_000_003
        return hash((self.order, int(mixed.sum()), *sorted((mixed @ self.fixes).tolist())))

    def has_generators_of(self, other: "Group") -> bool:
        return np.array_equal(self.generators, other.generators)

    def random_subgroup(self, rng: random.Random) -> "Group":
        """The group that a few random elements generate, which may be all of it."""
        picks = [rng.randrange(self.order) for _ in range(rng.choice((1, 2, 2, 3)))]
        generators = [random_power(self.elements[pick], rng) for pick in picks]
        return Group.generated(generators, self.order) or self

    def on_cosets(self, subgroup: Sequence[int], most: int) -> Array | None:
        """How the generators move the cosets of what these elements generate, if 2 to `most`."""
        leader, pending = np.empty(self.order, np.int64), np.empty((self.order, 2), np.int64)
        index = Kernel(kernels.merge_cosets)(self.products, np.array(subgroup), leader, pending)
        if not 1 < index <= most:
            return None
        leaders = np.flatnonzero(leader == np.arange(self.order))
        return leaders.searchsorted(leader[self.products[leaders].T])

    def notation(self) -> list[str]:
        return [cycle_notation(generator) for generator in self.generators.tolist()]

    def __str__(self) -> str:
        return f"a group of order {self.order}" if self.order > 1 else "no group"


def power(permutation: Array, exponent: int) -> Array:
    result = np.arange(len(permutation), dtype=permutation.dtype)
    while exponent:
        if exponent % 2:
            result = permutation[result]
        permutation, exponent = permutation[permutation], exponent // 2
    return result


def order_of(permutation: Array) -> int:
    return lcm(*map(len, cycles_of(permutation.tolist())))


def random_power(permutation: Array, rng: random.Random) -> Array:
    """A power other than the identity. Small orders are likelier to generate a small group."""
    order = order_of(permutation)
    orders = [k for k in range(2, min(order, len(permutation)) + 1) if order % k == 0]
    return power(permutation, order // rng.choice(orders)) if orders else permutation


def keeps_parts(parameters: Parameters, permutation: Sequence[int]) -> bool:
    """Whether each part goes onto one of the same length and weight."""
    parts = dict(zip(parameters.spans, parameters.weights, strict=True))
    for span, weight in parts.items():
        images = [permutation[position] for position in span]
        if parts.get(range(min(images), max(images) + 1)) != weight:
            return False
        if max(images) + 1 - min(images) != len(span):
            return False
    return True
