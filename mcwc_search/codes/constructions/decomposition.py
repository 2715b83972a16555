"""Optimal codes of distance 2w - 2, from decompositions of the edge-coloured complete digraph.

This is Section V-A of the paper. There are m parts of the same length n, with total weight w. The
complete digraph has n vertices, and from each vertex to each other one it has an edge of every
colour (i,j), where i and j are parts.

A *copy* of the digraph G(w_1, ..., w_m) is m disjoint sets of vertices W_i, of sizes w_i. It has
the edge of colour (i,j) from each vertex of W_i to each other vertex of W_j. A *decomposition* is a
list of copies that share no edge, and that use all edges of the colour of which a copy has most.
(The paper also counts each unused edge as a digraph of the decomposition. We leave those out.)

Each copy gives a word, whose support in part i is W_i, and Proposition V.2 says that this code is
optimal. Theorem V.3 says that a decomposition exists for every large enough n in a congruence
class, but gives no way to find one. `find_decomposition` searches for one that has symmetry.
"""

import random
import time
from collections.abc import Sequence
from itertools import cycle

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Code
from mcwc_search.core.compact.symmetries import symmetries
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation
from mcwc_search.designs.field import prime_power, primitive_powers, tables
from mcwc_search.designs.groups import on_copies, translations

Copy = Sequence[Sequence[int]]
# The edges of colour (i,j) whose difference lies in one coset, as the triple (i, j, coset).
_EdgeOrbit = tuple[int, int, int]

# One attempt at backtracking takes at most this many steps, and then the search starts afresh.
_BACKTRACKING_STEPS = 2_000
# An attempt tries this many random vertices for each place, before it goes back.
_CANDIDATES = 4


def edges_in_fullest_colour(weights: Sequence[int]) -> int:
    """Return the greatest number of edges of one colour in a copy, the modulus of Theorem V.3.

    For the two greatest weights w1 >= w2, it is w1(w1 - 1) if w1 > w2, and w1^2 if w1 = w2.
    """
    # The zeros stand in for missing parts.
    w1, w2, *_ = sorted([*weights, 0, 0], reverse=True)
    return w1 * max(w1 - 1, w2)


def is_decomposable(parameters: Parameters) -> bool:
    """Return whether the conditions of Theorem V.3 hold, apart from n being large enough."""
    n = parameters.lengths[0]
    modulus = edges_in_fullest_colour(parameters.weights)
    has_equal_lengths = set(parameters.lengths) == {n}
    has_right_distance = parameters.overlap == 1
    has_right_length = modulus > 1 and n >= parameters.weight and n % modulus == 1
    return has_equal_lengths and has_right_distance and has_right_length


@checks_arguments
def code_from_decomposition(n: int, copies: Sequence[Copy]) -> Code:
    """Make an optimal code from a decomposition of the edge-coloured complete digraph.

    This is Proposition V.2 of Wang, Wei, Shangguan and Ge, "New bounds and constructions for
    multiply constant-weight codes".

    Args:
        n: The number of vertices, which is also the length of each part.
        copies: The copies, as `find_decomposition` returns them. Each is a list of disjoint sets of
            vertices from 0 to n - 1. Set i is the support of the copy's word in part i.

    Returns:
        The checked code, whose distance is twice its total weight, less 2.

    Raises:
        InputError: If there is no copy, or a copy has fewer than two vertices.
        InvalidError: If the copies differ in shape, a copy's sets are not disjoint sets of
            vertices, two copies share an edge, or the number of copies is not the optimal one.

    Example:
        >>> copies = [[[i, (i + 1) % 7, (i + 3) % 7]] for i in range(7)]
        >>> code_from_decomposition(7, copies)
        <Code A(7,4,3), size 7>
    """
    weights = tuple(map(len, copies[0])) if len(copies) else ()
    total_weight = sum(weights)
    if total_weight < 2:
        raise InputError("a decomposition needs at least one copy, with two vertices or more")
    for index, copy in enumerate(copies):
        vertices = {x for vertex_set in copy for x in vertex_set if 0 <= x < n}
        if tuple(map(len, copy)) != weights or len(vertices) != total_weight:
            raise InvalidError(
                f"copy {index} does not consist of disjoint sets of sizes {weights} in 0..{n - 1}"
            )
    edges_used = len(copies) * edges_in_fullest_colour(weights)
    if edges_used != n * (n - 1):
        raise InvalidError(
            f"{len(copies)} copies have {edges_used:,} edges of their commonest colour, "
            f"but a decomposition must use all {n * (n - 1):,}"
        )
    supports = [
        [part * n + x for part, vertex_set in enumerate(copy) for x in vertex_set]
        for copy in copies
    ]
    parameters = Parameters((n,) * len(weights), weights, 2 * total_weight - 2)
    code = Code.from_supports(parameters, supports)
    # Two copies that share a coloured edge give words that share two positions.
    check_code(code)
    return code


@checks_arguments
def find_decomposition(
    n: int, weights: Sequence[int], seed: int = 0, time_limit: float = 10
) -> list[Copy] | None:
    """Search for a decomposition from which `code_from_decomposition` makes an optimal code.

    The vertices are GF(n) if n is a prime power, and otherwise Z_n. The search looks for a few base
    copies whose images under the maps x -> h*x + t are a decomposition. Here t is any vertex, and h
    runs through a group of multipliers of odd order, which in Z_n is only h = 1.

    Args:
        n: The number of vertices, which is also the length of each part. For the two greatest
            weights w1 >= w2, it must be 1 modulo w1(w1 - 1) if w1 > w2, or modulo w1^2 if w1 = w2.
        weights: The weight of each part. All must be positive, and the greatest at least 2.
        seed: The seed of the random choices.
        time_limit: The number of seconds after which the search gives up.

    Returns:
        The copies, each as a list with a set of vertices for each part. If the time runs out the
        result is None, which does not mean that there is no decomposition.

    Raises:
        InputError: If the weights or n are not as described, n is less than the total weight, or n
            is past the limit.

    Example:
        >>> copies = find_decomposition(13, [2, 2])
        >>> code_from_decomposition(13, copies)
        <Code T(2,13;2,13;6), size 39>
    """
    modulus = edges_in_fullest_colour(weights)
    if modulus < 2 or min(weights) < 1:
        raise InputError("a cyclic search needs positive weights, of which one is at least 2")
    if not sum(weights) <= n <= limits.CYCLIC_VERTICES or n % modulus != 1:
        raise InputError(
            f"a cyclic search needs n = 1 mod {modulus}, with n from the total weight "
            f"{sum(weights)} up to {limits.CYCLIC_VERTICES}"
        )
    deadline = time.monotonic() + time_limit
    rng = random.Random(seed)
    plus, all_multipliers = _addition_and_multipliers(n)
    negative = (plus == 0).argmax(axis=1)
    minus = plus[:, negative]
    part_of_place = [part for part, w in enumerate(weights) for _ in range(w)]
    # There must be n(n - 1)/modulus copies, and each orbit under the translations has n of them.
    translation_orbits = (n - 1) // modulus
    # A group of even order would hold -1, which gives an edge and its reverse the same coset. Large
    # groups come first, since they need fewer base copies.
    orders = [
        order
        for order in range(translation_orbits, 0, -1)
        if order % 2 == 1 and translation_orbits % order == 0 and len(all_multipliers) % order == 0
    ]
    for order in cycle(orders):
        if time.monotonic() > deadline:
            break
        multipliers = all_multipliers[:: len(all_multipliers) // order]
        # A coset of the multipliers is named by its least element.
        coset_of = multipliers.min(axis=0)
        base = _BaseCopies(coset_of[minus], part_of_place, rng).find(translation_orbits // order)
        if base is not None:
            images = plus[:, multipliers[:, base]].reshape(-1, len(part_of_place))
            borders = np.cumsum(weights)[:-1]
            return [[vertices.tolist() for vertices in np.split(row, borders)] for row in images]
    return None


def decomposition_group(code: Code) -> list[Permutation]:
    """Generators of the maps x -> h*x + t under which `find_decomposition` found this code."""
    parameters = code.parameters
    n, starts = parameters.lengths[0], [span.start for span in parameters.spans]
    if not prime_power(n):
        return [on_copies((np.arange(n) + 1) % n, starts, parameters.length)]
    generators = translations(n, starts, parameters.length)
    # The least power of a primitive element that keeps the code generates all such multipliers.
    _, multipliers = _addition_and_multipliers(n)
    for power in range(1, n - 1):
        if (n - 1) % power == 0:
            multiplier = on_copies(multipliers[power], starts, parameters.length)
            if symmetries(code, [multiplier]):
                return [*generators, multiplier]
    return generators


def _addition_and_multipliers(n: int) -> tuple[Array, Array]:
    """Return the addition table of the vertices, and a row of images for each multiplier.

    In a field, row k is the map x -> g^k * x for a primitive g. Z_n has only the identity.
    """
    if prime_power(n):
        field = tables(n)
        return field.plus.astype(np.int64), field.times[primitive_powers(n)].astype(np.int64)
    vertices = np.arange(n)
    return (vertices[:, None] + vertices) % n, vertices[None]


class _BaseCopies:
    """One short, randomised attempt to find base copies by backtracking, a vertex at a time.

    The images of the base copies share no edge if no two edges of one colour in them have their
    differences in the same coset. `cosets[x, y]` is the coset of x - y. A copy is a row of
    vertices, and `part_of_place` says to which part each place in that row belongs.
    """

    def __init__(self, cosets: Array, part_of_place: list[int], rng: random.Random) -> None:
        self.cosets = cosets
        self.part_of_place = part_of_place
        self.rng = rng
        parts = part_of_place[-1] + 1
        self.is_used = np.zeros((parts, parts, len(cosets)), bool)
        # Ruling out the difference 0 keeps the vertices of a copy distinct.
        self.is_used[..., 0] = True
        # The vertices of all copies so far, and the orbits of edges that each one added.
        self.vertices: list[int] = []
        self.added_orbits: list[set[_EdgeOrbit]] = []

    def find(self, count: int) -> Array | None:
        """Return `count` base copies as rows, or None if this attempt fails."""
        places = len(self.part_of_place)
        # There is a list of untried vertices for each filled place, and one for the next place.
        untried = [self._candidates()]
        for _ in range(_BACKTRACKING_STEPS):
            if len(self.vertices) == count * places:
                return np.array(self.vertices).reshape(count, places)
            if untried[-1]:
                if self._try_to_add(untried[-1].pop()):
                    untried.append(self._candidates())
            elif self.vertices:
                untried.pop()
                self._remove_last()
            else:
                break
        return None

    def _unfinished_copy(self) -> list[tuple[int, int]]:
        """Return each vertex of the copy that is being filled, together with its part."""
        filled = len(self.vertices) % len(self.part_of_place)
        first = len(self.vertices) - filled
        return list(zip(self.vertices[first:], self.part_of_place, strict=False))

    def _candidates(self) -> list[int]:
        """Draw a few vertices for the next place, whose edges lie in no orbit that is used."""
        placed = self._unfinished_copy()
        if not placed:
            # Any copy can be translated so that it starts at 0.
            return [0]
        next_part = self.part_of_place[len(placed)]
        clashes = [self.is_used[part, next_part, self.cosets[y]] for y, part in placed]
        free = np.flatnonzero(~np.any(clashes, axis=0)).tolist()
        return self.rng.sample(free, min(len(free), _CANDIDATES))

    def _try_to_add(self, x: int) -> bool:
        """Put x in the next place, unless two of its own edges would lie in the same orbit."""
        placed = self._unfinished_copy()
        part_of_x = self.part_of_place[len(placed)]
        orbits = set()
        for y, part_of_y in placed:
            orbits.add((part_of_y, part_of_x, self.cosets[y, x]))
            orbits.add((part_of_x, part_of_y, self.cosets[x, y]))
        if len(orbits) < 2 * len(placed):
            return False
        self.vertices.append(x)
        self.added_orbits.append(orbits)
        for orbit in orbits:
            self.is_used[orbit] = True
        return True

    def _remove_last(self) -> None:
        self.vertices.pop()
        for orbit in self.added_orbits.pop():
            self.is_used[orbit] = False
