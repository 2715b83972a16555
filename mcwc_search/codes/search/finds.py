"""The best few codes of a search, and the choice of which one to improve next.

A *find* is a code that a strategy has handed in, as orbits of some group. Working only on the
largest find would leave the search stuck near it. So the finds are kept in *lineages*: each begins
with a code that was found from nothing, and holds what has been made from that code since.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from mcwc_search.codes.search.orbits.orbits import Orbits

Item = TypeVar("Item")

_MOST_LINEAGES = 16
# A lineage's priority is its size divided by this power of the attempts made on it. A higher power
# would give the smaller codes more of the time.
_FATIGUE = 0.03


@dataclass(eq=False)
class Lineage:
    """A code that was found from nothing, and the best codes that were made from it."""

    origin: tuple[int, int]
    """The size of the first code and the order of its group."""
    best_by_order: dict[int, Orbits] = field(default_factory=dict)
    """For each order of group, the largest code under a group of that order."""
    size: int = 0
    """The size of the largest of those codes."""
    attempts: int = 0
    """How often a strategy has taken this lineage to improve it."""

    def add(self, orbits: Orbits) -> None:
        """A code of equal size replaces the old one, so that the search keeps moving."""
        rival = self.best_by_order.get(orbits.group.order)
        if rival is None or orbits.size >= rival.size:
            self.best_by_order[orbits.group.order] = orbits
            self.size = max(self.size, orbits.size)

    def ranked(self) -> list[Orbits]:
        """The codes, the largest first."""
        return sorted(self.best_by_order.values(), key=_size_and_order, reverse=True)

    def priority(self) -> float:
        return float(self.size / (1 + self.attempts) ** _FATIGUE)


class Finds:
    """The lineages that have the largest codes."""

    def __init__(self) -> None:
        self._lineages: list[Lineage] = []

    def add(self, orbits: Orbits, lineage: Lineage | None = None) -> None:
        """Add a code to the lineage that it was made from. Pass none if it is from nothing."""
        if not len(orbits):
            return
        if lineage is None:
            lineage = self._lineage_with_origin(_size_and_order(orbits))
        lineage.add(orbits)
        largest_first = sorted(self._lineages, key=lambda known: -known.size)
        self._lineages = largest_first[:_MOST_LINEAGES]

    def ranked(self) -> list[Orbits]:
        """The codes of all lineages, the largest first."""
        codes = [orbits for lineage in self._lineages for orbits in lineage.ranked()]
        return sorted(codes, key=_size_and_order, reverse=True)

    def next_to_improve(self, rng: random.Random) -> tuple[Orbits, Lineage] | None:
        """Choose a code from the lineage of highest priority. None if nothing is found yet.

        It is most often the lineage's largest code, but may be a smaller one under another group.
        """
        if not self._lineages:
            return None
        lineage = max(self._lineages, key=Lineage.priority)
        lineage.attempts += 1
        return choice_favouring_first(lineage.ranked(), rng), lineage

    def _lineage_with_origin(self, origin: tuple[int, int]) -> Lineage:
        """Codes of one size and order are often the same code, so they share a lineage."""
        for lineage in self._lineages:
            if lineage.origin == origin:
                return lineage
        lineage = Lineage(origin)
        self._lineages.append(lineage)
        return lineage


def choice_favouring_first(items: Sequence[Item], rng: random.Random) -> Item:
    """A random item. Half of the draws fall in the first quarter of the list."""
    return items[int(len(items) * rng.random() ** 2)]


def _size_and_order(orbits: Orbits) -> tuple[int, int]:
    return orbits.size, orbits.group.order
