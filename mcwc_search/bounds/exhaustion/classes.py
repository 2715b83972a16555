"""All codes of a size, up to the order of positions, grown from those of a shortened cell."""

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
from mcwc_search.checks.counting import column_pairs
from mcwc_search.checks.method import Splits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parts import Parts
from mcwc_search.core.progress import require_time
from mcwc_search.engines.workers.kernels import Kernel

KERNEL = Kernel(extend)
_WORK_A_TASK, _WORK_A_WORD = 1_000_000, 10
# Ctrl-C and the clock are heeded only between two calls of the kernel.
_WORK_A_CALL = 10**8


class OverworkedError(Exception):
    """The search has used up the work or the memory that it names, and so shows nothing."""


class ListingLevel(NamedTuple):
    """The (weight, length) that is still free in each part, and the ones that are `fixed`."""

    parts: Parts
    fixed: int


class Classes:
    """Each split, a part's index and a bit, fixes the last free position of that part.

    At the `deadline` it raises `TimeoutError`. Words are masks. STS(9) has 12 words, and is the
    only code of that size:

    >>> classes = Classes(((3, 9),), 2, ((0, 1), (0, 0)), work=10**8)
    >>> classes.codes(12).shape, classes.codes(13).shape
    ((1, 12), (0, 13))
    """

    def __init__(
        self, parts: Parts, u: int, splits: Splits, work: int, deadline: float = inf
    ) -> None:
        self.work = work
        """What is left of it."""
        self._u, self._splits, self._deadline = u, splits, deadline
        self._overlap = sum(w for w, _ in parts) - u
        *self._starts, self._length = accumulate((n for _, n in parts), initial=0)
        self._stages = [ListingLevel(parts, 0)]
        for part, bit in splits:
            self._stages.append(self._fixing(self._stages[-1], part, bit))
        self._known_codes: dict[tuple[int, int], Array] = {}
        self._known_words: dict[ListingLevel, Array] = {}

    def codes(self, size: int, most: int | None = None, level: int = 0) -> Array:
        """At least one code of each class after `level` splits, a row each. Stop at `most` rows."""
        stage = self._stages[level]
        if size == 1:
            return self._words(stage)[:1, None]
        found = no_forms(self._blocks(stage), size)
        enough = most or len(found.rows) - 1
        for given, task, narrowed in self._tasks(level, size, enough):
            self._extend(given, task, no_forms(self._blocks(narrowed), size), found)
            if found.filled[0] == most:
                break
        codes: Array = found.rows[: found.filled[0]].copy()
        return codes

    def _extend(self, given: Array, task: ExtensionTask, seen: Forms, found: Forms) -> None:
        path, ending = empty_path(found.rows.shape[1]), PAUSED
        allowed = self.work - _WORK_A_TASK
        while ending == PAUSED:
            require_time(self._deadline)
            pause = min(int(path.counters[WORK]) + _WORK_A_CALL, allowed)
            ending = KERNEL(task, path, given, seen, found, pause)
            self.work = allowed - int(path.counters[WORK])
            if self.work <= 0:
                raise OverworkedError("work")
        if ending != FINISHED or is_full(found):
            raise OverworkedError("memory")

    def _tasks(
        self, level: int, size: int, enough: int
    ) -> Iterator[tuple[Array, ExtensionTask, ListingLevel]]:
        """The codes to extend, how, and the stage whose positions may be reordered meanwhile."""
        stage = self._stages[level]
        columns = [(size * w, n) for w, n in stage.parts]
        if level == len(self._splits):
            if (slack := self._slack(size, columns)) >= 0:
                no_code = np.zeros((1, 0), np.int64)
                yield (
                    no_code,
                    ExtensionTask(self._words(stage), self._overlap, slack, enough),
                    stage,
                )
            return
        part, bit = self._splits[level]
        (w, n), first = stage.parts[part], self._starts[part]
        del columns[part]
        # We may take it that no position of the part has the bit more often than the last.
        mean = -(-size * (w if bit else n - w) // n)
        for count in range(mean, size + 1):
            ones = count if bit else size - count
            slack = self._slack(size, [*columns, (ones, 1), (size * w - ones, n - 1)])
            # A larger count has no more slack, and no code either.
            if slack < 0 or not len(given := self._shorter_codes(level + 1, count)):
                return
            words = self._words(self._fixing(stage, part, 1 - bit))
            task = ExtensionTask(
                words, self._overlap, slack, enough, first, first + n - 1, bit, count
            )
            yield given, task, self._stages[level + 1]

    def _shorter_codes(self, level: int, size: int) -> Array:
        if (level, size) not in self._known_codes:
            self._known_codes[level, size] = self.codes(size, level=level)
        return self._known_codes[level, size]

    def _slack(self, size: int, columns: Sequence[tuple[int, int]]) -> int:
        """Plotkin's count, for so many ones in so many columns: the half distance to spare."""
        distances = sum(column_pairs(size, ones, n) for ones, n in columns)
        return (distances - self._u * size * (size - 1)) // 2

    def _fixing(self, stage: ListingLevel, part: int, bit: int) -> ListingLevel:
        parts = list(stage.parts)
        w, n = parts[part] if 0 <= part < len(parts) else (0, 0)
        if bit not in (0, 1) or not 0 < w < n:
            raise InvalidError(f"the split {[part, bit]} names no free position and bit")
        parts[part] = w - bit, n - 1
        return ListingLevel(tuple(parts), stage.fixed | bit << (self._starts[part] + n - 1))

    def _blocks(self, stage: ListingLevel) -> list[int]:
        blocks = list(range(self._length))
        for start, (_, n) in zip(self._starts, stage.parts, strict=True):
            blocks[start : start + n] = [start] * n
        return blocks

    def _words(self, stage: ListingLevel) -> Array:
        if stage not in self._known_words:
            words = np.array([stage.fixed], np.int64)
            for start, (w, n) in zip(self._starts, stage.parts, strict=True):
                words = (words[:, None] | _subsets(w, n) << start).ravel()
            self._known_words[stage] = words
            self.work -= _WORK_A_WORD * len(words)
        return self._known_words[stage]


def _subsets(w: int, n: int) -> Array:
    """
    >>> _subsets(2, 4).tolist()
    [3, 5, 6, 9, 10, 12]
    """
    by_weight = [np.zeros(1, np.int64)] + [np.zeros(0, np.int64)] * w
    for p in range(n):
        # A lower weight could no longer reach w.
        for k in range(w, max(0, w - n + p), -1):
            by_weight[k] = np.concatenate([by_weight[k], by_weight[k - 1] | 1 << p])
    return by_weight[w]
