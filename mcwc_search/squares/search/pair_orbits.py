"""The pair orbits of a square under a group, on which every engine works."""

import numpy as np

from mcwc_search.core.compact.cyclic import CyclicGroup, PartialOrbit
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.pairs.table import PairTable


class PairOrbits(PairTable):
    """`count` base words must use usable orbits, none of them twice.

    The orbits that the partial orbits of words meet are withdrawn.
    """

    def __init__(
        self, spec: SquareSpec, group: CyclicGroup, partial: tuple[PartialOrbit, ...] = ()
    ) -> None:
        super().__init__(spec.parameters, group, spec.hole_of() if spec.holes else None)
        self.spec, self.partial = spec, partial
        self.count = (spec.size - sum(orbit.shifts for orbit in partial)) // group.order
        self.points, self.rows = self.sides
        if partial:
            self.withdraw_words(np.array([orbit.word for orbit in partial]))

    def has_room(self) -> bool:
        """Whether counting the usable orbits leaves room for the base words."""
        for side, other in ((self.points, self.rows), (self.rows, self.points)):
            capacity = self.degrees(side, other) // 2
            slack = capacity.sum() - 2 * self.count
            if slack < 0 or self.degrees(side, side).sum() < 2 * self.count:
                return False
            # A word through a fixed position takes the other side's two from different orbits.
            fixed = len(other.positions) - other.moving
            mixed = other.cycles * (other.moving - self.group.order) // 2 + fixed * other.cycles
            if self.group.order > 1 and capacity[side.cycles :].sum() - slack > mixed:
                return False
        return True
