"""Lowering a cell's upper bound by exhaustive search, and choosing splits that make it short.

To *refute* a size is to show that no code has that many words. `bounds/exhaustion` has the search,
and explains its splits. Any splits give the same answer, but their times differ a thousandfold.
"""

from collections.abc import Sequence
from contextlib import suppress
from math import sqrt
from random import Random
from typing import NamedTuple

from mcwc_search.atlas.reader import Atlas
from mcwc_search.bounds.exhaustion.checking import require_exhaustible
from mcwc_search.bounds.exhaustion.classes import ExhaustiveSearch, OverworkedError
from mcwc_search.checks.method import Splits
from mcwc_search.checks.methods import Exhaustion
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.code import Code
from mcwc_search.core.compact.masks import supports_of
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Cell, reduced

# The usual rate. models/exhaustion.md says how far it varies.
_WORK_PER_SECOND = 6 * 10**8
# Whoever uses a bound repeats its search. So we keep a search only up to this much work if it
# proves a code optimal, and up to much less if it only lowers the bound.
_MOST_WORK_TO_SETTLE = 3 * 10**9
_MOST_WORK_TO_LOWER = 2 * 10**8
# For a code of more words than this, a search has a chance only if the bound is within this factor.
_SMALL_SIZE = 60
_NARROW_GAP = 1.15
# An attempt of this many seconds tries one list of splits. The number grows as the square root.
_SECONDS_FOR_ONE_LIST = 0.15
# How far a list of splits may stray from the greedy choice. Each list draws one of these.
_NOISE_LEVELS = (0.05, 0.15, 0.4)


class _Refutation(NamedTuple):
    """A size that these splits refute with this much work. The best one sorts first."""

    size: int
    work: int
    splits: Splits


class _SplitOption(NamedTuple):
    score: float
    part: int
    bit: int
    words_kept: int
    shorter_parts: list[tuple[int, int]]


def choose_splits(cell: Cell, bound: int, atlas: Atlas, seed: int, seconds: float) -> list[Splits]:
    """Some lists of splits to try in this time, or none if an exhaustive search is hopeless."""
    size = atlas.offer(cell).size
    try:
        require_exhaustible(cell.parts, bound)
    except InputError:
        return []
    if size > _SMALL_SIZE and bound > _NARROW_GAP * size:
        return []
    rng = Random(seed)
    count = max(1, round(sqrt(seconds / _SECONDS_FOR_ONE_LIST)))
    drawn = [_draw_splits(cell, size + 1, atlas, rng) for _ in range(count)]
    return list(dict.fromkeys(drawn))


def exhaust(
    cell: Cell, size: int, bound: int, choices: Sequence[Splits], seconds: float
) -> tuple[Code | None, UpperBound | None]:
    """Refute the sizes from `bound` downwards, with each list of splits, as far as time allows.

    Return a code of more than `size` words if one turns up, and a better bound if there is one.
    """
    larger_code = None
    refutations: list[_Refutation] = []
    work = min(int(seconds * _WORK_PER_SECOND / len(choices)), _MOST_WORK_TO_SETTLE)
    for splits in choices:
        search = ExhaustiveSearch(*cell, splits, work)
        # Begin at the least size refuted so far, which these splits may refute with less work.
        first_size = min(refutations).size if refutations else bound
        with suppress(OverworkedError):
            for tried in range(first_size, size, -1):
                codes = search.codes(tried, most=1)
                if len(codes) > 0:
                    words = supports_of(codes[0], cell.length, cell.weight)
                    larger_code, size = Code(cell.parameters, words), tried
                    break
                refutations.append(_Refutation(tried, work - search.work_left, splits))
    return larger_code, _bound_worth_keeping(refutations, size)


def _bound_worth_keeping(refutations: Sequence[_Refutation], code_size: int) -> UpperBound | None:
    """The least bound that is quick to repeat, or that proves the code optimal."""
    for refuted, work, splits in sorted(refutations):
        if work <= _MOST_WORK_TO_LOWER or refuted == code_size + 1:
            return UpperBound(refuted - 1, "exhaustion", evidence=Exhaustion(refuted, splits))
    return None


def _draw_splits(cell: Cell, size: int, atlas: Atlas, rng: Random) -> Splits:
    """Splits for refuting this size, chosen greedily with some noise.

    After a split, the search must list all shorter codes with the number of words that it keeps.
    There are fewest of those where that number is nearest to the largest known, or above it.
    """
    parts = list(cell.parts)
    noise = rng.choice(_NOISE_LEVELS)
    splits = []
    # Go on for as long as two words of the shortened code can be far enough apart.
    while sum(w for w, _ in reduced(parts)) >= cell.u:
        options = []
        for part, (w, n) in enumerate(parts):
            if not 0 < w < n:
                continue
            for bit in (0, 1):
                shorter_parts = parts.copy()
                shorter_parts[part] = (w - bit, n - 1)
                bits_in_part = size * (w if bit else n - w)
                words_kept = (bits_in_part + n - 1) // n
                largest_known = atlas.offer(Cell(reduced(shorter_parts), cell.u)).size
                score = words_kept / largest_known * (1 + noise * rng.random())
                options.append(_SplitOption(score, part, bit, words_kept, shorter_parts))
        best = max(options)
        splits.append((best.part, best.bit))
        size, parts = best.words_kept, best.shorter_parts
    return tuple(splits)
