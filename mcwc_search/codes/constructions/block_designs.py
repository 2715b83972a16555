"""The blocks of a design as the words of a code with one part.

The points of the design are the positions, and each block is the support of a word. If the blocks
have w points and no two share more than w - u, the code has distance 2u. The planner reaches codes
with more parts by splitting it.

The families in `steiner.py`, `finite_geometries.py` and `weight_classes.py` are of this kind.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from math import comb
from typing import NamedTuple

from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.parts import Parts, as_parameters
from mcwc_search.core.permutations import Permutation


class Design(NamedTuple):
    """A design with `size` blocks on `points` points. Calling `blocks` lists them, one to a row."""

    name: str
    points: int
    size: int
    blocks: Callable[[], Array]
    generators: Callable[[], Iterable[Permutation]] = tuple
    """Gives generators of the group under which the design is built, if there is one."""

    def code(self, w: int, u: int) -> Code:
        words = self.blocks().astype(position_type(self.points))
        return Code(as_parameters(((w, self.points),), u), words)


def steiner_design(name: str, t: int, k: int, v: int, blocks: Callable[[], Array]) -> Design:
    """Describe a Steiner system S(t,k,v): any t of its v points lie in one block of k points."""
    return Design(name, points=v, size=comb(v, t) // comb(k, t), blocks=blocks)


def block_offers(
    designs: Callable[[int, int, int], Iterable[Design]], parts: Parts, u: int
) -> Iterator[Offer]:
    """Offer each design that `designs(w, n, u)` yields, if the parts are a single (w, n).

    The designs must have at most n points, and blocks of w points that lie at least 2u apart.
    """
    if len(parts) == 1:
        [(w, n)] = parts
        for design in designs(w, n, u):
            yield Offer(
                design.name, design.size, partial(design.code, w, u), generators=design.generators
            )
