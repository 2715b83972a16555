"""The check that a code has its holes, and the Johnson bound for such codes.

`core/holes.py` defines holes. Both functions here are for the distance 2w - 2.
"""

from heapq import nsmallest

import numpy as np

from mcwc_search.core.code import chunks
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.holes import NO_HOLE, HoleType, HoleyCode, avoids_holes, hole_of
from mcwc_search.core.parameters import Parameters


def check_holes(holey: HoleyCode) -> None:
    """Raise `InvalidError` if a word has two positions in one hole. `check_code` does the rest.

    >>> from mcwc_search.core.code import Code
    >>> check_holes(HoleyCode(Code("A(6,4,3)", [[0, 2, 3]]), HoleType.parse("2^3")))
    Traceback (most recent call last):
    mcwc_search.core.errors.InvalidError: word 0 has the positions 2 and 3, which are both in hole 1
    """
    parameters, holes = holey.code.parameters, holey.holes
    for first_index, words in chunks(holey.code.words):
        is_right = avoids_holes(parameters, holes, words)
        if not is_right.all():
            row = int(is_right.argmin())
            holes_met = hole_of(parameters, holes, words[row])
            hole = np.bincount(holes_met[holes_met != NO_HOLE]).argmax()
            one, other = words[row][holes_met == hole][:2]
            raise InvalidError(
                f"word {first_index + row} has the positions {one} and {other}, "
                f"which are both in hole {hole}"
            )


def holey_pair_bound(parameters: Parameters, holes: HoleType) -> int:
    """The Johnson bound with the holes taken out. It bounds only the codes with these holes.

    The words through a position are disjoint everywhere else, and avoid the rest of its hole. That
    limits their number. Adding these limits over the positions of part i counts each word w_i
    times. With no hole, this would be `pair_bound` of `counting.py`.

    >>> holey_pair_bound(Parameters.parse("T(2,10;3,15;8)"), HoleType.parse("(2,3)^5"))
    20
    """
    parts = parameters.parts
    # For each part, the most ones that all the words can have there: the sum over its positions.
    most_ones = [0] * len(parts)
    for hole in holes.sizes:
        outside = [(w, n - size) for (w, n), size in zip(parts, hole, strict=True)]
        through = _most_words_through(outside)
        for i, size in enumerate(hole):
            most_ones[i] += size * through[i]
    for i, ((w, n), in_holes) in enumerate(zip(parts, holes.lengths, strict=True)):
        # A position that is in no hole counts as a hole by itself.
        outside = [*parts[:i], (w, n - 1), *parts[i + 1 :]]
        most_ones[i] += (n - in_holes) * _most_words_through(outside)[i]
    return min(most_ones[i] // w for i, (w, _) in enumerate(parts) if w > 0)


def _most_words_through(outside: list[tuple[int, int]]) -> list[int]:
    """For each part, a limit on the words through a position that a hole has in that part.

    `outside` has each part's weight, and the number of its positions that are not in this hole.
    """
    # The words through a position take disjoint sets of w from the n outside positions of a part.
    disjoint_sets = [(n // w, j) for j, (w, n) in enumerate(outside) if w > 0]
    # The least number from the other parts is one of these two, whichever part is left out.
    two_least = nsmallest(2, disjoint_sets)
    through = []
    for i, (w, n) in enumerate(outside):
        word_bounds = [sets for sets, j in two_least if j != i]
        if w > 1:
            # In the position's own part, each word has only w - 1 other ones.
            word_bounds.append(n // (w - 1))
        through.append(min(word_bounds))
    return through
