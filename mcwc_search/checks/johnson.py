"""The first two Johnson bounds, which bound a code by way of a shorter one.

They are the first two inequalities of Proposition II.2 in the paper.

Take a code of M words, and a part of weight w and length n. The part holds Mw ones in all, so at
one of its n positions at least Mw/n words have a 1. Keep those words, and delete the position.
That leaves a code with the same distance, in which the part has weight w - 1 and length n - 1.
If no such code has more than B words, then

    M <= floor(n B / w).

In the same way, keeping the words with a 0 leaves weight w and length n - 1, and gives

    M <= floor(n B / (n - w)).
"""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from mcwc_search.core.parts import Parts


class JohnsonStep(NamedTuple):
    """One use of these bounds: on a part of this weight and length, keep the words with `bit`.

    >>> step = JohnsonStep(weight=3, length=7, bit=1)
    >>> step.shorten(((3, 7),)), step.lift(3)
    (((2, 6),), 7)
    """

    weight: int
    length: int
    bit: int

    @property
    def positions_with_bit(self) -> int:
        """At how many positions of the part each word has the step's bit."""
        return self.weight if self.bit else self.length - self.weight

    def shorten(self, parts: Parts) -> Parts:
        """The reduced parts of the shortened code."""
        weight, length, bit = self
        shortened = list(parts)
        shortened.remove((weight, length))
        ones = weight - bit
        zeros = length - 1 - ones
        # To stay in reduced form, drop a part that is now all 0s or all 1s, and complement a part
        # that has more ones than zeros.
        if ones and zeros:
            shortened.append((min(ones, zeros), length - 1))
            shortened.sort()
        return tuple(shortened)

    def lift(self, bound: int) -> int:
        """The bound on the code, from a bound on the shortened code."""
        return self.length * bound // self.positions_with_bit

    def undo_lift(self, lifted: int) -> int:
        """The bound that `lift` takes to this one.

        There is only one, since `lift` multiplies by more than 1 before it rounds down.
        """
        return ceil(Fraction(lifted * self.positions_with_bit, self.length))


def lift_through(steps: Sequence[JohnsonStep], bound: int) -> int:
    """The bound on a code, from a bound on what is left of it after all these steps."""
    for step in reversed(steps):
        bound = step.lift(bound)
    return bound
