"""The theorem that T(2,n1;3,n2;8) = n1(n1 - 1)/2 if n1 >= 5 and n2 is long enough.

docs/weight-five.md has the proof, and this file follows it. The positions of the first part are
*points*, and those of the second are *rows*. A code is *full* if every pair of points lies in a
word. The proof is an induction on a number v >= 2, and C(v) is its full code with 2v + 2 points and
6v + 3 rows.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from math import comb

from mcwc_search.codes.constructions.packings.resizing import resized
from mcwc_search.codes.constructions.packings.store import (
    THEOREM,
    SmallCode,
    packing_parameters,
)
from mcwc_search.core.compact.witness import Listed, Products, Witness
from mcwc_search.core.compact.witness_changes import Moved, Selected
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.holes import HoleType, with_holes
from mcwc_search.core.parameters import Parameters
from mcwc_search.designs.field import prime_power
from mcwc_search.frames.filling import extended, with_last_word_at_the_end
from mcwc_search.frames.witness_steps import Filled, Transversal, Weighted

WEIGHTS = THEOREM.weights
LEAST_POINTS = 5
# The weight that each element of the GDD gets, and the positions that the filling adds.
ELEMENT = (2, 6)
ADDED = (2, 3)
# A block has an element in each of five whole groups, and perhaps in one or two further groups.
BLOCK_SIZES = (5, 6, 7)
_WHOLE_GROUPS = 5
# Every v from this one on has a GDD.
_ALWAYS_A_GDD_FROM = 37


def full_size(points: int) -> int:
    return comb(points, 2)


def least_second_length(points: int) -> int:
    """The least n2 for which the theorem gives a full code.

    >>> least_second_length(42), least_second_length(41)
    (123, 123)
    """
    return 3 * points if points % 2 else 3 * points - 3


def choose_groups(v: int) -> tuple[int, ...] | None:
    """The groups of the GDD on v elements that Lemma 1 gives, or None if it gives none.

    >>> choose_groups(20), choose_groups(21), choose_groups(48)
    ((4, 4, 4, 4, 4), None, (9, 9, 9, 9, 9, 3))
    """
    for q in range(v // _WHOLE_GROUPS, 1, -1):
        rest = v - _WHOLE_GROUPS * q
        if rest > 2 * q:
            break
        # No group may be cut to one element, since there is no C(1).
        if rest == 1 or not prime_power(q):
            continue
        groups = (q,) * _WHOLE_GROUPS + _further_groups(q, rest)
        # The field GF(q) gives a transversal design with up to q + 1 groups.
        if len(groups) <= q + 1:
            return groups
    return None


def _further_groups(q: int, rest: int) -> tuple[int, ...]:
    """The table of Lemma 1: groups of 2 to q elements that have `rest` elements together."""
    if rest == 0:
        return ()
    if rest <= q:
        return (rest,)
    if rest == q + 1:
        return (q - 1, 2)
    return (q, rest - q)


def stored_values_of_v() -> list[int]:
    """The set B of the proof: the v that have no GDD, so that C(v) must be stored."""
    return [v for v in range(2, _ALWAYS_A_GDD_FROM) if choose_groups(v) is None]


def code_parameters(v: int) -> Parameters:
    return packing_parameters(extended(_weighted(v), ADDED), WEIGHTS)


def frame_parameters(k: int) -> tuple[Parameters, HoleType]:
    """The parameters and the holes of the frame for a block of k elements."""
    return packing_parameters(_weighted(k), WEIGHTS), HoleType((ELEMENT,) * k)


def frame_size(k: int) -> int:
    """A frame is full if it has a word for each pair of points, apart from the k within holes."""
    return full_size(2 * k) - k


def _weighted(elements: int) -> tuple[int, ...]:
    """The positions that so many elements become."""
    return tuple(elements * size for size in ELEMENT)


class Induction:
    """Makes the theorem's codes, as witnesses, from a collection of its ingredients."""

    def __init__(self, ingredients: Iterable[SmallCode]) -> None:
        self._stored = {(code.parameters, code.holes): code for code in ingredients}
        self._codes: dict[int, Witness] = {}
        self._frames: dict[int, Witness] = {}

    def require_ingredients(self) -> None:
        """Raise an error unless every ingredient is there, is valid, and is full."""
        for k in BLOCK_SIZES:
            self._frame(k)
        for v in stored_values_of_v():
            self._code(v)

    def full_code(self, points: int) -> Witness:
        """The full code with so many points, and with `least_second_length` rows."""
        v = (points - 1) // 2
        # For an odd number of points, C(v) has one too many, and that one is deleted.
        wanted = (points, least_second_length(points))
        return resized(self._code(v), code_parameters(v).lengths, wanted)

    def _code(self, v: int) -> Witness:
        """C(v). Its last word has the last positions of each part."""
        if v not in self._codes:
            groups = choose_groups(v)
            self._codes[v] = self._assembled(groups) if groups else self._stored_code(v)
        return self._codes[v]

    def _assembled(self, groups: tuple[int, ...]) -> Witness:
        # Lemma 2: a full frame on each block gives a full frame with a hole for each group.
        on_blocks = [
            Weighted(blocks, self._frame(blocks.weight), ELEMENT) for blocks in _blocks(groups)
        ]
        # A product with one factor in each term is just a union.
        frame = on_blocks[0] if len(on_blocks) == 1 else Products([[words] for words in on_blocks])

        # Lemma 3: each C(g) has its last word on the added positions. Only one of them keeps it.
        *first_groups, last_group = groups
        less_a_word = {g: Selected(self._code(g), self._code(g).size - 1) for g in first_groups}
        fillers = [*(less_a_word[g] for g in first_groups), self._code(last_group)]
        return Filled(frame, _weighted(sum(groups)), list(map(_weighted, groups)), ADDED, fillers)

    def _stored_code(self, v: int) -> Witness:
        parameters = code_parameters(v)
        stored = self._ingredient(parameters, None, full_size(parameters.lengths[0]))
        words = with_last_word_at_the_end(stored.words, parameters.lengths)
        return Listed(parameters.length, words)

    def _frame(self, k: int) -> Witness:
        if k not in self._frames:
            parameters, holes = frame_parameters(k)
            stored = self._ingredient(parameters, holes, frame_size(k))
            self._frames[k] = Listed(parameters.length, stored.words)
        return self._frames[k]

    def _ingredient(self, parameters: Parameters, holes: HoleType | None, size: int) -> SmallCode:
        stored = self._stored.get((parameters, holes))
        if stored is None or stored.size != size:
            raise InvalidError(f"there is no {with_holes(parameters, holes)} of {size} words")
        return stored


def _blocks(groups: Sequence[int]) -> Iterator[Witness]:
    """The blocks of the truncated transversal design, with one witness for each size of block."""
    q = groups[0]
    design = Transversal(len(groups), q)
    if min(groups) == q:
        yield design
        return
    # Each group keeps its first elements, which then move down to close the gaps.
    deleted = [i * q + x for i, size in enumerate(groups) for x in range(size, q)]
    new_starts = [0, *accumulate(groups)]
    runs = [(i * q, size, new_starts[i]) for i, size in enumerate(groups)]
    for lost, count in enumerate(_blocks_by_loss(groups)):
        if count:
            selected = Selected(design, count, deleted, ones=lost)
            yield Moved(selected, sum(groups), len(groups) - lost, runs)


def _blocks_by_loss(groups: Sequence[int]) -> list[int]:
    """The numbers of blocks that lose no element, one and two, when the groups are cut."""
    q = groups[0]
    # Only the last two groups may be cut, and each pair of elements from them lies in one block.
    kept, other_kept = groups[-2:]
    lose_none = kept * other_kept
    lose_two = (q - kept) * (q - other_kept)
    return [lose_none, q**2 - lose_none - lose_two, lose_two]
