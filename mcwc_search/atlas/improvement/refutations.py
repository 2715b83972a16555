"""Lowering a cell's upper bound by exhaustive search, and choosing splits that make it short."""

from collections.abc import Iterator, Sequence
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

_WORK_A_SECOND = 10**9
# Whoever uses a bound repeats its search. So it is short, and shorter if it settles nothing.
_SETTLING_WORK, _LOWERING_WORK = 3 * 10**9, 2 * 10**8
# Past this size, a search ends only if the bound is within this factor of the code.
_SMALL_SIZE, _NARROW_GAP = 60, 1.15
# An attempt of this many seconds tries one list of splits, and one of four times as many, two.
_SECONDS_FOR_ONE = 0.15
_NOISES = (0.05, 0.15, 0.4)


class _Refutation(NamedTuple):
    size: int
    work: int
    splits: Splits


def choose_splits(cell: Cell, bound: int, atlas: Atlas, seed: int, seconds: float) -> list[Splits]:
    """Some lists of splits, since their times differ a thousandfold; none if there is no hope."""
    size, rng = atlas.offer(cell).size, Random(seed)
    try:
        require_exhaustible(cell.parts, bound)
    except InputError:
        return []
    if size > _SMALL_SIZE and bound > _NARROW_GAP * size:
        return []
    count = max(1, round(sqrt(seconds / _SECONDS_FOR_ONE)))
    return list(dict.fromkeys(tuple(_splits(cell, size + 1, atlas, rng)) for _ in range(count)))


def exhaust(
    cell: Cell, size: int, bound: int, choices: Sequence[Splits], seconds: float
) -> tuple[Code | None, UpperBound | None]:
    """Refute sizes from `bound` down. Return any code above `size`, and any better bound."""
    code, refutations = None, list[_Refutation]()
    work = min(int(seconds * _WORK_A_SECOND / len(choices)), _SETTLING_WORK)
    for splits in choices:
        classes = ExhaustiveSearch(*cell, splits, work)
        # These splits may refute the least size so far with less work.
        first = min(refutations).size if refutations else bound
        with suppress(OverworkedError):
            for tried in range(first, len(code) if code else size, -1):
                if len(found := classes.codes(tried, most=1)):
                    code = Code(cell.parameters, supports_of(found[0], cell.length, cell.weight))
                    break
                refutations.append(_Refutation(tried, work - classes.work_left, splits))
    return code, _bound_worth_keeping(refutations, len(code) if code else size)


def _bound_worth_keeping(refutations: Sequence[_Refutation], size: int) -> UpperBound | None:
    """The least that is quick to repeat, or that shows a code of this size optimal."""
    for refuted, work, splits in sorted(refutations):
        if work <= _LOWERING_WORK or refuted == size + 1:
            return UpperBound(refuted - 1, "exhaustion", evidence=Exhaustion(refuted, splits))
    return None


def _splits(cell: Cell, size: int, atlas: Atlas, rng: Random) -> Iterator[tuple[int, int]]:
    """A shortened cell has the fewest codes where they come nearest to its largest."""
    parts, noise = list(cell.parts), rng.choice(_NOISES)
    while sum(w for w, _ in reduced(parts)) >= cell.u:
        options = []
        for part, (w, n) in enumerate(parts):
            for bit in (0, 1) if 0 < w < n else ():
                shorter = [*parts[:part], (w - bit, n - 1), *parts[part + 1 :]]
                kept = -(-size * (w if bit else n - w) // n)
                nearness = kept / atlas.offer(Cell(reduced(shorter), cell.u)).size
                options.append((nearness * (1 + noise * rng.random()), part, bit, kept, shorter))
        _, part, bit, size, parts = max(options)
        yield part, bit
