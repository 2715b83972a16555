"""A code as a coloured graph, whose automorphisms and canonical labelling are those of the code.

The graph has a vertex for each word, each part and each hole, which is joined to the vertices of
its positions. A colour tells these kinds of vertex apart, and gives the weight and the length of a
part. A position's colour includes any counts that `pasch.py` has for it.

Two positions are *twins* if they lie in the same words, the same part and the same hole, as the
unused positions of a part do. Twins can be permuted in every way, which is slow to discover in a
graph. So each set of twins has a single vertex, which is coloured by their number.

The work on the graph is done by BLISS, in the library igraph: see Junttila and Kaski, "Engineering
an efficient canonical labeling tool for large and sparse graphs". igraph is under the GPL, and so
it is installed only on request.
"""

import sys
from collections.abc import Sequence
from importlib.util import find_spec
from itertools import chain
from math import factorial, prod

import numpy as np

from mcwc_search.analysis.maps import part_of, sorted_words
from mcwc_search.analysis.pasch import pasch_profiles
from mcwc_search.core.code import Array, Code, position_type
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import NO_HOLE

# The first entry of a vertex's colour.
_TWINS, _PART, _HOLE, _WORD = range(4)
# How BLISS chooses the vertices to branch on: the smallest set of like vertices among those that
# are joined to the most other sets. This rule is quick on very symmetric codes too.
_BRANCHING = "fsm"


def require_igraph() -> None:
    """Refuse to go on unless igraph is installed. This does not load it, which takes a while."""
    if find_spec("igraph") is None:
        raise InputError(
            "this needs igraph, which is under the GPL: "
            'run pip install ".[analysis]" in the checkout'
        )


class CodeGraph:
    """The graph of a code whose words are distinct.

    `hole_of` gives each position's hole, or `NO_HOLE`. The `fixed` positions each get a colour of
    their own, so that no automorphism moves them. The first vertices are the sets of twins, and
    then come the parts, the holes and the words.
    """

    def __init__(self, code: Code, hole_of: Array | None = None, fixed: Sequence[int] = ()) -> None:
        import igraph

        self._code, self._fixed = code, list(fixed)
        length = code.parameters.length
        if hole_of is None:
            hole_of = np.full(length, NO_HOLE)
        mark_of = [0] * length
        for mark, position in enumerate(fixed, start=1):
            mark_of[position] = mark
        self._part_of = part_of(code.parameters)
        places = list(zip(self._part_of.tolist(), hole_of.tolist(), mark_of, strict=True))
        words_through = _words_through_each_position(code)

        twins: dict[object, list[int]] = {}
        for position in range(length):
            twins.setdefault((places[position], *words_through[position]), []).append(position)
        self.twins = list(twins.values())
        """The positions of each set of twins. A position that has no twin is a set by itself."""

        profiles = pasch_profiles(code)
        colours: list[tuple[int, ...]] = [
            (_TWINS, len(others), mark_of[first], *profiles[first]) for first, *others in self.twins
        ]
        first_part = len(colours)
        colours += [(_PART, w, n) for w, n in code.parameters.parts]
        holes = sorted(set(hole_of.tolist()) - {NO_HOLE})
        vertex_of_hole = {hole: vertex for vertex, hole in enumerate(holes, start=len(colours))}
        colours += [(_HOLE,)] * len(holes)
        first_word = len(colours)
        colours += [(_WORD,)] * len(code)
        number_of_colour = {colour: number for number, colour in enumerate(sorted(set(colours)))}
        self._colours = [number_of_colour[colour] for colour in colours]

        edges = []
        for vertex, (position, *_) in enumerate(self.twins):
            part, hole, _mark = places[position]
            edges.append((vertex, first_part + part))
            if hole != NO_HOLE:
                edges.append((vertex, vertex_of_hole[hole]))
            edges += [(vertex, first_word + word) for word in words_through[position]]
        self._graph = igraph.Graph(n=len(colours), edges=edges)

    @property
    def vertex_count(self) -> int:
        return len(self._colours)

    def automorphism_count(self) -> int:
        """The order of the graph's group, in which twins do not count as different."""
        # igraph converts the order from decimal, which Python refuses to do past 4,300 digits.
        most_digits = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            return int(self._graph.count_automorphisms(sh=_BRANCHING, color=self._colours))
        finally:
            sys.set_int_max_str_digits(most_digits)

    def twin_permutation_count(self) -> int:
        """The number of permutations that move each position only among its twins."""
        return prod(factorial(len(positions)) for positions in self.twins)

    def generators(self) -> list[Array]:
        """Generators of the graph's group, acting on the positions. They keep twins in order."""
        positions = list(chain(*self.twins))
        permutations = []
        for images in self._graph.automorphism_group(sh=_BRANCHING, color=self._colours):
            image_sets = [self.twins[vertex] for vertex in images[: len(self.twins)]]
            permutation = np.empty(len(positions), np.intp)
            permutation[positions] = list(chain(*image_sets))
            permutations.append(permutation)
        return permutations

    def canonical_order(self) -> Array:
        """The positions, in an order in which all equivalent codes have the same words.

        The parts come by weight and then by length, so they need not stay in their own order.
        """
        relabelling = self._graph.canonical_permutation(sh=_BRANCHING, color=self._colours)
        # The documentation of igraph 1.0 describes the inverse of what it returns. So we rely only
        # on its promise that `permute_vertices` takes the result, and let that sort some names.
        without_edges = type(self._graph)(n=self.vertex_count)
        without_edges.vs["vertex"] = range(self.vertex_count)
        rank_of = np.argsort(without_edges.permute_vertices(relabelling).vs["vertex"]).tolist()

        parts = self._code.parameters.parts
        first_part = len(self.twins)

        def place(vertex: int) -> tuple[tuple[int, int], int, int]:
            part = self._part_of[self.twins[vertex][0]]
            return parts[part], rank_of[first_part + part], rank_of[vertex]

        in_order = sorted(range(len(self.twins)), key=place)
        return np.array([position for vertex in in_order for position in self.twins[vertex]])

    def canonical_form(self) -> tuple[Code, bytes]:
        """The code that stands for this one's class, and a key that is equal only within the class.

        The code has the same parameters. The key also tells where the fixed positions have gone.
        """
        parameters, words = self._code.parameters, self._code.words
        parts, spans = parameters.parts, parameters.spans
        # The canonical order has the parts by weight and length, so list the images likewise.
        parts_in_order = sorted(range(len(parts)), key=parts.__getitem__)
        permutation = np.empty(parameters.length, position_type(parameters.length))
        permutation[self.canonical_order()] = list(chain(*(spans[i] for i in parts_in_order)))
        new_words = sorted_words(permutation[words])
        return Code(parameters, new_words), new_words.tobytes() + permutation[self._fixed].tobytes()


def _words_through_each_position(code: Code) -> list[list[int]]:
    """For each position, the indices of the words that have a 1 there."""
    words_through: list[list[int]] = [[] for _ in range(code.parameters.length)]
    for index, word in enumerate(code.words.tolist()):
        for position in word:
            words_through[position].append(index)
    return words_through
