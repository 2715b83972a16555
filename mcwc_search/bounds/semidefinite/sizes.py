"""Which blocks the solver takes, and what that will cost."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, combinations_with_replacement, product
from math import factorial, inf, prod

from mcwc_search.checks.semidefinite import Label, allowed_shapes, label_shells, require_checkable
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Parts


def labels(parts: Parts) -> Iterator[Label]:
    """One of those that differ by permuting equal parts, or by complementing one with n = 2w.

    >>> len(list(labels(((7, 17),))))
    23
    """
    runs = []
    for (w, n), copies in Counter(parts).items():
        pairs = product(range(w // 2 + 1), range(min(w, (n - w) // 2) + 1))
        own = [(k, ell) for k, ell in pairs if k + ell <= w and (k <= ell or n != 2 * w)]
        runs.append(combinations_with_replacement(own, copies))
    return (tuple(chain(*choice)) for choice in product(*runs))


def block_sizes(parts: Parts) -> list[int]:
    """The rows for each label. A program past the limits is refused here, before it is built."""
    require_checkable(parts)
    sizes = [prod(map(len, label_shells(parts, label))) for label in labels(parts)]
    entries = sum(size**2 for size in sizes)
    limits.require_within("entries of a semidefinite program", entries, limits.SDP_ENTRIES)
    limits.require_within("blocks of a semidefinite program", 2 * len(sizes), limits.SDP_BLOCKS)
    return sizes


def estimated_seconds(parts: Parts, u: int) -> float:
    """The solver's time on one core, mostly within a factor of 3; infinite past the limits.

    >>> estimated_seconds(((7, 17),), 3) < 1 < estimated_seconds(((6, 13), (6, 13)), 5)
    True
    """
    try:
        rows = block_sizes(parts)
    except InputError:
        return inf
    allowed = int(allowed_shapes(parts, u).sum())
    symmetries = prod(map(factorial, Counter(parts).values()))
    variables = allowed / (6 * symmetries * prod(1.5 for w, n in parts if n == 2 * w))
    if variables > limits.SDP_VARIABLES:
        return inf
    terms = allowed * sum(size**2 for size in rows) / max(rows) ** 2
    products = sum(size**3 for size in rows) / symmetries**2
    return 0.3 + 1e-9 * variables * (80 * terms + 10 * products + variables**2 / 2)
