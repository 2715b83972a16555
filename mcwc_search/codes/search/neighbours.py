"""Slightly longer parameters, whose codes can be shortened to codes for ours.

A length nearby may have far richer groups than our own. For example, PSL(2,23) acts on 24
positions, and no group PSL(2,q) has a line of 22. We call those longer parameters *neighbours*.
"""

from collections.abc import Iterator
from typing import NamedTuple

from mcwc_search.codes.derivations.routes import Route, routes_to
from mcwc_search.codes.derivations.rule import average_share
from mcwc_search.codes.derivations.rules import RULES
from mcwc_search.core.code import Array, Code
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell

# Words are slower to compare past each of these lengths, so a neighbour does not cross one.
_MASK_LENGTHS = (32, 64)


class Neighbour(NamedTuple):
    """Parameters to search in. `Neighbour(parameters)` stands for our own."""

    parameters: Parameters
    route: Route = Route(())
    """The shortenings that turn a code for these parameters into one for ours."""
    share: float = 1
    """The fraction of the words that is sure to survive them."""

    def shortened(self, words: Array) -> Array:
        """Turn the words of a code for these parameters into those of a code for ours."""
        return self.route.apply([Code(self.parameters, words)]).words


def neighbours(ours: Parameters, most_extra: int) -> Iterator[Neighbour]:
    """The neighbours with 1 to `most_extra` more positions, the nearest first.

    Our parameters must have one part, which is at most half ones.

    >>> [(str(n.parameters), n.share) for n in neighbours(Parameters.parse("A(7,4,3)"), 1)]
    [('A(8,4,3)', 0.625), ('A(8,4,4)', 0.5)]
    """
    longest = ours.length + most_extra
    for mask_length in _MASK_LENGTHS:
        if ours.length <= mask_length:
            longest = min(longest, mask_length)
    seen = set()
    for route in routes_to([Cell.of(ours)], [RULES["shorten"]], lambda cell: cell.length < longest):
        source = route.sources[0]
        if source not in seen and source.length <= longest:
            seen.add(source)
            share = float(average_share(ours.parts, source.parts))
            yield Neighbour(source.parameters, route, share)
