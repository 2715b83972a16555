"""Making a larger group from a smaller one, by adding a random element of its normaliser.

Two random permutations nearly always generate a group that is far too large. But adding an element
that normalises the group multiplies the group's order by at most the order of that element. Every
solvable group can be reached from the trivial one by such steps.
"""

import random

import numpy as np

from mcwc_search.codes.search.groups import kernels
from mcwc_search.codes.search.groups.group import Group, random_power
from mcwc_search.core.code import Array
from mcwc_search.core.compact.symmetries import keeps_parts
from mcwc_search.core.parameters import Parameters
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

_ATTEMPTS = 6
# The kernel draws a target for each generator, and the more there are, the less often they all fit.
# So we look for a smaller set of generators, starting with this many.
_FEWEST_GENERATORS = 2
# The chance that the new element may exchange parts of equal length and weight.
_EXCHANGE_PARTS_CHANCE = 0.5


def extended(
    group: Group, parameters: Parameters, rng: random.Random, limit: int, most_fixed: int
) -> Group | None:
    """A larger group in which this one is normal, or None if a few attempts find none.

    It keeps the parts and has at most `limit` elements. No element but the identity fixes more than
    `most_fixed` points.
    """
    generators, generator_indices = _few_generators(group, rng)
    # A generator can be conjugated only into an element of its own kind. Row i of `choices` lists
    # the indices of those elements first, for generator i.
    is_same_kind = group.kinds[generator_indices][:, None] == group.kinds
    choices = np.argsort(~is_same_kind, axis=1, kind="stable")
    choice_counts = is_same_kind.sum(axis=1)
    for _ in range(_ATTEMPTS):
        conjugation = kernels.Conjugation(
            generators=generators,
            targets=np.empty_like(generators),
            colour=_colours(parameters, rng),
            image=np.empty(group.degree, np.int64),
            preimage=np.empty(group.degree, np.int64),
            trail=np.empty(group.degree, np.int64),
            random=random_state(rng.getrandbits(32)),
        )
        if not Kernel(kernels.normalise)(group.elements, choices, choice_counts, conjugation):
            return None
        new_element = random_power(conjugation.image, rng)
        fixed_points = np.count_nonzero(new_element == group.identity)
        if fixed_points > most_fixed or not keeps_parts(parameters, new_element.tolist()):
            continue
        larger = Group.generated([*generators, new_element], limit)
        if larger and larger.order > group.order and larger.most_fixed <= most_fixed:
            return larger
    return None


def _few_generators(group: Group, rng: random.Random) -> tuple[Array, Array]:
    """Generators of the group, as few as we quickly find, and their indices among its elements."""
    for count in range(_FEWEST_GENERATORS, len(group.generators)):
        indices = np.array([rng.randrange(group.order) for _ in range(count)])
        proper_subgroup = Group.generated(group.elements[indices], limit=group.order - 1)
        if proper_subgroup is None:
            return group.elements[indices], indices
    # The products of the identity with the generators are the generators themselves.
    return group.generators, group.products[0]


def _colours(parameters: Parameters, rng: random.Random) -> Array:
    """A colour for each position. Each part has its own, or at times all equal parts share one."""
    parts = parameters.parts
    if rng.random() < _EXCHANGE_PARTS_CHANCE:
        part_colours = [parts.index(part) for part in parts]
    else:
        part_colours = list(range(len(parts)))
    return np.repeat(part_colours, parameters.lengths)
