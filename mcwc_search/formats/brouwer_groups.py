"""What the reader and the writer of A. E. Brouwer's files must agree on about a group.

Such a file may give a code as a group and one *base word* from each orbit. The writer keeps to the
reader's limits, so that whatever we write can be read back.
"""

from mcwc_search.core import limits
from mcwc_search.core.permutations import Permutation

MOST_GENERATORS = 50
# Applying a generator to a word costs a step for each bit, and about this many steps besides.
_OVERHEAD_OF_A_WORD = 20


def expansion_limit(length: int, generators: int) -> int:
    """The most words that base words of this length may expand to, under so many generators."""
    work_per_word = (length + _OVERHEAD_OF_A_WORD) * generators
    return min(limits.LISTED_WORDS, limits.EXPANSION_WORK // work_per_word)


def mirrored(images: Permutation) -> Permutation:
    """The permutation with its points counted from the other end, as Brouwer counts them.

    >>> mirrored((1, 0, 2))
    (0, 2, 1)
    """
    last = len(images) - 1
    return tuple(last - image for image in reversed(images))
