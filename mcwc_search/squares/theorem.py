"""The theorem on T(2,n1;2,n2;6), and the checks that make up the finite part of its proof.

Theorem VI.13 of the paper says that T(2,n1;2,n2;6) = floor(n2*(n1-1)/4) for odd n1 <= n2 < 2*n1,
except for (5,7), and it leaves some values of n1 open. Ours covers all n1 and n2: T equals the
Johnson bound except for six small pairs. `bounds/weight_four.py` computes the value.

docs/theorem.md proves this by induction. The proof rests on three finite facts, which
`mcwc-search theorem` checks:

1. The `stored_squares` are valid, and so are the proofs for the six exceptions. These files are
   certificates, so `api/theorem.py` verifies them.
2. The designs that are too small for the argument by prime gaps exist: `check_gdds`.
3. Every plan on such a design ends in stored squares, and has T words: `check_plans`.
"""

from mcwc_search.bounds.weight_four import exact_value
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.designs.gdd import check_gdd
from mcwc_search.squares.assembly.even_gdd import (
    LARGEST_BLOCK,
    PRIME_GAP_POINTS,
    SMALLEST_BLOCK,
    build_gdd,
    choose_gdd,
)
from mcwc_search.squares.assembly.planner import Plan, plan_code, required_ingredients
from mcwc_search.squares.assembly.steps import Frame
from mcwc_search.squares.instance_lists import read_lists, shipped_lists

# The designs on fewer than PRIME_GAP_POINTS points serve n1 up to twice that number. The next n1
# may leave a point unused, and so need them too. Beyond it, the written induction takes over.
LAST_PLANNED_N1 = 2 * PRIME_GAP_POINTS + 1


def stored_squares() -> list[SquareSpec]:
    """The squares that the plans need, and then any others of the shipped lists, each once."""
    return list(dict.fromkeys(required_ingredients() + read_lists(shipped_lists())))


def check_gdds() -> int:
    """Build and check each design on up to `PRIME_GAP_POINTS` points, and return their number."""
    checked = 0
    for points in range(0, PRIME_GAP_POINTS + 1, 2):
        choice = choose_gdd(points)
        if choice is None:
            continue
        gdd = build_gdd(choice)
        check_gdd(gdd)
        block_sizes = [blocks.shape[1] for blocks in gdd.blocks]
        blocks_fit = all(SMALLEST_BLOCK <= size <= LARGEST_BLOCK for size in block_sizes)
        if gdd.groups != choice.groups or not blocks_fit:
            raise InvalidError(f"the {choice} came out as a {gdd}")
        checked += 1
    return checked


def check_plans(report: Report) -> int:
    """Check the plan for each n1 <= `LAST_PLANNED_N1` and each n2 from n1 to 2*n1 + 1.

    A larger n2 only adds unused rows. Returns the number of plans.
    """
    known = set(required_ingredients())
    checked = 0
    for n1 in range(1, LAST_PLANNED_N1 + 1):
        # The number of pairs so far grows with the square of n1.
        report(Progress("checking plans", n1**2, LAST_PLANNED_N1**2))
        for n2 in range(n1, 2 * n1 + 2):
            plan = plan_code(n1, n2)
            check_plan(plan, known)
            made = plan.spec
            if (made.points, made.rows, made.size) != (n1, n2, exact_value(n1, n2)):
                raise InvalidError(f"the plan for ({n1},{n2}) makes {made}")
            checked += 1
    return checked


def check_plan(plan: Plan, known: set[SquareSpec]) -> None:
    """Raise `InvalidError` unless the plan makes its square out of the `known` squares.

    The squares that the plan makes on the way are added to `known`, so each is checked only once.
    """
    spec, step = plan.spec, plan.step
    if spec in known or spec.size == 0:
        return
    if step is None:
        raise InvalidError(f"a plan needs {spec}, which is not among the ingredients")
    if step.spec != spec or step.needs != tuple(child.spec for child in plan.children):
        raise InvalidError(f"the plan for {spec} does not make it from its own pieces")
    if isinstance(step, Frame):
        words = step.sfs.size + sum(filler.size for filler in step.filler_specs)
        if words != spec.size:
            raise InvalidError(
                f"the frame and fillers of {spec} do not add up to {spec.size} words"
            )
    for child in plan.children:
        check_plan(child, known)
    known.add(spec)
