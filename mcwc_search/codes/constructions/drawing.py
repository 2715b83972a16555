"""Drawing some words of a code that is too large to list.

The words are drawn at random, since the first words in any natural order would crowd onto a few
positions. The seed is fixed, so a request gives the same words each time. Nothing that is stored
depends on that: a certificate or a codebook lists the words themselves.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from math import isqrt, prod

import numpy as np
from numpy.random import Generator

from mcwc_search.codes.constructions.offer import Offer, witnessed_offer
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.compact.witness_sums import Sums
from mcwc_search.core.parts import Cell, Parts
from mcwc_search.designs.field import FiniteField

# At most one word in this many is drawn from a code. Past that, too many draws would be repeats.
_SPARSENESS = 4
# A round draws at least this many words, so that the last few do not take many rounds.
_LEAST_DRAWN = 1_024

Draw = Callable[[int, Generator], Array]
"""Draws about so many words of one code, of which some may be equal."""


def with_drawn_subcodes(offer: Offer, cell: Cell, draw: Draw) -> Offer:
    """Return the offer with subcodes that consist of drawn words. `draw` must reach every word."""

    def subcode(count: int) -> Offer:
        if offer.buildable and offer.size < _SPARSENESS * count:
            return offer
        size = min(count, offer.size // _SPARSENESS)
        return Offer(offer.name, size, partial(_distinct_words, cell, draw, size))

    return offer._replace(subcode=subcode)


def summed_offer(name: str, cell: Cell, size: int, witness: Callable[[], Sums]) -> Offer:
    """Offer the words whose labels have one sum, either whole or in part."""

    def draw(count: int, rng: Generator) -> Array:
        sums = witness()
        return words_with_sum(cell.parts, sums.moduli, sums.labels, sums.total, count, rng)

    return with_drawn_subcodes(witnessed_offer(name, *cell, size, witness), cell, draw)


def _distinct_words(cell: Cell, draw: Draw, count: int) -> Code:
    rng = np.random.default_rng(0)
    words = np.zeros((0, cell.weight), position_type(cell.length))
    while len(words) < count:
        drawn = draw(max(count - len(words), _LEAST_DRAWN), rng)
        words = np.vstack([words, drawn.astype(words.dtype)])
        rows_as_bytes = words.view(f"V{cell.weight * words.itemsize}").ravel()
        _, first_places = np.unique(rows_as_bytes, return_index=True)
        words = words[np.sort(first_places)]
    return Code(cell.parameters, words[:count])


def random_words(parts: Parts, count: int, rng: Generator) -> Array:
    """Draw `count` words that have the right weight in each part."""
    ends = accumulate(n for _, n in parts)
    pairs = zip(parts, ends, strict=True)
    return np.hstack([end - n + _random_sets(w, n, count, rng) for (w, n), end in pairs])


def _random_sets(size: int, length: int, count: int, rng: Generator) -> Array:
    """Draw sorted sets of numbers below `length`. A number that is repeated is drawn again."""
    sets = rng.integers(length, size=(count, size)) if size else np.zeros((count, 0), np.int64)
    unfinished = np.arange(count)
    while len(unfinished):
        rows = np.sort(sets[unfinished])
        is_repeat = rows[:, 1:] == rows[:, :-1]
        if is_repeat.any():
            rows[:, 1:][is_repeat] = rng.integers(length, size=np.count_nonzero(is_repeat))
        sets[unfinished] = rows
        unfinished = unfinished[is_repeat.any(axis=1)]
    return sets


def words_with_sum(
    parts: Parts,
    moduli: Sequence[int],
    labels: Array,
    total: Sequence[int],
    count: int,
    rng: Generator,
) -> Array:
    """Draw up to `count` words whose labels add up to `total`, in the terms of the witness `Sums`.

    We draw left and right halves of words, and join two halves if their sums complete each other.
    Among k halves on each side, about k^2 / classes pairs do.
    """
    halves = max(count, isqrt(count * prod(moduli)))
    lefts, rights = _random_halves(parts, halves, rng)
    lacking = _as_numbers(np.array(total) - _label_sums(lefts, labels), moduli)
    right_sums = _as_numbers(_label_sums(rights, labels), moduli)

    by_sum = np.argsort(right_sums)
    first = np.searchsorted(right_sums[by_sum], lacking, side="left")
    after_last = np.searchsorted(right_sums[by_sum], lacking, side="right")
    matched = np.flatnonzero(first < after_last)[:count]
    partners = by_sum[rng.integers(first[matched], after_last[matched])]
    return np.sort(np.hstack([lefts[matched], rights[partners]]))


def _random_halves(parts: Parts, count: int, rng: Generator) -> tuple[Array, Array]:
    """Draw left and right halves, so that any two of them together are a word.

    Each part is cut at a random place of a circle, into two arcs whose lengths are in proportion to
    their weights. Every word has those weights on the arcs of some such cut.
    """
    lefts, rights = [], []
    start = weight_so_far = 0
    for w, n in parts:
        # Parts of odd weight give their odd 1 to the two sides in turn.
        left_weight = (w + weight_so_far % 2) // 2
        left_length = round(n * left_weight / w)
        left = _random_sets(left_weight, left_length, count, rng)
        right = left_length + _random_sets(w - left_weight, n - left_length, count, rng)
        turn = rng.integers(n)
        lefts.append(start + (left + turn) % n)
        rights.append(start + (right + turn) % n)
        start += n
        weight_so_far += w
    return np.hstack(lefts), np.hstack(rights)


def _label_sums(words: Array, labels: Array) -> Array:
    sums = np.zeros((len(words), labels.shape[1]), np.int64)
    for column in words.T:
        sums += labels[column]
    return sums


def _as_numbers(elements: Array, moduli: Sequence[int]) -> Array:
    return np.asarray(np.ravel_multi_index(tuple(elements.T), tuple(moduli), mode="wrap"))


def distinct_digits(bases: Sequence[int], count: int) -> Array:
    """Draw `count` different rows, whose entry i is below `bases[i]`.

    The rows come in runs in which only the first entry changes, and takes each of its values.

    >>> distinct_digits([2, 5, 5], 4)[:, 0].tolist()
    [0, 1, 0, 1]
    """
    rng = np.random.default_rng(0)
    first_base, *other_bases = bases
    run_numbers, first_digits = np.divmod(np.arange(count), first_base)
    runs = int(run_numbers[-1]) + 1
    digits = rng.integers(other_bases, size=(runs, len(other_bases)))
    # The runs differ in their leading entries, of which we take just enough to tell them apart.
    leading = next(k for k in range(len(bases)) if prod(other_bases[:k]) >= runs)
    numbers = rng.choice(prod(other_bases[:leading]), runs, replace=False)
    for column in range(leading):
        numbers, digits[:, column] = np.divmod(numbers, other_bases[column])
    return np.column_stack([first_digits, digits[run_numbers]])


def linear_words(q: int, basis: Callable[[], Array], count: int) -> Array:
    """Draw `count` different words of a linear code over GF(q).

    The words come in runs that differ by multiples of the first row. If that row has no zero, as in
    a Reed-Solomon code, each run uses every symbol once in every place.
    """
    field, rows = FiniteField(q), basis()
    dimension, length = rows.shape
    p, digit_values = field.characteristic, field.characteristic ** np.arange(field.degree)
    # Encoding is linear over the prime field, where it is one product of matrices. That product is
    # exact in floating point, in which NumPy multiplies matrices much faster.
    multiples = field.multiply(digit_values[:, None, None], rows).reshape(-1, length)
    messages = np.hstack(field.digits(distinct_digits([q] * dimension, count))).astype(float)
    words = np.zeros((count, length), np.int64)
    for digit_value, digits in zip(digit_values, field.digits(multiples), strict=True):
        words += digit_value * ((messages @ digits.astype(float)).astype(np.int64) % p)
    return words
