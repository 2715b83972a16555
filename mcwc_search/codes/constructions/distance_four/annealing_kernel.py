"""The compiled inner loop of simulated annealing for a colouring.

A word in class c earns `values[c]`, and the aim is the largest total. The colouring is valid at all
times: a vertex that enters a class first throws its neighbours out of it. The last class stands for
the uncoloured words, which earn nothing.
"""

from typing import NamedTuple

from mcwc_search.engines.workers.arrays import Int32Row, Int32Table, IntRow
from mcwc_search.engines.workers.primitives import below


class ColouringGraph(NamedTuple):
    """A graph in which vertex v stands for `weights[v]` words.

    The neighbours of v are the entries of `neighbours` from `starts[v]` up to `starts[v + 1]`.
    """

    starts: IntRow
    neighbours: Int32Row
    weights: IntRow


class AnnealingState(NamedTuple):
    """The class of each vertex. `blocked[c, v]` is the weight of v's neighbours in class c."""

    colours: IntRow
    blocked: Int32Table


def _recolour(graph: ColouringGraph, state: AnnealingState, vertex: int, colour: int) -> None:
    old_colour = state.colours[vertex]
    weight = graph.weights[vertex]
    state.colours[vertex] = colour
    for index in range(graph.starts[vertex], graph.starts[vertex + 1]):
        neighbour = graph.neighbours[index]
        state.blocked[old_colour, neighbour] -= weight
        state.blocked[colour, neighbour] += weight


def sweep(
    graph: ColouringGraph,
    state: AnnealingState,
    values: IntRow,
    losses: IntRow,
    sweeps: int,
    random: IntRow,
) -> None:
    """Go through the vertices `sweeps` times, and try to move each one to another class.

    A vertex draws a random entry of `losses`. It then goes through the classes from a random start,
    and moves to the first for which the total falls by no more than that.
    """
    uncoloured = len(values) - 1
    for _ in range(sweeps):
        for vertex in range(len(graph.weights)):
            old_colour = state.colours[vertex]
            weight = graph.weights[vertex]
            least_earned = weight * values[old_colour] - losses[below(random, len(losses))]
            colour = below(random, uncoloured)
            for _ in range(uncoloured):
                colour = colour + 1 if colour + 1 < uncoloured else 0
                # The class gains the vertex, and loses the vertex's neighbours.
                earned = (weight - state.blocked[colour, vertex]) * values[colour]
                if earned >= least_earned and colour != old_colour:
                    index = graph.starts[vertex]
                    while state.blocked[colour, vertex]:
                        neighbour = graph.neighbours[index]
                        if state.colours[neighbour] == colour:
                            _recolour(graph, state, neighbour, uncoloured)
                        index += 1
                    _recolour(graph, state, vertex, colour)
                    break
