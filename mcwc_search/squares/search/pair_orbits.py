"""The search for a square under a cyclic group, stated as a packing of pair orbits.

In every kind of square, no pair of positions lies in two words, and no word has a pair inside a
hole. With the right number of words, the other conditions of the definition follow by counting.

The group splits the pairs of positions into *pair orbits*. A square with that group consists of
some *base words* and all their shifts. So the task is to find base words whose pairs, six to a
word, all lie in different orbits. The SAT models and the tabu search all solve this one problem.
"""

from math import comb

import numpy as np

from mcwc_search.core.compact.cyclic import CyclicGroup, PartialOrbit
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.pairs.table import PairTable, Side


class PairOrbits(PairTable):
    """The table of pair orbits for the square `spec` under one action of a cyclic `group`.

    Attributes:
        partial: Words that are put in the square beforehand, each with only some of its shifts.
            The pair orbits that they touch are unusable for the base words.
        count: The number of base words to find.
        points: The part of the table that holds the points.
        rows: The part of the table that holds the rows.
    """

    def __init__(
        self, spec: SquareSpec, group: CyclicGroup, partial: tuple[PartialOrbit, ...] = ()
    ) -> None:
        super().__init__(spec.parameters, group, spec.hole_of() if spec.holes else None)
        self.spec = spec
        self.partial = partial
        given_words = sum(orbit.shifts for orbit in partial)
        self.count = (spec.size - given_words) // group.order
        self.points, self.rows = self.sides
        if partial:
            self.withdraw_words(np.array([orbit.word for orbit in partial]))

    def has_room(self) -> bool:
        """Whether there are enough usable orbits for the base words, as far as counting tells."""
        return self._has_room(self.points, self.rows) and self._has_room(self.rows, self.points)

    def _has_room(self, side: Side, other: Side) -> bool:
        """Whether `side` can supply its two positions to each base word."""
        places_to_fill = 2 * self.count

        # A position in a word is paired with two of the other side, which takes two pair orbits.
        # So an orbit of positions can fill half as many places as it has such pair orbits.
        places_by_orbit = self.degrees(side, other) // 2
        spare_places = places_by_orbit.sum() - places_to_fill
        if spare_places < 0:
            return False

        # It is also paired with one position of its own side.
        if self.degrees(side, side).sum() < places_to_fill:
            return False
        if self.group.order == 1:
            return True

        # A fixed position meets all of a cycle in a single pair orbit. So a word through one must
        # take its two positions of the other side from different orbits.
        # The fixed positions come after the cycles, and must fill all their places but the spare.
        places_of_fixed = places_by_orbit[side.cycles :].sum()
        least_words_through_fixed = places_of_fixed - spare_places
        orbits_between_cycles = comb(other.cycles, 2) * self.group.order
        orbits_from_fixed_to_cycles = other.fixed * other.cycles
        return bool(
            least_words_through_fixed <= orbits_between_cycles + orbits_from_fixed_to_cycles
        )
