"""Choosing the next word of a code that must cover nearly all small sets of positions.

If two words may share at most t - 1 positions, then each set of t positions lies in at most one
word. The *type* of such a set is its number of positions in each part. Every word covers the same
number of sets of a given type, so we know how many the missing words must cover. If the candidates
can cover only s more than that, then of any s + 1 sets at least one must be covered. For a design s
is 0, and this is the rule of exact cover: branch on the set that has the fewest candidates.
"""

from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array, supports
from mcwc_search.core.compact.masks import unpack_bits
from mcwc_search.core.parameters import Parameters

# Past this many sets in all candidates together, listing them costs more than it saves.
_MOST_SUBSETS = 2**17


class Branching(NamedTuple):
    """Every completion has one of some `branches` candidates, and `first_word` is among them."""

    branches: int
    first_word: int


def branching_by_subsets(
    candidates: Array, missing: int, parameters: Parameters, blocks: list[int]
) -> Branching | None:
    """The fewest branches that this rule gives for adding `missing` words, if it can be applied.

    Positions with the same entry in `blocks` count as one part, in which all the candidates must
    have the same weight. There must be a candidate.
    """
    block_of = np.array(blocks)
    bits = unpack_bits(candidates, parameters.length)
    # Exchanging 0 and 1 within a part changes no distance, and lighter words have fewer subsets.
    is_heavy_block = 2 * np.bincount(block_of, weights=bits[0]) > np.bincount(block_of)
    bits = bits ^ is_heavy_block[block_of]
    weight = int(bits[0].sum())
    t = weight - parameters.half_distance + 1
    if t < 1 or len(candidates) * comb(weight, t) > _MOST_SUBSETS:
        return None

    words = supports(bits, weight)
    places = np.array(list(combinations(range(weight), t)))
    # Entry (i, j) is the mask of the j-th subset of candidate i. All in a column have one type.
    subsets = (1 << words)[:, places].sum(axis=2)
    _, type_of_column = np.unique(block_of[words[0]][places], axis=0, return_inverse=True)

    branchings = []
    for type_ in np.unique(type_of_column):
        of_this_type = subsets[:, type_of_column == type_]
        per_word = of_this_type.shape[1]
        _, first_places, counts = np.unique(of_this_type, return_index=True, return_counts=True)
        spare = len(counts) - missing * per_word
        branches = np.sort(counts)[: max(0, spare + 1)].sum()
        through_rarest_set = candidates[first_places[counts.argmin()] // per_word]
        branchings.append(Branching(int(branches), int(through_rarest_set)))
    return min(branchings)
