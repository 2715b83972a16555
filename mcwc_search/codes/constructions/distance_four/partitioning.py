"""Partitioning (Brouwer, Shearer, Sloane and Smith, "A new table of constant weight codes").

Cut a part in two. Words whose weights on the left differ by 2 or more lie at least 4 apart. So take
the colouring construction for each even left weight, or for each odd one, and unite the codes. With
all classes and both parities this colours the whole part, and so feeds itself.
"""

from collections.abc import Iterator
from functools import cache
from itertools import accumulate, product, zip_longest
from typing import NamedTuple

from mcwc_search.codes.constructions.distance_four.colouring import (
    Colouring,
    can_colour,
    classical_colourings,
    combined,
    complemented,
    first_class_offer,
    joined,
    matched,
    matched_size,
    overlaid,
    side_by_side,
)
from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core import limits
from mcwc_search.core.parts import Parts

WeightAndLength = tuple[int, int]

# Parts up to this length are cut in several places, and longer ones only near the middle.
SHORT_PART = 32
# How far from the middle a short part is cut. Further cuts cost time and seldom win.
OFF_MIDDLE = 2
# Colourings kept of one part. Which is best depends on the sizes that it is matched with.
KEPT_COLOURINGS = 6


class Cut(NamedTuple):
    """The words of a part with an even, or odd, weight on its first `left` positions."""

    part: WeightAndLength
    left: int
    parity: int

    def splits(self) -> list[tuple[WeightAndLength, WeightAndLength]]:
        w, n = self.part
        weights = range(max(0, w - (n - self.left)), min(w, self.left) + 1)
        return [((j, self.left), (w - j, n - self.left)) for j in weights if j % 2 == self.parity]


def left_lengths(n: int) -> list[int]:
    if n > SHORT_PART:
        return [n // 4 * 2]
    return list(range(max(2, n // 2 - OFF_MIDDLE), n // 2 + 1))


def cuts(part: WeightAndLength) -> list[Cut]:
    return [Cut(part, left, parity) for left in left_lengths(part[1]) for parity in (0, 1)]


class Palette:
    """The best colourings known of each part, worked out when they are first asked for."""

    def __init__(self) -> None:
        self._options: dict[WeightAndLength, list[Colouring]] = {}
        self._complemented = cache(complemented)

    def options(self, part: WeightAndLength) -> list[Colouring]:
        """The one of largest norm comes first."""
        w, n = part
        if 2 * w > n:
            return [self._complemented(colouring) for colouring in self.options((n - w, n))]
        if part not in self._options:
            self._options[part] = classical_colourings(w, n)
            self.recut(part)
        return self._options[part]

    def parts(self) -> list[WeightAndLength]:
        """The parts that were asked for so far, the shortest first."""
        return sorted(self._options, key=lambda part: (part[1], part[0]))

    def add(self, part: WeightAndLength, colouring: Colouring) -> None:
        """Keep a colouring of a part with w <= n/2, unless a known one is as good for every use."""
        known = self.options(part)
        if not any(_outweighs(other, colouring) for other in known):
            kept = [colouring, *(other for other in known if not _outweighs(colouring, other))]
            self._options[part] = sorted(kept, key=lambda c: -c.norm)[:KEPT_COLOURINGS]

    def recut(self, part: WeightAndLength) -> None:
        """Colour the part from the colourings of its pieces as they now are."""
        if can_cut(part):
            for left in left_lengths(part[1]):
                even, odd = (self._coloured(Cut(part, left, parity)) for parity in (0, 1))
                self.add(part, joined(even, odd))

    def _coloured(self, cut: Cut) -> Colouring:
        return overlaid(
            [side_by_side(self.options(a)[0], self.options(b)[0]) for a, b in cut.splits()]
        )

    def best_pair(
        self, left: WeightAndLength, right: WeightAndLength
    ) -> tuple[Colouring, Colouring]:
        pairs = product(self.options(left), self.options(right))
        return max(pairs, key=lambda pair: matched_size(*pair))

    def code(self, cut: Cut) -> Colouring:
        return overlaid([matched(*self.best_pair(left, right)) for left, right in cut.splits()])

    def offer(self, parts: Parts) -> Offer:
        if len(parts) > 1:
            code = combined([self.options(part) for part in parts])
            return first_class_offer("a colouring of each part by partitioning", parts, code)
        best = max(cuts(parts[0]), key=lambda cut: self.code(cut).norm)
        name = f"partitioning into {best.left} and {parts[0][1] - best.left} positions"
        return first_class_offer(name, parts, self.code(best))


def _outweighs(one: Colouring, other: Colouring) -> bool:
    """Whether, for every k, the k largest classes of `one` hold at least as many words."""
    leads = accumulate(x - y for x, y in zip_longest(one.sizes, other.sizes, fillvalue=0))
    return min(leads) >= 0


def can_cut(part: WeightAndLength) -> bool:
    """Weights 1 and 2 have their best colourings already."""
    w, n = part
    return w > 2 and w * n <= limits.CUT_AREA


def can_partition(parts: Parts) -> bool:
    return any(map(can_cut, parts)) and can_colour(parts)


_CLASSICAL = Palette()


def partitioning_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """The best code from cutting the parts again and again, down to classical colourings.

    >>> [(offer.name, offer.size) for offer in partitioning_offers(((4, 20),), 2)]
    [('partitioning into 10 and 10 positions', 269)]
    """
    if u == 2 and can_partition(parts):
        yield _CLASSICAL.offer(parts)


FAMILY = Family(
    key="partitioning", label="partitioning", offers=partitioning_offers, cost=Cost.COUNTING
)
