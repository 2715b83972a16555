"""The search under groups that the user names: tabu search, the exact model, or both in turn."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import inf

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.kramer_mesner import OrbitModel
from mcwc_search.codes.search.neighbours import Neighbour
from mcwc_search.codes.search.orbits.listing import listing_work
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import LISTING_WORK, try_group
from mcwc_search.core.errors import InputError

_FIRST_WORK, _MOST_WORK = 10_000_000, 8_000_000_000
_FIRST_SECONDS = 2.0
_GROWTH = 3
# Past this many orbits the solver is of no help to tabu search.
_SMALL_MODEL = 5_000


@dataclass(eq=False)
class _Open:
    """A group that is not settled, and what its next turn may take."""

    group: Group
    work: int = _FIRST_WORK
    seconds: float = _FIRST_SECONDS
    model: OrbitModel | None = None


class GivenGroups:
    """Tabu search under each group in turn."""

    name, share = "given group", 3.0

    def __init__(self, groups: Sequence[Group]) -> None:
        self.open = [_Open(group) for group in groups]

    def run(self, state: SearchState, stop: float) -> bool:
        while self.open and state.has_time(stop):
            turn = self.open.pop(0)
            self.open.append(turn)
            try_group(state, Neighbour(state.parameters), turn.group, turn.work)
            turn.work = min(_MOST_WORK, turn.work * _GROWTH)
        return bool(self.open)


class SettleGroups:
    """CP-SAT on each given group whose model is small, asking for more than the best code."""

    name, share = "cpsat", 2.0

    def __init__(self, given: GivenGroups, are_all: bool) -> None:
        self._given, self._are_all = given, are_all
        self._waiting, self._count = list(given.open), len(given.open)

    def run(self, state: SearchState, stop: float) -> bool:
        turn = self._waiting.pop(0)
        if model := turn.model or _small_model(state, turn.group):
            turn.model, turn.seconds, seconds = model, turn.seconds * _GROWTH, turn.seconds
            if model.improve(state, seconds):
                self._given.open.remove(turn)
            else:
                self._waiting.append(turn)
        if not self._given.open and self._are_all:
            _conclude(state, turn.group if self._count == 1 else None)
        return bool(self._waiting)


class LargestUnderGroup:
    """The named solver alone, until it has finished."""

    share = 1.0

    def __init__(self, state: SearchState, group: Group) -> None:
        self.name: str = state.options.engine
        self._model = OrbitModel.under(state.parameters, group, state.kept, state.deadline)
        self._seconds = _FIRST_SECONDS
        if self.name == "cnf":
            # One of the two counts grows with the size, and the other falls.
            self._model.require_countable(min(state.enough, self._model.orbits.size) // 2)

    def run(self, state: SearchState, stop: float) -> bool:
        # CP-SAT gives its best only when it stops, so it is stopped now and then.
        seconds = inf if self.name == "cnf" else self._seconds
        self._seconds *= _GROWTH
        try:
            if self._model.improve(state, seconds):
                _conclude(state, self._model.orbits.group)
        except InputError as past_a_limit:
            state.ending = str(past_a_limit)
        return True


def _small_model(state: SearchState, group: Group) -> OrbitModel | None:
    if listing_work(state.parameters, group) <= LISTING_WORK:
        with suppress(InputError):
            return OrbitModel.under(
                state.parameters, group, state.kept, state.deadline, _SMALL_MODEL
            )
    return None


def _conclude(state: SearchState, group: Group | None) -> None:
    """`group` is None for all the cyclic groups of the order that was asked for."""
    if state.size >= state.room:
        # The solver's code may have been cut to the words that a certificate lists.
        return
    state.largest_under_group = True
    if group is None:
        under = f" under any cyclic group of order {state.options.order} within the parts"
    else:
        under = " under the group" if group.order > 1 else ""
    if len(state.kept):
        claim = f"no more can be added to the kept words{under}"
    elif not state.size:
        claim = f"there is no code{under}"
    elif state.best.orbits:
        claim = f"this is the largest code{under}"
    else:
        claim = f"no code{under} is larger"
    state.ending = f"{claim}, on the solver's word"
