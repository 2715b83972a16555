"""The Preparata code (64,2^52,6), the Goethals code (64,2^47,8), and their translates.

We follow the description by Baker, van Lint and Wilson, "On the Preparata and Goethals codes". The
positions are two copies of GF(32), the *halves*, so a word is a pair (X,Y) of subsets of GF(32).
Write s for the sum of X. The word is in the code if X and Y have even sizes, Y has the sum s too,
and for each exponent r of the code,

    sum of x^r over X  +  sum of y^r over Y  +  s^r  =  0.

The Preparata code has the exponent 3, and the Goethals code has 3 and 5. Adding a fixed word to all
the words gives a *translate*, which has the same distance. `PairTranslate` has its equations.

An atlas may name these codes and their translates, so their meaning must never change.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import FiniteField

HALF = 32
"""The order of the field, and so the length of a half."""
BITS = 5
"""The bits of an element of the field. Adding two elements is their exclusive or."""


class PairCode(NamedTuple):
    """The Preparata or the Goethals code."""

    name: str
    exponents: tuple[int, ...]

    @property
    def power_bits(self) -> int:
        """The number of bits in an entry of `powers`."""
        return BITS * len(self.exponents)

    @property
    def label_bits(self) -> int:
        """The number of bits in the sum of X, the sum of Y and the sum of the powers together."""
        return 2 * BITS + self.power_bits

    @property
    def powers(self) -> Array:
        """Entry x holds x^r for each exponent r, side by side in the bits of one number."""
        return _packed_powers(self.exponents)


class PairTranslate(NamedTuple):
    """The translate whose words (X,Y) satisfy the following, where s is the sum of X.

    - The size of X is `parity` modulo 2.
    - The sum of Y is s + `difference`.
    - The `powers` of the elements of X and of Y, and those of s + `shift`, add up to `total`.

    The parity of Y is left open, since the weight of a word settles it.
    """

    parity: int
    difference: int
    shift: int
    total: int


CODE_OF_DISTANCE = {
    6: PairCode("the Preparata code (64,2^52,6)", exponents=(3,)),
    8: PairCode("the Goethals code (64,2^47,8)", exponents=(3, 5)),
}


@cache
def _packed_powers(exponents: tuple[int, ...]) -> Array:
    powers = FiniteField(HALF).powers(np.arange(HALF), count=max(exponents) + 1)
    packed = np.zeros(HALF, np.int64)
    for exponent in exponents:
        packed = packed << BITS | powers[exponent]
    return packed
