"""The time that each cell has had, and so which to search next, and for how long."""

from contextlib import suppress
from math import sqrt
from typing import NamedTuple

from mcwc_search.atlas.lines import Line
from mcwc_search.atlas.reader import Atlas, DamagedEntryError
from mcwc_search.core.parts import Cell

# The first attempt. Most small cells need no more, and a longer one would be spent on them all.
FIRST_MILLISECONDS = 200
# The share of the idle time that still counts against a cell after a gain.
_AFTER_A_GAIN = 0.5
# Up to this size, a larger code has more to gain from a longer search.
_PROMISING_SIZE = 200


class Effort(NamedTuple):
    """`idle` is the milliseconds of search without a gain.

    >>> effort = Effort().after(0.2, gained=False).after(0.2, gained=False)
    >>> effort.attempts, effort.next_seconds
    (2, 0.4)
    """

    attempts: int = 0
    idle: int = 0

    @classmethod
    def of(cls, atlas: Atlas, cell: Cell) -> "Effort":
        for line in atlas.lines("effort", cell):
            with suppress(DamagedEntryError), atlas.blaming(line):
                return cls(line.value, line.record.number("idle"))
        return cls()

    def line(self, cell: Cell) -> Line:
        # The format requires `unproved`, which is of no use now that no proofs are sought.
        return Line.of(cell, self.attempts, {"idle": self.idle, "unproved": 0})

    @property
    def next_seconds(self) -> float:
        """As long as all the fruitless attempts together, so the attempts double."""
        return max(FIRST_MILLISECONDS, self.idle) / 1000

    def after(self, seconds: float, gained: bool) -> "Effort":
        idle = self.idle + 1000 * seconds
        return self._replace(
            attempts=self.attempts + 1, idle=round(idle * _AFTER_A_GAIN if gained else idle)
        )

    def rank(self, size: int, bound: int) -> tuple[bool, float]:
        """Untried cells come first, the smallest ahead. Then the least time for the promise."""
        if not self.attempts:
            return False, size
        promise = sqrt(min(size, _PROMISING_SIZE)) * (2 - size / bound)
        return True, self.next_seconds / promise
