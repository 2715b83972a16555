"""Permutations of positions, as tuples of images, and cycle notation for them."""

import re
from collections.abc import Sequence
from operator import itemgetter
from typing import TypeVar

from mcwc_search.core.errors import InputError

Permutation = tuple[int, ...]
T = TypeVar("T")
_CYCLE = re.compile(r"\(([\d\s,]*)\)", re.ASCII)


def parse_cycles(text: str, length: int) -> Permutation:
    """Read disjoint 0-based cycles.

    >>> parse_cycles("(0,1,2)(4)", 5)
    (1, 2, 0, 3, 4)
    """
    cycles = [re.findall(r"\d+", cycle) for cycle in _CYCLE.findall(text)]
    if not cycles or _CYCLE.sub("", text).strip():
        raise InputError(f"cannot read {text[:60]!r} as cycles like (0,1,2)(3,4)")
    images, seen = list(range(length)), set()
    for cycle in cycles:
        for point, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if max(len(point), len(image)) > 9 or int(point) >= length or int(point) in seen:
                raise InputError(
                    f"the cycles {text[:60]!r} must name each of the 0-based positions "
                    f"0..{length - 1} at most once"
                )
            seen.add(int(point))
            images[int(point)] = int(image)
    return tuple(images)


def cycle_notation(permutation: Sequence[int]) -> str:
    text, seen = "", set()
    for start in range(len(permutation)):
        cycle = []
        while start not in seen:
            seen.add(start)
            cycle.append(str(start))
            start = permutation[start]
        text += f"({','.join(cycle)})" * (len(cycle) > 1)
    return text or "()"


def orbit(
    start: tuple[T, ...], generators: Sequence[Permutation], limit: int
) -> list[tuple[T, ...]] | None:
    """Every rearrangement of `start` by the group, or None past the limit.

    The orbit of the identity lists the group.
    """
    moves = [itemgetter(*generator) for generator in generators if len(generator) > 1]
    found, seen = [start], {start}
    for item in found:
        if len(found) > limit:
            return None
        for move in moves:
            if (image := move(item)) not in seen:
                seen.add(image)
                found.append(image)
    return found
