"""Listing one code from each equivalence class.

The case distinctions are those of the exhaustive search in `bounds/exhaustion/classes.py`. That
search may list a class many times. Here every code is put in canonical form, at every level.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mcwc_search.analysis.completion import Completions, Freedom, graph_of
from mcwc_search.bounds.exhaustion.classes import ExhaustiveSearch
from mcwc_search.bounds.johnson import chain_bound
from mcwc_search.checks.method import Splits
from mcwc_search.core import limits
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array, Code
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import reduced

# How many words of recent codes are remembered.
_REMEMBERED_WORDS = 2**22


class _PossibleSplit(NamedTuple):
    fullness: float
    """The words that the split keeps, as a share of an upper bound for the shorter code."""
    words_kept: int
    part: int
    bit: int
    shorter_parts: list[tuple[int, int]]


def splits_for_listing(parameters: Parameters, size: int) -> Splits:
    """Good splits for listing the codes of this size. Any others would give the same classes.

    Each split leads to shorter codes that are as full as possible, since those are the fewest.

    >>> splits_for_listing(Parameters.parse("A(14,4,4)"), 91)
    ((0, 1), (0, 1), (0, 1))
    """
    parts, u = parameters.parts, parameters.half_distance
    splits = []
    # Go on for as long as two words of the shorter code can be far enough apart.
    while sum(w for w, _ in reduced(parts)) >= u:
        possible = _possible_splits(parts, u, size)
        best = max(possible, key=lambda split: (split.fullness, -split.words_kept))
        splits.append((best.part, best.bit))
        size, parts = best.words_kept, best.shorter_parts
    return tuple(splits)


def _possible_splits(parts: list[tuple[int, int]], u: int, size: int) -> Iterator[_PossibleSplit]:
    for part, (w, n) in enumerate(parts):
        if 0 < w < n:
            for bit, in_each_word in [(1, w), (0, n - w)]:
                shorter_parts = [*parts[:part], (w - bit, n - 1), *parts[part + 1 :]]
                words_kept = ceil_div(size * in_each_word, n)
                fullness = words_kept / chain_bound(reduced(shorter_parts), u).value
                yield _PossibleSplit(fullness, words_kept, part, bit, shorter_parts)


class ClassLister(ExhaustiveSearch):
    """The search for these parameters, with these splits. No weight may be above its length.

    It has no limit on its work or its time, since the caller runs it in a process that can be
    killed. It raises `InputError` if there are too many classes.
    """

    def __init__(self, parameters: Parameters, splits: Splits) -> None:
        super().__init__(tuple(parameters.parts), parameters.half_distance, splits, work=0)
        self._parameters = parameters

    def representatives(self, size: int, level: int = 0) -> Iterator[tuple[Array, Code]]:
        """One code from each class at this level: its masks, and its canonical form.

        Above level 0, the classes are those under the permutations that keep the fixed positions.
        """
        freedom = self._freedom(level)
        known_classes: set[bytes] = set()
        for masks in _without_recent_repeats(self._with_repeats(size, level)):
            form, key = graph_of(masks, self._parameters, freedom).canonical_form()
            if key not in known_classes:
                known_classes.add(key)
                what = "classes of shorter codes" if level else "classes"
                limits.require_within(what, len(known_classes), limits.CLASSES)
                yield masks, form

    def codes(self, size: int, most: int | None = None, level: int = 0) -> Array:
        """The base class calls this for the shorter codes that it is to complete."""
        codes = [masks for masks, _ in self.representatives(size, level)]
        return np.array(codes, np.int64).reshape(len(codes), size)

    def _with_repeats(self, size: int, level: int) -> Iterator[Array]:
        if size == 0:
            yield np.zeros(0, np.int64)
            return
        if size == 1:
            yield from super().codes(size, level=level)
            return
        # While a split's shorter codes are completed, its position stays fixed too.
        freedom = self._freedom(min(level + 1, len(self._splits)))
        for case in self._cases(level, size, enough=1):
            completions = Completions(self._parameters, size, case.task, freedom)
            for partial_code in case.partial_codes:
                yield from completions.of(partial_code)

    def _freedom(self, level: int) -> Freedom:
        word_set = self._levels[level]
        spans = zip(self._parameters.spans, word_set.free_parts, strict=True)
        fixed = [position for span, (_, free) in spans for position in span[free:]]
        return Freedom(self._blocks(word_set), fixed)


def _without_recent_repeats(codes: Iterator[Array]) -> Iterator[Array]:
    """Skip a code that we have just had word for word, which saves finding its canonical form."""
    recent: set[bytes] = set()
    for masks in codes:
        if masks.tobytes() not in recent:
            if len(recent) * len(masks) > _REMEMBERED_WORDS:
                recent.clear()
            recent.add(masks.tobytes())
            yield masks
