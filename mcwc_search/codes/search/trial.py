"""A *trial* of one group: a search for a large code under that group, with limited work.

It has two steps. First it gathers the group's good orbits: all of them if the work allows, and
otherwise a sample. Then tabu search chooses orbits that do not clash and have many words in all.
"""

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
from mcwc_search.core.holes import avoids_holes
from mcwc_search.core.parameters import Parameters

# A listing cannot be interrupted, so it never gets more work than this, which is about a second.
LISTING_WORK = 4 * 10**9
_MOST_LISTED_ORBITS = 400_000
# A sample draws at most this many words for each orbit that tabu search can take.
_DRAWS_PER_ORBIT = 10

# The orbits that tabu search is given, if the group has so many.
_FEWEST_ORBITS = 200
_MOST_ORBITS = 50_000
# If the orbits are few, tabu search nearly always finds the best code in this many moves for each.
FEW_ORBITS = 100
_MOVES_PER_ORBIT = 20

# A group is skipped if all its good orbits together have at most this fraction of the best size.
_HOPELESS = 0.5


class Trial(NamedTuple):
    """The result of a trial."""

    size: float
    """The words that it gave for our parameters. From a neighbour, this is an estimate."""
    all_orbits: Orbits | None
    """The good orbits, if tabu search could choose from all of them."""


def try_group(state: SearchState, neighbour: Neighbour, group: Group, work: int) -> Trial:
    """Search under a group that acts on the neighbour's positions, and offer what is found."""
    parameters = neighbour.parameters
    room = affordable_orbits(work, group, state.size)
    orbits, is_complete = _gather(state, parameters, group, room, min(work, LISTING_WORK))
    if state.holes:
        orbits = orbits[avoids_holes(parameters, state.holes, orbits.words)]
    if len(state.kept):
        avoided = images_of(state.kept, group)
        usable = fitting(orbits.words, avoided, group.degree, parameters.overlap, state.deadline)
        orbits = orbits[usable]
    if len(orbits) > room:
        orbits = _sample_favouring_short(orbits, room, state)
        is_complete = False
    if is_complete and orbits.size <= _HOPELESS * (state.size - len(state.kept)):
        return Trial(0, orbits)

    moves = _MOVES_PER_ORBIT * len(orbits)
    if len(orbits) > FEW_ORBITS:
        # That allows so many moves that the work usually runs out first.
        moves *= len(orbits)
    find = heavy_clique(state, orbits, 0, parameters, moves, work)
    neighbour.offer(state, find)
    return Trial(find.size * neighbour.share, orbits if is_complete else None)


def affordable_orbits(work: int, group: Group, size: int) -> int:
    """How many orbits to give tabu search, if it has this much work to find a code of this size.

    More orbits hold better codes, but they make each move slower.
    """
    orbits_in_code = 1 + size // group.order
    # Taking an orbit into the code compares its words with every candidate, about six to a cycle.
    work_per_candidate = orbits_in_code * (1 + group.order // 6)
    # There should be work to build the code three times over, and to make a fair number of moves.
    affordable = min(work // work_per_candidate // 3, 2 * isqrt(work), _MOST_ORBITS)
    # However little work there is, the search needs several candidates for each orbit of the code.
    return max(affordable, 4 * orbits_in_code, _FEWEST_ORBITS)


def _gather(
    state: SearchState, parameters: Parameters, group: Group, room: int, work: int
) -> listing.Listing:
    """All the good orbits if the work allows, and otherwise a sample that aims at `room` orbits."""
    rng = state.rng
    if listing.listing_work(parameters, group) <= work:
        # That work is only an estimate, so the listing may take twice as much.
        listed = listing.list_orbits(
            parameters, group, rng, room=_MOST_LISTED_ORBITS, work=2 * work, deadline=state.deadline
        )
        if listed.complete:
            return listed

    draws = min(listing.draws_within(work // 2, parameters, group), _DRAWS_PER_ORBIT * room)
    sample = listing.sample_orbits(parameters, group, draws, rng)
    if 2 * len(sample) > room or parameters.length > ONE_MASK:
        return listing.Listing(sample, complete=False)

    # Few of the words were good. Then a listing cuts most branches short, and may get far.
    listed = listing.list_orbits(parameters, group, rng, room=room, work=work)
    if listed.complete:
        return listed
    both = Orbits.through((sample + listed.orbits).words, group, parameters.overlap)
    return listing.Listing(both, complete=False)


def _sample_favouring_short(orbits: Orbits, room: int, state: SearchState) -> Orbits:
    """Choose `room` orbits. The shortest ones get half of the room, and full ones the rest.

    If there are too few of either kind, the other kind fills the room. Ties are broken at random.
    """
    shuffled = np.random.default_rng(state.rng.getrandbits(32)).permutation(len(orbits))
    full = shuffled[orbits.sizes[shuffled] == orbits.group.order]
    short = shuffled[orbits.sizes[shuffled] < orbits.group.order]
    shortest_first = short[np.argsort(orbits.sizes[short], kind="stable")]
    room_for_short = max(room // 2, room - len(full))
    chosen = np.append(shortest_first[:room_for_short], full)
    return orbits[chosen[:room]]
