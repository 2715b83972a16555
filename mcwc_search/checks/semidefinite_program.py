"""The variables, the blocks and the objective of Schrijver's semidefinite program.

The program is from A. Schrijver, "New code upper bounds from the Terwilliger algebra and
semidefinite programming", here with one Johnson scheme for each part. models/semidefinite.md
proves that every code satisfies it, in the notation of this file.

**Variables.** In one part, three words X, Y, Z have a `Shape` (i, j, t, s). So in all the parts
they have a tuple of shapes. Two such tuples have the same *type* if one becomes the other by
reordering the three words, permuting equal parts, or complementing a part with n = 2w. Each type
has a variable y. For a code, y is the chance that a random copy of the code holds Y and Z, given
that it holds X. A type is *forbidden*, and y = 0, if two of its words are unequal but too close.

**Objective.** The words Y at half distances i from X, part by part, form the *shell* i. Write p(i)
for the variable of the triple X, Y, X. The size of the code is the sum of p(i) over all words Y.

**Blocks.** A *label* gives each part a pair (k, l), written `ell` in the code. It has two blocks,
whose rows and columns are the shells with max(k, l) <= i <= min(w - k, n - w - l) in each part:

    inside[i, j]  = sum over t and s of B y(i, j, t, s)
    outside[i, j] = sum over t and s of B (p(h) - y(i, j, t, s))

Here h = i + j - t - s, and B is the product over the parts of
`beta(w, k, i, j, t) * beta(n - w, l, i, j, s)`.
"""

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import permutations, product
from math import comb, prod
from typing import NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts, word_count

Label = tuple[tuple[int, int], ...]
SIDES = ("inside", "outside")
FORBIDDEN = -1
"""What stands in place of a variable's number for a forbidden type."""


class Shape(NamedTuple):
    """How three words X, Y and Z lie to each other in one part."""

    i: int
    """The number of ones of X that Y lacks: half the distance from X to Y."""
    j: int
    """The number of ones of X that Z lacks: half the distance from X to Z."""
    t: int
    """The number of ones of X that both Y and Z lack."""
    s: int
    """The number of zeros of X at which both Y and Z have a one."""

    @property
    def h(self) -> int:
        """Half the distance from Y to Z."""
        return self.i + self.j - self.t - self.s


class Terms(NamedTuple):
    """A block, as a list of terms. Each adds `coefficient * y[variable]` at `row` and `column`."""

    row: Array
    column: Array
    variable: Array
    coefficient: Array


class _PartTerms(NamedTuple):
    """What one part gives to a block: an entry for each shape whose i and j are both rows of it."""

    shape_number: Array
    row: Array
    column: Array
    factor_of_b: Array


class Program:
    """The program for some reduced parts and half distance u.

    Attributes:
        variable: The number of the variable y for each tuple of shapes. It has an axis for each
            part, which is indexed as `shapes` lists them. Variable 0 is X = Y = Z, where y = 1.
        pair: In the same way, the number of the variable p(h) of the pair Y, Z.
        objective: The coefficient of each variable in the size of the code.

    >>> len(Program(((7, 17),), 3).objective) - 1
    61
    """

    def __init__(self, parts: Parts, u: int) -> None:
        require_checkable(parts)
        self.parts = parts
        self.variable = _number_the_types(parts, u)
        pair_shapes = [[_pair_shape(w, n, shape.h) for shape in shapes(w, n)] for w, n in parts]
        self.pair = self.variable[np.ix_(*pair_shapes)]
        self.objective = self._objective()

    def block(self, label: Label, side: str) -> Terms:
        """The block of this label, "inside" or "outside"."""
        by_part = _terms_by_part(self.parts, label)
        # The next four have an axis for each part, and so cover every tuple of these shapes.
        shape_numbers = np.ix_(*(terms.shape_number for terms in by_part))
        row = self._number_the_shells(label, [terms.row for terms in by_part])
        column = self._number_the_shells(label, [terms.column for terms in by_part])
        b = reduce(np.multiply.outer, [terms.factor_of_b for terms in by_part])

        def b_times(variables: Array) -> Terms:
            variable = variables[shape_numbers]
            allowed = variable != FORBIDDEN
            return Terms(row[allowed], column[allowed], variable[allowed], b[allowed])

        if side == "inside":
            return b_times(self.variable)
        return _difference(b_times(self.pair), b_times(self.variable))

    def _number_the_shells(self, label: Label, places_by_part: list[Array]) -> Array:
        """The block's row for each way to take one place from each part, in lexicographic order."""
        shell_counts = [len(shells) for shells in label_shells(self.parts, label)]
        return np.asarray(np.ravel_multi_index(np.ix_(*places_by_part), shell_counts))

    def _objective(self) -> Array:
        objective = np.zeros(self.variable.max() + 1, dtype=object)
        for shell in product(*(range(w + 1) for w, _ in self.parts)):
            by_part = list(zip(self.parts, shell, strict=True))
            p = self.variable[tuple(_pair_shape(w, n, i) for (w, n), i in by_part)]
            if p != FORBIDDEN:
                words_in_shell = prod(comb(w, i) * comb(n - w, i) for (w, n), i in by_part)
                objective[p] += words_in_shell
        return objective


def require_checkable(parts: Parts) -> None:
    """Refuse a program past the limits, before any of it is built."""
    if not parts:
        raise InvalidError("the semidefinite bound needs a part with more than one word")
    what = "a semidefinite program"
    limits.require_within(f"the weight of {what}", sum(w for w, _ in parts), limits.SDP_WEIGHT)
    limits.require_within(f"possible words for {what}", word_count(parts), limits.SDP_WORDS)
    limits.require_within(f"rows of {what}", prod(w + 1 for w, _ in parts), limits.SDP_ROWS)
    tuples_of_shapes = prod(_shape_counts(parts))
    limits.require_within(f"shapes in {what}", tuples_of_shapes, limits.SDP_SHAPES)


# The variables.


@lru_cache(maxsize=64)
def shapes(w: int, n: int) -> list[Shape]:
    """Every shape that three words can have in a part. A shape's *number* is its index here."""
    return [
        Shape(i, j, t, s)
        for i, j in product(range(w + 1), repeat=2)
        for t in range(max(0, i + j - w), min(i, j) + 1)
        for s in range(max(0, i + j - (n - w)), min(i, j) + 1)
    ]


@lru_cache(maxsize=64)
def _shape_numbers(w: int, n: int) -> dict[Shape, int]:
    return {shape: number for number, shape in enumerate(shapes(w, n))}


def _pair_shape(w: int, n: int, half_distance: int) -> int:
    """The number of the shape of X, Y, X, for two words X and Y at this half distance."""
    return _shape_numbers(w, n)[Shape(half_distance, 0, 0, 0)]


def _shape_counts(parts: Parts) -> list[int]:
    return [len(shapes(w, n)) for w, n in parts]


def allowed_shapes(parts: Parts, u: int) -> Array:
    """For each tuple of shapes, whether any two of its words are equal or at least 2u apart."""
    allowed = np.full(_shape_counts(parts), True)
    for side_of_triangle in ("i", "j", "h"):
        by_part = [[getattr(shape, side_of_triangle) for shape in shapes(w, n)] for w, n in parts]
        # `ix_` puts each part on its own axis, so this adds over the parts for every tuple at once.
        half_distance = sum(np.ix_(*by_part))
        allowed &= (half_distance == 0) | (half_distance >= u)
    return allowed


def _number_the_types(parts: Parts, u: int) -> Array:
    """The variable of each tuple of shapes, or `FORBIDDEN`.

    A type is known by the lexicographically least of its tuples, and the variables are numbered
    in the order of those.
    """
    counts = _shape_counts(parts)
    # Entry `part` of this array gives, for every tuple of shapes, the shape number in that part.
    all_tuples = np.indices(counts)
    least_of_type = np.full(counts, prod(counts))
    for order in permutations(range(3)):
        images = np.array(
            [
                _after_reordering(w, n, order)[shape_numbers]
                for (w, n), shape_numbers in zip(parts, all_tuples, strict=True)
            ]
        )
        # Of all ways to permute equal parts, sorting their shapes gives the least tuple.
        for part in set(parts):
            equal_parts = [index for index, other in enumerate(parts) if other == part]
            images[equal_parts] = np.sort(images[equal_parts], axis=0)
        lexicographic_rank = np.ravel_multi_index(tuple(images), counts)
        least_of_type = np.minimum(least_of_type, lexicographic_rank)
    allowed = allowed_shapes(parts, u)
    _, type_numbers = np.unique(least_of_type[allowed], return_inverse=True)
    variable = np.full(counts, FORBIDDEN)
    variable[allowed] = type_numbers
    return variable


def _after_reordering(w: int, n: int, order: Sequence[int]) -> Array:
    """For each shape, the number of the shape that it has once the three words change roles.

    That permutes the half distances (i, j, h), and keeps e = t - s. These four give the shape,
    since t + s = i + j - h. Where n = 2w, complementing the part changes the sign of e, so there
    we always take e >= 0.
    """
    number_of = _shape_numbers(w, n)
    images = []
    for shape in shapes(w, n):
        half_distances = (shape.i, shape.j, shape.h)
        i, j, h = (half_distances[place] for place in order)
        e = shape.t - shape.s
        if n == 2 * w:
            e = abs(e)
        images.append(number_of[Shape(i, j, t=(i + j - h + e) // 2, s=(i + j - h - e) // 2)])
    return np.array(images)


# The blocks.


def label_shells(parts: Parts, label: Label) -> list[range]:
    """The values of i in each part. A block's rows are their tuples, in lexicographic order."""
    return [_shells(w, n, k, ell) for (w, n), (k, ell) in zip(parts, label, strict=True)]


def block_size(parts: Parts, label: Label) -> int:
    """The number of rows of the label's blocks."""
    return prod(len(shells) for shells in label_shells(parts, label))


def term_count(parts: Parts, label: Label) -> int:
    """The number of tuples of shapes that the label's blocks sum over."""
    return prod(len(terms.shape_number) for terms in _terms_by_part(parts, label))


def _shells(w: int, n: int, k: int, ell: int) -> range:
    return range(max(k, ell), min(w - k, n - w - ell) + 1)


def _terms_by_part(parts: Parts, label: Label) -> list[_PartTerms]:
    return [_part_terms(w, n, k, ell) for (w, n), (k, ell) in zip(parts, label, strict=True)]


@lru_cache(maxsize=512)
def _part_terms(w: int, n: int, k: int, ell: int) -> _PartTerms:
    shells = _shells(w, n, k, ell)
    numbers, rows, columns, factors = [], [], [], []
    for number, (i, j, t, s) in enumerate(shapes(w, n)):
        if i in shells and j in shells:
            numbers.append(number)
            rows.append(i - shells.start)
            columns.append(j - shells.start)
            factors.append(beta(w, k, i, j, t) * beta(n - w, ell, i, j, s))
    # The factors stay Python's own integers, since their products outgrow 64 bits.
    exact_factors = np.array(factors, dtype=object)
    return _PartTerms(np.array(numbers), np.array(rows), np.array(columns), exact_factors)


def _difference(plus: Terms, minus: Terms) -> Terms:
    return Terms(
        row=np.concatenate([plus.row, minus.row]),
        column=np.concatenate([plus.column, minus.column]),
        variable=np.concatenate([plus.variable, minus.variable]),
        coefficient=np.concatenate([plus.coefficient, -minus.coefficient]),
    )


@lru_cache(maxsize=2**17)
def beta(n: int, k: int, i: int, j: int, t: int) -> int:
    """Schrijver's coefficient, for i and j between k and n - k.

    The range of g leaves out only terms with a binomial coefficient of 0.

    >>> beta(7, 1, 3, 4, 2), beta(10, 2, 3, 4, 1)
    (30, -90)
    """
    total = 0
    for g in range(max(0, k + t - j), min(k, t) + 1):
        sign = -1 if (k - g) % 2 else 1
        total += sign * comb(k, g) * comb(i - k, t - g) * comb(n - k - i, j - k - t + g)
    return comb(n - 2 * k, i - k) * total
