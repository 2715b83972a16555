"""Improve a good code, under its own group or a smaller one, a piece at a time."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from mcwc_search.codes.search.finds import Lineage
from mcwc_search.codes.search.groups.automorphisms import random_automorphism
from mcwc_search.codes.search.groups.group import Group, random_power
from mcwc_search.codes.search.orbits.clique import heavy_clique
from mcwc_search.codes.search.orbits.listing import list_orbits
from mcwc_search.codes.search.orbits.orbits import Orbits, images_of
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.trial import LISTING_WORK, affordable_orbits
from mcwc_search.core.clock import now
from mcwc_search.core.code import Array, incidence

# A step takes this much work for each second that the search has run, within the limits.
_WORK_A_SECOND = 20_000_000
_LEAST_WORK = 20_000_000
_MOVES_AN_ORBIT = 100
# The clashes among more orbits than this would not fit the memory for them.
_MOST_REMOVED = 6_000
# The share of orbits to remove starts here, and changes until about enough orbits fit.
_FIRST_REMOVED, _FEWER, _MORE = 0.2, 0.8, 1.2
# The shares of steps that keep the find's group, and that seek automorphisms outside it.
_SAME_GROUP = 0.15
_OTHER_AUTOMORPHISMS = 0.25
_AUTOMORPHISM_POSITIONS = 60_000
_LARGEST_SUBGROUP = 1_000


class Refill:
    """Remove the orbits through a few positions, or near one word, and list all that then fit."""

    name, share = "remove and refill", 2.5

    def __init__(self, groups: Sequence[Group] = ()) -> None:
        """With `groups`, every code stays invariant under one of them."""
        self._groups = groups
        # The share of orbits to remove, for each size of group.
        self._removed: dict[int, float] = defaultdict(lambda: _FIRST_REMOVED)

    def run(self, state: SearchState, stop: float) -> bool:
        while state.has_time(stop):
            members, lineage = self._members(state)
            state.offer_orbits(self._refilled(state, members), lineage=lineage)
        return True

    def _refilled(self, state: SearchState, members: Orbits) -> Orbits:
        group, work = members.group, _step_work(state)
        scale = group.order.bit_length()
        count = min(_MOST_REMOVED, 1 + int(self._removed[scale] * len(members)))
        ranked, word = _by_nearness(members, state)
        removed, rest = ranked[:count], ranked[count:]
        room = affordable_orbits(work, group, removed.size)
        fitting, _ = list_orbits(
            state.parameters,
            group,
            state.rng,
            room=room,
            work=work,
            code=np.vstack([images_of(state.kept, group), rest.developed]),
            around=word,
            deadline=state.deadline,
        )
        change = _FEWER if len(fitting) > room // 2 else _MORE
        self._removed[scale] = min(1, self._removed[scale] * change)
        return rest + _improved(state, removed, fitting, work)

    def _members(self, state: SearchState) -> tuple[Orbits, Lineage | None]:
        if not self._groups:
            return _members(state)
        group = state.rng.choice(self._groups)
        finds = (find for find in state.finds.ranked() if find.group.has_generators_of(group))
        return next(finds, None) or Orbits.through(state.kept[:0], group, 0), None


def _step_work(state: SearchState) -> int:
    work = _WORK_A_SECOND * (now() - state.started) * state.rng.choice((0.3, 1, 3))
    return int(min(LISTING_WORK, max(_LEAST_WORK, work)))


def _members(state: SearchState) -> tuple[Orbits, Lineage | None]:
    """One of the best finds, as orbits of a group that maps it onto itself."""
    rng, parameters = state.rng, state.parameters
    if not (chosen := state.finds.next_to_improve(rng)):
        return Orbits.single(state.kept[:0], parameters.length), None
    find, lineage = chosen
    if rng.random() < _SAME_GROUP:
        return chosen
    group = None
    if find.group.order == 1 or rng.random() < _OTHER_AUTOMORPHISMS:
        group = _some_automorphisms(state, find)
    group = group or find.group.random_subgroup(rng)
    return Orbits.through(find.developed, group, parameters.overlap), lineage


def _some_automorphisms(state: SearchState, find: Orbits) -> Group | None:
    """A small group that maps the find onto itself, whether or not a group made the find."""
    parameters, rng = state.parameters, state.rng
    if find.size * parameters.weight > _AUTOMORPHISM_POSITIONS:
        return None
    colours, group = np.repeat(np.arange(len(parameters.lengths)), parameters.lengths), None
    generators: list[Array] = []
    for _ in range(rng.choice((1, 2, 3))):
        if (found := random_automorphism(find.developed, colours, rng)) is None:
            break
        generators.append(random_power(found, rng))
        if not (larger := Group.generated(generators, _LARGEST_SUBGROUP)):
            break
        group = larger
    return group


def _by_nearness(members: Orbits, state: SearchState) -> tuple[Orbits, list[int]]:
    """The orbits in order of nearness to a centre, which is part of a random word of theirs."""
    if not len(members):
        return members, []
    rng, group = state.rng, members.group
    word = members.words[rng.randrange(len(members))].tolist()
    centre = rng.sample(word, rng.choice((1, 2, len(word), len(word))) if len(word) > 1 else 1)
    images = incidence(group.elements[:, centre], group.degree).astype(np.float32)
    shared = incidence(members.words, group.degree).astype(np.float32) @ images.T
    noise = np.random.default_rng(rng.getrandbits(32)).random(len(members))
    return members[np.argsort(noise - shared.max(axis=1))], word


def _improved(state: SearchState, members: Orbits, others: Orbits, work: int) -> Orbits:
    """The best clique among all these orbits, starting from the members."""
    parameters = state.parameters
    orbits = Orbits.through((members + others).words, members.group, parameters.overlap)
    if len(orbits) == len(members):
        return members
    moves = _MOVES_AN_ORBIT * (len(orbits) - len(members))
    return heavy_clique(state, orbits, len(members), parameters, moves, work) or members
