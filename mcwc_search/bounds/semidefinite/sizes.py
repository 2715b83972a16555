"""Which blocks the solver needs, and how long it will take."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, combinations_with_replacement, product
from math import factorial, inf, prod

from mcwc_search.checks.semidefinite_program import (
    Label,
    allowed_shapes,
    block_size,
    require_checkable,
)
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Parts


def labels(parts: Parts) -> Iterator[Label]:
    """The labels whose blocks have rows, less those that repeat another's blocks.

    Two labels give the same blocks if they differ by permuting equal parts, or by complementing a
    part with n = 2w, which swaps its k and l.

    >>> len(list(labels(((7, 17),))))
    23
    """
    choices_by_run = [
        combinations_with_replacement(_labels_of_part(w, n), copies)
        for (w, n), copies in Counter(parts).items()
    ]
    return (tuple(chain(*choice)) for choice in product(*choices_by_run))


def _labels_of_part(w: int, n: int) -> list[tuple[int, int]]:
    return [
        (k, ell)
        for k in range(w // 2 + 1)
        for ell in range(min(w - k, (n - w) // 2) + 1)
        if n != 2 * w or k <= ell
    ]


def require_solvable(parts: Parts) -> None:
    """Refuse a program whose blocks are past the limits, before any of it is built."""
    require_checkable(parts)
    sizes = _block_sizes(parts)
    entries = sum(size**2 for size in sizes)
    limits.require_within("entries of a semidefinite program", entries, limits.SDP_ENTRIES)
    # Each label has two blocks.
    limits.require_within("blocks of a semidefinite program", 2 * len(sizes), limits.SDP_BLOCKS)


def estimated_seconds(parts: Parts, u: int) -> float:
    """The solver's time on one core, mostly within a factor of 3. Past the limits it is infinite.

    >>> estimated_seconds(((7, 17),), 3) < 1 < estimated_seconds(((6, 13), (6, 13)), 5)
    True
    """
    try:
        require_solvable(parts)
    except InputError:
        return inf
    tuples_of_shapes = int(allowed_shapes(parts, u).sum())
    # A variable stands for the tuples that differ by the 6 orders of three words, by permuting
    # equal parts, and by complementing a part with n = 2w, which does not change every shape.
    permutations = prod(factorial(copies) for copies in Counter(parts).values())
    complements = prod(1.5 for w, n in parts if n == 2 * w)
    variables = tuples_of_shapes / (6 * permutations * complements)
    if variables > limits.SDP_VARIABLES:
        return inf
    # The time goes to the Schur matrix. For each variable it takes a pass over the terms of all
    # blocks, products of dense blocks, and a share of the factorisation.
    sizes = _block_sizes(parts)
    terms = tuples_of_shapes * sum(size**2 for size in sizes) / max(sizes) ** 2
    products = sum(size**3 for size in sizes) / permutations**2
    nanoseconds_per_variable = 80 * terms + 10 * products + variables**2 / 2
    seconds_to_set_up = 0.3
    return seconds_to_set_up + 1e-9 * variables * nanoseconds_per_variable


def _block_sizes(parts: Parts) -> list[int]:
    return [block_size(parts, label) for label in labels(parts)]
