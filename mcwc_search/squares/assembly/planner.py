"""The planner: how to build an optimal MCWC(2,n1;2,n2;6), decided by arithmetic alone.

docs/theorem.md proves that it never fails.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from mcwc_search.bounds.weight_four import exact_value, is_exception
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import whole
from mcwc_search.core.square_spec import Hole, SquareSpec
from mcwc_search.squares.assembly.even_gdd import PRIME_GAP_POINTS, choose_gdd
from mcwc_search.squares.assembly.steps import Frame, Padding, block_spec, filled_spec, optimal_spec

# The (e,w) that a frame may add, with all points light or with all points heavy.
LIGHT_HOLES = tuple(Hole(w, w) for w in (1, 2, 3, 4))
HEAVY_HOLES = (*LIGHT_HOLES, Hole(0, 1), Hole(2, 1), Hole(4, 3), Hole(5, 3), Hole(6, 3), Hole(6, 4))


@dataclass(frozen=True, eq=False)
class Plan:
    """`step` makes `spec` from the `children`. With no step the square is stored, or is empty."""

    spec: SquareSpec
    step: Frame | Padding | None = None
    children: tuple["Plan", ...] = ()

    def __repr__(self) -> str:
        return f"<Plan {self.spec}, size {self.spec.size}>"

    def walk(self) -> Iterator["Plan"]:
        """Each plan of the tree once, children first."""
        seen: set[SquareSpec] = set()

        def visit(plan: Plan) -> Iterator[Plan]:
            if plan.spec not in seen:
                seen.add(plan.spec)
                for child in plan.children:
                    yield from visit(child)
                yield plan

        return visit(self)


def plan_code(n1: int, n2: int) -> Plan:
    """The plan for any positive lengths.

    >>> plan = plan_code(41, 41)
    >>> plan.spec.size, str(plan.step.gdd)
    (410, 'GDD of type 4^5 from TD(5,4)')
    """
    n1, n2 = whole(n1), whole(n2)
    if min(n1, n2) < 1:
        raise InputError(f"lengths must be positive, not {n1} and {n2}")
    spec, (points, rows) = optimal_spec(n1, n2), essential_pair(n1, n2)
    if not spec.size:
        return Plan(spec)
    source = plan_square(optimal_spec(points, rows))
    if (points, rows) == (n1, n2):
        return source
    return Plan(spec, Padding(source.spec, n1, n2, swap=n1 > n2), (source,))


def plan_part_of_code(n1: int, n2: int, wanted: int) -> Plan:
    """A plan for `wanted` words or a few more: an optimal code on fewer positions, padded.

    If no code has so many words, it is the plan for an optimal one.

    >>> plan = plan_part_of_code(30001, 60001, 10)
    >>> plan.spec.size, str(plan.step.source)
    (10, 'SAS*(7,7)')
    """

    def size_within(longest: int) -> int:
        return exact_value(min(n1, longest), min(n2, longest))

    longest = bisect_left(range(max(n1, n2)), wanted, lo=1, key=size_within)
    source = plan_code(min(n1, longest), min(n2, longest))
    if longest == max(n1, n2):
        return source
    padding = Padding(source.spec, n1, n2, swap=False)
    return Plan(padding.spec, padding, (source,))


def essential_pair(n1: int, n2: int) -> tuple[int, int]:
    """The pair, smaller length first, whose optimal code also serves (n1,n2)."""
    n1, n2 = sorted((n1, n2))
    if is_exception(n1, n2):
        return n1, n2
    points, rows = n1, min(n2, 2 * n1 if n1 % 2 else 2 * n1 - 2)
    if points % 2 == 0:
        rows -= rows % 2
    elif rows % 2 == 0 and rows < 2 * points - 2:
        points -= 1
    # Only an exception can lose words here: (4,9) and (5,6) need codes of their own.
    return (n1, min(n2, 2 * n1 + 1)) if is_exception(points, rows) else (points, rows)


@lru_cache(maxsize=2**14)
def plan_square(spec: SquareSpec) -> Plan:
    """The plan for the code of an essential pair, for one of the frames' HSASs, or for an SFS."""
    if spec.kind == "SFS":
        return Plan(spec)
    w = (spec.points - 1) % 4 + 1
    size = (spec.points - w) // 2
    gdd = choose_gdd(size)
    if gdd is None:
        return Plan(spec)
    fits_square_hole = (spec.rows - w) % 2 == 0 and spec.rows - w <= 4 * size
    e = spec.holes[0].rows if spec.holes else w if fits_square_hole else spec.rows - 4 * size
    heavy = (spec.rows - e) // 2 - size
    # The one group that may mix both weights takes the plain code, so that every HSAS is extreme.
    plain = None if spec.holes else sum(end < heavy for end in accumulate(gdd.groups))
    frame = Frame(gdd, heavy, Hole(e, w), plain)
    return Plan(spec, frame, tuple(map(plan_square, frame.needs)))


def essential_specs(points: int) -> list[SquareSpec]:
    """The optimal codes on this many points that no smaller pair serves."""
    pairs = ((points, rows) for rows in range(points, 2 * points + 2))
    return [optimal_spec(*p) for p in pairs if essential_pair(*p) == p and exact_value(*p)]


def holey_specs(size: int) -> list[SquareSpec]:
    """The HSASs that a group of this size may need."""
    light = [filled_spec(Hole(2 * size, 2 * size), added, False) for added in LIGHT_HOLES]
    return light + [filled_spec(Hole(4 * size, 2 * size), added, False) for added in HEAVY_HOLES]


def required_ingredients() -> list[SquareSpec]:
    """Every square that some plan takes from the store."""
    specs = [block_spec(a, size - a) for size in range(5, 10) for a in range(size + 1)]
    for size in range(0, PRIME_GAP_POINTS, 2):
        if choose_gdd(size) is None:
            specs += [spec for w in (1, 2, 3, 4) for spec in essential_specs(2 * size + w)]
            specs += holey_specs(size) if size >= 4 else []
    return specs
