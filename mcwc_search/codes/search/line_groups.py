"""The large groups of the affine and projective lines, on our positions and on a few more."""

from collections.abc import Iterator

from mcwc_search.codes.search.groups.drawing import line_groups
from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.neighbours import Neighbour, neighbours
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import try_group

_MOST_EXTRA = 6
_WORK = 40_000_000
# A group is worth a trial if the code to beat is between these many of its full orbits.
_FEWEST_ORBITS, _MOST_ORBITS = 1 / 30, 100


class LineGroups:
    """These groups are few and give many of the best codes, so each is tried once."""

    name, share = "groups of lines", 2.0

    def __init__(self, state: SearchState) -> None:
        self._trials = self._all_trials(state)

    def run(self, state: SearchState, stop: float) -> bool:
        for place, group in self._trials:
            if _FEWEST_ORBITS < (1 + state.size) / place.share / group.order < _MOST_ORBITS:
                try_group(state, place, group, _WORK)
            if not state.has_time(stop):
                return True
        return False

    @staticmethod
    def _all_trials(state: SearchState) -> Iterator[tuple[Neighbour, Group]]:
        for place in [Neighbour(state.parameters), *neighbours(state.parameters, _MOST_EXTRA)]:
            for group in line_groups(place.parameters.length):
                yield place, group
