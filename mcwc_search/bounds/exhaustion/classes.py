"""Listing all codes of one size, up to the order of the positions within each part.

A *split* names a part and a bit. In any code, we may move to the end of that part the position at
which the most words have the bit. Those words, without that position, are a code for shorter
parameters. So we list all such shorter codes, by the next split, and complete each in every way
with words that have the other bit there. After the last split, we complete the empty code.

The *level* is the number of splits taken so far. Positions are never deleted: each split only
*fixes* the last position of its part that is still *free*.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import inf
from typing import NamedTuple

import numpy as np

from mcwc_search.bounds.exhaustion.extension import (
    FINISHED,
    PAUSED,
    WORK,
    ExtensionTask,
    empty_path,
    extend,
)
from mcwc_search.bounds.exhaustion.forms import Forms, is_full, no_forms
from mcwc_search.checks.counting import most_total_distance
from mcwc_search.checks.method import Splits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts
from mcwc_search.core.progress import require_time
from mcwc_search.engines.workers.kernels import Kernel

KERNEL = Kernel(extend)
# Work is counted, in units of a nanosecond or two, so that a search ends alike on every machine.
_WORK_PER_TASK = 1_000_000
_WORK_PER_LISTED_WORD = 10
# The kernel pauses after this much work, since Ctrl-C and the clock are heeded only between calls.
_WORK_PER_CALL = 10**8


class OverworkedError(Exception):
    """The search ran out of "work" or of "memory", as the message says. It shows nothing."""


class _WordSet(NamedTuple):
    """The words that have given bits at the fixed positions."""

    free_parts: Parts
    """The weight and the length that are still free in each part."""
    fixed_ones: int
    """The mask of the fixed positions that are 1."""


class CompletionCase(NamedTuple):
    """Some codes to complete, and how."""

    partial_codes: Array
    task: ExtensionTask
    reorderable: _WordSet
    """The positions that are free here may be reordered while the codes are being completed."""


class ExhaustiveSearch:
    """The search for these parts and half distance u, with these splits.

    It raises `OverworkedError` when it has done the allowed `work`, and `TimeoutError` at the
    deadline. For example, the Steiner triple system on 9 points is the only code of 12 words for
    A(9,4,3), and none has 13:

    >>> search = ExhaustiveSearch(((3, 9),), 2, ((0, 1), (0, 0)), work=10**8)
    >>> search.codes(12).shape, search.codes(13).shape
    ((1, 12), (0, 13))
    """

    def __init__(
        self, parts: Parts, u: int, splits: Splits, work: int, deadline: float = inf
    ) -> None:
        self.work_left = work
        self._u, self._splits, self._deadline = u, splits, deadline
        self._overlap = sum(w for w, _ in parts) - u
        *self._part_starts, self._length = accumulate((n for _, n in parts), initial=0)
        self._levels = [_WordSet(parts, fixed_ones=0)]
        for part, bit in splits:
            self._levels.append(self._with_position_fixed(self._levels[-1], part, bit))
        self._known_codes: dict[tuple[int, int], Array] = {}
        self._known_words: dict[_WordSet, Array] = {}

    def codes(self, size: int, most: int | None = None, level: int = 0) -> Array:
        """The codes of this size at this level, each a row of masks. Stop after `most` of them.

        Every code is listed in at least one order of its positions, and perhaps in several.
        """
        word_set = self._levels[level]
        if size == 1:
            # Reordering the positions takes any word to any other.
            first_word = self._words(word_set)[:1]
            return first_word[:, np.newaxis]
        found = no_forms(self._blocks(word_set), size)
        capacity = len(found.rows) - 1
        for case in self._cases(level, size, enough=most or capacity):
            seen = no_forms(self._blocks(case.reorderable), size)
            self._complete(case, seen, found)
            if found.filled[0] == most:
                break
        codes: Array = found.rows[: found.filled[0]].copy()
        return codes

    def _cases(self, level: int, size: int, enough: int) -> Iterator[CompletionCase]:
        if level == len(self._splits):
            return self._case_without_split(self._levels[level], size, enough)
        return self._cases_of_split(level, size, enough)

    def _case_without_split(
        self, word_set: _WordSet, size: int, enough: int
    ) -> Iterator[CompletionCase]:
        slack = self._slack(size, [(size * w, n) for w, n in word_set.free_parts])
        if slack >= 0:
            only_the_empty_code = np.zeros((1, 0), np.int64)
            task = ExtensionTask(self._words(word_set), self._overlap, slack, enough)
            yield CompletionCase(only_the_empty_code, task, word_set)

    def _cases_of_split(self, level: int, size: int, enough: int) -> Iterator[CompletionCase]:
        """A case for each number of words that may have the split's bit at the last position."""
        word_set = self._levels[level]
        part, bit = self._splits[level]
        w, n = word_set.free_parts[part]
        other_parts = [
            (size * other_w, other_n)
            for index, (other_w, other_n) in enumerate(word_set.free_parts)
            if index != part
        ]
        # The last position has the bit most often, and so at least as often as the mean.
        bits_in_part = size * (w if bit else n - w)
        mean_rounded_up = (bits_in_part + n - 1) // n
        for count in range(mean_rounded_up, size + 1):
            ones_at_last = count if bit else size - count
            this_part = [(ones_at_last, 1), (size * w - ones_at_last, n - 1)]
            slack = self._slack(size, other_parts + this_part)
            if slack < 0:
                # A larger count spreads the ones less evenly, and has no more slack.
                return
            shorter_codes = self._shorter_codes(level + 1, count)
            if len(shorter_codes) == 0:
                # Then there is no larger one either.
                return
            with_other_bit = self._with_position_fixed(word_set, part, 1 - bit)
            task = ExtensionTask(
                self._words(with_other_bit),
                self._overlap,
                slack,
                enough,
                first_capped=self._part_starts[part],
                end_capped=self._part_starts[part] + n - 1,
                bit=bit,
                cap=count,
            )
            yield CompletionCase(shorter_codes, task, self._levels[level + 1])

    def _complete(self, case: CompletionCase, seen: Forms, found: Forms) -> None:
        """Add every completion of the case's codes to `found`."""
        size = found.rows.shape[1]
        path = empty_path(size)
        allowed_work = self.work_left - _WORK_PER_TASK
        ending = PAUSED
        while ending == PAUSED:
            require_time(self._deadline)
            pause_at = min(int(path.counters[WORK]) + _WORK_PER_CALL, allowed_work)
            ending = KERNEL(case.task, path, case.partial_codes, seen, found, pause_at)
            self.work_left = allowed_work - int(path.counters[WORK])
            if self.work_left <= 0:
                raise OverworkedError("work")
        if ending != FINISHED or is_full(found):
            raise OverworkedError("memory")

    def _shorter_codes(self, level: int, size: int) -> Array:
        if (level, size) not in self._known_codes:
            self._known_codes[level, size] = self.codes(size, level=level)
        return self._known_codes[level, size]

    def _slack(self, size: int, runs: Sequence[tuple[int, int]]) -> int:
        """By how much the half distances of all pairs of words together can exceed u each.

        This is Plotkin's count. Each run is a number of ones, and of the positions that hold them.
        """
        distance_possible = sum(most_total_distance(size, ones, n) for ones, n in runs)
        distance_needed = self._u * size * (size - 1)
        return (distance_possible - distance_needed) // 2

    def _with_position_fixed(self, word_set: _WordSet, part: int, bit: int) -> _WordSet:
        """Those of the words that have this bit at the last free position of the part."""
        parts = list(word_set.free_parts)
        w, n = parts[part] if 0 <= part < len(parts) else (0, 0)
        if bit not in (0, 1) or not 0 < w < n:
            raise InvalidError(f"the split {[part, bit]} names no free position and bit")
        parts[part] = (w - bit, n - 1)
        position = self._part_starts[part] + n - 1
        return _WordSet(tuple(parts), word_set.fixed_ones | (bit << position))

    def _blocks(self, word_set: _WordSet) -> list[int]:
        """For each position, the first one that it may change places with. A fixed one stays."""
        blocks = list(range(self._length))
        for start, (_, n) in zip(self._part_starts, word_set.free_parts, strict=True):
            blocks[start : start + n] = [start] * n
        return blocks

    def _words(self, word_set: _WordSet) -> Array:
        if word_set not in self._known_words:
            words = np.array([word_set.fixed_ones], np.int64)
            for start, (w, n) in zip(self._part_starts, word_set.free_parts, strict=True):
                in_this_part = _masks_of_weight(w, n) << start
                words = np.bitwise_or.outer(words, in_this_part).ravel()
            self._known_words[word_set] = words
            self.work_left -= _WORK_PER_LISTED_WORD * len(words)
        return self._known_words[word_set]


def _masks_of_weight(w: int, n: int) -> Array:
    """All masks of n bits with w ones, in rising order.

    >>> _masks_of_weight(2, 4).tolist()
    [3, 5, 6, 9, 10, 12]
    """
    # After each position p, `by_weight[k]` holds the masks with k ones among the positions so far.
    by_weight = [np.zeros(1, np.int64)] + [np.zeros(0, np.int64)] * w
    for p in range(n):
        positions_left = n - 1 - p
        # A mask with fewer ones than this could no longer reach the weight w.
        least_useful = max(1, w - positions_left)
        for k in range(w, least_useful - 1, -1):
            with_one_at_p = by_weight[k - 1] | (1 << p)
            by_weight[k] = np.concatenate([by_weight[k], with_one_at_p])
    return by_weight[w]
