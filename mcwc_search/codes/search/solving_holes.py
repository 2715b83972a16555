"""The strategies that run a solver on a code with holes, under several groups by turns.

A frame is of use only if it meets its bound, and a solver that is asked for that size at once can
cover pairs exactly, which is far quicker than adding one word after another. `AskForEnough` does
that. But the bound may be out of reach, so `AskForMore` also asks for any larger code.
"""

from collections.abc import Sequence
from contextlib import suppress

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.kramer_mesner import OrbitModel
from mcwc_search.codes.search.orbits.listing import listing_work
from mcwc_search.codes.search.schedule import Strategy
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import LISTING_WORK
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError

# A solver starts from nothing on each turn, so its budget grows after each turn that was in vain.
# `AskForEnough` has a budget for each group, and `AskForMore` has one for all.
_FIRST_CONFLICTS = 1_000
_CONFLICTS_GROWTH = 3
_FIRST_SECONDS = 1.0
_SECONDS_GROWTH = 1.5
# A model with more orbits than this is large. A solver gets one only if it runs alone.
_MOST_SMALL_ORBITS = 20_000


class _Models:
    """The model of each group, which is built when one of the two strategies first asks for it.

    Attributes:
        refusals: For each group whose model is past a limit, the error that says so.
    """

    def __init__(self, groups: Sequence[Group]) -> None:
        self.groups = groups
        self.refusals: dict[Group, InputError] = {}
        self._built: dict[Group, OrbitModel] = {}

    def of(self, state: SearchState, group: Group) -> OrbitModel | None:
        """The group's model, or None if that is past a limit."""
        if group not in self._built and group not in self.refusals:
            self._forget_large_models()
            try:
                self._built[group] = _model(state, group)
            except InputError as refusal:
                self.refusals[group] = refusal
        return self._built.get(group)

    def _forget_large_models(self) -> None:
        """The large models of all the groups together could take gigabytes."""
        for group, model in list(self._built.items()):
            if len(model.orbits) > _MOST_SMALL_ORBITS:
                del self._built[group]


def _model(state: SearchState, group: Group) -> OrbitModel:
    most_orbits = limits.MODEL_ORBITS
    if not state.options.is_exact:
        most_orbits = _MOST_SMALL_ORBITS
        work = listing_work(state.parameters, group)
        limits.require_within("the work to list the orbits", work, LISTING_WORK)
    return OrbitModel.under(
        state.parameters, group, state.kept, state.deadline, most_orbits, state.holes
    )


def solver_strategies(state: SearchState, groups: Sequence[Group]) -> list[Strategy]:
    """The two strategies, for groups that keep the holes."""
    name = "cnf" if state.options.engine == "cnf" else "cpsat"
    models = _Models(groups)
    return [AskForEnough(name, models), AskForMore(name, models)]


class AskForEnough:
    """Asks for a code of the size at which the search stops, until no group can have one."""

    share = 2.0

    def __init__(self, name: str, models: _Models) -> None:
        self.name = name
        self._models = models
        self._conflicts = dict.fromkeys(models.groups, _FIRST_CONFLICTS)

    def run(self, state: SearchState, stop: float) -> bool:
        # A larger group has a smaller model, in which conflicts are quicker, so it gets more.
        group = min(self._conflicts, key=lambda group: self._conflicts[group] / group.order)
        conflicts = self._conflicts.pop(group)
        model = self._models.of(state, group)
        # The CNF for this size may be past a limit where that for a smaller size is not.
        with suppress(InputError):
            if model is not None and not model.reach(state, conflicts):
                self._conflicts[group] = conflicts * _CONFLICTS_GROWTH
        return bool(self._conflicts)


class AskForMore:
    """Asks for a code that is larger than the best, until no group can have one."""

    share = 0.7

    def __init__(self, name: str, models: _Models) -> None:
        self.name = name
        self._models = models
        self._waiting = list(models.groups)
        self._seconds = _FIRST_SECONDS

    def run(self, state: SearchState, stop: float) -> bool:
        group = self._waiting.pop(0)
        model = self._models.of(state, group)
        size_before = state.size
        try:
            if model is not None and not model.improve(state, self._seconds):
                self._waiting.append(group)
                if state.size == size_before:
                    self._seconds *= _SECONDS_GROWTH
        except InputError as refusal:
            self._models.refusals[group] = refusal
        # The solver's code may have been cut to the words that a certificate can list.
        if not self._waiting and state.size < state.room:
            self._conclude(state)
        return bool(self._waiting)

    def _conclude(self, state: SearchState) -> None:
        """Every group is settled or past a limit. End the search, unless tabu search can go on."""
        refusals = self._models.refusals
        settled = [group for group in self._models.groups if group not in refusals]
        claim = "no code with these holes" + (" and the kept words" if len(state.kept) else "")
        if any(group.order == 1 for group in settled):
            state.largest_under_group = True
            state.ending = f"{claim} is larger, on the solver's word"
        elif not refusals:
            # --symmetry ORDER stands for more groups than we make.
            state.largest_under_group = state.options.order is None
            state.ending = f"{claim} is larger under any group that was tried, on the solver's word"
        elif state.options.is_exact:
            first_refusal = next(iter(refusals.values()))
            if not settled and not state.size:
                raise first_refusal
            state.ending = f"the models that are left are too large: {first_refusal}"
