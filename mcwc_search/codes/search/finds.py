"""The good codes of a search, and the choice of which to work on next."""

import random
from dataclasses import dataclass, field

from mcwc_search.codes.search.orbits.orbits import Orbits

_LINEAGES = 16
# A lineage's claim is its size over this power of the steps that it has had. With a higher power,
# smaller codes get more of the time.
_FATIGUE = 0.03


@dataclass(eq=False)
class Lineage:
    """A code that was found afresh, and the best that grew from it for each order of group."""

    origin: tuple[int, int]
    best_by_order: dict[int, Orbits] = field(default_factory=dict)
    size: int = 0
    steps: int = 0

    def add(self, orbits: Orbits) -> None:
        """An equal code takes the place of the old one, so that the search drifts."""
        rivals = self.best_by_order.get(orbits.group.order)
        if not rivals or orbits.size >= rivals.size:
            self.best_by_order[orbits.group.order] = orbits
            self.size = max(self.size, orbits.size)

    def ranked(self) -> list[Orbits]:
        return sorted(self.best_by_order.values(), key=_rank, reverse=True)


class Finds:
    def __init__(self) -> None:
        self._lineages: list[Lineage] = []

    def add(self, orbits: Orbits, lineage: Lineage | None = None) -> None:
        """With no lineage the code begins one, unless one began with its size and order."""
        if not len(orbits):
            return
        alike = (known for known in self._lineages if known.origin == _rank(orbits))
        if not (lineage := lineage or next(alike, None)):
            lineage = Lineage(_rank(orbits))
            self._lineages.append(lineage)
        lineage.add(orbits)
        self._lineages = sorted(self._lineages, key=lambda known: -known.size)[:_LINEAGES]

    def ranked(self) -> list[Orbits]:
        """Every code that is kept, the largest first."""
        codes = [orbits for lineage in self._lineages for orbits in lineage.ranked()]
        return sorted(codes, key=_rank, reverse=True)

    def next_to_improve(self, rng: random.Random) -> tuple[Orbits, Lineage] | None:
        """Mostly a lineage's best code, and at times an earlier one, which has a larger group."""
        if not self._lineages:
            return None
        lineage = max(self._lineages, key=lambda known: known.size / (1 + known.steps) ** _FATIGUE)
        lineage.steps += 1
        codes = lineage.ranked()
        return codes[int(len(codes) * rng.random() ** 2)], lineage


def _rank(orbits: Orbits) -> tuple[int, int]:
    return orbits.size, orbits.group.order
