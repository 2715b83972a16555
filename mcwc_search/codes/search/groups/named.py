"""The groups that the user names, by generators or by an order."""

from collections.abc import Iterable, Sequence
from itertools import islice

from mcwc_search.codes.search.groups.cyclic import cyclic_generators
from mcwc_search.codes.search.groups.group import Group, keeps_parts
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation, cycle_notation

Generators = Sequence[Permutation]


def named_generators(
    parameters: Parameters, given: Iterable[Permutation] | None, order: int
) -> list[Generators]:
    """Of the given group, or of the first cyclic groups of the order, or of none."""
    if given is None and order == 1:
        return []
    require_searched_length(parameters)
    if given is not None:
        generators = list(given)
        for generator in generators:
            if not keeps_parts(parameters, generator):
                raise InputError(f"{cycle_notation(generator)[:60]} does not keep the parts")
        return [generators] if generators else []
    if cyclic := list(islice(cyclic_generators(parameters.lengths, order), limits.CYCLIC_GROUPS)):
        return [[generator] for generator in cyclic]
    raise InputError(f"no permutation within the parts of {parameters} has order {order}")


def listed_group(generators: Generators) -> Group:
    limit = min(limits.GROUP_ORDER, limits.FILE_POSITIONS // len(generators[0]))
    if not (group := Group.generated(generators, limit)):
        raise InputError(f"the group order is past the limit of {limit:,}")
    return group


def require_searched_length(parameters: Parameters) -> None:
    what = "the length for a group search"
    limits.require_within(what, parameters.length, limits.SEARCHED_LENGTH)
