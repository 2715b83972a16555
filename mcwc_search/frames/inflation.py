"""Inflation: replace each position of a code by m copies, and each word by a TD(w,m).

The groups of that transversal design fall on the copies of the word's w positions. A pair of copies
then lies in one new word if the old pair lay in a word, and otherwise in none. So the distance
2w - 2 is kept, the lengths and the holes are multiplied by m, and the size by m^2.

This is a weighting, in which the words serve as blocks and every position has the weight m.
"""

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness import Listed, Witness
from mcwc_search.core.errors import InputError
from mcwc_search.designs.latin_squares import (
    IMPOSSIBLE_ORDERS,
    orthogonal_squares,
    prime_power_factors,
)
from mcwc_search.frames.witness_steps import Transversal, Weighted


def has_fields(weight: int, factor: int) -> bool:
    """Whether each prime power q in the factor gives a TD(weight, q), which needs q >= weight - 1.

    This does not factorise, and so it is quick for any factor.

    >>> [factor for factor in range(1, 21) if has_fields(5, factor)]
    [1, 4, 5, 7, 8, 9, 11, 13, 16, 17, 19, 20]
    """
    # Only a small prime can give too small a power. A divisor that is not prime never divides what
    # is left of the factor, since its primes were taken out before.
    for divisor in range(2, weight - 1):
        power = 1
        while factor % divisor == 0:
            factor //= divisor
            power *= divisor
        if 1 < power < weight - 1:
            return False
    return True


def inflated(code: Witness, factor: int) -> Witness:
    """The code, inflated by this factor. Position p becomes the run that starts at p * factor."""
    if not has_fields(code.weight, factor):
        return Weighted(code, _from_latin_squares(code.weight, factor), (factor,))
    # To inflate by one prime power after another is to use MacNeish's product of their designs.
    for order in prime_power_factors(factor):
        design = Transversal(code.weight, order)
        is_one_full_word = code.size == 1 and code.length == code.weight
        code = design if is_one_full_word else Weighted(code, design, (order,))
    return code


def _from_latin_squares(groups: int, order: int) -> Witness:
    """A TD(groups, order) that no fields give. We can build one only for four groups."""
    if groups != 4 or order in IMPOSSIBLE_ORDERS:
        raise InputError(
            f"inflating words of weight {groups} by {order} needs a TD({groups},{order}), and we "
            f"can build none; the next factor that will do is {_next_factor(groups, order)}"
        )
    rows: Array = orthogonal_squares(order)
    return Listed(groups * order, rows + order * np.arange(groups))


def _next_factor(weight: int, factor: int) -> int:
    while not has_fields(weight, factor):
        factor += 1
    return factor
