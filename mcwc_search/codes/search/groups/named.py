"""The groups that the user names, either by generators or by an order."""

from collections.abc import Iterable, Sequence
from itertools import islice

from mcwc_search.codes.search.groups.cyclic import cyclic_generators
from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.groups.keeping_holes import hole_generators, keeps_holes
from mcwc_search.core import limits
from mcwc_search.core.compact.symmetries import keeps_parts
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import HoleType
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation, cycle_notation

# The generators of one group.
Generators = Sequence[Permutation]


def named_generators(
    parameters: Parameters,
    given: Iterable[Permutation] | None,
    order: int,
    holes: HoleType | None = None,
) -> list[Generators]:
    """The generators of each group that the search is to use.

    If generators are `given`, that is one group. Otherwise an `order` above 1 gives the cyclic
    groups of that order, up to their limit. With neither, the list is empty. Each group must keep
    the `holes`, if there are any.
    """
    if given is None and order == 1:
        return []
    require_searched_length(parameters)
    if given is not None:
        generators = list(given)
        for generator in generators:
            if not keeps_parts(parameters, generator):
                raise InputError(f"{cycle_notation(generator)[:60]} does not keep the parts")
            if holes and not keeps_holes(parameters, holes, generator):
                raise InputError(
                    f"{cycle_notation(generator)[:60]} does not map each hole onto a hole; "
                    "in each part, the holes take the first positions in turn"
                )
        return [generators] if generators else []
    if holes:
        candidates = hole_generators(parameters, holes, order)
        complaint = f"the search has no cyclic group of order {order} that keeps these holes"
    else:
        candidates = cyclic_generators(parameters.lengths, order)
        complaint = f"no permutation within the parts of {parameters} has order {order}"
    cyclic = list(islice(candidates, limits.CYCLIC_GROUPS))
    if not cyclic:
        raise InputError(complaint)
    return [[generator] for generator in cyclic]


def listed_group(generators: Generators) -> Group:
    """List the group's elements, or refuse a group that has too many."""
    # Each element takes an entry for each position, so a great length lowers the limit.
    length = len(generators[0])
    limit = min(limits.GROUP_ORDER, limits.FILE_POSITIONS // length)
    group = Group.generated(generators, limit)
    if group is None:
        raise InputError(f"the group order is past the limit of {limit:,}")
    return group


def require_searched_length(parameters: Parameters) -> None:
    what = "the length for a group search"
    limits.require_within(what, parameters.length, limits.SEARCHED_LENGTH)
