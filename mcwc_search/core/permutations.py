"""Permutations of positions, and cycle notation for them.

A permutation is a tuple of images: entry p is the position that p goes to.
"""

import re
from collections.abc import Sequence
from contextlib import suppress

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError

Permutation = tuple[int, ...]
_CYCLE = re.compile(r"\(([\d\s,]*)\)", re.ASCII)
# A longer number is past every length, and Python refuses to convert a very long one.
_MOST_DIGITS = 9


def parse_cycles(text: str, length: int, base: int = 0) -> Permutation:
    """Read a permutation that is written as disjoint cycles. The text counts positions from `base`.

    >>> parse_cycles("(0,1,2)(4)", 5)
    (1, 2, 0, 3, 4)
    """
    cycles = [re.findall(r"\d+", cycle) for cycle in _CYCLE.findall(text)]
    other_text = _CYCLE.sub("", text).strip()
    if not cycles or other_text:
        raise InputError(f"cannot read {text[:60]!r} as cycles like (0,1,2)(3,4)")
    images = list(range(length))
    unseen = set(range(length))
    for cycle in cycles:
        points = [int(digits) - base if len(digits) <= _MOST_DIGITS else length for digits in cycle]
        successors = points[1:] + points[:1]
        for point, successor in zip(points, successors, strict=True):
            if point not in unseen:
                raise InputError(
                    f"the cycles {text[:60]!r} must name each of the {base}-based positions "
                    f"{base}..{length + base - 1} at most once"
                )
            unseen.remove(point)
            images[point] = successor
    return tuple(images)


def readable_cycles(texts: object, length: int) -> list[Permutation]:
    """Read the permutations in a list of texts, and skip whatever cannot be read.

    This is for data that nothing has checked, such as the generators in a certificate's `made_by`.
    """
    if not isinstance(texts, list):
        return []
    permutations = []
    for text in texts[: limits.GENERATORS]:
        with suppress(InputError):
            permutations.append(parse_cycles(str(text), length))
    return permutations


def cycles_of(permutation: Sequence[int]) -> list[list[int]]:
    """The cycles of the permutation, without its fixed points."""
    cycles = []
    seen = set()
    for start in range(len(permutation)):
        cycle = []
        point = start
        while point not in seen:
            seen.add(point)
            cycle.append(point)
            point = permutation[point]
        if len(cycle) > 1:
            cycles.append(cycle)
    return cycles


def cycle_notation(permutation: Sequence[int]) -> str:
    """Write the permutation as cycles, counting from 0. The identity is "()".

    >>> cycle_notation((1, 2, 0, 3, 5, 4))
    '(0,1,2)(4,5)'
    """
    return written_cycles(cycles_of(permutation))


def written_cycles(cycles: Sequence[Sequence[object]]) -> str:
    """Write these cycles one after another, each in parentheses."""
    return "".join(f"({','.join(map(str, cycle))})" for cycle in cycles) or "()"
