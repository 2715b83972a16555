"""The large groups of the affine and projective lines over GF(q), and their actions on a code."""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple, cast

import numpy as np

from mcwc_search.codes.search.groups import classical
from mcwc_search.codes.search.groups.drawing import side_by_side
from mcwc_search.codes.search.groups.group import Group, power
from mcwc_search.core.code import Array
from mcwc_search.designs.field import prime_power


class LineGroup(NamedTuple):
    """A description of such a group. Its order is known without listing it.

    >>> group = LineGroup(q=7, is_projective=False, multipliers=3, field_automorphisms=1)
    >>> group.order, group.on_parts([14, 8]).order
    (21, 21)
    """

    q: int
    is_projective: bool
    """Whether it is PSL(2,q) on q + 1 points, and not a group of maps x -> ax + b on q points."""
    multipliers: int
    """The number of values of a in its maps x -> ax + b. In PSL(2,q) they are the squares."""
    field_automorphisms: int
    """The number of the field's automorphisms by which the group is extended: all, or only 1."""

    @property
    def order(self) -> int:
        affine_maps = self.q * self.multipliers * self.field_automorphisms
        # In PSL(2,q), those are the maps that fix the point at infinity.
        return affine_maps * (self.q + 1) if self.is_projective else affine_maps

    @property
    def has_the_squares(self) -> bool:
        """Whether the multipliers are just the nonzero squares."""
        return self.multipliers == _square_count(self.q)

    def on_parts(self, lengths: Sequence[int]) -> Group:
        """The group on as many copies of its line as fit in each part. It fixes the rest."""
        on_line = np.array(self._generators())
        generator_count, points = on_line.shape
        on_fixed_position = np.zeros((generator_count, 1), on_line.dtype)
        actions = []
        for length in lengths:
            copies, fixed_positions = divmod(length, points)
            actions += [on_line] * copies + [on_fixed_position] * fixed_positions
        # The listing fails only for a group that has more elements than the limit.
        return cast(Group, Group.generated(side_by_side(actions), limit=self.order))

    def _generators(self) -> list[Array]:
        line = (classical.projective if self.is_projective else classical.affine)(self.q, 1)
        # The list `frobenius` is empty for a prime field.
        scaling, *frobenius = line.outer
        generators = list(line.core)
        if not self.is_projective:
            generators.append(power(scaling, (self.q - 1) // self.multipliers))
        return generators + frobenius if self.field_automorphisms > 1 else generators


def groups_of_line(points: int) -> list[LineGroup]:
    """The groups of the affine line with this many points, the largest first, and then PSL.

    Each comes both without and with the automorphisms of the field, if it has any.

    >>> [group.order for group in groups_of_line(8)]
    [56, 168, 168]
    >>> [group.order for group in groups_of_line(7)]
    [42, 21, 14]
    """
    groups = []
    for q, is_projective in ((points, False), (points - 1, True)):
        prime_and_exponent = prime_power(q)
        if prime_and_exponent is None:
            continue
        _, exponent = prime_and_exponent
        divisors = [count for count in range(q - 1, 1, -1) if (q - 1) % count == 0]
        for multipliers in [_square_count(q)] if is_projective else divisors:
            for automorphisms in sorted({1, exponent}):
                groups.append(LineGroup(q, is_projective, multipliers, automorphisms))
    return groups


def _square_count(q: int) -> int:
    return (q - 1) // gcd(2, q - 1)
