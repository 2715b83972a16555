"""Longer parameters, whose codes shorten to ours. A length nearby may have far richer groups."""

from collections.abc import Iterator
from typing import NamedTuple

from mcwc_search.codes.derivations.routes import Route, routes_to
from mcwc_search.codes.derivations.rule import average_share
from mcwc_search.codes.derivations.rules import RULES
from mcwc_search.core.code import Array, Code
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell

# Words are slower to compare past each of these lengths.
_MASK_LENGTHS = (32, 64)


class Neighbour(NamedTuple):
    """The `route` takes a code for `parameters` to ours, and keeps at least a `share` of it.

    With no route, the parameters are our own.
    """

    parameters: Parameters
    route: Route = Route(())
    share: float = 1

    def shortened(self, words: Array) -> Array:
        return self.route.apply([Code(self.parameters, words)]).words


def neighbours(ours: Parameters, most_extra: int) -> Iterator[Neighbour]:
    """Those with 1 to `most_extra` more positions than our one light part, the nearest first.

    >>> [(str(n.parameters), n.share) for n in neighbours(Parameters.parse("A(7,4,3)"), 1)]
    [('A(8,4,3)', 0.625), ('A(8,4,4)', 0.5)]
    """
    longest = min([ours.length + most_extra, *(n for n in _MASK_LENGTHS if n >= ours.length)])
    seen = set()
    for route in routes_to([Cell.of(ours)], [RULES["shorten"]], lambda cell: cell.length < longest):
        if (cell := route.sources[0]) not in seen and cell.length <= longest:
            seen.add(cell)
            yield Neighbour(cell.parameters, route, float(average_share(ours.parts, cell.parts)))
