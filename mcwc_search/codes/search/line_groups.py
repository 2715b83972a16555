"""The strategy that tries the large groups of the affine and projective lines.

These are the maps x -> a^2 x + b on q points, and PSL(2,q) on q + 1 points. There are few of them,
and they give many of the best codes. So each is tried once, on our own positions and on those
of each neighbour.
"""

from collections.abc import Iterator

from mcwc_search.codes.search.groups.drawing import line_groups
from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.neighbours import Neighbour, neighbours
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import try_group

_MOST_EXTRA_POSITIONS = 6
_WORK_PER_GROUP = 40_000_000
# A group is tried only if a better code would have between these numbers of full orbits. The first
# is less than 1, since a code may consist of short orbits.
_FEWEST_ORBITS = 1 / 30
_MOST_ORBITS = 100


class LineGroups:
    """Tries each group of a line once. The parameters must have one part."""

    name = "groups of lines"
    share = 2.0

    def __init__(self, state: SearchState) -> None:
        # Each turn goes on with this iterator where the last one stopped.
        self._untried = _groups_to_try(state)

    def run(self, state: SearchState, stop: float) -> bool:
        for neighbour, group in self._untried:
            size_needed = (1 + state.size) / neighbour.share
            if _FEWEST_ORBITS < size_needed / group.order < _MOST_ORBITS:
                try_group(state, neighbour, group, _WORK_PER_GROUP)
            if not state.has_time(stop):
                return True
        return False


def _groups_to_try(state: SearchState) -> Iterator[tuple[Neighbour, Group]]:
    ours = state.parameters
    for neighbour in [Neighbour(ours), *neighbours(ours, _MOST_EXTRA_POSITIONS)]:
        for group in line_groups(neighbour.parameters.length):
            yield neighbour, group
