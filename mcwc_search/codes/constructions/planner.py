"""The best code that the constructions and derivations give for some parameters.

The planner asks every family about the cell and its inner codes, and the quick families about the
cells nearby. It then carries sizes along the derivations until none grows. Its limits count work,
so a plan is the same on every machine.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import islice

from mcwc_search.bounds.johnson import chain_bound, direct_bound
from mcwc_search.codes.constructions import concatenation
from mcwc_search.codes.constructions.catalogue import BY_COUNTING, BY_FORMULA, BY_SEARCH
from mcwc_search.codes.constructions.concatenation import concatenation_offers, inner_cells
from mcwc_search.codes.constructions.offer import Offer, Stored, derived_offer
from mcwc_search.codes.constructions.trivial import is_trivial
from mcwc_search.codes.derivations.routes import nearby_rules, routes_to, steps
from mcwc_search.codes.derivations.rule import DerivationStep, Rule
from mcwc_search.codes.derivations.rules import RULES
from mcwc_search.core import limits
from mcwc_search.core.parts import Cell

# The keys that a plan can have, each with the label that `bounds` prints for it.
LABELS = {
    **{key: family.label for key, family in BY_FORMULA.items()},
    concatenation.KEY: concatenation.LABEL,
    **{key: family.label for key, family in (BY_COUNTING | BY_SEARCH).items()},
    "derived": "derived",
}
KEYS = tuple(LABELS)
# Steps looked at nearby, weighted by their parts. More reach further, and slow `bounds`.
NEARBY_WORK = 3_000
# So many inner codes get a plan of their own, and share the work of one plan.
PLANNED_INNER_CODES = 6
# The total weight of the other cells for which concatenation, which asks for more cells, is tried.
_CONCATENATED_WEIGHT = 40_000
# A derived code is built, for its exact size, if no code on the way has more bits than this.
_COUNTED_BITS = 300_000
# Shortening at a 0 loses little, so it alone is followed this far.
_FAR_SHORTENING = 60
# Of the steps allowed for two pieces, the share for merges, for the side-by-side steps under one
# merge, and for the steps that improve the pieces.
_MERGES, _SIDES, _PIECES = 1 / 4, 1 / 32, 1 / 2


def plan(cell: Cell, stored: Mapping[str, Stored] | None = None) -> dict[str, Offer]:
    """The best offer under each of the `KEYS` that has one.

    `stored` adds keys, each with a function that may offer a code for any (parts, u) on the way.

    >>> plan(Cell(((6, 27),), 3))["derived"][:2]
    ('shortened at a 1', 1170)
    """
    planner = _Planner(stored or {})
    inner = [] if is_trivial(*cell) else inner_cells(*cell)
    inner = [piece for piece in inner if not is_trivial(*piece)][:PLANNED_INNER_CODES]
    # An inner code that is stored has had its plan.
    inner = [piece for piece in inner if not any(find(*piece) for find in planner.stored.values())]
    for piece in inner:
        planner.plan(piece, effort=1 / (1 + len(inner)))
    return planner.plan(cell, effort=1)


class _Planner:
    def __init__(self, stored: Mapping[str, Stored]) -> None:
        self.stored = stored
        self.known: dict[Cell, Offer] = {}
        self.concatenated_weight = 0

    def best(self, cell: Cell) -> Offer:
        if cell not in self.known:
            self.concatenated_weight += cell.weight
            concatenate = self.concatenated_weight <= _CONCATENATED_WEIGHT
            for offer in self._by_formula(cell, concatenate).values():
                self._keep(cell, offer)
        return self.known[cell]

    def plan(self, cell: Cell, effort: float) -> dict[str, Offer]:
        offers = self._by_formula(cell, concatenate=True)
        if not is_trivial(*cell):
            found = {key: family.offers(*cell) for key, family in BY_COUNTING.items()}
            found |= {key: family.offers(*cell, effort) for key, family in BY_SEARCH.items()}
            offers |= largest_of_each(found)
        for offer in offers.values():
            self._keep(cell, offer)
        direct = self.known[cell]
        if not is_trivial(*cell) and direct.size < chain_bound(*cell).value:
            count = int(effort * NEARBY_WORK) // _step_cost(cell)
            self._carry_sizes(_steps_nearby(cell, count))
            self._carry_sizes(_steps_from_two_pieces(cell, self.known[cell].size + 1, count))
            if self.known[cell] is not direct:
                offers["derived"] = self.known[cell] = _counted(cell, self.known[cell])
        return offers

    def _by_formula(self, cell: Cell, concatenate: bool) -> dict[str, Offer]:
        families = ["trivial"] if is_trivial(*cell) else BY_FORMULA
        found = {key: BY_FORMULA[key].offers(*cell) for key in families}
        if concatenate and not is_trivial(*cell):
            found[concatenation.KEY] = concatenation_offers(*cell, self.best)
        for key, stored in self.stored.items():
            found[key] = filter(None, [stored(*cell)])
        return largest_of_each(found)

    def _keep(self, cell: Cell, offer: Offer) -> bool:
        """A code that could be listed must not give way to one that cannot be built."""
        larger = cell not in self.known or offer.size > self.known[cell].size
        if kept := larger and (offer.buildable or offer.size > limits.LISTED_WORDS):
            self.known[cell] = offer
        return kept

    def _carry_sizes(self, found: list[DerivationStep]) -> None:
        users = defaultdict(list)
        for step in found:
            for source in step.sources:
                users[source].append(step)
        waiting = deque(reversed(found))
        while waiting:
            step = waiting.popleft()
            offers = [self.best(source) for source in step.sources]
            larger = step.promise([offer.size for offer in offers]) > self.best(step.target).size
            if larger and self._keep(step.target, derived_offer(step, offers)):
                waiting.extend(users[step.target])


def largest_of_each(found: Mapping[str, Iterable[Offer]]) -> dict[str, Offer]:
    best = {key: max(offers, key=lambda o: o.size, default=None) for key, offers in found.items()}
    return {key: offer for key, offer in best.items() if offer}


def _counted(cell: Cell, offer: Offer) -> Offer:
    """Shortening and splitting often keep more than their share, so a small code is counted."""
    if not offer.buildable or _most_bits(cell, offer) > _COUNTED_BITS:
        return offer
    code = offer.build()
    return offer._replace(size=len(code), build=lambda: code)


def _most_bits(cell: Cell, offer: Offer) -> int:
    return max([offer.size * cell.length, *(_most_bits(*source) for source in offer.sources)])


def _steps_nearby(top: Cell, count: int) -> list[DerivationStep]:
    """Steps that lead to the top, the nearest first."""
    found: list[DerivationStep] = []
    cell = top
    while len(top.parts) == 1 and len(found) < min(count, _FAR_SHORTENING):
        if not (step := next(steps(cell, [RULES["shorten"]]), None)):
            break
        found.append(step)
        cell = step.sources[0]
    return found + _outwards([top], count, nearby_rules())


def _steps_from_two_pieces(top: Cell, size: int, count: int) -> list[DerivationStep]:
    """Steps that cut a part in two and put a code on each side, where each could have `size` words.

    There are many such cuts, and only for a small code can both pieces be that large.
    """
    if size > top.length:
        return []
    found: list[DerivationStep] = []
    pieces: list[Cell] = []
    for merge in islice(steps(top, [RULES["merge"]]), int(count * _MERGES)):
        if _most_words(merge.sources[0]) >= size:
            for step in islice(steps(merge.sources[0], [RULES["juxtapose"]]), int(count * _SIDES)):
                if all(_most_words(source) >= size for source in step.sources):
                    found += [merge, step]
                    pieces += step.sources
    resizing = [RULES["lengthen"], RULES["shorten"]]
    return found[:count] + _outwards(pieces, int(count * _PIECES), resizing)


def _outwards(cells: list[Cell], count: int, rules: list[Rule]) -> list[DerivationStep]:
    def is_open(cell: Cell) -> bool:
        return not is_trivial(*cell)

    routes = routes_to(list(filter(is_open, cells)), rules, through=is_open)
    return [route.steps[-1] for route in islice(routes, count)]


def _step_cost(cell: Cell) -> int:
    """Many parts, heavy words and long numbers each make the families slower to answer."""
    return len(cell.parts) + cell.weight // 32 + cell.length.bit_length() // 8


@lru_cache(maxsize=4096)
def _most_words(cell: Cell) -> int:
    return direct_bound(*cell).value
