"""The constructions that give more with more time, as strategies for the search's schedule.

A strategy's `share` decides how much of the time it gets beside the others. Its `run` works until
the time `stop`, and returns whether the strategy should have another turn.
"""

from mcwc_search.atlas.offers import built
from mcwc_search.certificates.groups import group_note
from mcwc_search.codes.constructions import decomposition
from mcwc_search.codes.constructions.distance_four.partitioning import can_partition
from mcwc_search.codes.constructions.distance_four.refinement import Refiner
from mcwc_search.codes.constructions.offer import Offer, can_certify, witnessed_offer
from mcwc_search.codes.search.q_ary.coset_unions import CosetUnions, suits_cosets
from mcwc_search.codes.search.schedule import Strategy
from mcwc_search.codes.search.state import Best, SearchState
from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.parts import Cell, reduced

# The larger a code is, the less the other strategies can do for it. So a construction's share
# starts at the least, and grows by 1 for every so many words.
_LEAST_SHARE = 2.0
_WORDS_PER_PARTITIONING_SHARE = 1_000
_WORDS_PER_COSET_SHARE = 100
# The share of a strategy that can do nothing until another has found a larger code.
_WAITING_SHARE = 0.01


def construction_strategies(state: SearchState) -> list[Strategy]:
    """Those of these strategies that suit the parameters."""
    spec = state.asked
    chosen: list[Strategy] = []
    is_short = spec.lengths[0] <= limits.CYCLIC_VERTICES
    if decomposition.is_decomposable(spec) and all(spec.weights) and is_short:
        chosen.append(_Decompositions())
    if spec.half_distance == 2 and can_partition(reduced(spec.parts)):
        chosen.append(_Partitioning(state))
    if suits_cosets(Cell.of(spec)):
        chosen.append(_Cosets(state))
    return chosen


class _Partitioning:
    """For distance 4: the partitioning construction, on partitions that are refined as it runs."""

    name = "partitioning"

    def __init__(self, state: SearchState) -> None:
        self.share = _LEAST_SHARE + state.size / _WORDS_PER_PARTITIONING_SHARE
        self._offers = Refiner(reduced(state.asked.parts), state.options.seed).offers()
        self._size_built = 0

    def run(self, state: SearchState, stop: float) -> bool:
        best = next(self._offers)
        while state.has_time(stop) and best.size < state.enough:
            best = next(self._offers)
        if best.size > self._size_built and _is_worth_building(best, state):
            self._size_built = best.size
            _build_for(state, best)
        return True


class _Cosets:
    """For parts of weight 1, which are q-ary codes: unions of cosets of an additive code."""

    name = "unions of cosets"
    share = _LEAST_SHARE

    def __init__(self, state: SearchState) -> None:
        self._unions = CosetUnions(state)

    def run(self, state: SearchState, stop: float) -> bool:
        if not self._unions.spaces():
            # There are too many cosets to search. A larger code to beat would mean fewer of them.
            self.share = _WAITING_SHARE
            return state.can_grow
        while state.has_time(stop):
            witness = self._unions.trial()
            if witness:
                self._offer(state, witness)
        self.share = _LEAST_SHARE + state.size / _WORDS_PER_COSET_SHARE
        return True

    def _offer(self, state: SearchState, witness: Witness) -> None:
        name = "cosets of an additive code, found by search"
        offer = witnessed_offer(name, *Cell.of(state.asked), witness.size, lambda: witness)
        if _is_worth_building(offer, state):
            _build_for(state, offer)


class _Decompositions:
    """For distance 2w - 2: a search for the decomposition that Proposition V.2 of the paper needs.

    Such a decomposition gives an optimal code, so the strategy ends with the first that it finds.
    """

    name = "cyclic decomposition"
    share = 5.0

    def run(self, state: SearchState, stop: float) -> bool:
        spec, seed = state.asked, state.rng.getrandbits(32)
        n = spec.lengths[0]
        copies = decomposition.find_decomposition(n, spec.weights, seed, stop - now())
        if not copies:
            return True
        name = "a cyclic decomposition of the edge-coloured complete digraph"
        made_by = {"engine": "construction", "construction": name, "seed": state.options.seed}
        code = Code(spec, decomposition.code_from_decomposition(n, copies).words)
        state.offer(Best(code, made_by | group_note(decomposition.decomposition_group(code))))
        return False


def _is_worth_building(offer: Offer, state: SearchState) -> bool:
    # A code that is below the best is still a good start for the other strategies, if it is small
    # enough for them to work on.
    is_of_use = offer.size > state.size or offer.size < state.room
    return is_of_use and can_certify(offer, state.asked)


def _build_for(state: SearchState, offer: Offer) -> None:
    start = built(state.asked, offer, state.wanted, compact=True)
    state.offer(Best(start.code, start.made_by, start.compact))
