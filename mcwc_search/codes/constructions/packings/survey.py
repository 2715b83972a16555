"""The search that makes the collections of small codes: tabu search under cyclic groups.

The work is counted in moves and not in seconds, so the same seed gives the same files on every
machine.
"""

import random
from collections.abc import Iterator
from math import gcd, inf

from mcwc_search.checks.counting import pair_bound
from mcwc_search.codes.constructions.packings import weight_five
from mcwc_search.codes.constructions.packings.choice import Chooser
from mcwc_search.codes.constructions.packings.seeds import seeds_of, single_word_seeds
from mcwc_search.codes.constructions.packings.store import (
    Collection,
    SmallCode,
    packing_parameters,
)
from mcwc_search.core.compact.cyclic import BaseWords, Cycle, CyclicGroup
from mcwc_search.core.compact.cyclic_json import orbits_json
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.holes import HoleType, hole_of, with_holes
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.records import Record
from mcwc_search.engines.pairs.table import PairTable
from mcwc_search.engines.pairs.tabu import PairTabu

# One run of the tabu search makes this many moves, of which one in `_MOVES_PER_KICK` is random.
_MOVES_PER_RUN = 4_000
_MOVES_PER_KICK = 200
# How many runs may fail before we give up on a size. A code of few words is inflated for more
# lengths than a larger one, so it gets more. The theorem cannot do without any of its ingredients.
_RUNS = 2
_RUNS_FOR_FEW_WORDS = 4
_FEW_WORDS = 100
_RUNS_FOR_THE_THEOREM = 1_000
# A small group leaves too many base words for the search to place.
_MOST_BASE_WORDS = 42
# Only so many groups are searched for one set of lengths, unless the code has few words.
_MOST_GROUPS = 2
# A short lead, or parts of equal length, are searched up to this length. The bound must be nearly a
# multiple of the group's order: whole orbits may fall short of it by at most this share.
_LONGEST_SHORT_LEAD = 64
_MOST_LOST_TO_ROUNDING = 0.03
# The order of the group for each frame of the theorem, by its number of holes. Six holes move in
# two cycles of three, since the search finds no such frame under the order 5 with one hole fixed.
_FRAME_ORDERS = {5: 5, 6: 3, 7: 7}


def find_collection(
    collection: Collection, seed: int, report: Report = silent
) -> Iterator[SmallCode]:
    """Search for the codes of a collection, one after another."""
    rng = random.Random(seed)
    if collection.is_for_theorem:
        yield from _theorem_ingredients(rng)
        return
    weights = collection.weights
    seeds = list(single_word_seeds(weights))
    surveyed = list(_surveyed_parameters(collection))
    for done, parameters in enumerate(surveyed):
        report(Progress(str(parameters), done, len(surveyed), engine="tabu"))
        # A code is worth storing only if it beats what the shorter ones can be made to give.
        size_to_beat = Chooser(weights, seeds).best(parameters.lengths).size
        if base := _largest_found(parameters, size_to_beat, rng):
            code = _small_code(parameters, None, base)
            seeds += seeds_of(code, weights)
            yield code


def _surveyed_parameters(collection: Collection) -> Iterator[Parameters]:
    """The parameters to search, from short to long."""
    weights = collection.weights
    lead_weight, *others = weights
    if not others:
        for n in range(2 * lead_weight, collection.reach + 1):
            yield packing_parameters([n], weights)
        return
    for s in range(3, 1 + max(collection.reach, _LONGEST_SHORT_LEAD)):
        other_lengths = [w * s for w in others]
        # These lengths rely on the group of order s, so its orbits must nearly meet the bound.
        lengths_for_order_s = [
            [lead_length, *other_lengths] for lead_length in _short_leads(lead_weight, s)
        ]
        if 1 < max(others) <= lead_weight and s >= 2 * lead_weight:
            # Equal lengths are often asked for, and the group of order s then fixes no position.
            lengths_for_order_s.append([s] * len(weights))
        for lengths in lengths_for_order_s:
            parameters = packing_parameters(lengths, weights)
            bound = pair_bound(parameters) or 0
            if bound % s <= _MOST_LOST_TO_ROUNDING * bound:
                yield parameters
        if s <= collection.reach:
            for lead_length in _balanced_leads(lead_weight, s):
                yield packing_parameters([lead_length, *other_lengths], weights)


def _balanced_leads(weight: int, s: int) -> list[int]:
    """The lengths of the lead at which each of its positions could lie in s words.

    A shorter lead has too few positions for the s words through one of them. With a longer one, the
    other parts run out of pairs first.
    """
    return [n for n in range((weight - 1) * s + 1, weight * s + 1) if n % weight == 0]


def _short_leads(weight: int, s: int) -> list[int]:
    """Shorter lengths, at which only the pairs within the lead are scarce.

    The search finds it much easier to use them all there. We take the lengths at which the group of
    order s fixes at most one position.
    """
    lengths = [cycles * s + fixed for cycles in range(1, weight) for fixed in (0, 1)]
    return [n for n in lengths if 2 * weight <= n <= min(_LONGEST_SHORT_LEAD, (weight - 1) * s)]


def _largest_found(
    parameters: Parameters, size_to_beat: int, rng: random.Random
) -> BaseWords | None:
    """Under one group after another, add base words for as long as the search finds them."""
    bound = pair_bound(parameters) or 0
    runs = _RUNS_FOR_FEW_WORDS if bound <= _FEW_WORDS else _RUNS
    groups_left = inf if bound <= _FEW_WORDS else _MOST_GROUPS
    best = None
    for order in _orders(parameters, bound):
        table = PairTable(parameters, _cyclic_group(parameters, order))
        counts = range(size_to_beat // order + 1, table.capacity() + 1)
        for count in counts:
            found = _base_words(table, count, runs, rng)
            if found is None:
                break
            best, size_to_beat = found, len(found)
        if counts:
            groups_left -= 1
        if groups_left == 0:
            break
    return best


def _orders(parameters: Parameters, bound: int) -> list[int]:
    """The orders to try, from the largest: those that fix no position outside the lead."""
    lead_length, *other_lengths = parameters.lengths
    # If there is only one part, the group may fix one position.
    multiples = [gcd(*other_lengths)] if other_lengths else [lead_length, lead_length - 1]
    return [
        order
        for order in range(lead_length, 0, -1)
        if any(multiple % order == 0 for multiple in multiples)
        and bound // order <= _MOST_BASE_WORDS
    ]


def _cyclic_group(parameters: Parameters, order: int) -> CyclicGroup:
    """The group that has as many cycles of this length as fit in each part."""
    if order == 1:
        return CyclicGroup(parameters.length)
    starts = [
        span.start + cycle * order
        for span in parameters.spans
        for cycle in range(len(span) // order)
    ]
    return CyclicGroup(parameters.length, order, tuple(map(Cycle, starts)))


def _theorem_ingredients(rng: random.Random) -> Iterator[SmallCode]:
    for k in weight_five.BLOCK_SIZES:
        parameters, holes = weight_five.frame_parameters(k)
        group = _rotating_holes(parameters, k, _FRAME_ORDERS[k])
        yield _required(parameters, holes, group, weight_five.frame_size(k), rng)
    for v in weight_five.stored_values_of_v():
        parameters = weight_five.code_parameters(v)
        points = parameters.lengths[0]
        # The group fixes one point, and has three cycles in the second part.
        group = _cyclic_group(parameters, points - 1)
        yield _required(parameters, None, group, weight_five.full_size(points), rng)


def _rotating_holes(parameters: Parameters, holes: int, order: int) -> CyclicGroup:
    """The group that moves equal holes round, in cycles of `order` holes."""
    cycles = []
    for span in parameters.spans:
        hole_size = len(span) // holes
        # A cycle passes through the same place in each of `order` consecutive holes.
        for start in span[:: order * hole_size]:
            cycles += [Cycle(start + place, stride=hole_size) for place in range(hole_size)]
    return CyclicGroup(parameters.length, order, tuple(cycles))


def _required(
    parameters: Parameters,
    holes: HoleType | None,
    group: CyclicGroup,
    size: int,
    rng: random.Random,
) -> SmallCode:
    table = PairTable(parameters, group, hole_of(parameters, holes) if holes else None)
    base = _base_words(table, size // group.order, _RUNS_FOR_THE_THEOREM, rng)
    if base is None:
        raise InvalidError(f"no {with_holes(parameters, holes)} of {size} words was found")
    return _small_code(parameters, holes, base)


def _base_words(table: PairTable, count: int, runs: int, rng: random.Random) -> BaseWords | None:
    """So many base words, or None if so many runs from different starts all fail."""
    for _ in range(runs):
        search = PairTabu(table, count, rng.getrandbits(32), _MOVES_PER_KICK)
        words = search.solve(count, _MOVES_PER_RUN, inf, silent)
        if words is not None:
            return BaseWords(table.group, words)
    return None


def _small_code(parameters: Parameters, holes: HoleType | None, base: BaseWords) -> SmallCode:
    return SmallCode(parameters, holes, len(base), Record(orbits_json(base)))
