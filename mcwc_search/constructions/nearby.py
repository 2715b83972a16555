"""Which derivations the planner looks at. `work` counts steps, weighted by the cells' parts."""

from collections import deque
from functools import lru_cache
from itertools import islice

from mcwc_search.bounds.johnson import direct_bound
from mcwc_search.constructions.rules import RULES, Step, steps
from mcwc_search.constructions.trivial import is_trivial
from mcwc_search.core.parts import Cell

# Shortening at a 0 loses little, so it alone is followed this far.
_FAR_SHORTENING = 60
# Of the steps allowed for two pieces, the share for merges, for the side-by-side steps under one
# merge, and for the steps that improve the pieces.
_MERGES, _SIDES, _PIECES = 1 / 4, 1 / 32, 1 / 2
_NEARBY_RULES = [rule for rule in RULES if rule != "merge"]


def steps_nearby(top: Cell, work: int) -> list[Step]:
    """Steps that lead to the top, the nearest first."""
    found: list[Step] = []
    count, cell = work // _step_cost(top), top
    while len(top.parts) == 1 and len(found) < min(count, _FAR_SHORTENING):
        if not (step := next(steps(cell, ["shorten"]), None)):
            break
        found.append(step)
        cell = step.sources[0]
    return found + _outwards([top], count, _NEARBY_RULES)


def steps_from_two_pieces(top: Cell, size: int, work: int) -> list[Step]:
    """Steps that cut a part in two and put a code on each side, where each could have `size` words.

    There are many such cuts, and only for a small code can both pieces be that large.
    """
    if size > top.length:
        return []
    found: list[Step] = []
    pieces: list[Cell] = []
    count = work // _step_cost(top)
    for merge in islice(steps(top, ["merge"]), int(count * _MERGES)):
        if _most_words(merge.sources[0]) >= size:
            for step in islice(steps(merge.sources[0], ["juxtapose"]), int(count * _SIDES)):
                if all(_most_words(source) >= size for source in step.sources):
                    found += [merge, step]
                    pieces += step.sources
    return found[:count] + _outwards(pieces, int(count * _PIECES), ["lengthen", "shorten"])


def _outwards(cells: list[Cell], count: int, rules: list[str]) -> list[Step]:
    """At most this many steps, breadth first."""
    found: list[Step] = []
    seen, waiting = set(cells), deque(dict.fromkeys(cells))
    while waiting and len(found) < count:
        if not is_trivial(*(cell := waiting.popleft())):
            for step in islice(steps(cell, rules), count - len(found)):
                found.append(step)
                waiting.extend(source for source in step.sources if source not in seen)
                seen.update(step.sources)
    return found


def _step_cost(cell: Cell) -> int:
    """Many parts, heavy words and long numbers each make the families slower to answer."""
    return len(cell.parts) + cell.weight // 32 + cell.length.bit_length() // 8


@lru_cache(maxsize=4096)
def _most_words(cell: Cell) -> int:
    return direct_bound(*cell).value
