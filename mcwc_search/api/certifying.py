"""Optimal codes of weight four and distance six, assembled from stored squares with no search."""

from pathlib import Path

from mcwc_search.bounds.simple import simple_bound
from mcwc_search.bounds.weight_four import exact_value, is_exception
from mcwc_search.certificates.certificate import Certificate, checked
from mcwc_search.certificates.theorem_proofs import stored_proof
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Report, silent
from mcwc_search.squares.assembly.ingredient_store import Store, open_store
from mcwc_search.squares.assembly.plan_description import PlanNode, describe
from mcwc_search.squares.assembly.planner import Plan, plan_code, plan_part_of_code


@checks_arguments
def certify(
    n1: int, n2: int, *, results: Path | str | None = None, report: Report = silent
) -> Certificate:
    """Build and check an optimal code for T(2,n1;2,n2;6).

    The code has two parts of weight 2, and any two of its words differ in at least 6 places. It is
    assembled from small stored squares, the ingredients, so nothing is searched for.

    Args:
        n1: The length of the first part. Any positive number will do.
        n2: The length of the second part. Any positive number will do.
        results: A folder that `mcwc-search ingredients` has filled. Its squares are used instead
            of the shipped ones.
        report: A function that is called with a `Progress` as the work goes on.

    Returns:
        A certificate with the checked code, and the reason why no code is larger.

    Raises:
        InputError: A length is not positive, the code has too many words to build, or an
            ingredient is missing or damaged.

    Example:
        >>> certificate = certify(167, 333)
        >>> certificate.size, certificate.status
        (13819, 'optimal')
    """
    return _build_and_check(plan_code(n1, n2), open_store(results), report)


def assembled_code(n1: int, n2: int, *, wanted: int | None, report: Report) -> Certificate:
    """Build an optimal code or, if that is too large, just enough of it for the `wanted` size."""
    plan = plan_code(n1, n2)
    if wanted and plan.spec.size > limits.BUILT_WORDS:
        if wanted > plan.spec.size:
            # The upper bound alone rules this size out. A certificate needs a code to go with its
            # bound, and one word is enough for that.
            plan = plan_part_of_code(n1, n2, 1)
        else:
            limits.require_within("words to build", wanted, limits.BUILT_WORDS)
            plan = plan_part_of_code(n1, n2, wanted)
    return _build_and_check(plan, open_store(None), report)


@checks_arguments
def explain(n1: int, n2: int) -> PlanNode:
    """Describe the construction that `certify` follows for T(2,n1;2,n2;6).

    Nothing is built, so this also works for lengths that are far too large for `certify`.

    Args:
        n1: The length of the first part.
        n2: The length of the second part.

    Returns:
        A tree of dictionaries. Each has the `object` that is made, its `size` in words, how many
        `copies` of it are needed, the `construction` that makes it, and the `children` that it is
        made from.

    Raises:
        InputError: A length is not positive, or is past the limit.

    Example:
        >>> [child["object"] for child in explain(167, 333)["children"]]
        ['SFS (48,24)^6 (40,20)^1', 'HSAS(53,27;5,3)', 'SAS*(45,23)']
        >>> explain(10**9 + 1, 10**9 + 1)["size"]
        250000000250000000
    """
    return describe(plan_code(n1, n2))


def _build_and_check(plan: Plan, store: Store, report: Report) -> Certificate:
    parameters = plan.spec.parameters
    n1, n2 = parameters.lengths
    if plan.spec.size > limits.BUILT_WORDS:
        raise InputError(
            f"{parameters} = {exact_value(n1, n2)}, past the limit of {limits.BUILT_WORDS:,} "
            f"words to build; `mcwc-search explain {n1} {n2}` gives the construction"
        )
    recipe = store.recipe(plan)
    # The six exceptions fall short of the Johnson bound, so each needs a proof of its own.
    bound = stored_proof(n1, n2, store) if is_exception(n1, n2) else simple_bound(parameters)
    code = Code(parameters, recipe.build(report).words)
    made_by = {"engine": "assembly", "construction": describe(plan)}
    return checked(code, bound, made_by, compact=recipe, report=report)
