"""The words of the right weights in a coset of a good binary code, or in a translate of one.

A layout gives each position of the code a job: it is shortened, punctured, or in the head of a
part. A part longer than its head has a tail, and a word that lacks j ones there takes a tail of j
ones. Words with different tails are further apart, which pays for puncturing one more position.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import accumulate, chain, pairwise
from math import comb, prod

import numpy as np

from mcwc_search.compact.masks import mask_of, unpack_bits
from mcwc_search.compact.witness_sums import Sums, can_sum
from mcwc_search.constructions import translates
from mcwc_search.constructions.offer import Offer, from_bits, witnessed_offer
from mcwc_search.constructions.translates import Count, Window
from mcwc_search.core.code import Array, Code
from mcwc_search.core.parts import Parts, as_parameters
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.known_codes import known_codes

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
# A word is one 64-bit number. The other two limits trade larger codes against memory.
_MASK_BITS, _LISTED_WORDS, _COUNTED_COSETS = 64, 2**24, 2**20


def coset_offers(parts: Parts, u: int, work: int = SEARCH_WORK) -> Iterator[Offer]:
    """The best coset and layout found, for each code that is worth a look.

    >>> max(offer.size for offer in coset_offers(((6, 12), (6, 12)), 4))
    1584
    """
    return (search.offer() for search in _finalists(parts, u, work) if search.best.size)


@lru_cache(maxsize=4)
def _finalists(parts: Parts, u: int, work: int) -> list["_Search"]:
    searches = sorted(_searches(parts, u), key=lambda search: -search.average)
    looked: list[_Search] = []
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


def _searches(parts: Parts, u: int) -> Iterator["_Search"]:
    length = sum(n for _, n in parts)
    if length > 2 * _MASK_BITS:
        return
    for code in known_codes(2, length, 2 * u):
        if code.length <= min(_MASK_BITS, 2 * length):
            for windows in dict.fromkeys(_windows(code, parts, u)):
                search = _Search(code, parts, u, windows)
                if search.listed <= _LISTED_WORDS or (search.counts_cosets and search.is_a_sum):
                    yield search


def _windows(code: BlockCode, parts: Parts, u: int) -> Iterator[tuple[Window, ...]]:
    """The shortened positions, the punctured ones, and each part's head."""
    lengths = [n for _, n in parts]
    punctured = code.distance - 2 * u
    shortened = code.length - punctured - sum(lengths)
    choices = [lengths]
    if shortened < 0:
        tails, shortened, punctured = 1 - shortened, 0, punctured + 1
        choices = [_heads(lengths, tails, evenly) for evenly in (False, True)]
    for heads in choices:
        inside = [
            Window(head, max(0, w - n + head), min(w, head))
            for (w, n), head in zip(parts, heads, strict=True)
        ]
        yield (Window(shortened, 0, 0), Window(punctured, 0, punctured), *inside)


def _heads(lengths: list[int], tails: int, evenly: bool) -> list[int]:
    """Take the tails from the longest heads, or from the last parts."""
    heads = list(lengths)
    for _ in range(tails):
        heads[heads.index(max(heads)) if evenly else np.flatnonzero(heads)[-1]] -= 1
    return heads


@dataclass
class _Search:
    """`order` lists the code's positions, window by window."""

    code: BlockCode
    parts: Parts
    u: int
    windows: tuple[Window, ...]
    best: Count = field(default=Count(size=-1, translate=0, work=0))
    spent: int = 0
    layouts: int = 0

    def __post_init__(self) -> None:
        code, windows = self.code, self.windows
        self.order, self.rng = np.arange(code.length), np.random.default_rng(0)
        self.ends = [0, *accumulate(window.length for window in windows)]
        fitting = prod(sum(comb(n, w) for w in range(low, high + 1)) for n, low, high in windows)
        cosets = 2**code.length // code.size
        self.average = fitting / cosets
        self.listed = max(1, code.size >> windows[0].length)
        counting, one_pass = translates.coset_work(code, windows), self.listed * len(windows)
        listing = self.listed * translates.TRANSLATES
        # The transform reaches a few times the words that fit, which must not overflow.
        countable = code.linear and cosets <= _COUNTED_COSETS and fitting < 2**61
        self.counts_cosets = countable and counting <= _COUNTING_BONUS * listing
        self.least_work = counting if self.counts_cosets else one_pass
        plain = code.linear and not windows[1].length
        self.is_a_sum = plain and can_sum(self.parts, cosets.bit_length())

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
        shortened, punctured = (window.length for window in self.windows[:2])
        tails = sum(n for _, n in self.parts) - (self.code.length - shortened - punctured)
        name = f"a {'coset' if self.code.linear else 'translate'} of {self.code.name}"
        changes = {"shortened": shortened, "punctured": punctured, "with tails": tails}
        for change, amount in changes.items():
            if amount:
                name += f", {change} at {amount} position{'s' if amount > 1 else ''}"
        if self.is_a_sum:
            return witnessed_offer(name, self.parts, self.u, self.best.size, self._sums)
        return Offer(name, self.best.size, self._build)

    def _masks(self, order: Array) -> list[int]:
        return [mask_of(order[a:b]) for a, b in pairwise(self.ends)]

    def _count(self, order: Array) -> Count:
        arguments = self.code, self.windows, self._masks(order)
        if self.counts_cosets:
            return translates.best_coset(*arguments)
        return translates.best_translate(*arguments, self.best.translate, self.rng)

    def _exchanged(self) -> Array:
        sizes = [window.length for window in self.windows]
        window, order = np.repeat(np.arange(len(sizes)), sizes), self.order.copy()
        first = self.rng.integers(len(order))
        if len(others := np.flatnonzero(window != window[first])):
            second = self.rng.choice(others)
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

    def _sums(self) -> Sums:
        checks = translates.parity_checks(self.code)[0].astype(np.int64)
        translate = unpack_bits([self.best.translate], self.code.length)[0]
        labels, total = checks.T[self.order[self.ends[2] :]], (checks @ translate % 2).tolist()
        return Sums(self.parts, [2] * len(checks), labels, total, self.best.size)

    def _build(self) -> Code:
        masks = self._masks(self.order)
        words = translates.shortened(self.code, masks[0], self.best.translate)
        bits = unpack_bits(
            words[translates.in_windows(words, self.windows, masks)], self.code.length
        )
        pieces = []
        for (w, n), (start, end) in zip(self.parts, pairwise(self.ends[2:]), strict=True):
            head = bits[:, self.order[start:end]]
            lacking = w - head.sum(axis=1, dtype=np.int64, keepdims=True)
            pieces += [head, np.arange(n - end + start) < lacking]
        return from_bits(np.hstack(pieces), as_parameters(self.parts, self.u))


def _lacks(support: int, position: int) -> bool:
    return not support >> position & 1
