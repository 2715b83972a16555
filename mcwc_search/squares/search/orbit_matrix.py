"""Orbit matrices: a guess at which orbits the base words of a square draw on, made by counting.

Here an *orbit matrix* has a line (a, b, r, s) for each base word. The word's points are a and b.
Its rows are yet to be chosen, from the orbits whose leaders are r and s. (The *leader* of an orbit
of positions is its first position.) `staged_sat_model.py` has a solver choose those rows.

The pair orbits that join two given orbits of positions form a *class*. The four orbits of positions
that a word draws on are its *kind*, and the kind tells from which classes its six pairs come. In an
orbit matrix, the pairs {a, b} lie in different orbits, and the words together ask no class for more
pair orbits than it has. A solver would find these counting arguments very hard.
"""

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.engines.pairs.table import UNUSABLE
from mcwc_search.squares.search.pair_orbits import PairOrbits

# The six pairs of a word are (word[FIRST[k]], word[SECOND[k]]). Pair 0 is its two points.
FIRST, SECOND = np.triu_indices(4, 1)
# With more cycles than this there are too many kinds of word, and the greedy choice seldom works.
MOST_CYCLES = 16
# More noise makes the matrices differ more, but draws on the classes less evenly.
_NOISE = 0.15
# When the greedy choice gets stuck, it takes back this many words and tries again.
_TAKEN_BACK = 12
# More tries miss fewer matrices, but take longer to give up.
_TRIES = 60
# Random pairs of points pass the test of parity for one orbit of rows half of the time, and so for
# four orbits once in 16 times. This many shuffles therefore seldom all fail by chance.
_SHUFFLES = 200


class OrbitMatrixMaker:
    """Draws random orbit matrices for one action of a group.

    >>> from mcwc_search.core.square_spec import SquareSpec
    >>> from mcwc_search.squares.search.cyclic_symmetry import promising_actions
    >>> table = next(promising_actions(SquareSpec.sas(13, 13), 6))
    >>> matrix = OrbitMatrixMaker(table, np.random.default_rng(0)).draw()
    >>> len(matrix), np.unique(matrix[:, 2:]).tolist()
    (6, [13, 19, 25])
    """

    def __init__(self, table: PairOrbits, random: np.random.Generator) -> None:
        self._table = table
        self._random = random
        leader_of, _, _ = table.group.coordinates
        self._leaders, leader_index = np.unique(leader_of, return_inverse=True)
        self._pairs = self._one_pair_from_each_orbit()
        # A class is written as two indices into the leaders. Its supply is its number of orbits.
        classes, self._class_of_pair, self._supply = np.unique(
            leader_index[self._pairs], axis=0, return_inverse=True, return_counts=True
        )
        # `_classes_used[k, kind]` is the class of pair k of such a word. Several of its six pairs
        # may be of that class, and `_demand[k, kind]` says how many.
        self._kinds, self._classes_used = self._kinds_of_word(classes)
        same_class = self._classes_used[:, None] == self._classes_used
        self._demand = same_class.sum(axis=0)

    def draw(self) -> Array | None:
        """A random orbit matrix, or None if this attempt finds none, which proves nothing."""
        kinds = self._choose_kinds()
        if kinds is None:
            return None
        for _ in range(_SHUFFLES):
            matrix = self._with_random_pairs(kinds)
            row_leaders = np.unique(matrix[:, 2:])
            if all(self._parity_suits(matrix, row) for row in row_leaders):
                return matrix
        return None

    def _one_pair_from_each_orbit(self) -> Array:
        """A pair (leader, other position) from each usable pair orbit."""
        positions = np.arange(self._table.group.length)
        orbit_grid = self._table.orbit(self._leaders[:, None], positions)
        orbits, first_seen = np.unique(orbit_grid, return_index=True)
        leader_index, other = np.unravel_index(first_seen[orbits != UNUSABLE], orbit_grid.shape)
        return np.column_stack([self._leaders[leader_index], other])

    def _kinds_of_word(self, classes: Array) -> tuple[Array, Array]:
        """The possible kinds, as rows of four leaders, and the classes of their pairs, as columns.

        A kind is possible if each of its six pairs has a class with a usable orbit.
        """
        is_point = self._leaders[classes] < self._table.spec.points
        point_classes = classes[is_point.all(axis=1)]
        row_classes = classes[~is_point.any(axis=1)]
        # Combine every class of two points with every class of two rows.
        points_of_kind = point_classes.repeat(len(row_classes), axis=0)
        rows_of_kind = np.tile(row_classes, (len(point_classes), 1))
        kinds = np.hstack([points_of_kind, rows_of_kind])

        class_between = np.full((len(self._leaders), len(self._leaders)), UNUSABLE)
        class_between[classes[:, 0], classes[:, 1]] = np.arange(len(classes))
        classes_used = class_between[kinds.T[FIRST], kinds.T[SECOND]]
        is_possible = (classes_used != UNUSABLE).all(axis=0)
        return self._leaders[kinds[is_possible]], classes_used[:, is_possible]

    def _choose_kinds(self) -> list[int] | None:
        """A kind for each base word, chosen greedily, or None if the choice keeps getting stuck."""
        chosen: list[int] = []
        orbits_left = self._supply.copy()
        for _ in range(_TRIES):
            while len(chosen) < self._table.count:
                kind = self._best_kind(orbits_left)
                if kind is None:
                    break
                chosen.append(kind)
                np.subtract.at(orbits_left, self._classes_used[:, kind], 1)
            if len(chosen) >= self._table.count:
                return chosen
            self._random.shuffle(chosen)
            taken_back = chosen[-_TAKEN_BACK:]
            del chosen[-_TAKEN_BACK:]
            np.add.at(orbits_left, self._classes_used[:, taken_back], 1)
        return None

    def _best_kind(self, orbits_left: Array) -> int | None:
        """Of the kinds that still fit, the one whose classes have the largest share left."""
        fits = (orbits_left[self._classes_used] >= self._demand).all(axis=0)
        if not fits.any():
            return None
        share_left = orbits_left / self._supply + _NOISE * self._random.random(len(orbits_left))
        score = share_left[self._classes_used].sum(axis=0)
        return int(np.where(fits, score, -np.inf).argmax())

    def _with_random_pairs(self, kinds: list[int]) -> Array:
        """A line for each of these kinds, with a pair of points of its own from the right class."""
        matrix = self._kinds[kinds]
        point_class_of_word = self._classes_used[0, kinds]
        for point_class in np.unique(point_class_of_word):
            words = np.flatnonzero(point_class_of_word == point_class)
            pairs = self._random.permutation(self._pairs[self._class_of_pair == point_class])
            matrix[words, :2] = pairs[: len(words)]
        return matrix

    def _parity_suits(self, matrix: Array, row: Array) -> bool:
        """Whether the pairs that the matrix gives to this orbit of rows pass a test of parity.

        The *phase* of a position is its place in its cycle. Under an even order, shifting a pair of
        moving points keeps the parity of the sum of their phases. Suppose that the row's pairs have
        only moving points, and that their shifts must cover all the moving points that the row can
        meet. Then the pairs and the covered points have sums of the same parity. A solver would
        take very long to see that.
        """
        table = self._table
        _, stride, phase = table.group.coordinates
        is_moving = stride != 0
        if table.group.order % 2 == 1 or not is_moving[row]:
            return True

        # A word with both of its rows in this orbit is listed twice, as it should be.
        words_of_row, _ = np.nonzero(matrix[:, 2:] == row)
        pairs = matrix[words_of_row, :2]
        moving_points = np.flatnonzero(is_moving[: table.spec.points])
        to_cover = moving_points[table.orbit(row, moving_points) != UNUSABLE]
        may_miss_a_point = pairs.size < len(to_cover)
        if may_miss_a_point or not is_moving[pairs].all():
            # The argument above does not apply.
            return True
        return bool(phase[pairs].sum() % 2 == phase[to_cover].sum() % 2)
