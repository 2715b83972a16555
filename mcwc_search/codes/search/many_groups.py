"""The strategy that tries many random groups briefly, and the best ones again with more work.

The groups climb a ladder. A new group gets a trial of about a millisecond, on rung 0, and then
waits for the next rung, where a trial has five times the work. Each rung takes its best waiting
group first. The rungs get similar shares of the time, so only a few groups climb each step.

The *leaders* are the groups that have given the largest codes. Good groups tend to be related, so
most new groups are made from a leader, and only the rest are drawn from nothing.
"""

import heapq
from collections import Counter
from dataclasses import dataclass, field
from math import exp, log

from mcwc_search.codes.search.finds import choice_favouring_first
from mcwc_search.codes.search.groups.drawing import largest_order, random_group
from mcwc_search.codes.search.groups.extension import extended
from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.kramer_mesner import OrbitModel
from mcwc_search.codes.search.neighbours import Neighbour
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import FEW_ORBITS, try_group
from mcwc_search.core.clock import now

# The share of the time for each rung. That of the first decides how many groups are seen at all.
_RUNG_SHARES = (3, 2, 1, 1, 1, 1)
_RUNGS = len(_RUNG_SHARES)
# The work of a trial on rung 0, and the factor by which it grows from rung to rung.
_FIRST_WORK = 2_000_000
_GROWTH = 5
_WORK_PER_SECOND = 10**9
# When twice this many groups wait for a rung, only this many of the best are kept.
_MOST_WAITING = 200
# A waiting group's priority is multiplied by this for each earlier trial on its rung of a group
# with the same fingerprint, since that was probably the same group.
_REPEAT_DISCOUNT = 0.97
# From this rung on, CP-SAT is asked whether a group with few orbits can beat the best code.
_SOLVER_RUNG = 3
_MOST_SOLVER_ORBITS = 400

_MOST_LEADERS = 30
_SHARE_FROM_LEADERS = 0.65
# A group is most useful if a code consists of between one and about this many of its orbits.
_MOST_ORBITS_PER_CODE = 100
# A new group may be this many times as large as the order that was aimed at.
_OVERSHOOT = 12
# An element that moves few points brings most words too close to their images. So a new element
# may fix only a fraction of the points, which is drawn from this range.
_FIXED_FRACTIONS = (0.2, 0.6)


@dataclass(order=True)
class _Candidate:
    """A group, and the size of the code that its last trial gave."""

    sort_key: float
    """The negative of the group's priority, since `heapq` gives the least item first."""
    size: float = field(compare=False)
    group: Group = field(compare=False)


def _work(rung: int) -> int:
    return int(_FIRST_WORK * _GROWTH**rung)


class ManyGroups:
    """Runs trials on all the rungs of the ladder, in their shares of the time."""

    name = "many groups"
    share = 6.0

    def __init__(self) -> None:
        # For each rung: a heap of the groups that wait for it, the number of trials that each
        # fingerprint has had on it, and the seconds that it has used.
        self._waiting: list[list[_Candidate]] = [[] for _ in range(_RUNGS)]
        self._trials: list[Counter[int]] = [Counter() for _ in range(_RUNGS)]
        self._seconds_spent = [0.0] * _RUNGS
        # The leaders by their fingerprints, so that copies of one group take only one place.
        self._leaders: dict[int, _Candidate] = {}

    def run(self, state: SearchState, stop: float) -> bool:
        while state.has_time(stop):
            started = now()
            rung = self._next_rung()
            group = self._new_group(state) if rung == 0 else self._best_waiting(rung)
            if group is not None:
                self._try(state, group, rung)
            self._seconds_spent[rung] += now() - started
        return True

    def _next_rung(self) -> int:
        """The rung that is furthest behind its share, counting the trial that it would make."""

        def time_per_share(rung: int) -> float:
            seconds = self._seconds_spent[rung] + _work(rung) / _WORK_PER_SECOND
            return seconds / _RUNG_SHARES[rung]

        ready = [rung for rung in range(_RUNGS) if rung == 0 or self._waiting[rung]]
        return min(ready, key=time_per_share)

    def _best_waiting(self, rung: int) -> Group:
        """Take the group of highest priority from those that wait for the rung."""
        waiting = self._waiting[rung]
        # The priorities in the heap may be too high, since other groups have been tried meanwhile.
        # So we update the first one, and take that group only if it is still the first.
        while True:
            first = heapq.heappop(waiting)
            repeats = self._trials[rung][first.group.fingerprint]
            first.sort_key = -first.size * _REPEAT_DISCOUNT**repeats
            if not waiting or first.sort_key <= waiting[0].sort_key:
                return first.group
            heapq.heappush(waiting, first)

    def _try(self, state: SearchState, group: Group, rung: int) -> None:
        self._trials[rung][group.fingerprint] += 1
        trial = try_group(state, Neighbour.own(state.parameters), group, _work(rung))
        if not trial.size:
            return
        candidate = _Candidate(-trial.size, trial.size, group)
        self._update_leaders(candidate)
        if trial.all_orbits is None or not _settle(state, trial.all_orbits, rung):
            # A group on the top rung waits for that rung again.
            self._wait(candidate, min(rung + 1, _RUNGS - 1))

    def _update_leaders(self, candidate: _Candidate) -> None:
        leaders, fingerprint = self._leaders, candidate.group.fingerprint
        if fingerprint not in leaders or candidate.size >= leaders[fingerprint].size:
            leaders[fingerprint] = candidate
        if len(leaders) > _MOST_LEADERS:
            weakest = min(leaders, key=lambda key: leaders[key].size)
            del leaders[weakest]

    def _wait(self, candidate: _Candidate, rung: int) -> None:
        waiting = self._waiting[rung]
        heapq.heappush(waiting, candidate)
        if len(waiting) > 2 * _MOST_WAITING:
            # A sorted list is a heap too.
            self._waiting[rung] = heapq.nsmallest(_MOST_WAITING, waiting)

    def _new_group(self, state: SearchState) -> Group | None:
        """A group for rung 0, or None if this draw gave nothing worth trying."""
        rng = state.rng
        leaders = sorted(self._leaders.values(), key=lambda leader: -leader.size)
        if leaders and rng.random() < _SHARE_FROM_LEADERS:
            group = _relative_of(state, choice_favouring_first(leaders, rng).group)
        else:
            group = _group_from_nothing(state)
        # Two groups with one fingerprint may still differ. So a fingerprint that has had k trials
        # gets another with probability 1 / (1 + k).
        repeats = self._trials[0][group.fingerprint] if group else 0
        is_accepted = rng.random() * (1 + repeats) < 1
        return group if is_accepted else None


def _settle(state: SearchState, all_orbits: Orbits, rung: int) -> bool:
    """Whether a group with just these good orbits has nothing more to give.

    On the higher rungs we ask CP-SAT, which also offers any larger code that it finds.
    """
    if len(all_orbits) <= FEW_ORBITS:
        return True
    may_use_solver = state.options.engine != "tabu" and rung >= _SOLVER_RUNG
    if not may_use_solver or len(all_orbits) > _MOST_SOLVER_ORBITS:
        return False
    model = OrbitModel.of(state.parameters, all_orbits, state.deadline)
    return model.improve(state, seconds=_work(rung) / _WORK_PER_SECOND)


def _group_from_nothing(state: SearchState) -> Group | None:
    """Draw an order to aim at, then draw a group and extend it until it reaches that order."""
    rng = state.rng
    code_size = max(2, state.size)
    # The orders stay well below the largest that can be listed, to leave room for an overshoot.
    largest = largest_order(state.parameters.length)
    least_useful = min(max(2, code_size / _MOST_ORBITS_PER_CODE), largest / 4)
    drawn_order = exp(rng.uniform(log(least_useful), log(code_size)))
    target_order = min(largest / 2, drawn_order)
    limit = min(largest, int(_OVERSHOOT * target_order))

    group = random_group(state.parameters, rng, limit)
    while group and group.order < target_order:
        larger = _extended(state, group, limit)
        if larger is None:
            return group if group.order >= least_useful else None
        group = larger
    return group


def _relative_of(state: SearchState, leader: Group) -> Group | None:
    """A subgroup of the leader, an extension of it, or most often an extension of a subgroup."""
    kind = state.rng.choice(["subgroup", "extension", "both", "both"])
    if kind == "subgroup":
        subgroup = leader.random_subgroup(state.rng)
        return subgroup if subgroup.order < leader.order else None
    start = leader if kind == "extension" else leader.random_subgroup(state.rng)
    limit = min(largest_order(leader.degree), _OVERSHOOT * leader.order)
    return _extended(state, start, limit)


def _extended(state: SearchState, group: Group, limit: int) -> Group | None:
    """A larger group of at most `limit` elements, in which no new element fixes many points."""
    fixed_fraction = state.rng.uniform(*_FIXED_FRACTIONS)
    most_fixed = max(group.most_fixed, int(group.degree * fixed_fraction))
    return extended(group, state.parameters, state.rng, limit, most_fixed)
