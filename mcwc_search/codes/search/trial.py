"""One group's trial: gather its orbits that are codes, and look for a heavy clique of them."""

from math import isqrt
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.neighbours import Neighbour
from mcwc_search.codes.search.orbits import listing
from mcwc_search.codes.search.orbits.clique import heavy_clique
from mcwc_search.codes.search.orbits.masks import ONE_MASK, fitting
from mcwc_search.codes.search.orbits.orbits import Orbits, images_of
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.parameters import Parameters

MOST_ORBITS = 50_000
_LISTED_ORBITS = 400_000
# A listing cannot be interrupted. This is about a second.
LISTING_WORK = 4 * 10**9
# Among few orbits, tabu search has nearly always found the best after this many moves for each.
_MOVES_AN_ORBIT = 20
FEW_ORBITS = 100
# A group is passed over if all its good orbits together are at most this share of the best code.
_HOPELESS = 0.5
# The best position to shorten at leaves somewhat more than the average.
_WORTH_SHORTENING = 0.9


class Trial(NamedTuple):
    """The size that our parameters get from it, and the group's good orbits if those are all."""

    size: float
    all_orbits: Orbits | None


def try_group(state: SearchState, place: Neighbour, group: Group, work: int) -> Trial:
    """Search under a group on a neighbour's positions, or our own, and offer what is found."""
    parameters, room = place.parameters, affordable_orbits(work, group, state.size)
    orbits, complete = _gather(state, parameters, group, room, min(work, LISTING_WORK))
    if len(state.kept):
        avoided, overlap = images_of(state.kept, group), parameters.overlap
        orbits = orbits[fitting(orbits.words, avoided, group.degree, overlap, state.deadline)]
    if len(orbits) > room:
        orbits, complete = _short_ones_first(orbits, room, state), False
    if complete and orbits.size <= _HOPELESS * (state.size - len(state.kept)):
        return Trial(0, orbits)
    moves = _MOVES_AN_ORBIT * len(orbits) * (1 if len(orbits) <= FEW_ORBITS else len(orbits))
    find = heavy_clique(state, orbits, 0, parameters, moves, work)
    if not place.route.steps:
        state.offer_orbits(find)
    elif find.size * place.share > _WORTH_SHORTENING * state.size:
        words = place.shortened(find.developed)
        state.offer_orbits(Orbits.single(words, state.parameters.length))
    return Trial(find.size * place.share, orbits if complete else None)


def affordable_orbits(work: int, group: Group, size: int) -> int:
    """More orbits hold better codes, but leave fewer moves within the work."""
    members = 1 + size // group.order
    one_pass = work // (members * (1 + group.order // 6))
    return max(4 * members, min(one_pass // 3, 2 * isqrt(work), MOST_ORBITS), 200)


def _gather(
    state: SearchState, parameters: Parameters, group: Group, room: int, work: int
) -> tuple[Orbits, bool]:
    """All the good orbits if the work allows, and otherwise a sample."""
    rng = state.rng
    if listing.listing_work(parameters, group) <= work:
        listed = listing.list_orbits(
            parameters, group, rng, room=_LISTED_ORBITS, work=2 * work, deadline=state.deadline
        )
        if listed.complete:
            return listed.orbits, True
    draws = min(listing.draws_within(work // 2, parameters, group), 10 * room)
    sample = listing.sample_orbits(parameters, group, draws, rng)
    if 2 * len(sample) > room or parameters.length > ONE_MASK:
        return sample, False
    # Few words are good, so the listing can cut most branches short.
    listed = listing.list_orbits(parameters, group, rng, room=room, work=work)
    if listed.complete:
        return listed.orbits, True
    return Orbits.through((sample + listed.orbits).words, group, parameters.overlap), False


def _short_ones_first(orbits: Orbits, room: int, state: SearchState) -> Orbits:
    """A random choice of orbits, of which up to half are the shortest."""
    shuffled = np.random.default_rng(state.rng.getrandbits(32)).permutation(len(orbits))
    short = shuffled[orbits.sizes[shuffled] < orbits.group.order]
    short = short[np.argsort(orbits.sizes[short], kind="stable")]
    full = shuffled[orbits.sizes[shuffled] == orbits.group.order]
    return orbits[np.append(short[: max(room // 2, room - len(full))], full)[:room]]
