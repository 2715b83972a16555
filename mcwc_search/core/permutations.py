"""Permutations of positions, as tuples of images, and cycle notation for them."""

import re
from collections.abc import Sequence
from contextlib import suppress

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError

Permutation = tuple[int, ...]
_CYCLE = re.compile(r"\(([\d\s,]*)\)", re.ASCII)


def parse_cycles(text: str, length: int, base: int = 0) -> Permutation:
    """Read disjoint cycles on the points from `base` on.

    >>> parse_cycles("(0,1,2)(4)", 5)
    (1, 2, 0, 3, 4)
    """
    cycles = [re.findall(r"\d+", cycle) for cycle in _CYCLE.findall(text)]
    if not cycles or _CYCLE.sub("", text).strip():
        raise InputError(f"cannot read {text[:60]!r} as cycles like (0,1,2)(3,4)")
    images, unseen = list(range(length)), set(range(length))
    for cycle in cycles:
        points = [int(digits) - base if len(digits) < 10 else length for digits in cycle]
        for point, image in zip(points, points[1:] + points[:1], strict=True):
            if point not in unseen:
                raise InputError(
                    f"the cycles {text[:60]!r} must name each of the {base}-based positions "
                    f"{base}..{length + base - 1} at most once"
                )
            unseen.remove(point)
            images[point] = image
    return tuple(images)


def readable_cycles(texts: object, length: int) -> list[Permutation]:
    """From a list that nobody has checked, such as that of `made_by`. The rest is left out."""
    found = []
    for text in texts[: limits.GENERATORS] if isinstance(texts, list) else ():
        with suppress(InputError):
            found.append(parse_cycles(str(text), length))
    return found


def cycles_of(permutation: Sequence[int]) -> list[list[int]]:
    """The cycles of two points or more."""
    cycles, seen = [], set()
    for point in range(len(permutation)):
        cycle = []
        while point not in seen:
            seen.add(point)
            cycle.append(point)
            point = permutation[point]
        if len(cycle) > 1:
            cycles.append(cycle)
    return cycles


def cycle_notation(permutation: Sequence[int]) -> str:
    return "".join(f"({','.join(map(str, cycle))})" for cycle in cycles_of(permutation)) or "()"
