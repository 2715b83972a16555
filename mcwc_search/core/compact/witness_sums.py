"""The witness "all words of the right weights whose labels have a given sum"."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from math import comb, prod

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, chunks, position_type
from mcwc_search.core.compact.witness import CALL_WORK, Witness
from mcwc_search.core.errors import InputError

# What a half word costs, in positions written: a head is looked up, and a tail is also sorted.
HEAD_WORK, TAIL_WORK = 10, 40


class Sums(Witness):
    """The `size` words with these (weight, length) parts whose labels add up to `total`.

    Row p of `labels` is the label of position p, in the product of the cyclic groups of orders
    `moduli`. The words come in lexicographic order. Each is a head joined to a tail, so the work
    is about the square root of the number of all words, however large the group is.

    >>> Sums([(2, 5)], [5], [[0], [1], [2], [3], [4]], [0], size=2).develop().tolist()
    [[1, 4], [2, 3]]
    """

    def __init__(
        self,
        parts: Sequence[tuple[int, int]],
        moduli: Sequence[int],
        labels: Sequence[Sequence[int]] | Array,
        total: Sequence[int],
        size: int,
    ) -> None:
        super().__init__(sum(n for _, n in parts), sum(w for w, _ in parts), size)
        if not parts or not all(0 <= w <= n for w, n in parts):
            raise InputError("sums need parts, each with a weight from 0 to its length")
        limits.require_within("the weight of a sum", self.weight, limits.SUMMED_WEIGHT)
        limits.require_within("cyclic groups of a sum", len(moduli), limits.SUM_BITS)
        rows = [*labels, total]
        if len(labels) != self.length or any(len(row) != len(moduli) for row in rows):
            raise InputError("sums need a label for each position, with an entry for each modulus")
        if not all(0 <= x < m for row in rows for x, m in zip(row, moduli, strict=True)):
            raise InputError("each entry of a label or total must lie from 0 to below its modulus")
        bits = (prod(map(int, moduli)) * (self.length + 1)).bit_length()
        limits.require_within("bits of a sum and a position", bits, limits.SUM_BITS)
        self._listing_work, self._cut = _best_cut(parts, len(moduli))
        limits.require_within("the work to list half words", self._listing_work, limits.SUM_WORK)
        self.parts, self.moduli, self.total = parts, moduli, total
        self.labels = np.array(labels, np.int64).reshape(self.length, len(moduli))

    def work(self) -> int:
        calls = (self.weight + 1) * (len(self.moduli) + len(self.parts) + 10)
        return super().work() + CALL_WORK * calls + self._listing_work

    def make(self, made: Mapping[Witness, Array]) -> Array:
        cut, ranges = self._cut, _column_ranges(self.parts)
        tails = _rising_rows(ranges[cut:], self.length)
        # Tails sort by their sum, then by their first position, which must follow the head's last.
        stride = self.length + 1
        keys = self._sums(tails) * stride + (tails[:, 0] if tails.shape[1] else self.length)
        order = np.argsort(keys, kind="stable")
        tails, keys = tails[order], keys[order]
        words, done = self.blank(), 0
        for _, heads in chunks(_rising_rows(ranges[:cut], self.length)):
            wanted = self._sums(heads, missing=True) * stride
            first = np.searchsorted(keys, wanted + (heads[:, -1] if cut else -1), side="right")
            counts = np.searchsorted(keys, wanted + stride) - first
            if (end := done + int(counts.sum())) > self.size:
                raise self.wrong_size(f"at least {end}")
            words[done:end, :cut] = np.repeat(heads, counts, axis=0)
            words[done:end, cut:] = tails[_runs(first, counts)]
            done = end
        if done != self.size:
            raise self.wrong_size(done)
        return words

    def _sums(self, rows: Array, missing: bool = False) -> Array:
        """The sum of each row's labels, or what it lacks of the total, as one number."""
        numbers = np.zeros(len(rows), np.int64)
        for labels, modulus, total in zip(self.labels.T, self.moduli, self.total, strict=True):
            sums = np.zeros(len(rows), np.int64)
            for column in rows.T:
                sums += labels[column]
            numbers = numbers * modulus + (total - sums if missing else sums) % modulus
        return numbers


def can_sum(parts: Sequence[tuple[int, int]], rank: int) -> bool:
    """Whether `Sums` is within its limits for these parts and this many cyclic groups."""
    if sum(w for w, _ in parts) > limits.SUMMED_WEIGHT:
        return False
    labels_fit = sum(n for _, n in parts) <= limits.LISTED_WORDS
    return labels_fit and _best_cut(parts, rank)[0] <= limits.SUM_WORK


def _best_cut(parts: Sequence[tuple[int, int]], rank: int) -> tuple[int, int]:
    """The least work to list all heads and tails, and the weight of a head that gives it."""
    weight = sum(w for w, _ in parts)
    before, after, passed = 1, prod(comb(n, w) for w, n in parts), 0
    choices = []
    for w, n in parts:
        after //= comb(n, w)
        for taken in range(w + 1):
            cut = passed + taken
            heads, tails = before * comb(n - w + taken, taken), comb(n - taken, w - taken) * after
            adding = (heads * cut + tails * (weight - cut)) * (rank + 1)
            choices.append((HEAD_WORK * heads + TAIL_WORK * tails + adding, cut))
        before *= comb(n, w)
        passed += w
    return min(choices)


def _column_ranges(parts: Sequence[tuple[int, int]]) -> list[range]:
    """The positions that can stand first, second, ... in a rising support."""
    ends = accumulate(n for _, n in parts)
    return [
        range(end - n + k, end - w + k + 1)
        for (w, n), end in zip(parts, ends, strict=True)
        for k in range(w)
    ]


def all_words(parts: Sequence[tuple[int, int]]) -> Array:
    """Every word with these (weight, length) parts, in lexicographic order.

    >>> all_words([(2, 3), (1, 1)]).tolist()
    [[0, 1, 3], [0, 2, 3], [1, 2, 3]]
    """
    return _rising_rows(_column_ranges(parts), sum(n for _, n in parts))


def _rising_rows(ranges: Sequence[range], length: int) -> Array:
    rows = np.zeros((1, 0), position_type(length))
    last = np.array([-1])
    for allowed in ranges:
        first = np.maximum(last + 1, allowed.start)
        counts = allowed.stop - first
        last = _runs(first, counts)
        rows = np.column_stack([np.repeat(rows, counts, axis=0), last.astype(rows.dtype)])
    return rows


def _runs(first: Array, counts: Array) -> Array:
    """first[i], first[i] + 1, ..., counts[i] numbers in all, for each i in turn."""
    numbers = np.repeat(first - (np.cumsum(counts) - counts), counts)
    numbers += np.arange(len(numbers))
    return numbers
