"""The shortest of some cells that has enough words, and the words that a book may take from it."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from mcwc_search.atlas.offers import best_offers, starting_code
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.upper_bounds import looked_up_bound
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.codebooks.repair import too_close
from mcwc_search.codes.constructions.offer import can_certify
from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.code import Array, Code
from mcwc_search.core.errors import McwcError
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress

# It is given the words to keep, the size to stop at, and its seconds.
Search = Callable[[Code, int, float], Certificate | None]
# Once a search has enough words, it gets this long for more to choose from.
_SPARE_SECONDS = 2


class TooFewWordsError(McwcError):
    """No cell gave enough words. `largest` is the most that we have, and `spec` their cell."""

    def __init__(self, status: Literal["infeasible", "unknown"], why: str, spec: str, largest: int):
        super().__init__(f"{why}; the most in reach is {largest:,}, in {spec}")
        self.status, self.spec, self.largest = status, spec, largest


class Choice(NamedTuple):
    """Any of the words in `stock` can be added together to the given words of this cell."""

    cell: int
    stock: Array
    shorter: str


def shortest(
    cells: Sequence[Code], size: int, atlas: Atlas, search: Search, seconds: float
) -> Choice:
    """`cells` holds the given words for each set of parameters, from the shortest on."""
    uppers: dict[int, int] = {}
    stocks: dict[int, Array] = {}

    def reach(cell: int) -> int:
        if cell not in stocks:
            stocks[cell] = _stored_words(cells[cell], size, atlas)
        return len(cells[cell]) + len(stocks[cell])

    def seek(cell: int, wanted: int, seconds: float) -> None:
        if found := search(cells[cell], wanted, seconds):
            uppers[cell] = min(uppers[cell], found.upper_bound)
            stocks[cell] = max(stocks[cell], found.code.words[len(cells[cell]) :], key=len)

    def known(cell: int) -> str:
        spec, upper = cells[cell].parameters, uppers[cell]
        if upper < size:
            return f"{spec} has at most {upper:,} words"
        found = f"we have {reach(cell):,} words{' with the given ones' * bool(len(cells[cell]))}"
        return f"{spec} is undecided: {found}, and the upper bound is {upper:,}"

    best = len(cells)
    for cell, given in enumerate(cells):
        asked = given.parameters
        atlas.report(Progress(f"looking up {asked}", cell, len(cells)))
        bounds = quick_bound(asked), looked_up_bound(Cell.of(asked), atlas)
        uppers[cell] = min(bound.value for bound in bounds if bound)
        if uppers[cell] >= size and reach(cell) >= size:
            best = cell
            break

    stored = best
    # The longest open cell is the easiest, and where it fails the shorter ones need no turn.
    waiting = [cell for cell in range(best) if uppers[cell] >= size]
    deadline = now() + seconds
    while waiting and (left := deadline - now()) > 0:
        cell = waiting.pop()
        easier = [other for other in waiting if not _is_within(cells[other], cells[cell])]
        share, spec = left / 2 if easier else left, cells[cell].parameters
        atlas.report(Progress(f"searching {spec} for up to {share:.3g} s", notice=True))
        seek(cell, size, share)
        if reach(cell) >= size:
            best = cell
        else:
            waiting = easier

    if best < stored and len(cells[best]) and reach(best) < (plenty := min(2 * size, uppers[best])):
        seek(best, plenty, min(seconds, _SPARE_SECONDS))
    if best < len(cells):
        return Choice(best, stocks[best], known(best - 1) if best else "")
    roomiest = max(uppers, key=uppers.__getitem__)
    fullest = max([roomiest, *stocks], key=reach)
    status: Literal["infeasible", "unknown"] = (
        "infeasible" if uppers[roomiest] < size else "unknown"
    )
    why = f"no codebook of {size:,} words {'exists' if status == 'infeasible' else 'was found'}"
    largest = str(cells[fullest].parameters), reach(fullest)
    raise TooFewWordsError(status, f"{why}: {known(roomiest)}", *largest)


def _is_within(one: Code, other: Code) -> bool:
    """Whether every code for the parameters of `one` gives a code for those of `other`."""
    a, b = one.parameters, other.parameters
    is_no_longer = a.weights == b.weights and np.less_equal(a.lengths, b.lengths).all()
    return bool(is_no_longer and a.distance >= b.distance)


def _stored_words(given: Code, size: int, atlas: Atlas) -> Array:
    """The words of a stored or constructed code that keep their distance from the given ones."""
    spec = given.parameters
    offers = best_offers(spec, atlas)
    # A whole code is more even than the first words of a larger one.
    sizes = [offer.size for offer in offers.values() if can_certify(offer, spec)]
    whole = [n for n in sizes if size <= n <= limits.CODEBOOK_BITS // spec.length]
    code = starting_code(spec, max(whole, default=size), atlas.report, lambda _: offers).code
    if not len(given):
        return code.words
    is_free, holders = np.ones(len(code), bool), np.ascontiguousarray(code.to_matrix().T)
    for word in given.words:
        is_free &= ~too_close(holders, word, spec.overlap)
    return code.words[is_free]
