"""A code as a coloured graph, whose automorphisms and canonical labelling are those of the code.

The graph has a vertex for each word, each part and each hole, which is joined to the vertices of
its positions. A colour tells these kinds of vertex apart, and gives the weight and the length of a
part.

Two positions are *twins* if they lie in the same words, the same part and the same hole, as the
unused positions of a part do. Twins can be permuted in every way, which is slow to discover in a
graph. So each set of twins has a single vertex, which is coloured by their number.

The work on the graph is done by BLISS, in the library igraph: see Junttila and Kaski, "Engineering
an efficient canonical labeling tool for large and sparse graphs". igraph is under the GPL, and so
it is installed only on request.
"""

import sys
from importlib.util import find_spec

import numpy as np

from mcwc_search.analysis.maps import NO_HOLE, part_of
from mcwc_search.core.code import Array, Code
from mcwc_search.core.errors import InputError

# The first entry of a vertex's colour.
_TWINS, _WORD, _PART, _HOLE = range(4)
# How BLISS chooses the vertices to branch on: the first of the largest sets that look alike.
_BRANCHING = "fl"


def has_igraph() -> bool:
    """Whether igraph is installed. This does not load it, which takes a while."""
    return find_spec("igraph") is not None


def require_igraph() -> None:
    if not has_igraph():
        raise InputError(
            "this needs igraph, which is under the GPL: "
            'run pip install ".[analysis]" in the checkout'
        )


class CodeGraph:
    """The graph of a code. `hole_of` gives each position's hole, or `NO_HOLE`.

    The first vertices are the sets of twins. Then come the parts, the holes and the words.
    """

    def __init__(self, code: Code, hole_of: Array | None = None) -> None:
        import igraph

        self._parameters = code.parameters
        self._part_of = part_of(code.parameters)
        if hole_of is None:
            hole_of = np.full(code.parameters.length, NO_HOLE)
        self.twins = _sets_of_twins(code, self._part_of, hole_of)
        """The positions of each set of twins. A position that has no twin is a set by itself."""
        self._vertex_of = np.empty(code.parameters.length, np.intp)
        for vertex, positions in enumerate(self.twins):
            self._vertex_of[positions] = vertex

        colours = [(_TWINS, len(positions), 0) for positions in self.twins]
        first_part = len(colours)
        colours += [(_PART, weight, length) for weight, length in code.parameters.parts]
        first_hole = len(colours)
        colours += [(_HOLE, 0, 0)] * (int(hole_of.max()) + 1)
        first_word = len(colours)
        colours += [(_WORD, 0, 0)] * len(code)
        number_of_colour = {colour: number for number, colour in enumerate(sorted(set(colours)))}
        self._colours = [number_of_colour[colour] for colour in colours]

        # Twins have the same neighbours, so the edges of the first one stand for those of all.
        is_first_twin = np.zeros(code.parameters.length, bool)
        is_first_twin[[positions[0] for positions in self.twins]] = True
        first_twins = np.flatnonzero(is_first_twin)
        in_holes = first_twins[hole_of[first_twins] != NO_HOLE]
        word_indices, places = np.nonzero(is_first_twin[code.words])
        edge_starts = [first_twins, in_holes, code.words[word_indices, places]]
        edge_ends = [
            first_part + self._part_of[first_twins],
            first_hole + hole_of[in_holes],
            first_word + word_indices,
        ]
        edges = zip(
            self._vertex_of[np.concatenate(edge_starts)].tolist(),
            np.concatenate(edge_ends).tolist(),
            strict=True,
        )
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

    def generators(self) -> list[Array]:
        """Generators of the graph's group, acting on the positions. They keep twins in order."""
        positions = np.concatenate(self.twins)
        permutations = []
        for images in self._graph.automorphism_group(sh=_BRANCHING, color=self._colours):
            image_sets = [self.twins[vertex] for vertex in images[: len(self.twins)]]
            permutation = np.empty_like(positions)
            permutation[positions] = np.concatenate(image_sets)
            permutations.append(permutation)
        return permutations


def _sets_of_twins(code: Code, part_of: Array, hole_of: Array) -> list[Array]:
    length, weight = code.parameters.length, code.parameters.weight
    ones = code.words.ravel()
    # The words through position 0, then those through position 1, and so on.
    words_by_position = np.argsort(ones, kind="stable") // max(1, weight)
    ends = np.cumsum(np.bincount(ones, minlength=length))
    twins: dict[tuple[int, int, bytes], list[int]] = {}
    for position, words in enumerate(np.split(words_by_position, ends[:-1])):
        place = (part_of[position], hole_of[position], words.tobytes())
        twins.setdefault(place, []).append(position)
    return [np.array(positions) for positions in twins.values()]
