"""Telling the positions of a triple or quadruple system apart, which saves BLISS most of its work.

In a Steiner triple system or a Latin square, all positions look alike until three have been singled
out, so BLISS would try about n^3 choices. The usual remedy is to count *Pasch configurations*: four
triples on six positions, such as pab, pcd, xac and xbd. In a Latin square these are the subsquares
of order 2. In a quadruple system, the words through each position form a triple system.
"""

from math import comb

import numpy as np

from mcwc_search.core.code import Array, Code


def pasch_profiles(code: Code) -> list[tuple[int, ...]]:
    """For each position, some counts that every equivalence keeps. For most codes there are none.

    >>> fano_plane = Code("A(7,4,3)", [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)])
    >>> pasch_profiles(fano_plane)[0]
    (6,)
    """
    length, weight = code.parameters.length, code.parameters.weight
    # Counting takes time n^w, which pays only for a code that is not far from a Steiner system.
    if weight not in (3, 4) or 3 * weight * len(code) < comb(length, weight - 1):
        return [()] * length
    if weight == 3:
        return [(count,) for count in _pasch_counts(code.words, length)]
    profiles = []
    for position in range(length):
        through_it = code.words[(code.words == position).any(axis=1)]
        triples = through_it[through_it != position].reshape(-1, 3)
        profiles.append(tuple(sorted(_pasch_counts(triples, length))))
    return profiles


def _pasch_counts(triples: Array, length: int) -> list[int]:
    """The Pasch configurations through each position, or zeros if a pair lies in two triples."""
    # The third position of the triple through each pair. An extra position stands for "none".
    nowhere = length
    third = np.full((length + 1, length + 1), nowhere, np.int16)
    x, y, z = triples.T
    third[x, y] = third[y, x] = z
    third[x, z] = third[z, x] = y
    third[y, z] = third[z, y] = x
    is_covered = third != nowhere
    if np.count_nonzero(is_covered) < 6 * len(triples):
        return [0] * length

    counts = []
    for p in range(length):
        # If pab and pcd are triples, the pair ac and its partner bd must have the same third, x.
        partner = third[p]
        closes_up = is_covered & (third != p) & (third == third[partner][:, partner])
        # The pairs ac, ca, bd and db all give the same configuration.
        counts.append(int(np.count_nonzero(closes_up)) // 4)
    return counts
