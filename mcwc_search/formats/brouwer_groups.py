"""What the reader and the writer of Brouwer's files agree on about a group."""

from mcwc_search.core import limits
from mcwc_search.core.permutations import Permutation

MOST_GENERATORS = 50


def expansion_limit(length: int, generators: int) -> int:
    return min(limits.LISTED_WORDS, limits.EXPANSION_WORK // ((length + 20) * generators))


def mirrored(images: Permutation) -> Permutation:
    """Point 0 is the rightmost character."""
    return tuple(len(images) - 1 - image for image in reversed(images))
