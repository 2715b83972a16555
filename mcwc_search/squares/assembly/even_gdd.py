"""The group divisible designs (GDDs) that the assembly weights.

We call a GDD *even* if its groups have an even number of points, at least 4, and its blocks have 5
to 9 points. Those are the groups whose holes we can fill, and the blocks for which we store SFSs.

The paper's Lemmas VI.8 and VI.10 to VI.12 take their designs from tables. Ours all come from the
transversal design TD(k,q) over the field GF(q), which has k groups of q points:

- For q a power of 2, keep five groups whole and cut the others down to even sizes. Each block still
  meets the five whole groups.
- For odd q, first delete the points of one block, which leaves groups of q-1 points. Keep six of
  them whole and cut down the others. Any other block met the deleted one at most once, so it still
  meets five of the six.
- Deleting a point from TD(5,q) gives a GDD of type 4^q (q-1)^1, whose blocks have 5 or q points.

The lemma in docs/theorem.md says for which numbers of points one of these exists.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from mcwc_search.core.errors import InputError
from mcwc_search.designs.field import default_polynomial, prime_power
from mcwc_search.designs.gdd import GDD, transversal_design, type_name

SMALLEST_GROUP = 4
SMALLEST_BLOCK = 5
LARGEST_BLOCK = 9
# From this many points on, Nagura's theorem gives a prime q that fits; see docs/theorem.md.
PRIME_GAP_POINTS = 216
# Below that, these orders fill most of the gaps that the primes leave.
_SMALL_PRIME_POWERS = (32, 27, 25, 16, 9, 8, 4)


@dataclass(frozen=True)
class EvenGdd:
    """The description of an even GDD, from which `build_gdd` makes its blocks.

    Attributes:
        order: The order q of the field.
        polynomial: The polynomial that defines the field, constant term first.
        groups: The size of each group.
        punctured: Whether this is TD(5,q) less a point, and not a TD whose groups are cut down.
    """

    order: int
    polynomial: tuple[int, ...]
    groups: tuple[int, ...]
    punctured: bool = False

    def __post_init__(self) -> None:
        # The fields may come from a recipe in a file, so they need checking.
        if not self._is_possible():
            raise InputError(
                f"a TD of order {self.order} gives no even GDD of type {type_name(self.groups)}"
            )

    def _is_possible(self) -> bool:
        q = self.order
        whole = _whole_groups(q)
        if not all(size % 2 == 0 and SMALLEST_GROUP <= size <= whole.size for size in self.groups):
            return False
        if self.punctured:
            return SMALLEST_BLOCK <= q <= LARGEST_BLOCK and self.groups == _punctured_groups(q)
        starts_with_whole_groups = self.groups[: whole.number] == (whole.size,) * whole.number
        return starts_with_whole_groups and len(self.groups) <= _most_groups(q)

    def __str__(self) -> str:
        if self.punctured:
            source = f"TD(5,{self.order}) less a point"
        else:
            source = f"TD({len(self.groups)},{self.order})"
            if self.order % 2 == 1:
                source += " less a block"
            if len(set(self.groups)) > 1:
                source += ", truncated"
        return f"GDD of type {type_name(self.groups)} from {source}"


@cache
def choose_gdd(points: int) -> EvenGdd | None:
    """An even GDD on this even number of points, or None if we have none.

    >>> print(choose_gdd(82))
    GDD of type 12^6 10^1 from TD(7,13) less a block, truncated
    """
    for q in _candidate_orders(points):
        whole = _whole_groups(q)
        cut_groups = _cut_groups(points - whole.number * whole.size, largest=whole.size)
        if cut_groups is None:
            continue
        groups = (whole.size,) * whole.number + cut_groups
        if len(groups) <= _most_groups(q):
            return EvenGdd(q, default_polynomial(q), groups)
    # No TD can be cut down to 34 points, but TD(5,7) less a point has just that many.
    if points == sum(_punctured_groups(7)):
        return EvenGdd(7, default_polynomial(7), _punctured_groups(7), punctured=True)
    return None


@lru_cache(maxsize=1)
def build_gdd(choice: EvenGdd) -> GDD:
    """The design itself. The last one is cached, because a sweep asks for it again for each n2."""
    if choice.punctured:
        return transversal_design(5, choice.order, choice.polynomial).punctured()
    design = transversal_design(len(choice.groups), choice.order, choice.polynomial)
    # Truncating deletes the first points of each group, and the very first ones form a block. So
    # for odd q, this also deletes the points of one block.
    return design.truncated(choice.groups)


class _WholeGroups(NamedTuple):
    number: int
    size: int


def _whole_groups(q: int) -> _WholeGroups:
    """The groups that must not be cut down, so that each block keeps five points."""
    if q % 2 == 0:
        return _WholeGroups(number=5, size=q)
    return _WholeGroups(number=6, size=q - 1)


def _most_groups(q: int) -> int:
    """The field gives a TD(k,q) for k up to q+1, and its blocks have k points."""
    return min(LARGEST_BLOCK, q + 1)


def _punctured_groups(q: int) -> tuple[int, ...]:
    """What is left of the q blocks and the one group through the deleted point of TD(5,q)."""
    return (4,) * q + (q - 1,)


def _candidate_orders(points: int) -> Iterator[int]:
    """The orders q to try for a design on this many points, the best first."""
    # Six to nine groups of at most q-1 points must hold all the points. The largest such prime
    # leaves the smallest cut group, and so the shortest plan.
    largest = points // 6 + 1
    smallest = max(5, points // 9 + 1)
    for q in range(largest, smallest - 1, -1):
        is_prime = prime_power(q) == (q, 1)
        if is_prime:
            yield q
    yield from _SMALL_PRIME_POWERS


def _cut_groups(points: int, largest: int) -> tuple[int, ...] | None:
    """The fewest even sizes from 4 to `largest` that add up to `points`, or None if none do."""
    most_cut_groups = LARGEST_BLOCK - SMALLEST_BLOCK
    if not 0 <= points <= most_cut_groups * largest:
        return None
    full_groups, rest = divmod(points, largest)
    if rest == 0:
        return (largest,) * full_groups
    if rest != 2:
        return (largest,) * full_groups + (rest,)
    # A group of 2 is too small, so it takes two points from a full group, if one can spare them.
    if full_groups > 0 and largest > SMALLEST_GROUP:
        return (largest,) * (full_groups - 1) + (largest - 2, SMALLEST_GROUP)
    return None
