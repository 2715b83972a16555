"""The strategy that tries the large groups of the affine and projective lines.

These are the maps x -> a^k x + b on q points, and PSL(2,q) on q + 1 points. There are few of them,
and they give many of the best codes. So each is tried once, on our own positions or on those of a
neighbour. A part may hold several copies of the line, and the group moves them all alike.
"""

from collections.abc import Iterator
from typing import NamedTuple

from mcwc_search.bounds.johnson import direct_bound
from mcwc_search.codes.search.groups.drawing import largest_order
from mcwc_search.codes.search.groups.lines import LineGroup, groups_of_line
from mcwc_search.codes.search.neighbours import Neighbour, extensions, fitted
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import try_group
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, word_count

_MOST_EXTRA_POSITIONS = 6
_WORK_PER_GROUP = 40_000_000
# A group is tried only if a better code would have between these numbers of full orbits. The first
# is less than 1, since a code may consist of short orbits.
_ORBITS_ON_ONE_LINE = (1 / 30, 100)
# Copies of a line have many more groups. The smaller ones are left to the strategy "many groups".
_ORBITS_ON_COPIES = (1 / 2, 10)
# Copies of a line are tried only if their `_fit` is at least this.
_LEAST_FIT = 0.7


class _LineTrial(NamedTuple):
    neighbour: Neighbour
    group: LineGroup
    orbit_range: tuple[float, float]

    def is_worthwhile(self, best_size: int) -> bool:
        parameters, order = self.neighbour.parameters, self.group.order
        fewest_orbits, most_orbits = self.orbit_range
        size_to_beat = best_size / self.neighbour.share
        return (
            order <= largest_order(parameters.length)
            and fewest_orbits < (1 + size_to_beat) / order < most_orbits
            and size_to_beat < direct_bound(*Cell.of(parameters)).value
        )


class LineGroups:
    """Tries each group of a line once."""

    name = "groups of lines"
    share = 2.0

    def __init__(self, state: SearchState) -> None:
        # Each turn goes on with this iterator where the last one stopped.
        self._untried = _trials(state.parameters)

    def run(self, state: SearchState, stop: float) -> bool:
        for trial in self._untried:
            if trial.is_worthwhile(state.size):
                group = trial.group.on_parts(trial.neighbour.parameters.lengths)
                try_group(state, trial.neighbour, group, _WORK_PER_GROUP)
            if not state.has_time(stop):
                return True
        return False


def _trials(ours: Parameters) -> Iterator[_LineTrial]:
    on_one_line = _on_one_line(ours) if len(ours.lengths) == 1 else []
    yield from on_one_line
    tried = {(trial.neighbour, trial.group) for trial in on_one_line}
    for trial in _on_copies_of_lines(ours):
        if (trial.neighbour, trial.group) not in tried:
            yield trial


def _on_one_line(ours: Parameters) -> list[_LineTrial]:
    """For a code with one part: the groups whose multipliers are the squares, on all positions.

    These have such good codes that a neighbour may pay even if most of its words are lost.
    """
    return [
        _LineTrial(neighbour, group, _ORBITS_ON_ONE_LINE)
        for neighbour in [Neighbour.own(ours), *extensions(ours, _MOST_EXTRA_POSITIONS)]
        for group in groups_of_line(neighbour.parameters.length)
        if group.has_the_squares
    ]


def _on_copies_of_lines(ours: Parameters) -> list[_LineTrial]:
    """The groups of each line whose copies about fill the parts, the largest group first."""
    trials = []
    for points in range(3, 2 * max(ours.lengths)):
        neighbour = fitted(ours, points)
        if neighbour is None or points > max(neighbour.parameters.lengths):
            continue
        if _fit(neighbour) >= _LEAST_FIT:
            groups = groups_of_line(points)
            trials += [_LineTrial(neighbour, group, _ORBITS_ON_COPIES) for group in groups]
    return sorted(trials, key=lambda trial: trial.group.order, reverse=True)


def _fit(neighbour: Neighbour) -> float:
    """The words that we would get from a good code for the neighbour, as a share of one for ours.

    If no t positions may lie in two words of weight w, then the size of a good code grows about as
    the number of possible words to the power t/w.
    """
    ours = neighbour.ours
    exponent = (ours.overlap + 1) / ours.weight
    growth = (word_count(neighbour.parameters.parts) / word_count(ours.parts)) ** exponent
    return float(growth * neighbour.share)
