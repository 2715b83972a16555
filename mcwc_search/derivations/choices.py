"""The places where a rule may act, and the sources that several rules share."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from mcwc_search.core.parts import Cell, Parts
from mcwc_search.derivations.rule import Arguments

# Up to this many parts, every way to put them on two sides is listed; past it, only in order.
_FEW_PARTS = 5


def each_part(target: Cell) -> list[int]:
    """The first of each run of equal parts."""
    return [i for i, part in enumerate(target.parts) if not i or part != target.parts[i - 1]]


def each_part_and_bit(target: Cell) -> Iterator[Arguments]:
    return product(each_part(target), (0, 1))


def sides(target: Cell) -> Iterator[Arguments]:
    """The parts of the smaller of two sides."""
    count, seen = len(target.parts), set()
    for size in range(count // 2, 0, -1):
        ends = (tuple(range(size)), tuple(range(count - size, count)))
        for side in combinations(range(count), size) if count <= _FEW_PARTS else ends:
            if (chosen := tuple(target.parts[i] for i in side)) not in seen:
                seen |= {chosen, without(target, *side)}
                yield side


def without(target: Cell, *indices: int) -> Parts:
    return tuple(part for i, part in enumerate(target.parts) if i not in indices)


def resized(target: Cell, part: int, ones: int, positions: int, further: int = 0) -> Cell:
    """With so many more ones and positions in a part, and words 2 * `further` further apart."""
    w, n = target.parts[part]
    return Cell(((w + ones, n + positions), *without(target, part)), target.u + further)


def two_sides(target: Cell, side: Sequence[int], u1: int, u2: int) -> list[Cell]:
    return [Cell(tuple(target.parts[i] for i in side), u1), Cell(without(target, *side), u2)]
