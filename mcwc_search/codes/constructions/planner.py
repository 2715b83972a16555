"""The planner: the largest code that the constructions and derivations give for one cell.

1. Make a smaller plan for each of a few inner codes that concatenation could use.
2. Ask the families that have a formula, or that count, about the cell itself.
3. Unless that meets the Johnson bound, list steps of derivation that lead to the cell from cells
   nearby (see `nearby.py`). About those cells, ask only the families that have a formula.
4. Pass the sizes along the steps, until no cell's size grows.
5. Look for a stored code, at any distance from the cell, that gives more (see `distant.py`).
6. Ask the families that search. They come last, so that they can spare a hopeless search.

The limits on all this count work and not time, so a plan is the same on every machine.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping

from mcwc_search.bounds.johnson import chain_bound
from mcwc_search.codes.constructions import concatenation
from mcwc_search.codes.constructions.catalogue import BY_COUNTING, BY_FORMULA, BY_SEARCH
from mcwc_search.codes.constructions.distant import Shelf
from mcwc_search.codes.constructions.half_weight.search import half_weight_offers
from mcwc_search.codes.constructions.nearby import steps_from_two_pieces, steps_nearby
from mcwc_search.codes.constructions.offer import Offer, Stored, derived_offer
from mcwc_search.codes.constructions.resized import resized_offers
from mcwc_search.codes.constructions.trivial import is_trivial
from mcwc_search.codes.derivations.rule import DerivationStep
from mcwc_search.core import limits
from mcwc_search.core.parts import Cell

# The keys that a plan can have, each with the label that `bounds` prints for it.
LABELS = {
    **{key: family.label for key, family in BY_FORMULA.items()},
    concatenation.KEY: concatenation.LABEL,
    **{key: family.label for key, family in (BY_COUNTING | BY_SEARCH).items()},
    "derived": "derived",
    "carried": "from a distant entry",
}
KEYS = tuple(LABELS)

# The number of nearby steps to examine, times the `_step_cost` of each. More work would reach
# further, and would make `bounds` slower.
NEARBY_WORK = 3_000
# Up to this many inner codes get a plan of their own. Together they get less work than one plan.
PLANNED_INNER_CODES = 6
# Concatenation asks about further cells, and so is costly. It is tried for other cells than the
# planned one only until the weights of all cells met so far add up to this.
_CONCATENATED_WEIGHT = 40_000
# A derived code is built in order to count it, if no code in its plan has more bits than this.
_COUNTED_BITS = 300_000
# A search that has no hope gets this share of its work, so that `bounds` still has a row for it.
_TOKEN_EFFORT = 0.005


def plan(
    cell: Cell,
    stored: Mapping[str, Stored] | None = None,
    shelf: Shelf | None = None,
    first_offers: dict[Cell, Offer] | None = None,
) -> dict[str, Offer]:
    """Return the best offer for the cell under each of the `KEYS` that has one.

    `stored` gives further sources of codes, such as the atlas, each under a key of its own. They
    are asked about every cell that the planner meets. The codes on the `shelf` count however far
    they are from the cell. Plans for similar cells are quicker if they share `first_offers`, in
    which the planner notes the best quick offer for each cell that it meets.

    >>> offer = plan(Cell(((6, 27),), 3))["derived"]
    >>> offer.name, offer.size
    ('shortened at a 1', 1170)
    """
    planner = _Planner(stored or {}, shelf)
    inner_cells = planner.inner_cells_to_plan(cell)
    for inner_cell in inner_cells:
        planner.plan(inner_cell, effort=1 / (1 + len(inner_cells)))
    # Planned inner codes may improve the quick offers, which then differ from those of other plans.
    if first_offers is not None and not inner_cells:
        planner.first_offers = first_offers
    return planner.plan(cell, effort=1)


def estimate(cell: Cell, stored: Mapping[str, Stored], first_offers: dict[Cell, Offer]) -> int:
    """Estimate from below the size in `plan`, which has the same arguments and is much slower."""
    planner = _Planner(stored, shelf=None)
    planner.first_offers = first_offers
    offers = [planner.best(cell)]
    if not is_trivial(*cell):
        offers += [*resized_offers(cell, planner.best, offers[0].size), *half_weight_offers(*cell)]
    return max(offer.size for offer in offers)


class _Planner:
    """The state of one plan. `known` has the best offer so far for each cell that was met."""

    def __init__(self, stored: Mapping[str, Stored], shelf: Shelf | None) -> None:
        self.stored = stored
        self.shelf = shelf
        self.known: dict[Cell, Offer] = {}
        self.first_offers: dict[Cell, Offer] = {}
        self.weight_met = 0

    def inner_cells_to_plan(self, cell: Cell) -> list[Cell]:
        if is_trivial(*cell):
            return []
        nontrivial = [inner for inner in concatenation.inner_cells(*cell) if not is_trivial(*inner)]
        # A cell that has a stored code was planned when that code was stored.
        return [
            inner
            for inner in nontrivial[:PLANNED_INNER_CODES]
            if not any(look_up(*inner) for look_up in self.stored.values())
        ]

    def plan(self, cell: Cell, effort: float) -> dict[str, Offer]:
        """Plan one cell, with this share of the usual work."""
        offers = self._quick_offers(cell, concatenate=True)
        if not is_trivial(*cell):
            counted = {key: family.offers(*cell) for key, family in BY_COUNTING.items()}
            offers |= largest_of_each(counted)
        for offer in offers.values():
            self._keep_if_better(cell, offer)
        if is_trivial(*cell):
            return offers

        from_others = {}
        if self.known[cell].size < chain_bound(*cell).value:
            from_others = self._offers_from_other_cells(cell, effort)
        searched = _searched_offers(cell, effort, to_beat=self.known[cell].size)
        for offer in searched.values():
            self._keep_if_better(cell, offer)
        # A code from another cell is the longer story, so it is listed only if it gains.
        direct_size = max((offer.size for offer in searched.values() if offer.buildable), default=0)
        gaining = {key: offer for key, offer in from_others.items() if offer.size > direct_size}
        return offers | searched | gaining

    def _offers_from_other_cells(self, cell: Cell, effort: float) -> dict[str, Offer]:
        """Derive a code from the cells nearby, and carry one from the shelf, where that gains."""
        offers = {}
        direct = self.known[cell]
        count = int(effort * NEARBY_WORK) // _step_cost(cell)
        # These cells get a planner of their own, since this one may have no concatenations left.
        for offer in resized_offers(cell, _Planner(self.stored, None).best, direct.size):
            self._keep_if_better(cell, offer)
        self._pass_sizes_along(steps_nearby(cell, count))
        wanted_size = self.known[cell].size + 1
        self._pass_sizes_along(steps_from_two_pieces(cell, wanted_size, count))
        if self.known[cell] is not direct:
            self.known[cell] = offers["derived"] = _counted(cell, self.known[cell])
        if self.shelf and (carried := self.shelf.best_carried(cell, self.known[cell].size)):
            offers["carried"] = _counted(cell, carried)
            self._keep_if_better(cell, offers["carried"])
        return offers

    def best(self, cell: Cell) -> Offer:
        """Return the best offer so far. For a new cell, that is the best of the quick offers."""
        if cell not in self.known:
            self.weight_met += cell.weight
            if cell in self.first_offers:
                self.known[cell] = self.first_offers[cell]
                return self.known[cell]
            concatenate = self.weight_met <= _CONCATENATED_WEIGHT
            for offer in self._quick_offers(cell, concatenate).values():
                self._keep_if_better(cell, offer)
            if concatenate:
                self.first_offers[cell] = self.known[cell]
        return self.known[cell]

    def _quick_offers(self, cell: Cell, concatenate: bool) -> dict[str, Offer]:
        """Ask the families that have a formula, the stored sources, and perhaps concatenation."""
        if is_trivial(*cell):
            found = {"trivial": BY_FORMULA["trivial"].offers(*cell)}
        else:
            found = {key: family.offers(*cell) for key, family in BY_FORMULA.items()}
            if concatenate:
                found[concatenation.KEY] = concatenation.concatenation_offers(*cell, self.best)
        for key, look_up in self.stored.items():
            if stored_offer := look_up(*cell):
                found[key] = [stored_offer]
        return largest_of_each(found)

    def _keep_if_better(self, cell: Cell, offer: Offer) -> bool:
        """Make the offer the cell's best if it is larger and of use. Return whether it was."""
        is_larger = cell not in self.known or offer.size > self.known[cell].size
        if is_larger and _is_of_use(cell, offer):
            self.known[cell] = offer
            return True
        return False

    def _pass_sizes_along(self, steps: list[DerivationStep]) -> None:
        """Try each step, and try it again whenever one of its sources grows."""
        steps_from = defaultdict(list)
        for step in steps:
            for source in step.sources:
                steps_from[source].append(step)
        # The farthest steps go first, so that few gains have to be passed on a second time.
        waiting = deque(reversed(steps))
        while waiting:
            step = waiting.popleft()
            offers = [self.best(source) for source in step.sources]
            promise = step.promise([offer.size for offer in offers])
            if promise <= self.best(step.target).size:
                continue
            if self._keep_if_better(step.target, derived_offer(step, offers)):
                waiting.extend(steps_from[step.target])


def _searched_offers(cell: Cell, effort: float, to_beat: int) -> dict[str, Offer]:
    found = {}
    for key, family in BY_SEARCH.items():
        has_hope = family.most_hoped(*cell) > to_beat
        found[key] = family.offers(*cell, effort if has_hope else effort * _TOKEN_EFFORT)
    return largest_of_each(found)


def largest_of_each(found: Mapping[str, Iterable[Offer]]) -> dict[str, Offer]:
    """Return the first of the largest offers under each key, leaving out keys that have none."""
    largest: dict[str, Offer] = {}
    for key, offers in found.items():
        for offer in offers:
            if key not in largest or offer.size > largest[key].size:
                largest[key] = offer
    return largest


def _is_of_use(cell: Cell, offer: Offer) -> bool:
    """Return whether an offer may take the place of a smaller one.

    A code that cannot be built must not displace one that can, unless it is too large to be listed
    in any case. Its size is then still of use as a lower bound, and its subcodes may be built.
    """
    if offer.buildable or offer.size > limits.LISTED_WORDS:
        return True
    return offer.size * cell.weight > limits.LISTED_POSITIONS


def _counted(cell: Cell, offer: Offer) -> Offer:
    """Build a small derived code for its true size, which is often more than was promised."""
    if not offer.buildable or _most_bits(cell, offer) > _COUNTED_BITS:
        return offer
    code = offer.build()
    return offer._replace(size=len(code), build=lambda: code)


def _most_bits(cell: Cell, offer: Offer) -> int:
    """Return the number of bits in the largest code of the offer's plan."""
    in_sources = [_most_bits(source_cell, source) for source_cell, source in offer.sources]
    return max([offer.size * cell.length, *in_sources])


def _step_cost(cell: Cell) -> int:
    """Estimate the work for one step near this cell, where a small cell with one part costs 1.

    The families take longer for many parts, for heavy words, and for lengths with many digits.
    """
    return len(cell.parts) + cell.weight // 32 + cell.length.bit_length() // 8
