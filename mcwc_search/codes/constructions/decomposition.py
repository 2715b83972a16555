"""Distance 2w - 2, from decompositions of the edge-coloured complete digraph.

A copy of G(w_1, ..., w_m) is m disjoint vertex sets W_i of those sizes, with an edge of colour
(i,j) from each vertex of W_i to each other vertex of W_j. The edges that no copy uses are the
paper's one-edge digraphs, so a decomposition is given by its copies alone.
"""

import random
import time
from collections.abc import Sequence
from itertools import cycle, permutations

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.designs.field import prime_power, primitive_powers, tables

Copy = Sequence[Sequence[int]]


def edges_in_fullest_colour(weights: Sequence[int]) -> int:
    """w1(w1 - 1) if w1 > w2, and w1^2 if w1 = w2: the modulus of the paper's congruence."""
    first, second = sorted([*weights, 0, 0], reverse=True)[:2]
    return first * max(first - 1, second)


def is_decomposable(parameters: Parameters) -> bool:
    """Whether the theorem's conditions hold, which promises a decomposition for large n only."""
    n, edges = parameters.lengths[0], edges_in_fullest_colour(parameters.weights)
    alike = set(parameters.lengths) == {n} and parameters.overlap == 1
    return alike and edges > 1 and n >= parameters.weight and (n - 1) % edges == 0


@checks_arguments
def code_from_decomposition(n: int, copies: Sequence[Copy]) -> Code:
    """The checked code in which a copy's set W_i is its word's support in part i.

    >>> len(code_from_decomposition(7, [[[i, (i + 1) % 7, (i + 3) % 7]] for i in range(7)]))
    7
    """
    weights = tuple(map(len, copies[0])) if len(copies) else ()
    if sum(weights) < 2:
        raise InputError("a decomposition needs at least one copy, of two vertices or more")
    for index, copy in enumerate(copies):
        vertices = {x for part in copy for x in part if 0 <= x < n}
        if tuple(map(len, copy)) != weights or len(vertices) != sum(weights):
            raise InvalidError(
                f"copy {index} is not disjoint sets of sizes {weights} in 0..{n - 1}"
            )
    if len(copies) * edges_in_fullest_colour(weights) != n * (n - 1):
        raise InvalidError(f"{len(copies)} copies do not use up the edges of the fullest colour")
    supports = [[i * n + x for i, part in enumerate(copy) for x in part] for copy in copies]
    code = Code.from_supports(
        Parameters((n,) * len(weights), weights, 2 * sum(weights) - 2), supports
    )
    # Two copies share a coloured edge exactly when their words share a pair.
    check_code(code)
    return code


@checks_arguments
def find_decomposition(
    n: int, weights: Sequence[int], seed: int = 0, time_limit: float = 10
) -> list[Copy] | None:
    """Copies invariant under x -> h*x + t, for multipliers h of odd order; None if time runs out.

    Base copies must have the differences of each colour in different cosets of the multipliers.
    """
    edges = edges_in_fullest_colour(weights)
    if (
        edges < 2
        or min(weights) < 1
        or not sum(weights) <= n <= limits.CYCLIC_VERTICES
        or (n - 1) % edges
    ):
        raise InputError(
            f"cyclic search needs positive weights, w1 >= 2, and n = 1 mod {edges} from the total "
            f"weight up to {limits.CYCLIC_VERTICES}"
        )
    deadline, rng, orbits = time.monotonic() + time_limit, random.Random(seed), (n - 1) // edges
    sums, powers = _ring(n)
    orders = [h for h in range(orbits, 0, -1) if h % 2 and orbits % h == len(powers) % h == 0]
    part = [i for i, w in enumerate(weights) for _ in range(w)]
    differences = sums[:, np.argmin(sums, axis=1)]
    for order in cycle(orders):
        if time.monotonic() > deadline:
            break
        multipliers = powers[:: len(powers) // order]
        cosets = multipliers.min(axis=0)[differences]
        if (base := _base_copies(cosets, part, orbits // order, rng)) is not None:
            images = sums[:, multipliers[:, base]].reshape(-1, len(part))
            cuts = np.cumsum(weights)[:-1]
            return [[piece.tolist() for piece in np.split(image, cuts)] for image in images]
    return None


def _ring(n: int) -> tuple[Array, Array]:
    """The addition table, and the maps x -> g^k * x for a primitive g (only k = 0 in Z_n)."""
    elements = np.arange(n)
    if not prime_power(n):
        return (elements[:, None] + elements) % n, elements[None]
    field = tables(n)
    return field.plus.astype(np.int64), field.times[primitive_powers(n)].astype(np.int64)


def _base_copies(cosets: Array, part: list[int], count: int, rng: random.Random) -> Array | None:
    """A short randomised backtrack, a vertex at a time. `cosets[x, y]` is that of x - y."""
    n, size = len(cosets), len(part)
    used = np.zeros((part[-1] + 1, part[-1] + 1, n), bool)
    used[..., 0] = True
    placed: list[tuple[int, set[tuple[int, int, int]]]] = []
    options = [[0]]
    for _ in range(2000):
        if len(placed) == count * size:
            return np.array([x for x, _ in placed]).reshape(count, size)
        if not options[-1]:
            options.pop()
            if not placed:
                break
            for mark in placed.pop()[1]:
                used[mark] = False
            continue
        earlier = [x for x, _ in placed[len(placed) // size * size :]]
        x, here = options[-1].pop(), part[len(earlier)]
        ends = list(zip(earlier, part, strict=False))
        marks = {
            (i, j, cosets[a, b])
            for end in ends
            for (a, i), (b, j) in permutations([end, (x, here)])
        }
        if len(marks) < 2 * len(ends):
            continue
        placed.append((x, marks))
        for mark in marks:
            used[mark] = True
        if len(ends) + 1 == size:
            options.append([0])
        else:
            taken = [used[i, part[len(ends) + 1], cosets[y]] for y, i in [*ends, (x, here)]]
            free = np.flatnonzero(~np.any(taken, axis=0)).tolist()
            options.append(rng.sample(free, min(len(free), 4)))
    return None
