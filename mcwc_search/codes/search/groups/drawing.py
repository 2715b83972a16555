"""Random groups on the positions of a code.

A group is drawn in two steps. The first takes a few random elements of a classical or a symmetric
group, and lists the small group that they generate. The second lets that group act on the code's
positions, by filling each part with orbits. Those are the orbits that the group came with, its
actions on the cosets of random subgroups, and fixed points.

An *action* is a table with a row for each generator, which gives the images of the points.

Where a number is drawn from a tuple, an entry that is repeated is that much likelier.
"""

import random
from collections.abc import Sequence
from functools import cache
from itertools import groupby

import numpy as np

from mcwc_search.codes.search.groups import classical
from mcwc_search.codes.search.groups.classical import Classical
from mcwc_search.codes.search.groups.group import Group, random_power
from mcwc_search.core.code import Array
from mcwc_search.core.parameters import Parameters

# The subgroups whose cosets are tried as orbits.
_SUBGROUPS_TRIED = 6
# At least this many points of a part are left fixed, if the part is longer than the most of them.
_FIXED_POINTS = (0, 0, 0, 0, 0, 1, 1, 2, 3, 4)
# The chance that the group permutes a run of equal parts, and does not keep each in its place.
_PERMUTE_PARTS_CHANCE = 0.5
# A product of this many random generators is random enough.
_FACTORS_OF_RANDOM_ELEMENT = 36
_LARGEST_SYMMETRIC_DEGREE = 8
# Listing a group takes time and memory in proportion to its order times its degree.
_LARGEST_ORDER = 20_000
_LARGEST_ORDER_TIMES_DEGREE = 1_000_000


def random_group(parameters: Parameters, rng: random.Random, limit: int) -> Group | None:
    """A random group that keeps the parts, or None if the draw has more than `limit` elements."""
    # An orbit lies within one part, or else it is an orbit of whole parts.
    longest_orbit = max(*parameters.lengths, len(parameters.lengths))
    drawn = Group.generated(_random_generators(max(longest_orbit, 2), rng), limit)
    if drawn is None:
        return None
    orbits = _transitive_actions(drawn, longest_orbit, rng)
    generator_count = len(drawn.generators)

    def fill(point_count: int) -> Array:
        return _fill_with_orbits(point_count, orbits, generator_count, rng)

    actions = []
    for (_, length), equal_parts in groupby(parameters.parts):
        copies = len(list(equal_parts))
        if copies > 1 and rng.random() < _PERMUTE_PARTS_CHANCE:
            on_parts = fill(copies)
            within_part = fill(length)
            actions.append(_on_grid(on_parts, within_part))
        else:
            actions += [fill(length) for _ in range(copies)]
    return Group.generated(side_by_side(actions), drawn.order)


def largest_order(degree: int) -> int:
    """The largest order of a group on this many points that the search lists of its own accord."""
    return min(_LARGEST_ORDER, _LARGEST_ORDER_TIMES_DEGREE // degree)


def _random_generators(degree: int, rng: random.Random) -> list[Array]:
    """A few generators from a random family of groups, on at most about this many points."""
    odds = {_from_metacyclic: 4, _from_affine: 6, _from_projective: 2, _from_symmetric: 1}
    [draw] = rng.choices(list(odds), list(odds.values()))
    return draw(degree, rng)


def _from_metacyclic(degree: int, rng: random.Random) -> list[Array]:
    """The map x -> x + 1 for a random modulus, and up to two maps x -> ax."""
    # With the first modulus, one to four cycles fill the points, or nearly so.
    filling_modulus = degree // rng.randint(1, 4) - rng.randint(0, 1)
    any_modulus = rng.randint(2, degree)
    group = classical.metacyclic(max(2, rng.choice((any_modulus, filling_modulus))))
    multiplier_count = rng.choice((0, 1, 1, 2))
    return group.core + rng.choices(group.outer, k=multiplier_count)


def _from_affine(degree: int, rng: random.Random) -> list[Array]:
    """One or two random affine maps, with none, one or all of the translations."""
    spaces, odds = _affine_spaces(degree)
    [(q, dimension)] = rng.choices(spaces, odds)
    group = classical.affine(q, dimension)
    maps = [_random_element(group, rng) for _ in range(rng.choice((1, 2, 2)))]
    translations = rng.choice(([], group.core[:1], group.core))
    return maps + translations


def _from_projective(degree: int, rng: random.Random) -> list[Array]:
    """One or two random projective maps."""
    spaces, odds = _projective_spaces(degree)
    [(q, dimension)] = rng.choices(spaces, odds)
    group = classical.projective(q, dimension)
    return [_random_element(group, rng) for _ in range(rng.choice((1, 2, 2, 2)))]


def _from_symmetric(degree: int, rng: random.Random) -> list[Array]:
    """Two random permutations of a few points."""
    points = range(rng.randint(2, min(degree, _LARGEST_SYMMETRIC_DEGREE)))
    return [random_power(np.array(rng.sample(points, len(points))), rng) for _ in range(2)]


@cache
def _affine_spaces(degree: int) -> tuple[list[tuple[int, int]], list[int]]:
    """The (q, dimension) of each affine space that fits, and the odds of drawing it.

    The odds favour large spaces, and above all high dimensions, which have the most subgroups.
    """
    spaces = list(classical.spaces(degree))
    return spaces, [q**dimension * q.bit_length() * dimension**2 for q, dimension in spaces]


@cache
def _projective_spaces(degree: int) -> tuple[list[tuple[int, int]], list[int]]:
    """The (q, dimension) of each projective space that fits, and its number of points as its odds.

    The smallest line, with three points, is always allowed, so that there is one to draw.
    """
    points = {space: classical.projective_points(*space) for space in classical.spaces(degree)}
    spaces = [space for space in points if points[space] <= max(3, degree)]
    return spaces, [points[space] for space in spaces]


def _random_element(group: Classical, rng: random.Random) -> Array:
    element = np.arange(group.degree)
    for factor in rng.choices(group.core + group.outer, k=_FACTORS_OF_RANDOM_ELEMENT):
        element = factor[element]
    return random_power(element, rng)


def _transitive_actions(group: Group, most_cosets: int, rng: random.Random) -> list[Array]:
    """Some actions of the group that have a single orbit, of two points or more."""
    actions = []
    # First come its own orbits, each with its points renumbered from 0.
    least_in_orbit = group.elements.min(axis=0)
    orbit_sizes = np.bincount(least_in_orbit)
    for least in np.flatnonzero(orbit_sizes > 1):
        points = np.flatnonzero(least_in_orbit == least)
        actions.append(points.searchsorted(group.generators[:, points]))
    for _ in range(_SUBGROUPS_TRIED):
        generators = [rng.randrange(group.order) for _ in range(rng.choice((0, 1, 1, 2, 2)))]
        # The identity, which is element 0, keeps the list from being empty.
        action = group.on_cosets([0, *generators], most_cosets)
        if action is not None:
            actions.append(action)
    return actions


def _fill_with_orbits(
    point_count: int, orbits: list[Array], generator_count: int, rng: random.Random
) -> Array:
    """An action on this many points, made of copies of the given orbits and a few fixed points.

    Orbits are drawn for as long as one fits, and large ones are likelier.
    """
    room = point_count
    if point_count > max(_FIXED_POINTS):
        room -= rng.choice(_FIXED_POINTS)
    chosen = []
    while True:
        fitting = [orbit for orbit in orbits if _degree(orbit) <= room]
        if not fitting:
            break
        [orbit] = rng.choices(fitting, [_degree(orbit) ** 2 for orbit in fitting])
        chosen.append(orbit)
        room -= _degree(orbit)
    fixed_count = point_count - sum(map(_degree, chosen))
    on_fixed_points = np.arange(fixed_count)[None].repeat(generator_count, axis=0)
    return side_by_side([*chosen, on_fixed_points])


def _degree(action: Array) -> int:
    return int(action.shape[1])


def side_by_side(actions: Sequence[Array]) -> Array:
    """The action on the points of all these actions, one set of points after another."""
    shifted = []
    start = 0
    for action in actions:
        shifted.append(action + start)
        start += _degree(action)
    return np.hstack(shifted)


def _on_grid(on_rows: Array, on_columns: Array) -> Array:
    """The action on the cells of a grid, numbered row by row, that moves both rows and columns."""
    cell_images: Array = on_rows[:, :, None] * _degree(on_columns) + on_columns[:, None, :]
    return cell_images.reshape(len(on_rows), -1)
