"""The search for the layout and the coset that give most words. cosets.py defines them.

An atlas entry stores what this search found. The entries of earlier releases did not, and are
rebuilt by running it again at `SEARCH_WORK`. So a better search must be added beside this one.
"""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import chain
from math import comb, prod

import numpy as np

from mcwc_search.codes.constructions import translates
from mcwc_search.codes.constructions.cosets import Coset, Fitting, fittings
from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.codes.constructions.translates import TranslateCount
from mcwc_search.core.code import Array
from mcwc_search.core.compact.masks import mask_of
from mcwc_search.core.frozen_random import FrozenRandom
from mcwc_search.core.parts import Parts

# Operations on single words for one search. More finds better layouts, and slows `bounds`.
SEARCH_WORK = 120_000_000
# The share of that work for a first look at one code, and at all of them.
_ONE_LOOK, _ALL_LOOKS = 0.025, 0.4
# What drawing a layout costs, beside the count.
_LAYOUT_WORK = 150_000
# Counting all cosets misses none, so it may cost so many times as much as trying translates.
_COUNTING_BONUS = 4
# So many of the codes that look best share the rest of the work.
_FINALISTS = 3
# A search ends after this many layouts in a row without a gain, for each window that is not empty.
_PATIENCE = 40
# A code whose average coset is smaller than the best one's by this factor is not looked at.
_HOPELESS = 16
# Words to choose from when a window follows one.
_SAMPLED_WORDS = 4_096
# The most cosets that are counted at once, which trades larger codes against memory.
_COUNTED_COSETS = 2**20


def coset_offers(parts: Parts, u: int, effort: float = 1) -> Iterator[Offer]:
    """The best coset and layout found, for each code that is worth a look.

    >>> max(offer.size for offer in coset_offers(((6, 12), (6, 12)), 4))
    1584
    """
    work = int(effort * SEARCH_WORK)
    return (search.offer() for search in _finalists(parts, u, work) if search.best.size)


@lru_cache(maxsize=4)
def _finalists(parts: Parts, u: int, work: int) -> list["_CosetSearch"]:
    searches = sorted(_searches(parts, u), key=lambda search: -search.average)
    looked: list[_CosetSearch] = []
    for search in searches:
        spent = sum(earlier.spent for earlier in looked)
        if spent > work * _ALL_LOOKS or search.average * _HOPELESS < searches[0].average:
            break
        if search.least_work <= work:
            search.run(int(work * _ONE_LOOK))
            looked.append(search)
    left = work - sum(search.spent for search in looked)
    finalists = sorted(looked, key=lambda search: -search.best.size)[:_FINALISTS]
    for search in finalists:
        search.run(left // len(finalists))
    return finalists


def _searches(parts: Parts, u: int) -> Iterator["_CosetSearch"]:
    for fitting in fittings(parts, u):
        search = _CosetSearch(fitting)
        if fitting.can_list or (search.counts_cosets and fitting.is_a_sum):
            yield search


class _CosetSearch:
    """`order` lists the code's positions, window by window, in the best layout so far."""

    def __init__(self, fitting: Fitting) -> None:
        code, windows = fitting.code, fitting.windows
        self.fitting, self.code, self.windows = fitting, code, windows
        self.order, self.rng = np.arange(code.length), FrozenRandom()
        self.best = TranslateCount(size=-1, translate=0, work=0)
        self.spent, self.layouts = 0, 0
        words = prod(sum(comb(n, w) for w in range(low, high + 1)) for n, low, high in windows)
        self.average = words / fitting.cosets
        counting, one_pass = translates.coset_work(code, windows), fitting.listed * len(windows)
        listing = fitting.listed * translates.TRANSLATES
        # The transform reaches a few times the words that fit, which must not overflow.
        countable = code.linear and fitting.cosets <= _COUNTED_COSETS and words < 2**61
        self.counts_cosets = countable and counting <= _COUNTING_BONUS * listing
        self.least_work = counting if self.counts_cosets else one_pass

    def run(self, work: int) -> None:
        """Try fresh layouts and exchanges of two positions in turn. Keep any that is no worse."""
        filled = sum(window.length > 0 for window in self.windows)
        stop, idle = self.spent + work, 0
        while self.spent < stop and idle < _PATIENCE * filled:
            order = self._exchanged() if self.layouts % 2 else self._fresh()
            count = self._count(order)
            self.spent, self.layouts = self.spent + count.work + _LAYOUT_WORK, self.layouts + 1
            idle = 0 if count.size > self.best.size else idle + 1
            if count.size >= self.best.size:
                self.best, self.order = count, order
            if filled == 1 and self.counts_cosets:
                return

    def offer(self) -> Offer:
        layout = self.fitting.layout(self.order)
        return Coset(self.fitting, layout, self.best.translate, self.best.size).offer()

    def _count(self, order: Array) -> TranslateCount:
        arguments = self.code, self.windows, list(map(mask_of, self.fitting.layout(order)))
        if self.counts_cosets:
            return translates.best_coset(*arguments)
        return translates.best_translate(*arguments, self.best.translate, self.rng)

    def _exchanged(self) -> Array:
        sizes = [window.length for window in self.windows]
        window, order = np.repeat(np.arange(len(sizes)), sizes), self.order.copy()
        first = int(self.rng.choice(np.arange(len(order))))
        if len(others := np.flatnonzero(window != window[first])):
            second = int(self.rng.choice(others))
            order[[first, second]] = order[[second, first]]
        return order

    def _fresh(self) -> Array:
        """The code's own order first. Later each window follows the support of a word of the dual
        code, since a weight that has the wrong parity there empties half of the cosets."""
        length = self.code.length
        if not self.layouts:
            return np.arange(length)
        words = translates.some_words(self.code, _SAMPLED_WORDS, self.rng)
        placed: list[list[int]] = [[] for _ in self.windows]
        free, used = self.rng.permutation(length).tolist(), 0
        for index in self.rng.permutation(len(placed)):
            wanted = self.windows[index].length - len(placed[index])
            # What a word has to spare may be shortened away.
            spare = self.windows[0].length - len(placed[0]) if index else 0
            surplus = np.bitwise_count(words & mask_of(free)).astype(int) - wanted
            misfit = np.maximum(-surplus, surplus - spare).clip(0) + np.bitwise_count(words & used)
            support = int(words[(misfit + length * (words == 0)).argmin()])
            free.sort(key=partial(_lacks, support))
            placed[index] += free[:wanted]
            dropped = [p for p in free[wanted:][:spare] if not _lacks(support, p)]
            placed[0] += dropped
            used |= mask_of(free[:wanted]) if index else 0
            free = free[wanted + len(dropped) :]
        return np.array(list(chain(*placed)))


def _lacks(support: int, position: int) -> bool:
    return not support >> position & 1


FAMILY = Family(key="cosets", label="coset", offers=coset_offers, cost=Cost.SEARCH)
