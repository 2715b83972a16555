"""Which strategies a search uses, given its engine and its groups."""

from math import inf

from mcwc_search.checks.absence import encoding_cost
from mcwc_search.codes.search.climbing import Climbing, can_climb
from mcwc_search.codes.search.given_groups import GivenGroups, LargestUnderGroup, SettleGroups
from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.groups.named import require_searched_length
from mcwc_search.codes.search.kramer_mesner import OrbitModel
from mcwc_search.codes.search.line_groups import LineGroups
from mcwc_search.codes.search.many_groups import ManyGroups
from mcwc_search.codes.search.one_more import OneMore
from mcwc_search.codes.search.pair_packing import PairPacking
from mcwc_search.codes.search.refill import Refill
from mcwc_search.codes.search.schedule import Strategy
from mcwc_search.codes.search.state import SearchState
from mcwc_search.codes.search.swaps import Swaps
from mcwc_search.core import limits
from mcwc_search.engines import exact
from mcwc_search.engines.model_files import Model


def strategies(state: SearchState) -> list[Strategy]:
    """Empty if the words are too long for any of them."""
    if state.options.is_exact:
        return [_exact(state)]
    if not state.can_grow:
        return []
    for group in state.groups:
        state.go_on_under(group)
    chosen = heuristics(state)
    if state.options.engine == "auto":
        if isinstance(given := chosen[0], GivenGroups):
            chosen.append(SettleGroups(given, are_all=len(state.groups) < limits.CYCLIC_GROUPS))
        elif not len(state.kept):
            chosen.append(OneMore(state, alone=False))
        else:
            chosen.append(SettleGroups(GivenGroups([Group.trivial(state.asked.length)]), True))
    return chosen


def heuristics(state: SearchState) -> list[Strategy]:
    """The strategies that need no solver."""
    require_searched_length(state.asked)
    if state.groups:
        return [GivenGroups(state.groups), Refill(state.groups)]
    climbing: list[Strategy] = [Climbing(state)] if can_climb(state.parameters) else []
    if state.options.order == 1:
        return [*climbing, Swaps(), Refill([Group.trivial(state.asked.length)])]
    packing: list[Strategy] = [PairPacking(state)] if state.parameters.overlap == 1 else []
    if len(state.kept):
        return [Refill(), Swaps(), *packing, *climbing]
    lines: list[Strategy] = [LineGroups(state)] if len(state.parameters.lengths) == 1 else []
    return [ManyGroups(), *lines, *packing, *climbing, Refill(), Swaps()]


def exact_model(state: SearchState, size: int) -> Model:
    """The model that the exact engines solve, asking for this many words."""
    if _takes_bit_matrix(state, size):
        return exact.code_model(state.asked, size)
    kept = state.best.code.words[: len(state.kept)]
    model = OrbitModel.under(state.asked, _first_group(state), kept, inf)
    if state.options.engine != "cpsat":
        model.require_countable(size - len(kept))
    return model.asking_for(size, kept)


def _exact(state: SearchState) -> Strategy:
    if not _takes_bit_matrix(state, state.enough):
        return LargestUnderGroup(state, _first_group(state))
    cost = encoding_cost(state.asked, state.enough)
    limits.require_within("variables of the exact model", cost, limits.COUNTER_VARIABLES)
    return OneMore(state, alone=True)


def _takes_bit_matrix(state: SearchState, size: int) -> bool:
    """Where it fits, the model with a variable for each bit comes first, since it gives proofs."""
    is_small = encoding_cost(state.asked, size) <= limits.COUNTER_VARIABLES
    is_long = state.asked.length > limits.SEARCHED_LENGTH
    return not state.generators and not len(state.kept) and (is_small or is_long)


def _first_group(state: SearchState) -> Group:
    require_searched_length(state.asked)
    return state.groups[0] if state.groups else Group.trivial(state.asked.length)
