"""Which steps of derivation the planner examines for a cell.

There is no end to the steps that lead to a cell, so each function is given a `count` that limits
how many it lists. The steps nearest to the cell come first.
"""

from functools import lru_cache
from itertools import islice

from mcwc_search.bounds.johnson import direct_bound
from mcwc_search.codes.constructions.trivial import is_trivial
from mcwc_search.codes.derivations.routes import nearby_rules, routes_to, steps
from mcwc_search.codes.derivations.rule import DerivationStep, Rule
from mcwc_search.codes.derivations.rules import RULES
from mcwc_search.core.parts import Cell

# Shortening at a 0 loses few words, so it is followed through this many lengths.
_FAR_SHORTENING = 60

# The shares of `count` that `steps_from_two_pieces` allows for each kind of step.
_SHARE_FOR_MERGES = 1 / 4
_SHARE_FOR_JUXTAPOSITIONS_OF_ONE_MERGE = 1 / 32
_SHARE_FOR_RESIZING_THE_PIECES = 1 / 2


def steps_nearby(target: Cell, count: int) -> list[DerivationStep]:
    """List `count` steps of the usual rules, after a chain of shortenings if there is one part."""
    shortenings = []
    if len(target.parts) == 1:
        cell = target
        for _ in range(min(count, _FAR_SHORTENING)):
            # The first choice of the rule is to shorten at a 0.
            step = next(steps(cell, [RULES["shorten"]]), None)
            if step is None:
                break
            shortenings.append(step)
            [cell] = step.sources
    return shortenings + _nearest_steps([target], count, nearby_rules())


def steps_from_two_pieces(target: Cell, size: int, count: int) -> list[DerivationStep]:
    """List steps that put two codes side by side and then merge two of their parts.

    A part can be divided in very many ways, so we list only those in which an upper bound lets both
    codes have `size` words. We also list steps that may give those codes by a change of length.
    """
    # Only if the wanted code is small can the codes on both pieces be as large.
    if size > target.length:
        return []
    most_merges = int(count * _SHARE_FOR_MERGES)
    most_juxtapositions = int(count * _SHARE_FOR_JUXTAPOSITIONS_OF_ONE_MERGE)
    joining_steps: list[DerivationStep] = []
    pieces: list[Cell] = []
    for merge in islice(steps(target, [RULES["merge"]]), most_merges):
        [divided] = merge.sources
        if _upper_bound(divided) < size:
            continue
        for juxtaposition in islice(steps(divided, [RULES["juxtapose"]]), most_juxtapositions):
            if all(_upper_bound(piece) >= size for piece in juxtaposition.sources):
                joining_steps += [merge, juxtaposition]
                pieces += juxtaposition.sources
    most_resizings = int(count * _SHARE_FOR_RESIZING_THE_PIECES)
    resizing_steps = _nearest_steps(pieces, most_resizings, [RULES["lengthen"], RULES["shorten"]])
    return joining_steps[:count] + resizing_steps


def _nearest_steps(targets: list[Cell], count: int, rules: list[Rule]) -> list[DerivationStep]:
    """List the steps of the shortest routes to the targets. No step can improve a trivial cell."""

    def is_nontrivial(cell: Cell) -> bool:
        return not is_trivial(*cell)

    routes = routes_to(list(filter(is_nontrivial, targets)), rules, through=is_nontrivial)
    # Each route adds one new step to a route that came before it.
    return [route.steps[-1] for route in islice(routes, count)]


@lru_cache(maxsize=4096)
def _upper_bound(cell: Cell) -> int:
    return direct_bound(*cell).value
