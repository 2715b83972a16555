"""GDDs with even groups of 4 or more points and blocks of 5 to 9, from finite fields alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

from mcwc_search.core.errors import InputError
from mcwc_search.designs.field import default_polynomial, prime_power
from mcwc_search.designs.gdd import GDD, transversal_design, type_name

# From this many points on, Nagura's theorem gives a prime that fits; see docs/theorem.md.
PRIME_GAP_POINTS = 216
_SMALL_POWERS = (32, 27, 25, 16, 9, 8, 4)


@dataclass(frozen=True)
class EvenGdd:
    """A TD of order q cut down to `groups`, or the TD(5,q) less a point if `punctured`.

    A block meets the five whole groups when q is even. When q is odd, the cut takes the points of
    one block from six groups, and any other block loses at most one of those six.
    """

    order: int
    polynomial: tuple[int, ...]
    groups: tuple[int, ...]
    punctured: bool = False

    def __post_init__(self) -> None:
        q, (whole, size) = self.order, _whole_groups(self.order)
        if self.punctured:
            fits = q in (5, 7, 9) and self.groups == (4,) * q + (q - 1,)
        else:
            fits = self.groups[:whole] == (size,) * whole and len(self.groups) <= min(9, q + 1)
        if not fits or any(group % 2 or not 4 <= group <= size for group in self.groups):
            raise InputError(
                f"a TD of order {q} gives no even GDD of type {type_name(self.groups)}"
            )

    def __str__(self) -> str:
        if self.punctured:
            source = f"TD(5,{self.order}) less a point"
        else:
            source = f"TD({len(self.groups)},{self.order})" + " less a block" * (self.order % 2)
            source += ", truncated" * (len(set(self.groups)) > 1)
        return f"GDD of type {type_name(self.groups)} from {source}"


@lru_cache(maxsize=1)
def build_gdd(choice: EvenGdd) -> GDD:
    """Cached because a sweep asks for the same design for every n2."""
    if choice.punctured:
        return transversal_design(5, choice.order, choice.polynomial).punctured()
    design = transversal_design(len(choice.groups), choice.order, choice.polynomial)
    return design.truncated(choice.groups)


@cache
def choose_gdd(points: int) -> EvenGdd | None:
    """A design on this even number of points, if one of ours fits.

    >>> print(choose_gdd(82))
    GDD of type 12^6 10^1 from TD(7,13) less a block, truncated
    """
    for q in _orders(points):
        whole, size = _whole_groups(q)
        rest = _even_groups(points - whole * size, size)
        if rest is not None and whole + len(rest) <= min(9, q + 1):
            return EvenGdd(q, default_polynomial(q), (size,) * whole + rest)
    if points == 4 * 7 + 6:
        return EvenGdd(7, default_polynomial(7), (4,) * 7 + (6,), punctured=True)
    return None


def _whole_groups(q: int) -> tuple[int, int]:
    """How many groups stay untruncated, and their size."""
    return (6, q - 1) if q % 2 else (5, q)


def _orders(points: int) -> Iterator[int]:
    # The largest prime leaves the smallest truncated group, and so the shortest plan.
    for q in range(points // 6 + 1, max(4, points // 9), -1):
        if prime_power(q) == (q, 1):
            yield q
    yield from _SMALL_POWERS


def _even_groups(points: int, largest: int) -> tuple[int, ...] | None:
    """The fewest even sizes from 4 to `largest` that add up to `points`."""
    if not 0 <= points <= 4 * largest:
        return None
    full, rest = divmod(points, largest)
    if rest != 2:
        return (largest,) * full + (rest,) * (rest > 0)
    return (largest,) * (full - 1) + (largest - 2, 4) if full and largest > 4 else None
