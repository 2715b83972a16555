"""Carrying a known code to a cell, however many steps of derivation that takes.

The planner's own steps reach only the cells nearby. Here every code of a *shelf* is a candidate:
all entries of the atlas, or all cells of a table. `derivations/groupings.py` says how many words
can be carried. That is too slow to ask for thousands of codes, so a rough ceiling on each answer
comes first, and the candidates are examined only while their ceiling is above the best so far.
"""

from bisect import insort
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import accumulate
from math import ceil, lgamma, log
from operator import attrgetter
from typing import NamedTuple

from mcwc_search.codes.constructions.offer import Offer, can_draw_on, subcode_from_sources
from mcwc_search.codes.derivations.conversion import follow
from mcwc_search.codes.derivations.groupings import Grouping, groupings
from mcwc_search.codes.derivations.reduction import restore
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell, Parts

# This allows every assignment of parts for up to three parts on each side.
_MOST_ASSIGNMENTS = 32
# The ceilings are logarithms in floating point, and are allowed this much for rounding.
_ROUNDING = 1e-9


class Shelf:
    """Codes that may be carried to other cells.

    It is made from each code's cell and stated size. `offer_of` gives the offer for such a cell,
    and is asked only about the few whose size is promising.
    """

    def __init__(
        self, sizes: Iterable[tuple[Cell, int]], offer_of: Callable[[Cell], Offer | None]
    ) -> None:
        self._offer_of = offer_of
        self._largest_first = sorted(sizes, key=_by_falling_size)

    def add(self, cell: Cell, size: int) -> None:
        insort(self._largest_first, (cell, size), key=_by_falling_size)

    def best_carried(self, target: Cell, to_beat: int) -> Offer | None:
        """The largest code that can be carried to the target, if it has over `to_beat` words."""
        return self._best(target, to_beat, may_lose_words=True)

    def best_carried_whole(self, target: Cell, to_beat: int) -> Offer | None:
        """The same, but only for a code that can be carried without the loss of a word."""
        return self._best(target, to_beat, may_lose_words=False)

    def _best(self, target: Cell, to_beat: int, may_lose_words: bool) -> Offer | None:
        best = None
        # Of equal ceilings, the one with the shorter source comes first.
        for ceiling, source, size in sorted(self._candidates(target, to_beat), key=_by_promise):
            if ceiling < _log_to_pass(to_beat):
                break
            grouping = _best_grouping(source, target)
            if grouping is None or (grouping.log_share < 0 and not may_lose_words):
                continue
            if log(size) + grouping.log_share < _log_to_pass(to_beat):
                continue
            source_offer = self._offer_of(source)
            offer = _carried(grouping, source, source_offer, target) if source_offer else None
            if offer and offer.size > to_beat:
                best, to_beat = offer, offer.size
        return best

    def _candidates(self, target: Cell, to_beat: int) -> Iterator[tuple[float, Cell, int]]:
        """Yield the logarithm of the ceiling, the cell and the size of each code that may gain."""
        least_ceiling = _log_to_pass(to_beat)
        for source, size in self._largest_first:
            if size <= to_beat:
                return
            if source.u >= target.u and source != target:
                ceiling = log(size) + _log_most_share(source, target)
                if ceiling >= least_ceiling:
                    yield ceiling, source, size


def _log_to_pass(to_beat: int) -> float:
    """A logarithm that every number above `to_beat` reaches, in spite of rounding."""
    return log(max(1, to_beat)) - _ROUNDING


def _by_promise(candidate: tuple[float, Cell, int]) -> tuple[float, int, Cell]:
    ceiling, source, _ = candidate
    return -ceiling, source.length, source


def _by_falling_size(item: tuple[Cell, int]) -> int:
    _, size = item
    return -size


def carried_offer(source: Cell, offer: Offer, target: Cell) -> Offer | None:
    """What the best grouping makes of the offer, or None if there is no grouping."""
    grouping = _best_grouping(source, target)
    return _carried(grouping, source, offer, target) if grouping else None


def _best_grouping(source: Cell, target: Cell) -> Grouping | None:
    if not source.parts or not target.parts:
        return None
    found = groupings(source.parts, target.parts, source.u - target.u, _MOST_ASSIGNMENTS)
    return max(found, key=attrgetter("log_share"), default=None)


def _carried(grouping: Grouping, source: Cell, offer: Offer, target: Cell) -> Offer:
    """What the grouping makes of the offer for the source."""

    def build() -> Code:
        code = offer.build()
        # An offer may build its code on shorter parts than the cell has.
        return follow(grouping, restore(code, source.parameters), target.parameters)

    splits = any(len(match.wanted) > 1 for match in grouping.matches)
    is_too_large_to_split = max(offer.size, target.length) * target.length > limits.SPLIT_BITS
    buildable = can_draw_on(source, offer) and not (splits and is_too_large_to_split)
    size = ceil(offer.size * grouping.share)
    sources = ((source, offer),)
    subcode = partial(
        subcode_from_sources, lambda offers: _carried(grouping, source, offers[0], target), sources
    )
    return Offer(
        _name(grouping), size, build, sources=sources, buildable=buildable, subcode=subcode
    )


def _name(grouping: Grouping) -> str:
    """Say what the grouping does, as in "parts merged, shortened at 5 positions"."""
    resizings, matches = grouping.resizings, grouping.matches
    positions = {
        "lengthened by": sum(sum(resizing.lengthened) for resizing in resizings),
        "punctured at": sum(sum(resizing.punctured) for resizing in resizings),
        "shortened at": sum(sum(resizing.shortened) for resizing in resizings),
    }
    changes = [
        f"{change} {count:,} position{'' if count == 1 else 's'}"
        for change, count in positions.items()
        if count > 0
    ]
    if any(len(match.given) > 1 for match in matches):
        changes.insert(0, "parts merged")
    if any(len(match.wanted) > 1 for match in matches):
        changes.append("split into parts")
    return ", ".join(changes) or "the same words"


# The ceiling.


class _Profile(NamedTuple):
    """What the ceiling needs to know of some parts."""

    ones: int
    zeros: int
    log_words: float
    """The logarithm of the number of all words."""
    log_gains: list[float]
    """Entry p is the most that p punctures can take off `log_words`."""


def _log_most_share(source: Cell, target: Cell) -> float:
    """The logarithm of a share of the source's words that no grouping can promise more than.

    A code holds some fraction of all words of its parts. Shortening and splitting keep that
    fraction, lengthening and merging lower it, and only puncturing raises it. So the share is at
    most the number of words that may remain, divided by the number there are after puncturing.
    """
    given, wanted = _profile(source.parts), _profile(target.parts)
    punctures = min(source.u - target.u, len(given.log_gains) - 1)
    ones, zeros = min(given.ones, wanted.ones), min(given.zeros, wanted.zeros)
    log_remaining = min(wanted.log_words, _log_choices(ones, zeros))
    return min(0, log_remaining - given.log_words + given.log_gains[punctures])


@lru_cache(maxsize=32_768)
def _profile(parts: Parts) -> _Profile:
    ones = sum(w for w, _ in parts)
    zeros = sum(n for _, n in parts) - ones
    log_words = sum(_log_choices(w, n - w) for w, n in parts)
    # A puncture takes a 1 and a 0 from a part, and gains more as the part gets lighter.
    gains = [
        _log_choices(w - done, n - w - done) - _log_choices(w - done - 1, n - w - done - 1)
        for w, n in parts
        for done in range(w)
    ]
    return _Profile(ones, zeros, log_words, list(accumulate(sorted(gains)[::-1], initial=0.0)))


def _log_choices(ones: int, zeros: int) -> float:
    """The logarithm of the number of words with so many ones and zeros."""
    return lgamma(ones + zeros + 1) - lgamma(ones + 1) - lgamma(zeros + 1)
