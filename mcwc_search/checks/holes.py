"""The check that a code has its holes, and the Johnson bound for such codes.

`core/holes.py` defines holes. Both functions here are for the distance 2w - 2.
"""

import numpy as np

from mcwc_search.core.code import chunks
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.holes import NO_HOLE, HoleSize, HoleType, HoleyCode, avoids_holes, hole_of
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
    bounds = []
    for i, (w_i, n_i) in enumerate(parameters.parts):
        if w_i == 0:
            continue
        # A position that is in no hole counts as a hole by itself.
        alone = tuple(int(j == i) for j in range(len(parameters.parts)))
        ones = (n_i - holes.lengths[i]) * _most_words_through(parameters, i, alone)
        ones += sum(hole[i] * _most_words_through(parameters, i, hole) for hole in holes.sizes)
        bounds.append(ones // w_i)
    return min(bounds)


def _most_words_through(parameters: Parameters, part: int, hole: HoleSize) -> int:
    """A limit on the words through a position of this part that lies in a hole of this size."""
    limits = []
    for j, (w_j, n_j) in enumerate(parameters.parts):
        other_ones = w_j - 1 if j == part else w_j
        if other_ones > 0:
            limits.append((n_j - hole[j]) // other_ones)
    return min(limits)
