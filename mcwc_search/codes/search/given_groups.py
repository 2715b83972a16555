"""The strategies for groups that the user names.

`GivenGroups` runs tabu search, which can find a large code but can never tell that it is the
largest. A solver can tell that, and we then call the group *settled*. With the engine `auto`,
`SettleGroups` runs CP-SAT by turns with tabu search. With `cnf` or `cpsat`, `LargestUnderGroup`
runs that solver alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.kramer_mesner import OrbitModel
from mcwc_search.codes.search.neighbours import Neighbour
from mcwc_search.codes.search.orbits.listing import listing_work
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import LISTING_WORK, try_group
from mcwc_search.core.errors import InputError

# A group's first turn has this much work for tabu search, or this many seconds for the solver.
_FIRST_WORK = 10_000_000
_FIRST_SECONDS = 2.0
# Both start from nothing on each turn, so each turn is this many times as long as the one before.
_GROWTH = 3
_MOST_WORK = 8_000_000_000
# On a model with more orbits than this, the solver adds nothing to tabu search.
_MOST_SOLVER_ORBITS = 5_000


@dataclass(eq=False)
class _OpenGroup:
    """A group that is not settled, and the work or the seconds that its next turn may take."""

    group: Group
    work: int = _FIRST_WORK
    seconds: float = _FIRST_SECONDS
    model: OrbitModel | None = None


class GivenGroups:
    """Runs tabu search under each open group in turn."""

    name = "given group"
    share = 3.0

    def __init__(self, groups: Sequence[Group]) -> None:
        # `SettleGroups` removes a group from this queue once it is settled.
        self.open = [_OpenGroup(group) for group in groups]

    def run(self, state: SearchState, stop: float) -> bool:
        while self.open and state.has_time(stop):
            current = self.open.pop(0)
            self.open.append(current)
            try_group(state, Neighbour.own(state.parameters), current.group, current.work)
            current.work = min(_MOST_WORK, current.work * _GROWTH)
        return bool(self.open)


class SettleGroups:
    """Asks CP-SAT for a larger code under each of the given groups whose model is small.

    `is_complete` says whether these are all the groups that the user asked for. Only then does
    settling every one of them end the search.
    """

    name = "cpsat"
    share = 2.0

    def __init__(self, given: GivenGroups, is_complete: bool) -> None:
        self._given = given
        self._is_complete = is_complete
        self._group_count = len(given.open)
        self._waiting = list(given.open)

    def run(self, state: SearchState, stop: float) -> bool:
        current = self._waiting.pop(0)
        if current.model is None:
            current.model = _small_model(state, current.group)
        # A group whose model is too large does not wait again, and is left to tabu search.
        if current.model is not None:
            is_settled = current.model.improve(state, current.seconds)
            if is_settled:
                self._given.open.remove(current)
            else:
                current.seconds *= _GROWTH
                self._waiting.append(current)
        if not self._given.open and self._is_complete:
            _conclude(state, current.group if self._group_count == 1 else None)
        return bool(self._waiting)


class LargestUnderGroup:
    """Runs the solver that the user chose, until it has settled the group."""

    share = 1.0

    def __init__(self, state: SearchState, group: Group) -> None:
        self.name: str = state.options.engine
        self._model = OrbitModel.under(state.parameters, group, state.kept, state.deadline)
        self._seconds = _FIRST_SECONDS
        if self.name == "cnf":
            # The CNF uses the smaller of two counters. One grows with the size of the code and the
            # other shrinks, so a size halfway to the goal is the one to test against the limit.
            goal = min(state.enough, self._model.orbits.size)
            self._model.require_countable(goal // 2)

    def run(self, state: SearchState, stop: float) -> bool:
        # The SAT solver returns as soon as it has a larger code. CP-SAT hands over its best code
        # only when it stops, so it is stopped now and then.
        seconds = inf if self.name == "cnf" else self._seconds
        self._seconds *= _GROWTH
        try:
            if self._model.improve(state, seconds):
                _conclude(state, self._model.orbits.group)
        except InputError as past_a_limit:
            state.ending = str(past_a_limit)
        return True


def _small_model(state: SearchState, group: Group) -> OrbitModel | None:
    """The model for the group, or None if it is slow to build or too large."""
    if listing_work(state.parameters, group) > LISTING_WORK:
        return None
    try:
        return OrbitModel.under(
            state.parameters, group, state.kept, state.deadline, _MOST_SOLVER_ORBITS
        )
    except InputError:
        return None


def _conclude(state: SearchState, group: Group | None) -> None:
    """End the search, and say what the solver has settled.

    `group` is None if it has settled all the cyclic groups of the order that the user asked for.
    """
    if state.size >= state.room:
        # The solver's code may have been cut to the words that a certificate can list.
        return
    if group is None:
        under = f" under any cyclic group of order {state.options.order} within the parts"
    elif group.order > 1:
        under = " under the group"
    else:
        under = ""
    if len(state.kept):
        claim = f"no more can be added to the kept words{under}"
    elif not state.size:
        claim = f"there is no code{under}"
    elif state.best.orbits:
        claim = f"this is the largest code{under}"
    else:
        # The best code came from elsewhere, and the group need not preserve it.
        claim = f"no code{under} is larger"
    state.largest_under_group = True
    state.ending = f"{claim}, on the solver's word"
