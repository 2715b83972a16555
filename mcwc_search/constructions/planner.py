"""The best code that the constructions and derivations give for some parameters.

The planner asks every family about the cell and its inner codes, and the quick families about the
cells nearby. It then carries sizes along the derivations until none grows. Its limits count work,
so a plan is the same on every machine.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from mcwc_search.bounds.johnson import chain_bound
from mcwc_search.constructions import cosets
from mcwc_search.constructions.catalogue import BY_COUNTING, BY_FORMULA
from mcwc_search.constructions.concatenation import concatenation_offers, inner_cells
from mcwc_search.constructions.nearby import steps_from_two_pieces, steps_nearby
from mcwc_search.constructions.offer import Offer, Stored, can_draw_on
from mcwc_search.constructions.rules import Step
from mcwc_search.constructions.trivial import is_trivial
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell

KEYS = (*BY_FORMULA, "concatenation", *BY_COUNTING, "cosets", "derived")
# Steps looked at nearby, weighted by their parts. More reach further, and slow `bounds`.
NEARBY_WORK = 3_000
# So many inner codes get a plan of their own, and share the work of one plan.
PLANNED_INNER_CODES = 6
# The total weight of the other cells for which concatenation, which asks for more cells, is tried.
_CONCATENATED_WEIGHT = 40_000
# A derived code is built, for its exact size, if no code on the way has more bits than this.
_COUNTED_BITS = 300_000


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


def derived_offer(step: Step, offers: Sequence[Offer]) -> Offer:
    """What the step gives from these offers for its sources."""
    sources = tuple(zip(step.sources, offers, strict=True))
    buildable = all(can_draw_on(*source) for source in sources)
    if step.rule in ("split", "cut"):
        length = step.target.length
        buildable = buildable and max(offers[0].size, length) * length <= limits.SPLIT_BITS
    size = step.promise([offer.size for offer in offers])
    build = partial(_apply, step, offers)
    return Offer(step.name, size, build, sources=sources, buildable=buildable)


def _apply(step: Step, offers: Sequence[Offer]) -> Code:
    return step.apply([offer.build() for offer in offers])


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
            found = {key: family(*cell) for key, family in BY_COUNTING.items()}
            found["cosets"] = cosets.coset_offers(*cell, int(effort * cosets.SEARCH_WORK))
            offers |= _largest(found)
        for offer in offers.values():
            self._keep(cell, offer)
        direct = self.known[cell]
        if not is_trivial(*cell) and direct.size < chain_bound(*cell).value:
            work = int(effort * NEARBY_WORK)
            self._carry_sizes(steps_nearby(cell, work))
            self._carry_sizes(steps_from_two_pieces(cell, self.known[cell].size + 1, work))
            if self.known[cell] is not direct:
                offers["derived"] = self.known[cell] = _counted(cell, self.known[cell])
        return offers

    def _by_formula(self, cell: Cell, concatenate: bool) -> dict[str, Offer]:
        families = ["trivial"] if is_trivial(*cell) else BY_FORMULA
        found = {key: BY_FORMULA[key](*cell) for key in families}
        if concatenate and not is_trivial(*cell):
            found["concatenation"] = concatenation_offers(*cell, self.best)
        for key, stored in self.stored.items():
            found[key] = filter(None, [stored(*cell)])
        return _largest(found)

    def _keep(self, cell: Cell, offer: Offer) -> bool:
        """A code that could be listed must not give way to one that cannot be built."""
        larger = cell not in self.known or offer.size > self.known[cell].size
        if kept := larger and (offer.buildable or offer.size > limits.LISTED_WORDS):
            self.known[cell] = offer
        return kept

    def _carry_sizes(self, found: list[Step]) -> None:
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


def _largest(found: dict[str, Iterable[Offer]]) -> dict[str, Offer]:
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
