"""The strategies that run a solver on a code with holes, under several groups by turns.

A frame is of use only if it meets its bound, and a solver that is asked for that size at once can
cover pairs exactly, which is far quicker than adding one word after another. `AskForEnough` does
that. But the bound may be out of reach, so `AskForMore` also asks for any larger code.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.kramer_mesner import OrbitModel
from mcwc_search.codes.search.orbits.listing import listing_work
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import LISTING_WORK
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError

# The budget of a group's first turn. A solver starts from nothing on each turn, so each is this
# many times as long as the one before.
_FIRST_CONFLICTS = 10_000
_FIRST_SECONDS = 1.0
_GROWTH = 3
# Beside the heuristics, the solver is given only models with at most this many orbits.
_MOST_SHARED_ORBITS = 20_000


@dataclass(eq=False)
class _GroupInPlay:
    """A group, its model once that is built, and the budgets of its next turns."""

    group: Group
    model: OrbitModel | None = None
    conflicts: int = _FIRST_CONFLICTS
    seconds: float = _FIRST_SECONDS
    is_past_a_limit: bool = False


class _Models:
    """The groups of one search, and their models, which both strategies use."""

    def __init__(self, groups: Sequence[Group]) -> None:
        self.groups = [_GroupInPlay(group) for group in groups]
        self.last_refusal: InputError | None = None

    def of(self, state: SearchState, current: _GroupInPlay) -> OrbitModel | None:
        """The group's model, or None if that is too large."""
        is_alone = state.options.is_exact
        if not is_alone and listing_work(state.parameters, current.group) > LISTING_WORK:
            current.is_past_a_limit = True
        if current.model is None and not current.is_past_a_limit:
            most_orbits = limits.MODEL_ORBITS if is_alone else _MOST_SHARED_ORBITS
            try:
                current.model = OrbitModel.under(
                    state.parameters,
                    current.group,
                    state.kept,
                    state.deadline,
                    most_orbits,
                    state.holes,
                )
            except InputError as refusal:
                self.give_up(current, refusal)
        return current.model

    def give_up(self, current: _GroupInPlay, refusal: InputError) -> None:
        current.model = None
        current.is_past_a_limit = True
        self.last_refusal = refusal


def solver_strategies(
    state: SearchState, groups: Sequence[Group]
) -> tuple["AskForEnough", "AskForMore"]:
    name = "cnf" if state.options.engine == "cnf" else "cpsat"
    models = _Models(groups)
    return AskForEnough(name, models), AskForMore(name, models)


class AskForEnough:
    """Asks for a code of the size at which the search stops, under each group in turn."""

    share = 3.0

    def __init__(self, name: str, models: _Models) -> None:
        self.name = name
        self._models = models
        self._waiting = list(models.groups)

    def run(self, state: SearchState, stop: float) -> bool:
        current = self._waiting.pop(0)
        model = self._models.of(state, current)
        # A CNF for this size may be past a limit where one for a smaller size is not.
        with suppress(InputError):
            if model is not None and not model.reach(state, current.conflicts):
                current.conflicts *= _GROWTH
                self._waiting.append(current)
        return bool(self._waiting)


class AskForMore:
    """Asks for a code that is larger than the best, under each group until none has one."""

    share = 0.5

    def __init__(self, name: str, models: _Models) -> None:
        self.name = name
        self._models = models
        self._waiting = list(models.groups)

    def run(self, state: SearchState, stop: float) -> bool:
        current = self._waiting.pop(0)
        model = self._models.of(state, current)
        size_before = state.size
        try:
            if model is not None and not model.improve(state, current.seconds):
                if state.size == size_before:
                    current.seconds *= _GROWTH
                self._waiting.append(current)
        except InputError as refusal:
            self._models.give_up(current, refusal)
        if not self._waiting:
            self._conclude(state)
        return bool(self._waiting)

    def _conclude(self, state: SearchState) -> None:
        """Every group is settled or past a limit. End the search if nothing else can help."""
        groups = self._models.groups
        settled = [each.group for each in groups if not each.is_past_a_limit]
        refusal = self._models.last_refusal
        if any(group.order == 1 for group in settled):
            scope = " and the kept words" if len(state.kept) else ""
            state.largest_under_group = True
            state.ending = f"no code with these holes{scope} is larger, on the solver's word"
        elif len(settled) == len(groups):
            scope = "the group" if len(groups) == 1 else f"the {len(groups)} groups that were tried"
            state.largest_under_group = True
            state.ending = f"no code with these holes is larger under {scope}, on the solver's word"
        elif state.options.is_exact and refusal is not None:
            if not settled and not state.size:
                raise refusal
            state.ending = str(refusal)
