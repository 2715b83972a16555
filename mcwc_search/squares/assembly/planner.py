"""The planner: it decides by arithmetic alone how to build an optimal MCWC(2,n1;2,n2;6).

It takes the place of the case analysis in Lemmas VI.8 and VI.10 to VI.12 of the paper, and follows
the induction in docs/theorem.md, which proves that it never fails:

1. Reduce (n1,n2) to an *essential* pair. For any other pair, an optimal code can leave some
   positions unused, and so comes from a smaller pair.
2. Write n1 = 2G + w, with G even and w from 1 to 4, and take a GDD on G points. If we have none,
   then G is small and the code is stored.
3. Choose e, and make so many points of the GDD heavy that the weighted design has n2 - e rows.
4. Add e rows and w points, and fill each hole with a smaller square, planned in the same way.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from mcwc_search.bounds.weight_four import exact_value, is_exception
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import whole
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.squares.assembly.even_gdd import (
    LARGEST_BLOCK,
    PRIME_GAP_POINTS,
    SMALLEST_BLOCK,
    SMALLEST_GROUP,
    choose_gdd,
)
from mcwc_search.squares.assembly.steps import (
    HEAVY,
    LIGHT,
    AddedPositions,
    Frame,
    Padding,
    block_spec,
    filled_spec,
    optimal_spec,
    weighted_hole,
)

# The values that w can have.
_ADDED_POINTS = (1, 2, 3, 4)
# The (e,w) that a frame may add if it has a light point, and those that it may add if it has none.
# docs/theorem.md calls these sets L and H.
LIGHT_ADDITIONS = tuple(AddedPositions(w, w) for w in _ADDED_POINTS)
HEAVY_ADDITIONS = LIGHT_ADDITIONS + tuple(
    AddedPositions(e, w) for e, w in [(0, 1), (2, 1), (4, 3), (5, 3), (6, 3), (6, 4)]
)


@dataclass(frozen=True, eq=False)
class Plan:
    """How a square is made from smaller ones. `plan_code` returns one.

    Attributes:
        spec: The square or code that the plan makes.
        step: The construction that makes it. It is None if the square is stored or has no words.
        children: The plans for the squares that the construction needs.

    Example:
        >>> plan = plan_code(41, 41)
        >>> plan
        <Plan SAS(41,41), size 410>
        >>> [str(child.spec) for child in plan.children]
        ['SFS (2,2)^5', 'SAS(9,9)', 'HSAS(9,9;1,1)']
    """

    spec: SquareSpec
    step: Frame | Padding | None = None
    children: tuple["Plan", ...] = ()

    def __repr__(self) -> str:
        return f"<Plan {self.spec}, size {self.spec.size}>"

    def walk(self) -> Iterator["Plan"]:
        """Go through this plan and all the plans below it, in an order in which they can be built.

        Returns:
            An iterator with one plan for each square. A plan comes after its children.

        Example:
            >>> [str(plan.spec) for plan in plan_code(9, 20).walk()]
            ['MCWC(2,9;2,18;6)', 'MCWC(2,9;2,20;6)']
        """
        seen: set[SquareSpec] = set()

        def visit(plan: Plan) -> Iterator[Plan]:
            if plan.spec not in seen:
                seen.add(plan.spec)
                for child in plan.children:
                    yield from visit(child)
                yield plan

        return visit(self)


def plan_code(n1: int, n2: int) -> Plan:
    """Plan the construction of an optimal MCWC(2,n1;2,n2;6). Nothing is built or read.

    Args:
        n1: The length of the first part, which may be any positive number.
        n2: The length of the second part, likewise.

    Returns:
        The plan that `certify` follows. Its `spec.size` is T(2,n1;2,n2;6).

    Raises:
        InputError: A length is not a positive whole number.

    Example:
        >>> plan_code(167, 333).spec.size
        13819
    """
    n1, n2 = whole(n1), whole(n2)
    if min(n1, n2) < 1:
        raise InputError(f"lengths must be positive, not {n1} and {n2}")
    spec = optimal_spec(n1, n2)
    if spec.size == 0:
        return Plan(spec)
    points, rows = essential_pair(n1, n2)
    essential_plan = plan_square(optimal_spec(points, rows))
    if (points, rows) == (n1, n2):
        return essential_plan
    return Plan(spec, Padding(essential_plan.spec, n1, n2, swap=n1 > n2), (essential_plan,))


def plan_part_of_code(n1: int, n2: int, wanted: int) -> Plan:
    """A plan for `wanted` words or a few more: an optimal code on fewer positions, padded.

    If no code has so many words, it is the plan for an optimal one.

    >>> plan = plan_part_of_code(30001, 60001, 10)
    >>> plan.spec.size, str(plan.step.source)
    (10, 'SAS*(7,7)')
    """

    def size_with_parts_cut_to(length: int) -> int:
        return exact_value(min(n1, length), min(n2, length))

    full_length = max(n1, n2)
    length = bisect_left(range(full_length), wanted, lo=1, key=size_with_parts_cut_to)
    source = plan_code(min(n1, length), min(n2, length))
    if length == full_length:
        return source
    padding = Padding(source.spec, n1, n2, swap=False)
    return Plan(padding.spec, padding, (source,))


def essential_pair(n1: int, n2: int) -> tuple[int, int]:
    """The pair, smaller length first, whose optimal code is also optimal for (n1,n2).

    This is the table under "Reduction to essential pairs" in docs/theorem.md.

    >>> essential_pair(100, 9), essential_pair(10, 13), essential_pair(11, 14)
    ((9, 18), (10, 12), (10, 14))
    """
    n1, n2 = sorted((n1, n2))
    if is_exception(n1, n2):
        return n1, n2

    # With this many rows every pair of points is in use, so more rows allow no more words.
    most_useful_rows = 2 * n1 if n1 % 2 == 1 else 2 * n1 - 2
    points, rows = n1, min(n2, most_useful_rows)
    if points % 2 == 0 and rows % 2 == 1:
        rows -= 1
    elif points % 2 == 1 and rows % 2 == 0 and rows < 2 * points - 2:
        points -= 1

    if is_exception(points, rows):
        # The smaller pair falls short of the bound, so it cannot serve. This happens for (5,6),
        # and for (4,n2) with n2 >= 9. Codes are stored for (5,6) and (4,9).
        return n1, min(n2, 2 * n1 + 1)
    return points, rows


@lru_cache(maxsize=2**14)
def plan_square(spec: SquareSpec) -> Plan:
    """The plan for the optimal code of an essential pair, or for a square that a frame needs."""
    frame = None if spec.kind == "SFS" else _choose_frame(spec)
    if frame is None:
        return Plan(spec)
    return Plan(spec, frame, tuple(map(plan_square, frame.needs)))


def _choose_frame(spec: SquareSpec) -> Frame | None:
    """The frame that makes this code or HSAS, or None if we have no design of the right size."""
    # Each point of the GDD becomes two points, and its groups are even. So the weighted design has
    # a multiple of 4 points, and the other 1 to 4 points are the added ones.
    w = spec.points % 4 or 4
    gdd_points = (spec.points - w) // 2
    gdd = choose_gdd(gdd_points)
    if gdd is None:
        return None

    e = _added_rows(spec, w, gdd_points)
    rows_if_all_light = LIGHT.rows * gdd_points
    heavy_points = (spec.rows - e - rows_if_all_light) // (HEAVY.rows - LIGHT.rows)

    if spec.kind == "HSAS":
        plain_group = None
    else:
        # Only the group of the last heavy point can have both weights. It takes the plain code, so
        # that we need HSASs only for groups that are all heavy or all light.
        group_ends = list(accumulate(gdd.groups))
        plain_group = bisect_left(group_ends, heavy_points)
    return Frame(gdd, heavy_points, AddedPositions(e, w), plain_group)


def _added_rows(spec: SquareSpec, w: int, gdd_points: int) -> int:
    """The number e of rows to add to the weighted design, along with the w points."""
    if spec.kind == "HSAS":
        # The added positions become the hole.
        return spec.holes[0].rows

    # Weighting gives any even number of rows, up to this many.
    rows_if_all_heavy = HEAVY.rows * gdd_points
    rows_left = spec.rows - w
    if rows_left % 2 == 0 and rows_left <= rows_if_all_heavy:
        return w
    # For an essential pair, that fails only where n2 is close to 2*n1. Then all points are heavy.
    return spec.rows - rows_if_all_heavy


def required_ingredients() -> list[SquareSpec]:
    """Every square that some plan takes from the store.

    These are the SFSs for the blocks, and the codes and HSASs for each G that has no design.
    """
    specs = []
    for block_size in range(SMALLEST_BLOCK, LARGEST_BLOCK + 1):
        specs += [block_spec(heavy, block_size - heavy) for heavy in range(block_size + 1)]
    for gdd_points in range(0, PRIME_GAP_POINTS, 2):
        if choose_gdd(gdd_points) is not None:
            continue
        for w in _ADDED_POINTS:
            specs += essential_specs(2 * gdd_points + w)
        if gdd_points >= SMALLEST_GROUP:
            specs += _hsas_fillers(gdd_points)
    return specs


def essential_specs(points: int) -> list[SquareSpec]:
    """The optimal codes on this many points that no smaller pair serves, unless they are empty."""
    return [
        optimal_spec(points, rows)
        for rows in range(points, 2 * points + 2)
        if essential_pair(points, rows) == (points, rows) and exact_value(points, rows) > 0
    ]


def _hsas_fillers(group_size: int) -> list[SquareSpec]:
    """The HSASs that may have to fill the hole of a group of this size."""
    light_hole = weighted_hole(heavy=0, light=group_size)
    heavy_hole = weighted_hole(heavy=group_size, light=0)
    light_fillers = [filled_spec(light_hole, added, plain=False) for added in LIGHT_ADDITIONS]
    heavy_fillers = [filled_spec(heavy_hole, added, plain=False) for added in HEAVY_ADDITIONS]
    return light_fillers + heavy_fillers
