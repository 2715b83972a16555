"""The constructions that gain from time, as strategies for the search's schedule."""

from mcwc_search.atlas.offers import built
from mcwc_search.codes.constructions import decomposition
from mcwc_search.codes.constructions.distance_four.partitioning import can_partition
from mcwc_search.codes.constructions.distance_four.refinement import Refiner
from mcwc_search.codes.constructions.offer import can_certify, witnessed_offer
from mcwc_search.codes.search.q_ary.coset_unions import CosetUnions, suits_cosets
from mcwc_search.codes.search.schedule import Strategy
from mcwc_search.codes.search.state import Best, SearchState
from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.parts import Cell, reduced

_LEAST_SHARE, _WORDS_A_SHARE, _WORDS_A_COSET_SHARE = 2, 1_000, 100
_WAITING_SHARE = 0.01


def construction_strategies(state: SearchState) -> list[Strategy]:
    spec, chosen = state.asked, list[Strategy]()
    is_short = spec.lengths[0] <= limits.CYCLIC_VERTICES
    if decomposition.is_decomposable(spec) and all(spec.weights) and is_short:
        chosen.append(_Decompositions())
    if spec.half_distance == 2 and can_partition(reduced(spec.parts)):
        chosen.append(_Partitioning(state))
    if suits_cosets(Cell.of(spec)):
        chosen.append(_Cosets(state))
    return chosen


class _Partitioning:
    """Distance 4. The larger the code, the less the other strategies can do for it."""

    name = "partitioning"

    def __init__(self, state: SearchState) -> None:
        self.share = _LEAST_SHARE + state.size / _WORDS_A_SHARE
        self._offers = Refiner(reduced(state.asked.parts), state.options.seed).offers()
        self._size = 0

    def run(self, state: SearchState, stop: float) -> bool:
        best = next(self._offers)
        while state.has_time(stop) and best.size < state.enough:
            best = next(self._offers)
        # A code somewhat below the best is still a good start for the other strategies.
        is_of_use = best.size > state.size or best.size < state.room
        if best.size > self._size and is_of_use and can_certify(best, state.asked):
            self._size = best.size
            state.offer(Best(*built(state.asked, best, state.wanted, compact=True)))
        return True


class _Cosets:
    """Parts of weight 1. Here too, the other strategies do less for a larger code."""

    name, share = "unions of cosets", float(_LEAST_SHARE)

    def __init__(self, state: SearchState) -> None:
        self._unions = CosetUnions(state)

    def run(self, state: SearchState, stop: float) -> bool:
        if not self._unions.spaces():
            # A larger code from another strategy would need fewer syndromes.
            self.share = _WAITING_SHARE
            return state.can_grow
        while state.has_time(stop):
            if witness := self._unions.trial():
                self._offer(state, witness)
        self.share = _LEAST_SHARE + state.size / _WORDS_A_COSET_SHARE
        return True

    def _offer(self, state: SearchState, witness: Witness) -> None:
        name, cell = "cosets of an additive code, found by search", Cell.of(state.asked)
        offer = witnessed_offer(name, *cell, witness.size, lambda: witness)
        is_of_use = offer.size > state.size or offer.size < state.room
        if is_of_use and can_certify(offer, state.asked):
            state.offer(Best(*built(state.asked, offer, state.wanted, compact=True)))


class _Decompositions:
    name, share = "cyclic decomposition", 5.0

    def run(self, state: SearchState, stop: float) -> bool:
        spec, seed = state.asked, state.rng.getrandbits(32)
        n, seconds = spec.lengths[0], stop - now()
        if copies := decomposition.find_decomposition(n, spec.weights, seed, seconds):
            name = "a cyclic decomposition of the edge-coloured complete digraph"
            made_by = {"engine": "construction", "construction": name, "seed": state.options.seed}
            words = decomposition.code_from_decomposition(n, copies).words
            state.offer(Best(Code(spec, words), made_by))
        return not copies
