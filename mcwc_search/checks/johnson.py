"""The first two Johnson bounds, which lift a bound from a shortened code."""

from typing import NamedTuple

from mcwc_search.core.parts import Parts


class JohnsonStep(NamedTuple):
    """Keep the words with `bit` at the best position of a reduced part, and delete the position.

    At least w/n of the words have a 1 there, or (n - w)/n a 0: the first two Johnson bounds.
    """

    weight: int
    length: int
    bit: int

    def shorten(self, parts: Parts) -> Parts:
        rest = list(parts)
        rest.remove((self.weight, self.length))
        weight = min(self.weight - self.bit, self.length - 1 - self.weight + self.bit)
        return tuple(sorted([*rest, (weight, self.length - 1)]) if weight else rest)

    def lift(self, bound: int) -> int:
        return self.length * bound // (self.weight if self.bit else self.length - self.weight)
