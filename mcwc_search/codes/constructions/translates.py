"""The translate of a binary code that has most words of the right weights, for one layout.

Words are bit masks. There are two ways: count every coset at once, or try translates on a list.
"""

from collections.abc import Sequence
from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.masks import mask_of, pack_bits
from mcwc_search.core.frozen_random import FrozenRandom
from mcwc_search.designs.block_codes import BlockCode, dual_basis

# Translates tried for one layout. More find rarer ones, and leave less work for other layouts.
TRANSLATES = 384
# A light translate has up to so many ones.
_LIGHT = 6
# Pairs of a word and a translate that are tried for one layout, at most.
_PAIRS = 2**21


class Window(NamedTuple):
    """So many positions, on which a word must have from `least` to `most` ones."""

    length: int
    least: int
    most: int


class TranslateCount(NamedTuple):
    """`work` is in operations on single words, which keeps the search the same on any machine."""

    size: int
    translate: int
    work: int


@cache
def row_masks(code: BlockCode) -> Array:
    return pack_bits(code.rows())


def shortened(code: BlockCode, mask: int, translate: int = 0) -> Array:
    """The largest set of words that agree on these positions, plus the translate.

    In a linear code it is the set that the translate makes 0 there.
    """
    rows = row_masks(code)
    if not code.linear:
        patterns, counts = np.unique(rows & mask, return_counts=True)
        return np.asarray(rows[rows & mask == patterns[counts.argmax()]] ^ translate)
    for single in _singles(mask):
        if len(holders := np.flatnonzero(rows & single)):
            pivot = int(rows[holders[0]])
            rows = np.delete(np.where(rows & single, rows ^ pivot, rows), holders[0])
            translate ^= pivot if translate & single else 0
    return _span(rows, translate)


def some_words(code: BlockCode, count: int, rng: FrozenRandom) -> Array:
    """Random words of the dual of a linear code, or of any other code itself."""
    if not code.linear:
        return rng.choice(row_masks(code), count)
    quarters = np.array_split(pack_bits(parity_checks(code)[0]), 4)
    return np.asarray(np.bitwise_xor.reduce([rng.choice(_span(rows), count) for rows in quarters]))


@cache
def parity_checks(code: BlockCode) -> tuple[Array, Array]:
    return dual_basis(code.rows(), 2)


@cache
def dual_words(code: BlockCode) -> Array:
    return _span(pack_bits(parity_checks(code)[0]))


def in_windows(words: Array, windows: Sequence[Window], masks: Sequence[int]) -> Array:
    """Which words have the right weight in every window. `masks` gives the windows' positions."""
    fits = np.ones(words.shape, bool)
    for (length, least, most), mask in zip(windows, masks, strict=True):
        if most - least < length:
            # A weight below the least wraps round to a large one.
            fits &= np.bitwise_count(words & mask) - np.uint8(least) <= most - least
    return fits


def best_coset(code: BlockCode, windows: Sequence[Window], masks: Sequence[int]) -> TranslateCount:
    """Count in all cosets of a linear code, by MacWilliams' identity.

    The transform of the words that fit is a product of Krawtchouk polynomials, one a window. Its
    Walsh-Hadamard transform over the dual code gives the count for each syndrome.
    """
    dual, free = dual_words(code), parity_checks(code)[1]
    counts = np.ones(len(dual), np.int64)
    for window, mask in zip(windows, masks, strict=True):
        counts *= _krawtchouk(window).take(np.bitwise_count(dual & mask))
    spare, half = np.empty_like(counts), len(dual) // 2
    for _ in free:
        np.add(counts[:half], counts[half:], out=spare[::2])
        np.subtract(counts[:half], counts[half:], out=spare[1::2])
        counts, spare = spare, counts
    syndrome = int(counts.argmax())
    translate = mask_of(position for i, position in enumerate(free) if syndrome >> i & 1)
    return TranslateCount(int(counts[syndrome]) // len(dual), translate, coset_work(code, windows))


def coset_work(code: BlockCode, windows: Sequence[Window]) -> int:
    checks = code.length - code.size.bit_length() + 1
    return int(2**checks * (checks // 2 + 2 * len(windows)))


def best_translate(
    code: BlockCode,
    windows: Sequence[Window],
    masks: Sequence[int],
    start: int,
    rng: FrozenRandom,
) -> TranslateCount:
    """Try `start`, translates near it, light ones, and ones that make a random word fit.

    The first window is that of the shortened positions, whose best pattern is counted exactly.
    """
    words = shortened(code, masks[0])
    # A third each for the three kinds.
    tries = min(TRANSLATES, _PAIRS // len(words)) // 3
    singles = rng.choice(_singles(sum(masks[1:])), (tries, _LIGHT))
    light = np.bitwise_xor.accumulate(singles, axis=1)[np.arange(tries), np.arange(tries) % _LIGHT]
    fitted = rng.choice(words, tries)
    for window, mask in zip(windows[1:], masks[1:], strict=True):
        fitted ^= _random_words(mask, min(window.most, window.length), tries, rng)
    near = singles[:, 0] ^ singles[:, 1] ^ start
    translates = np.concatenate([np.array([start, 0], np.uint64), near, light, fitted])
    translates = np.unique(translates & ~np.uint64(masks[0]) | words[0] & masks[0])
    sizes = in_windows(words ^ translates[:, None], windows[1:], masks[1:]).sum(axis=1)
    work = 4 * len(words) + len(translates) * (len(words) + code.length * 4) * len(windows)
    return TranslateCount(int(sizes.max()), int(translates[sizes.argmax()]), work)


def _random_words(mask: int, weight: int, count: int, rng: FrozenRandom) -> Array:
    singles = _singles(mask)
    words: Array = singles[rng.permutations(len(singles), count)[:, :weight]].sum(axis=1)
    return words


def _singles(mask: int) -> Array:
    return np.array([1 << i for i in range(mask.bit_length()) if mask >> i & 1], np.uint64)


def _span(basis: Array, translate: int = 0) -> Array:
    words = np.full(2 ** len(basis), translate, np.uint64)
    for index, row in enumerate(basis):
        np.bitwise_xor(words[: 2**index], row, out=words[2**index : 2 ** (index + 1)])
    return words


@cache
def _krawtchouk(window: Window) -> Array:
    """Entry x is the sum of (-1)^(shared ones) with a word of weight x, over the words that fit."""
    n, least, most = window
    terms = [(j, w - j) for w in range(least, most + 1) for j in range(w + 1)]
    return np.array(
        [sum((-1) ** j * comb(x, j) * comb(n - x, k) for j, k in terms) for x in range(n + 1)]
    )
