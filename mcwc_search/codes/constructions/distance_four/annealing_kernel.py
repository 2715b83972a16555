"""Simulated annealing for a colouring, in which a word in class c earns `values[c]`."""

from typing import NamedTuple

from mcwc_search.engines.workers.arrays import Int32Row, Int32Table, IntRow
from mcwc_search.engines.workers.primitives import below


class ColouringGraph(NamedTuple):
    """Vertex v stands for `weights[v]` words, and its neighbours begin at `starts[v]`."""

    starts: IntRow
    neighbours: Int32Row
    weights: IntRow


class State(NamedTuple):
    """`blocked[c, v]` is the weight of v's neighbours in class c. The last class means none."""

    colours: IntRow
    blocked: Int32Table


def _recolour(graph: ColouringGraph, state: State, vertex: int, colour: int) -> None:
    old, weight = state.colours[vertex], graph.weights[vertex]
    state.colours[vertex] = colour
    for index in range(graph.starts[vertex], graph.starts[vertex + 1]):
        state.blocked[old, graph.neighbours[index]] -= weight
        state.blocked[colour, graph.neighbours[index]] += weight


def sweep(
    graph: ColouringGraph, state: State, values: IntRow, losses: IntRow, sweeps: int, random: IntRow
) -> None:
    """Offer each vertex a new class, from which its neighbours are thrown out.

    The move is made if it loses no more than a random entry of `losses`.
    """
    uncoloured = len(values) - 1
    for _ in range(sweeps):
        for vertex in range(len(graph.weights)):
            old, weight = state.colours[vertex], graph.weights[vertex]
            least = weight * values[old] - losses[below(random, len(losses))]
            colour = below(random, uncoloured)
            for _ in range(uncoloured):
                colour = colour + 1 if colour + 1 < uncoloured else 0
                earned = (weight - state.blocked[colour, vertex]) * values[colour]
                if earned >= least and colour != old:
                    index = graph.starts[vertex]
                    while state.blocked[colour, vertex]:
                        if state.colours[graph.neighbours[index]] == colour:
                            _recolour(graph, state, graph.neighbours[index], uncoloured)
                        index += 1
                    _recolour(graph, state, vertex, colour)
                    break
