"""Random groups on the positions of a code.

A small group is drawn from within a classical one. Each part is then filled with its orbits: those
it came with, its actions on the cosets of random subgroups, and fixed points. An *action* is a
table with a row for each generator.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby

import numpy as np

from mcwc_search.codes.search.groups import classical
from mcwc_search.codes.search.groups.classical import Classical
from mcwc_search.codes.search.groups.group import Group, power, random_power
from mcwc_search.core.code import Array
from mcwc_search.core.parameters import Parameters
from mcwc_search.designs.field import prime_power

# Each family's share of the draws.
_METACYCLIC, _AFFINE, _PROJECTIVE, _SYMMETRIC = 4, 6, 2, 1
_SUBGROUPS_TRIED = 6
_FIXED_POINTS = (0, 0, 0, 0, 0, 1, 1, 2, 3, 4)
# A product of this many generators is random enough.
_WORD_LENGTH = 36
_MOST_SYMMETRIC = 8
# Listing a group and its orbits takes time and memory in proportion to order times length.
_LARGEST_ORDER = 20_000
_GROUP_ENTRIES = 1_000_000


def random_group(parameters: Parameters, rng: random.Random, limit: int) -> Group | None:
    """None if the draw gave more than `limit` elements."""
    lengths = parameters.lengths
    abstract = Group.generated(_generators(max(*lengths, len(lengths), 2), rng), limit)
    if not abstract:
        return None
    actions = _actions(abstract, max(*lengths, len(lengths)), rng)
    count, pieces = len(abstract.generators), []
    for (_, n), copies in _runs(parameters):
        if copies > 1 and rng.random() < 0.5:
            across, within = _fill(copies, actions, count, rng), _fill(n, actions, count, rng)
            pieces.append((across[:, :, None] * n + within[:, None, :]).reshape(count, -1))
        else:
            pieces += [_fill(n, actions, count, rng) for _ in range(copies)]
    return Group.generated(side_by_side(pieces), abstract.order)


@cache
def line_groups(degree: int) -> list[Group]:
    """On a line of this many points: x -> a^2 x + b or PSL, with the field's automorphisms or not.

    >>> [group.order for group in line_groups(8)]
    [56, 168, 168]
    """
    generators = []
    if prime_power(degree):
        translations, (scaling, *frobenius) = classical.affine(degree, 1)
        generators.append(([*translations, power(scaling, 2)], frobenius))
    if prime_power(degree - 1):
        special, (_, *frobenius) = classical.projective(degree - 1, 1)
        generators.append((special, frobenius))
    choices = [plain + extra for plain, more in generators for extra in [[], more][: 1 + len(more)]]
    groups = (Group.generated(choice, largest_order(degree)) for choice in choices)
    return [group for group in groups if group]


def largest_order(degree: int) -> int:
    return min(_LARGEST_ORDER, _GROUP_ENTRIES // degree)


def side_by_side(actions: Sequence[Array]) -> Array:
    starts = np.cumsum([0] + [action.shape[1] for action in actions])
    return np.hstack([action + start for action, start in zip(actions, starts, strict=False)])


def _runs(parameters: Parameters) -> Iterator[tuple[tuple[int, int], int]]:
    return ((part, len(list(run))) for part, run in groupby(parameters.parts))


def _generators(degree: int, rng: random.Random) -> list[Array]:
    """A few generators on at most about this many points."""
    draw = rng.choices(
        (_metacyclic, _affine, _projective, _symmetric),
        (_METACYCLIC, _AFFINE, _PROJECTIVE, _SYMMETRIC),
    )[0]
    return draw(degree, rng)


def _metacyclic(degree: int, rng: random.Random) -> list[Array]:
    nearly_dividing = degree // rng.randint(1, 4) - rng.randint(0, 1)
    group = classical.metacyclic(max(2, rng.choice((rng.randint(2, degree), nearly_dividing))))
    return group.core + rng.choices(group.outer, k=rng.choice((0, 1, 1, 2)))


def _affine(degree: int, rng: random.Random) -> list[Array]:
    group = classical.affine(*rng.choices(*_affine_spaces(degree))[0])
    maps = [_random_element(group, rng) for _ in range(rng.choice((1, 2, 2)))]
    return maps + rng.choice(([], group.core[:1], group.core))


def _projective(degree: int, rng: random.Random) -> list[Array]:
    group = classical.projective(*rng.choices(*_projective_spaces(degree))[0])
    return [_random_element(group, rng) for _ in range(rng.choice((1, 2, 2, 2)))]


def _symmetric(degree: int, rng: random.Random) -> list[Array]:
    k = rng.randint(2, min(degree, _MOST_SYMMETRIC))
    return [random_power(np.array(rng.sample(range(k), k)), rng) for _ in range(2)]


@cache
def _affine_spaces(degree: int) -> tuple[list[tuple[int, int]], list[int]]:
    """Spaces with their odds. Those of high dimension have the most subgroups."""
    spaces = list(classical.spaces(degree))
    return spaces, [q**dimension * q.bit_length() * dimension**2 for q, dimension in spaces]


@cache
def _projective_spaces(degree: int) -> tuple[list[tuple[int, int]], list[int]]:
    sizes = {space: classical.projective_points(*space) for space in classical.spaces(degree)}
    spaces = [space for space, size in sizes.items() if size <= max(3, degree)]
    return spaces, [sizes[space] for space in spaces]


def _random_element(group: Classical, rng: random.Random) -> Array:
    element = np.arange(group.degree)
    for factor in rng.choices(group.core + group.outer, k=_WORD_LENGTH):
        element = factor[element]
    return random_power(element, rng)


def _actions(group: Group, most: int, rng: random.Random) -> list[Array]:
    """Transitive actions on 2 to `most` points."""
    first = group.elements.min(axis=0)
    actions = []
    for leader in np.flatnonzero(np.bincount(first) > 1):
        points = np.flatnonzero(first == leader)
        actions.append(points.searchsorted(group.generators[:, points]))
    for _ in range(_SUBGROUPS_TRIED):
        subgroup = [rng.randrange(group.order) for _ in range(rng.choice((0, 1, 1, 2, 2)))]
        if (action := group.on_cosets([0, *subgroup], most)) is not None:
            actions.append(action)
    return actions


def _fill(size: int, actions: list[Array], count: int, rng: random.Random) -> Array:
    """Orbits on `size` points, with large ones likelier and few points left fixed."""
    chosen, left = [], size - (rng.choice(_FIXED_POINTS) if size > 4 else 0)
    while fitting := [action for action in actions if action.shape[1] <= left]:
        chosen += rng.choices(fitting, [action.shape[1] ** 2 for action in fitting])
        left -= chosen[-1].shape[1]
    fixed = size - sum(action.shape[1] for action in chosen)
    return side_by_side([*chosen, np.arange(fixed)[None].repeat(count, axis=0)])
