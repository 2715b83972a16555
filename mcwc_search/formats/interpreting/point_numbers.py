"""Giving each printed point its position in the code, and so its part."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.points import PrintedPoint

Points = Sequence[PrintedPoint]


class Numbering(NamedTuple):
    """The position of each point, among `length` positions."""

    position_of: dict[PrintedPoint, int]
    length: int
    cuts: list[int]
    """The first position of each part. This is empty if nothing is known about the parts."""


def by_value(points: Points, base: int, claim: Parameters | None) -> Numbering:
    """Plain numbers are the positions themselves, counted from `base`."""
    length = claim.length if claim else max(int(point.name) for point in points) + 1 - base
    limits.require_within("the length under a group", length, limits.PERMUTED_LENGTH)
    for point in points:
        if not base <= int(point.name) < base + length:
            raise InvalidError(f"the point {point} lies outside {base}..{base + length - 1}")
    position_of = {PrintedPoint(base + position): position for position in range(length)}
    return Numbering(position_of, length, [])


def by_parts(parts: Sequence[Points], claim: Parameters | None) -> Numbering:
    """Each part gets its points in the given order. Any positions that are left stay unused."""
    if claim and len(claim.lengths) == 1:
        parts = [[point for part in parts for point in part]]
    lengths = claim.lengths if claim else list(map(len, parts))
    if len(lengths) != len(parts):
        raise InvalidError(
            f"the text defines {len(parts)} sets of points, but {claim} has {len(lengths)} parts"
        )
    *starts, length = accumulate(lengths, initial=0)
    limits.require_within("the length under a group", length, limits.PERMUTED_LENGTH)
    position_of = {}
    for number, (part, start, room) in enumerate(zip(parts, starts, lengths, strict=True), 1):
        if len(part) > room:
            raise InvalidError(
                f"part {number} of {claim} has {room} positions, "
                f"but the table has {len(part)} points in it"
            )
        for position, point in enumerate(part, start):
            if point in position_of:
                raise InvalidError(f"the sets of points have {point} twice")
            position_of[point] = position
    return Numbering(position_of, length, starts)


def in_stated_order(numbering: Numbering, order: Sequence[str]) -> Numbering | None:
    """Number the points in this order. None unless that keeps every point, each in its part."""
    old_position_of = numbering.position_of
    point_named = {str(point): point for point in old_position_of}
    if sorted(order) != sorted(point_named) or len(order) != numbering.length:
        return None
    position_of = {point_named[name]: position for position, name in enumerate(order)}
    part_at = partial(bisect_right, numbering.cuts)
    if any(part_at(new) != part_at(old_position_of[point]) for point, new in position_of.items()):
        return None
    return numbering._replace(position_of=position_of)


def parts_from_words(
    words: Sequence[Points], orbits: Sequence[Points], claim: Parameters | None
) -> list[list[PrintedPoint]]:
    """The points of each part, as the words show them: a word lists its parts in their order.

    `orbits` has the orbits of the points, each of which lies in one part. A misprint may put a
    point at the wrong place in a word, so an orbit goes to the part that has it most often.
    """
    orbit_of = {point: index for index, orbit in enumerate(orbits) for point in orbit}
    rows = [[orbit_of[point] for point in word] for word in words]
    weights = claim.weights if claim else _weights_of_parts(rows)
    part_of_place = [part for part, weight in enumerate(weights) for _ in range(weight)]
    votes = [Counter[int]() for _ in orbits]
    for row in rows:
        for orbit, part in zip(row, part_of_place, strict=True):
            votes[orbit][part] += 1
    parts: list[list[PrintedPoint]] = [[] for _ in weights]
    for points, counts in zip(orbits, votes, strict=True):
        part = max(counts, key=counts.__getitem__, default=len(parts) - 1)
        parts[part] += points
    return [sorted(part, key=PrintedPoint.sort_key) for part in parts]


def _weights_of_parts(rows: list[list[int]]) -> list[int]:
    """A part ends at each place of the words such that no orbit stands on both sides of it."""
    columns = [set(column) for column in zip(*rows, strict=True)]
    last_place = {orbit: place for place, column in enumerate(columns) for orbit in column}
    reach = accumulate((max(last_place[orbit] for orbit in column) for column in columns), max)
    ends = [place + 1 for place, last in enumerate(reach) if last == place]
    return [end - start for start, end in pairwise([0, *ends])]
