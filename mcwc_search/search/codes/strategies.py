"""Which strategies a search uses, given its engine and its groups."""

from collections.abc import Sequence
from itertools import islice
from math import inf

from mcwc_search.checks.absence import encoding_cost
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation
from mcwc_search.search import exact
from mcwc_search.search.codes.given_groups import GivenGroups, LargestUnderGroup, SettleGroups
from mcwc_search.search.codes.groups.cyclic import cyclic_generators
from mcwc_search.search.codes.groups.group import Group, require_group
from mcwc_search.search.codes.kramer_mesner import OrbitModel
from mcwc_search.search.codes.line_groups import LineGroups
from mcwc_search.search.codes.many_groups import ManyGroups
from mcwc_search.search.codes.one_more import OneMore
from mcwc_search.search.codes.pair_packing import PairPacking
from mcwc_search.search.codes.refill import Refill
from mcwc_search.search.codes.schedule import Strategy
from mcwc_search.search.codes.state import SearchState
from mcwc_search.search.codes.swaps import Swaps
from mcwc_search.search.model_files import Model

_CYCLIC_GROUPS = 40


def named_groups(
    parameters: Parameters, generators: Sequence[Permutation], order: int | None
) -> list[Group]:
    """The group of the generators, or the first cyclic groups of the order, or none."""
    if not generators and (order or 1) == 1:
        return []
    if generators:
        return [require_group(parameters, generators)]
    cyclic = islice(cyclic_generators(parameters.lengths, order or 1), _CYCLIC_GROUPS)
    if groups := [require_group(parameters, [generator]) for generator in cyclic]:
        return groups
    raise InputError(f"no permutation within the parts of {parameters} has order {order}")


def strategies(state: SearchState, groups: Sequence[Group]) -> list[Strategy]:
    """Empty if the words are too long for any of them."""
    if state.options.engine in ("cnf", "cpsat"):
        return [_exact(state, groups)]
    if state.size >= state.room or (
        state.asked.length > limits.SEARCHED_LENGTH and state.options.engine == "auto"
    ):
        return []
    for group in groups:
        state.go_on_under(group)
    chosen = heuristics(state, groups)
    if state.options.engine == "auto":
        if isinstance(given := chosen[0], GivenGroups):
            chosen.append(SettleGroups(given, are_all=len(groups) < _CYCLIC_GROUPS))
        elif not len(state.kept):
            chosen.append(OneMore(state, alone=False))
        else:
            chosen.append(SettleGroups(GivenGroups([Group.trivial(state.asked.length)]), True))
    return chosen


def heuristics(state: SearchState, groups: Sequence[Group]) -> list[Strategy]:
    """The strategies that need no solver."""
    length = state.asked.length
    limits.require_within("the length for a group search", length, limits.SEARCHED_LENGTH)
    if groups:
        return [GivenGroups(groups), Refill(groups)]
    if state.options.order == 1:
        return [Swaps(), Refill([Group.trivial(length)])]
    packing: list[Strategy] = [PairPacking(state)] if state.parameters.overlap == 1 else []
    if len(state.kept):
        return [Refill(), Swaps(), *packing]
    lines: list[Strategy] = [LineGroups(state)] if len(state.parameters.lengths) == 1 else []
    return [
        ManyGroups(with_solver=state.options.engine == "auto"),
        *lines,
        *packing,
        Refill(),
        Swaps(),
    ]


def exact_model(state: SearchState, groups: Sequence[Group], size: int) -> Model:
    """The model that the exact engines solve, asking for this many words."""
    if _takes_bit_matrix(state, groups, size):
        return exact.code_model(state.asked, size)
    kept = state.best.code.words[: len(state.kept)]
    model = OrbitModel.under(state.asked, _first_group(state, groups), kept, inf)
    if state.options.engine != "cpsat":
        model.require_countable(size - len(kept))
    return model.asking_for(size, kept)


def _exact(state: SearchState, groups: Sequence[Group]) -> Strategy:
    if not _takes_bit_matrix(state, groups, state.enough):
        return LargestUnderGroup(state, _first_group(state, groups))
    cost = encoding_cost(state.asked, state.enough)
    limits.require_within("variables of the exact model", cost, limits.COUNTER_VARIABLES)
    return OneMore(state, alone=True)


def _takes_bit_matrix(state: SearchState, groups: Sequence[Group], size: int) -> bool:
    """Where it fits, the model with a variable for each bit comes first, since it gives proofs."""
    is_small = encoding_cost(state.asked, size) <= limits.COUNTER_VARIABLES
    return (
        not groups
        and not len(state.kept)
        and (is_small or state.asked.length > limits.SEARCHED_LENGTH)
    )


def _first_group(state: SearchState, groups: Sequence[Group]) -> Group:
    limits.require_within(
        "the length for a group search", state.asked.length, limits.SEARCHED_LENGTH
    )
    return groups[0] if groups else Group.trivial(state.asked.length)
