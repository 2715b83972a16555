"""Counting and listing the words of a fitted code that have the right weights in a translate.

Words are held *packed*: an array has a column for each word, and a row for each *lane*, which is up
to 64 positions of one head as the bits of a number. The code is never listed. Each of its words is
the sum of a word in one short list and a word in another, and only those two lists are held.

An atlas entry is rebuilt from the order of the words here, so that order must never change.
"""

from collections.abc import Iterator
from itertools import accumulate, pairwise

import numpy as np

from mcwc_search.codes.constructions.half_weight.fitting import LongFitting
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array
from mcwc_search.core.compact.masks import mask_of, pack_bits, unpack_bits
from mcwc_search.core.frozen_random import FrozenRandom

_LANE = 64
# This many rows of the basis span the first of the two lists.
_FIRST_ROWS = 12
# This many words are tested at once. They then stay in the processor's cache.
_BATCH = 2**15


def lanes_of(fitting: LongFitting) -> list[range]:
    """Return the rows that each head has in an array of packed words."""
    counts = (ceil_div(len(head), _LANE) for head in fitting.heads)
    return [range(*borders) for borders in pairwise(accumulate(counts, initial=0))]


class FittedCode:
    """The shortened code of a fitting, or the subcode that the first rows of its basis give.

    A row of the basis is *free* if it complements some whole heads, and each of them fits exactly
    when its complement does. Only the words that use no free row need to be tested.

    Attributes:
        rank: The number of rows that are used and are not free. It is at most `most_rank`.
        is_whole: Whether no row of the basis was left out.
        tested: The number of words to test.
        copies: The number of words for which each of them stands.
    """

    def __init__(self, fitting: LongFitting, most_rank: int) -> None:
        self.fitting = fitting
        self._windows = fitting.windows
        self._lanes = lanes_of(fitting)
        self._head_masks = [mask_of(head) for head in fitting.heads]
        self._shortened = 2**fitting.code.length - 1 - sum(self._head_masks)
        # For a shortened position, as a mask: a word whose first shortened 1 is there.
        self._pivots: dict[int, int] = {}

        rows: list[int] = []
        free_rows: list[int] = []
        self.is_whole = True
        for row in self._shortened_basis():
            if self._is_free(row):
                free_rows.append(row)
            elif len(rows) < most_rank:
                rows.append(row)
            else:
                self.is_whole = False
                break
        cleared = map(self._cleared, pack_bits(fitting.code.leaders()).tolist())
        leaders = [leader for leader in cleared if not leader & self._shortened]

        self._first = self._spanned([0], rows[:_FIRST_ROWS])
        self._second = self._spanned(leaders, rows[_FIRST_ROWS:])
        self._free = self._spanned([0], free_rows)
        self.rank = len(rows)
        self.tested = len(leaders) << self.rank
        self.copies = 1 << len(free_rows)

    def _shortened_basis(self) -> Iterator[int]:
        """Yield a basis of the words that are 0 at the shortened positions, by elimination."""
        for bits in self.fitting.code.basis():
            row = self._cleared(int(pack_bits(bits[None])[0]))
            if left_over := row & self._shortened:
                self._pivots[left_over & -left_over] = row
            else:
                yield row

    def _cleared(self, word: int) -> int:
        """Add rows to the word until it has no shortened 1, or one that no row can clear."""
        while True:
            left_over = word & self._shortened
            first_one = left_over & -left_over
            if first_one not in self._pivots:
                return word
            word ^= self._pivots[first_one]

    def _is_free(self, row: int) -> bool:
        return all(
            row & mask == 0 or (row & mask == mask and least + most == length)
            for mask, (length, least, most) in zip(self._head_masks, self._windows, strict=True)
        )

    def _spanned(self, leaders: list[int], rows: list[int]) -> Array:
        """Return each leader plus each sum of the rows, packed."""
        length = self.fitting.code.length
        words = self.packed(unpack_bits(leaders, length))
        for row in self.packed(unpack_bits(rows, length)).T:
            words = np.hstack([words, words ^ row[:, None]])
        return words

    def packed(self, bits: Array) -> Array:
        """Pack rows of 0 and 1 that have the code's full length."""
        lanes = [
            pack_bits(bits[:, start : min(start + _LANE, head.stop)])
            for head in self.fitting.heads
            for start in head[::_LANE]
        ]
        return np.array(lanes)

    def sample(self, size: int, random: FrozenRandom) -> Array:
        """Draw so many of the words to test, packed. If there are no more than that, give all."""
        if self.tested <= size:
            return self._tested_words(np.arange(self.tested))
        first, second = (
            words.take(random.choice(np.arange(words.shape[1]), size), axis=1)
            for words in (self._first, self._second)
        )
        return np.asarray(first ^ second)

    def _tested_words(self, numbers: Array) -> Array:
        in_second, in_first = np.divmod(numbers, self._first.shape[1])
        return np.asarray(self._first.take(in_first, axis=1) ^ self._second.take(in_second, axis=1))

    def fitting_sums(self, some: Array, others: Array) -> Iterator[Array]:
        """Tell whether the sum of one of `some` packed words and one of the `others` fits.

        The answer is a table with a row for each of the former, and comes a few rows at a time.
        """
        rows_at_once = ceil_div(_BATCH, others.shape[1])
        for start in range(0, some.shape[1], rows_at_once):
            batch = some[:, start : start + rows_at_once, None]
            fits = np.ones((batch.shape[1], others.shape[1]), bool)
            for lanes, window in zip(self._lanes, self._windows, strict=True):
                weights = np.zeros(fits.shape, np.uint16)
                for lane in lanes:
                    weights += np.bitwise_count(batch[lane] ^ others[lane])
                # One comparison tests both ends, since a negative excess wraps round.
                fits &= weights - np.uint16(window.least) <= window.most - window.least
            yield fits

    def count(self, translate: Array) -> int:
        """Return the number of words that fit in this translate, which is a row of 0 and 1."""
        tables = self.fitting_sums(self._second ^ self.packed(translate[None]), self._first)
        return self.copies * sum(int(np.count_nonzero(table)) for table in tables)

    def first_words(self, translate: Array, count: int) -> Array:
        """Return up to `count` words that fit, as rows of 0 and 1 on the parts of the fitting."""
        shift = self.packed(translate[None])
        needed = ceil_div(count, self.copies)
        numbers: list[int] = []
        done = 0
        for table in self.fitting_sums(self._second ^ shift, self._first):
            numbers += (done + np.flatnonzero(table)).tolist()
            done += table.size
            if len(numbers) >= needed:
                break
        fitting_words = self._tested_words(np.array(numbers[:needed], np.int64)) ^ shift
        with_copies = fitting_words[:, :, None] ^ self._free[:, None, :]
        words = with_copies.reshape(len(shift), -1)[:, :count]
        return self.fitting.finished(list(self._bits_by_head(words)))

    def _bits_by_head(self, words: Array) -> Iterator[Array]:
        for head, lanes in zip(self.fitting.heads, self._lanes, strict=True):
            bits = np.hstack([unpack_bits(words[lane], _LANE) for lane in lanes])
            yield bits[:, : len(head)]
