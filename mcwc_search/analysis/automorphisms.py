"""The full automorphism group of a code, as a group of permutations of its positions."""

from dataclasses import dataclass
from math import inf

import numpy as np

from mcwc_search.analysis.graph import CodeGraph, require_igraph
from mcwc_search.analysis.maps import takes_code_to, takes_holes_to
from mcwc_search.analysis.running import before_deadline, deadline_for_bliss, require_analysable
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code
from mcwc_search.core.errors import CrashError
from mcwc_search.core.permutations import Permutation
from mcwc_search.core.progress import Progress, Report, silent


@dataclass(frozen=True)
class AutomorphismGroup:
    """All the automorphisms of a code."""

    order: int
    generators: list[Permutation]
    """Each has been checked to be an automorphism. The trivial group has none."""
    position_orbits: list[list[int]]
    """The positions of each orbit in increasing order, and the orbits by their first positions."""


def automorphism_group(
    code: Code, hole_of: Array | None = None, deadline: float = inf, report: Report = silent
) -> AutomorphismGroup:
    """The group of a code whose words have been checked.

    If `hole_of` gives each position's hole, or `NO_HOLE`, this is the subgroup that takes holes
    to holes. It raises `InputError` past a limit or without igraph, and `TimeoutError` at the
    deadline.

    >>> group = automorphism_group(Code("A(6,4,2)", [[0, 1], [2, 3]]))
    >>> group.order, group.position_orbits
    (16, [[0, 1, 2, 3], [4, 5]])
    """
    require_igraph()
    require_analysable(code.parameters, len(code))
    return before_deadline(_find_group, (code, hole_of), deadline_for_bliss(code, deadline), report)


def _find_group(code: Code, hole_of: Array | None, report: Report) -> AutomorphismGroup:
    report(Progress("finding the automorphism group"))
    length = code.parameters.length
    graph = CodeGraph(code, hole_of)
    graph_order = graph.automorphism_count()
    _require_room_for_generators(graph, graph_order)
    generators = graph.generators() if graph_order > 1 else []
    orbit_of = _least_in_orbit(generators, length)
    for twins in graph.twins:
        # One set of twins from each orbit is enough, since the graph's group takes it to the rest.
        if orbit_of[twins[0]] == twins[0]:
            generators += symmetric_group_generators(twins, length)

    for generator in generators:
        keeps_holes = hole_of is None or takes_holes_to(generator, hole_of, hole_of)
        if not (keeps_holes and takes_code_to(generator, code, code)):
            raise CrashError("igraph gave a permutation that is not an automorphism of the code")

    orbits: dict[int, list[int]] = {}
    for position, least in enumerate(_least_in_orbit(generators, length)):
        orbits.setdefault(least, []).append(position)
    return AutomorphismGroup(
        order=graph_order * graph.twin_permutation_count(),
        generators=[tuple(generator.tolist()) for generator in generators],
        position_orbits=list(orbits.values()),
    )


def _require_room_for_generators(graph: CodeGraph, graph_order: int) -> None:
    """Refuse a group whose generators might fill the memory, before igraph lists them."""
    # Each generator of the graph's group at least doubles the group of those before it.
    of_the_graph = min(graph_order.bit_length() - 1, len(graph.twins))
    of_twins = sum(min(2, len(twins) - 1) for twins in graph.twins)
    length = sum(map(len, graph.twins))
    entries = of_the_graph * graph.vertex_count + (of_the_graph + of_twins) * length
    limits.require_within("entries in the generators of the group", entries, limits.GROUP_ENTRIES)


def symmetric_group_generators(positions: list[int], length: int) -> list[Array]:
    """A transposition and a cycle, which generate every permutation of these positions."""
    cycles = [positions[:2], positions][: len(positions) - 1]
    generators = []
    for cycle in cycles:
        generator = np.arange(length)
        generator[cycle] = np.roll(cycle, -1)
        generators.append(generator)
    return generators


def _least_in_orbit(generators: list[Array], length: int) -> list[int]:
    """For each position, the least one in its orbit."""
    images_of = np.array(generators).reshape(len(generators), length).T
    least: dict[int, int] = {}
    for start in range(length):
        waiting = [start]
        while waiting:
            position = waiting.pop()
            if position not in least:
                least[position] = start
                waiting += set(images_of[position].tolist())
    return [least[position] for position in range(length)]
