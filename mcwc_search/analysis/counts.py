"""What can be counted in a code: its distances, the use of each position, and its strength.

A code is a *design of strength t* if the number of words through a set of at most t positions
depends only on how many of those positions lie in each part. With one part, this is a t-design.
With parts of weight 1, it is an orthogonal array of strength t. The general notion is Delsarte's,
for a product of Johnson schemes.
"""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from math import comb, inf

import numpy as np

from mcwc_search.core.code import Array, Code, incidence
from mcwc_search.core.parts import word_count
from mcwc_search.core.progress import Progress, Report, require_time, silent

# Two blocks of this many words are compared at a time, so that the result stays in the cache.
_BLOCK = 512


def position_uses(code: Code) -> list[int]:
    """For each position, the number of words that have a 1 there."""
    ones = code.words.ravel().astype(np.intp)
    return list(np.bincount(ones, minlength=code.parameters.length).tolist())


def distance_counts(code: Code, deadline: float = inf, report: Report = silent) -> dict[int, int]:
    """For each distance that occurs, the number of unordered pairs of words that are so far apart.

    >>> distance_counts(Code("A(4,2,2)", [[0, 1], [0, 2], [2, 3]]))
    {2: 2, 4: 1}
    """
    pairs_by_overlap: Counter[int] = Counter()
    for start in range(0, len(code), _BLOCK):
        require_time(deadline)
        report(Progress("counting the distances", start**2, len(code) ** 2))
        block = code.words[start : start + _BLOCK]
        bits_by_position = np.ascontiguousarray(incidence(block, code.parameters.length).T)
        within_block = _overlaps(block, bits_by_position)[np.triu_indices(len(block), k=1)]
        pairs_by_overlap += _tally(within_block)
        for earlier_start in range(0, start, _BLOCK):
            earlier = code.words[earlier_start : earlier_start + _BLOCK]
            pairs_by_overlap += _tally(_overlaps(earlier, bits_by_position))
    # Two words that share s positions differ in 2 (w - s).
    weight = code.parameters.weight
    return dict(sorted((2 * (weight - s), pairs) for s, pairs in pairs_by_overlap.items()))


def _tally(overlaps: Array) -> Counter[int]:
    """How often each value occurs. With so few different ones, this is quicker than `bincount`."""
    if overlaps.size == 0:
        return Counter()
    values = range(int(overlaps.min()), int(overlaps.max()) + 1)
    return Counter({value: int(np.count_nonzero(overlaps == value)) for value in values})


def _overlaps(words: Array, bits_by_position: Array) -> Array:
    """The number of positions that each word shares with each column of the matrix."""
    weight = words.shape[1]
    overlaps = np.zeros((len(words), bits_by_position.shape[1]), np.min_scalar_type(weight))
    for positions in words.T:
        overlaps += bits_by_position[positions]
    return overlaps


def design_strength(code: Code, distances: Mapping[int, int]) -> int:
    """The greatest t, up to the weight, for which the code is a design of strength t.

    Take the number of words through each set of t positions, and add up the squares. By the
    Cauchy-Schwarz inequality, that sum is least exactly when the words are spread evenly over the
    sets. It also counts the sets that each ordered pair of words shares, so the distances give it.

    >>> pairs = Code("A(4,4,2)", [[0, 1], [2, 3]])
    >>> design_strength(pairs, distance_counts(pairs))
    1
    """
    size, weight, parts = len(code), code.parameters.weight, code.parameters.parts
    if size == 0:
        return 0
    if size == word_count(parts):
        return weight
    # Only the code of all words has strength w, so this loop ends.
    t = 1
    while True:
        shared_by_pairs = sum(n * comb(weight - d // 2, t) for d, n in distances.items())
        sum_of_squares = size * comb(weight, t) + 2 * shared_by_pairs
        if sum_of_squares > size**2 * _mean_shared_sets(parts, t):
            return t - 1
        t += 1


def _mean_shared_sets(parts: list[tuple[int, int]], t: int) -> Fraction:
    """How many sets of t positions two independent random words share, on average."""
    # Entry s is the mean for sets of s positions within the parts so far.
    means = [Fraction(1)] + [Fraction(0)] * t
    for w, n in parts:
        in_part = [Fraction(comb(w, s) ** 2, comb(n, s)) for s in range(min(w, t) + 1)]
        means = [
            sum((means[s - here] * mean for here, mean in enumerate(in_part[: s + 1])), Fraction(0))
            for s in range(t + 1)
        ]
    return means[t]
