"""The strategy "remove and refill", which improves a good code one piece at a time.

A step does this:

1. Take one of the best finds, and write it as orbits of a group that maps it onto itself. That is
   often a subgroup of the group that it was found under, which leaves more freedom.
2. Remove the orbits that lie nearest to a few random positions.
3. List the good orbits that do not clash with what is left.
4. Let tabu search choose among those and the removed ones, starting from the removed ones.

The result is never smaller than the find.
"""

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

# A step gets this much work for each second that the search has run, times a random factor.
_WORK_PER_ELAPSED_SECOND = 20_000_000
_WORK_FACTORS = (0.3, 1, 3)
_LEAST_WORK = 20_000_000
_MOVES_PER_NEW_ORBIT = 100
# With more orbits than this, the table of which ones clash would not fit the memory kept for it.
_MOST_REMOVED = 6_000
# The fraction of the orbits that is removed at first. After each step it is multiplied by one of
# the two factors, so that the gap has about as many candidates as tabu search can take.
_FIRST_REMOVED_FRACTION = 0.2
_REMOVE_FEWER = 0.8
_REMOVE_MORE = 1.2
# The chance that a step keeps the find's own group.
_SAME_GROUP_CHANCE = 0.15
# Otherwise, the chance that it looks for automorphisms of the find, and does not take a subgroup.
_AUTOMORPHISM_CHANCE = 0.25
# It does so only if the find has at most this many ones, and only up to a group of this order.
_MOST_ONES_FOR_AUTOMORPHISMS = 60_000
_MOST_AUTOMORPHISMS = 1_000


class Refill:
    """Takes steps of removing and refilling. With `groups`, every code is under one of those."""

    name = "remove and refill"
    share = 2.5

    def __init__(self, groups: Sequence[Group] = ()) -> None:
        self._groups = groups
        # The fraction to remove. It is learnt separately for each bit length of the group's order.
        self._removed_fraction: dict[int, float] = defaultdict(lambda: _FIRST_REMOVED_FRACTION)

    def run(self, state: SearchState, stop: float) -> bool:
        while state.has_time(stop):
            if self._groups:
                code, lineage = _best_find_under(state, state.rng.choice(self._groups)), None
            else:
                code, lineage = _some_good_find(state)
            state.offer_orbits(self._refilled(state, code), lineage=lineage)
        return True

    def _refilled(self, state: SearchState, code: Orbits) -> Orbits:
        group = code.group
        work = _step_work(state)
        order_bits = group.order.bit_length()
        fraction = self._removed_fraction[order_bits]
        removed_count = min(_MOST_REMOVED, 1 + int(fraction * len(code)))
        nearest_first, central_word = _by_nearness(code, state)
        removed, remaining = nearest_first[:removed_count], nearest_first[removed_count:]

        room = affordable_orbits(work, group, removed.size)
        candidates = list_orbits(
            state.parameters,
            group,
            state.rng,
            room=room,
            work=work,
            code=np.vstack([images_of(state.kept, group), remaining.developed]),
            around=central_word,
            deadline=state.deadline,
        ).orbits
        factor = _REMOVE_FEWER if len(candidates) > room // 2 else _REMOVE_MORE
        self._removed_fraction[order_bits] = min(1, fraction * factor)
        return remaining + _best_filling(state, removed, candidates, work)


def _step_work(state: SearchState) -> int:
    elapsed = now() - state.started
    work = _WORK_PER_ELAPSED_SECOND * elapsed * state.rng.choice(_WORK_FACTORS)
    return int(min(LISTING_WORK, max(_LEAST_WORK, work)))


def _best_find_under(state: SearchState, group: Group) -> Orbits:
    """The largest find under this very group, or the empty code if there is none."""
    for find in state.finds.ranked():
        if find.group.has_generators_of(group):
            return find
    return Orbits.empty(group, state.parameters.weight)


def _some_good_find(state: SearchState) -> tuple[Orbits, Lineage | None]:
    """One of the best finds, as orbits of some group that maps it onto itself, and its lineage."""
    rng, parameters = state.rng, state.parameters
    chosen = state.finds.next_to_improve(rng)
    if chosen is None:
        return Orbits.empty(Group.trivial(parameters.length), parameters.weight), None
    find, lineage = chosen
    if rng.random() < _SAME_GROUP_CHANCE:
        return find, lineage
    group = None
    if find.group.order == 1 or rng.random() < _AUTOMORPHISM_CHANCE:
        group = _some_automorphisms(state, find)
    if group is None:
        group = find.group.random_subgroup(rng)
    return Orbits.through(find.developed, group, parameters.overlap), lineage


def _some_automorphisms(state: SearchState, find: Orbits) -> Group | None:
    """A small group that maps the find onto itself, or None if none is found.

    It need not lie in the group that the find was made under.
    """
    parameters, rng = state.parameters, state.rng
    if find.size * parameters.weight > _MOST_ONES_FOR_AUTOMORPHISMS:
        return None
    part_of = np.repeat(np.arange(len(parameters.lengths)), parameters.lengths)
    generators: list[Array] = []
    group = None
    for _ in range(rng.choice((1, 2, 3))):
        automorphism = random_automorphism(find.developed, part_of, rng)
        if automorphism is None:
            break
        generators.append(random_power(automorphism, rng))
        larger = Group.generated(generators, _MOST_AUTOMORPHISMS)
        if larger is None:
            break
        group = larger
    return group


def _by_nearness(code: Orbits, state: SearchState) -> tuple[Orbits, list[int]]:
    """Sort the orbits by their nearness to a random centre, and return them with its word.

    The centre is one, two or all of the positions of a random word of the code. The nearness of an
    orbit is the most positions that one of its words shares with the centre.
    """
    if not len(code):
        return code, []
    rng, group = state.rng, code.group
    word = code.words[rng.randrange(len(code))].tolist()
    weight = len(word)
    centre_size = rng.choice((1, 2, weight, weight)) if weight > 1 else 1
    centre = rng.sample(word, centre_size)
    # Comparing one word of the orbit with every image of the centre gives the same maximum. The
    # bits are floats because NumPy multiplies matrices of floats far faster.
    centre_images = incidence(group.elements[:, centre], group.degree).astype(np.float32)
    base_words = incidence(code.words, group.degree).astype(np.float32)
    nearness = (base_words @ centre_images.T).max(axis=1)
    tie_breakers = np.random.default_rng(rng.getrandbits(32)).random(len(code))
    return code[np.argsort(tie_breakers - nearness)], word


def _best_filling(state: SearchState, removed: Orbits, candidates: Orbits, work: int) -> Orbits:
    """The largest code that tabu search finds among all these orbits, starting from `removed`."""
    parameters = state.parameters
    # This drops the candidates that repeat a removed orbit, and leaves the removed ones in front.
    orbits = Orbits.through((removed + candidates).words, removed.group, parameters.overlap)
    new_orbits = len(orbits) - len(removed)
    if new_orbits == 0:
        return removed
    moves = _MOVES_PER_NEW_ORBIT * new_orbits
    filling = heavy_clique(state, orbits, len(removed), parameters, moves, work)
    # It is empty if the deadline came before the search had taken in all the removed orbits.
    return filling if len(filling) else removed
