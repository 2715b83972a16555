"""Try many groups briefly, and the most promising ones again with more work."""

import heapq
from collections import Counter
from dataclasses import dataclass, field
from math import exp, log

from mcwc_search.codes.search.groups.drawing import largest_order, random_group
from mcwc_search.codes.search.groups.extension import extended
from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.kramer_mesner import OrbitModel
from mcwc_search.codes.search.neighbours import Neighbour
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import FEW_ORBITS, try_group
from mcwc_search.core.clock import now

# The work of a first trial, which is about a millisecond, and its growth from rung to rung.
_FIRST_WORK = 2_000_000
_GROWTH = 5
# The share of the time on each rung. The first decides how many groups are seen at all.
_RUNG_SHARES = (3, 2, 1, 1, 1, 1)
_RUNGS = len(_RUNG_SHARES)
_WORK_A_SECOND = 10**9
# From this rung on, CP-SAT is asked whether a group of few enough orbits can beat the best code.
_SOLVER_RUNG, _SMALL_MODEL = 3, 400
_WAITING = 200
_LEADERS = 30
# A group is of most use when a code is between about one and this many of its orbits.
_MOST_ORBITS_A_CODE = 100
# A group may come out this many times as large as was meant.
_OVERSHOOT = 12
# The most points that a new element may fix, as a share drawn from this range. One that moves few
# points brings most words too close to their images.
_FIXED_SHARES = (0.2, 0.6)
# The share of new groups that come from one of the best so far, and are not drawn afresh.
_FROM_A_LEADER = 0.65
# Each time that a group of the same fingerprint was tried on a rung lowers the next one's claim.
_FOR_A_REPEAT = 0.97


@dataclass(order=True)
class _Candidate:
    """A group, and the size that it gave. `rank` is minus its claim to more work."""

    rank: float
    size: float = field(compare=False)
    group: Group = field(compare=False)


def _work(rung: int) -> int:
    return int(_FIRST_WORK * _GROWTH**rung)


class ManyGroups:
    """The rungs get about equal time, so few groups climb from one to the next."""

    name, share = "many groups", 6.0

    def __init__(self) -> None:
        self._waiting: list[list[_Candidate]] = [[] for _ in range(_RUNGS)]
        self._tried: list[Counter[int]] = [Counter() for _ in range(_RUNGS)]
        self._spent = [0.0] * _RUNGS
        self._leaders: dict[int, _Candidate] = {}

    def run(self, state: SearchState, stop: float) -> bool:
        while state.has_time(stop):
            started, rung = now(), self._next_rung()
            if group := self._promoted(rung) if rung else self._new(state):
                self._try(state, group, rung)
            self._spent[rung] += now() - started
        return True

    def _next_rung(self) -> int:
        """The one furthest behind its share, counting the trial that it is about to make."""

        def time_used(rung: int) -> float:
            return (self._spent[rung] + _work(rung) / _WORK_A_SECOND) / _RUNG_SHARES[rung]

        return min(
            (rung for rung in range(_RUNGS) if not rung or self._waiting[rung]), key=time_used
        )

    def _promoted(self, rung: int) -> Group:
        """The best that waits. Ranks go stale as groups are tried, so the first is renewed."""
        waiting, tried = self._waiting[rung], self._tried[rung]
        while True:
            first = heapq.heappop(waiting)
            first.rank = -first.size * _FOR_A_REPEAT ** tried[first.group.fingerprint]
            if not waiting or first.rank <= waiting[0].rank:
                return first.group
            heapq.heappush(waiting, first)

    def _try(self, state: SearchState, group: Group, rung: int) -> None:
        self._tried[rung][group.fingerprint] += 1
        size, all_orbits = try_group(state, Neighbour(state.parameters), group, _work(rung))
        if not size:
            return
        candidate = _Candidate(-size, size, group)
        if size >= self._leaders.get(group.fingerprint, candidate).size:
            self._leaders[group.fingerprint] = candidate
        if len(self._leaders) > _LEADERS:
            del self._leaders[min(self._leaders, key=lambda key: self._leaders[key].size)]
        if all_orbits is None or not self._is_settled(state, all_orbits, rung):
            waiting = self._waiting[min(rung + 1, _RUNGS - 1)]
            heapq.heappush(waiting, candidate)
            if len(waiting) > 2 * _WAITING:
                waiting[:] = heapq.nsmallest(_WAITING, waiting)

    def _is_settled(self, state: SearchState, orbits: Orbits, rung: int) -> bool:
        """Whether more work on a group with just these orbits would be in vain."""
        if len(orbits) <= FEW_ORBITS:
            return True
        if state.options.engine == "tabu" or rung < _SOLVER_RUNG or len(orbits) > _SMALL_MODEL:
            return False
        model = OrbitModel.of(state.parameters, orbits, state.deadline)
        return model.improve(state, _work(rung) / _WORK_A_SECOND)

    def _new(self, state: SearchState) -> Group | None:
        rng, leaders = state.rng, sorted(self._leaders.values(), key=lambda leader: -leader.size)
        if leaders and rng.random() < _FROM_A_LEADER:
            group = _relative(state, leaders[int(len(leaders) * rng.random() ** 2)].group)
        else:
            group = _drawn(state)
        # Groups of one fingerprint may differ, so a repeat is tried, but ever more seldom.
        repeats = self._tried[0][group.fingerprint] if group else 0
        return group if rng.random() * (1 + repeats) < 1 else None


def _drawn(state: SearchState) -> Group | None:
    """A random group, extended until it reaches a random order."""
    rng, size, largest = state.rng, max(2, state.size), largest_order(state.parameters.length)
    smallest = min(max(2, size / _MOST_ORBITS_A_CODE), largest / 4)
    order = min(largest / 2, exp(rng.uniform(log(smallest), log(size))))
    limit = min(largest, int(_OVERSHOOT * order))
    group = random_group(state.parameters, rng, limit)
    while group and group.order < order:
        if not (larger := _extended(state, group, limit)):
            return group if group.order >= smallest else None
        group = larger
    return group


def _relative(state: SearchState, leader: Group) -> Group | None:
    """A subgroup, a larger group, or most often a larger group of a subgroup."""
    down, up = state.rng.choice([(True, False), (False, True), (True, True), (True, True)])
    group = leader.random_subgroup(state.rng) if down else leader
    if up:
        return _extended(state, group, min(largest_order(group.degree), _OVERSHOOT * leader.order))
    return group if group.order < leader.order else None


def _extended(state: SearchState, group: Group, limit: int) -> Group | None:
    most_fixed = max(group.most_fixed, int(group.degree * state.rng.uniform(*_FIXED_SHARES)))
    return extended(group, state.parameters, state.rng, limit, most_fixed)
