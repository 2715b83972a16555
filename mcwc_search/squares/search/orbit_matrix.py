"""A plan for a square under a group: each base word's pair of points, and the orbits of its rows.

It is an orbit matrix, made by counting alone, and leaves the rows themselves to a solver.
"""

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.squares.search.pair_orbits import PairOrbits

# The six pairs of a word, by their places in it. The pair of points comes first.
FIRST, SECOND = np.triu_indices(4, 1)
# With more cycles than this the kinds of word are too many, and a deal seldom comes out.
MOST_CYCLES = 16
# More noise makes the deals differ more, and draws on the classes less evenly.
_NOISE = 0.15
# A deal that gets stuck takes some words back. More tries miss fewer plans, and give up later.
_TAKEN_BACK = 12
_TRIES = 60
# A shuffle suits four orbits of rows once in 16 times, so this many seldom miss by chance.
_SHUFFLES = 200


class OutlineMaker:
    """Two orbits of positions make a *class* of pair orbits, and four make a *kind* of word.

    An orbit of positions goes by its first position. A plan lists words (a, b, r, s) such that the
    pairs {a, b} lie in different orbits, and no class is asked for more orbits than it has.

    >>> from mcwc_search.core.square_spec import SquareSpec
    >>> from mcwc_search.squares.search.cyclic_symmetry import presolve
    >>> table = next(presolve(SquareSpec.sas(13, 13), 6))
    >>> plan = OutlineMaker(table, np.random.default_rng(0)).plan()
    >>> len(plan), np.unique(plan[:, 2:]).tolist()
    (6, [13, 19, 25])
    """

    def __init__(self, table: PairOrbits, random: np.random.Generator) -> None:
        self._table, self._random = table, random
        positions = np.arange(table.group.length)
        self._leaders, index = np.unique(table.group.coordinates[0], return_inverse=True)
        orbits, first = np.unique(table.orbit(self._leaders[:, None], positions), return_index=True)
        one, other = np.divmod(first[orbits >= 0], len(positions))
        # A pair from each usable orbit, and its class. A class is two indices into the leaders.
        self._pairs = np.column_stack([self._leaders[one], other])
        classes, self._class_of, self._supply = np.unique(
            index[self._pairs], axis=0, return_inverse=True, return_counts=True
        )
        self._kinds, self._uses = self._kinds_of_word(classes)
        self._needs = (self._uses[:, None] == self._uses).sum(axis=0)

    def plan(self) -> Array | None:
        """A random plan, or None if this try finds none, which proves nothing."""
        dealt = self._deal()
        if dealt is not None:
            for _ in range(_SHUFFLES):
                words = self._with_pairs(dealt)
                if all(self._parity_suits(words, row) for row in np.unique(words[:, 2:])):
                    return words
        return None

    def _kinds_of_word(self, classes: Array) -> tuple[Array, Array]:
        """Each kind as a row of four leaders, and the classes of its six pairs as a column."""
        is_point = self._leaders[classes] < self._table.spec.points
        pairs, cells = classes[is_point.all(axis=1)], classes[~is_point.any(axis=1)]
        kinds = np.hstack([pairs.repeat(len(cells), axis=0), np.tile(cells, (len(pairs), 1))])
        number = np.full((len(self._leaders), len(self._leaders)), -1)
        number[classes[:, 0], classes[:, 1]] = np.arange(len(classes))
        uses = number[kinds.T[FIRST], kinds.T[SECOND]]
        possible = (uses >= 0).all(axis=0)
        return self._leaders[kinds[possible]], uses[:, possible]

    def _deal(self) -> list[int] | None:
        """The kind of each word: always one whose classes have the largest share left."""
        dealt: list[int] = []
        left = self._supply.copy()
        for _ in range(_TRIES):
            while len(dealt) < self._table.count:
                fits = (left[self._uses] >= self._needs).all(axis=0)
                if not fits.any():
                    break
                share = left / self._supply + _NOISE * self._random.random(len(left))
                dealt.append(int(np.where(fits, share[self._uses].sum(axis=0), -1).argmax()))
                np.subtract.at(left, self._uses[:, dealt[-1]], 1)
            else:
                return dealt
            self._random.shuffle(dealt)
            np.add.at(left, self._uses[:, dealt[-_TAKEN_BACK:]], 1)
            del dealt[-_TAKEN_BACK:]
        return None

    def _with_pairs(self, dealt: list[int]) -> Array:
        """Words of these kinds, each with a pair of points of its own from the right class."""
        words, pair_classes = self._kinds[dealt], self._uses[0, dealt]
        for pair_class in np.unique(pair_classes):
            takers = np.flatnonzero(pair_classes == pair_class)
            pairs = self._random.permutation(self._pairs[self._class_of == pair_class])
            words[takers, :2] = pairs[: len(takers)]
        return words

    def _parity_suits(self, words: Array, row: Array) -> bool:
        """Under an even order, shifting a pair of moving points keeps the parity of its sum.

        So if only such pairs must cover all the moving points that a moving row can meet, the two
        sums have the same parity. A solver would take very long to see that.
        """
        table = self._table
        _, moves, phase = table.group.coordinates
        if table.group.order % 2 or not moves[row]:
            return True
        planned = words[np.nonzero(words[:, 2:] == row)[0], :2]
        points = np.flatnonzero(moves[: table.spec.points])
        to_meet = points[table.orbit(row, points) >= 0]
        if planned.size < len(to_meet) or not moves[planned].all():
            return True
        return bool(phase[planned].sum() % 2 == phase[to_meet].sum() % 2)
