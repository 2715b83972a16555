"""A larger group from a smaller one, by a random element of its normaliser.

Every solvable group is reached from the trivial one by such steps.
"""

import random

import numpy as np

from mcwc_search.codes.search.groups import kernels
from mcwc_search.codes.search.groups.group import Group, keeps_parts, random_power
from mcwc_search.core.code import Array
from mcwc_search.core.parameters import Parameters
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

_ATTEMPTS = 6
# The images of many generators seldom define an automorphism.
_FEW_GENERATORS = 3


def extended(
    group: Group, parameters: Parameters, rng: random.Random, limit: int, most_fixed: int
) -> Group | None:
    """A group with this one normal, whose other elements fix at most `most_fixed` points."""
    generators, numbers = _few_generators(group, rng)
    alike = group.kinds[numbers][:, None] == group.kinds
    choices = np.argsort(~alike, axis=1, kind="stable")
    for _ in range(_ATTEMPTS):
        map_ = kernels.Conjugation(
            generators=generators,
            targets=np.empty_like(generators),
            colour=_colours(parameters, rng),
            image=np.empty(group.degree, np.int64),
            preimage=np.empty(group.degree, np.int64),
            trail=np.empty(group.degree, np.int64),
            random=random_state(rng.getrandbits(32)),
        )
        if not Kernel(kernels.normalise)(group.elements, choices, alike.sum(axis=1), map_):
            return None
        new = random_power(map_.image, rng)
        fixed = np.count_nonzero(new == group.elements[0])
        if fixed <= most_fixed and keeps_parts(parameters, new.tolist()):
            larger = Group.generated([*generators, new], limit)
            if larger and larger.order > group.order and larger.most_fixed <= most_fixed:
                return larger
    return None


def _few_generators(group: Group, rng: random.Random) -> tuple[Array, Array]:
    """Generators of the group, and their numbers among its elements."""
    for count in range(_FEW_GENERATORS - 1, len(group.generators)):
        numbers = np.array([rng.randrange(group.order) for _ in range(count)])
        if not Group.generated(group.elements[numbers], group.order - 1):
            return group.elements[numbers], numbers
    return group.generators, group.products[0]


def _colours(parameters: Parameters, rng: random.Random) -> Array:
    """A colour for each part, or at times one for all equal parts, which may then change places."""
    parts = parameters.parts
    colours = [parts.index(part) for part in parts] if rng.random() < 0.5 else range(len(parts))
    return np.repeat(colours, parameters.lengths)
