"""Optimal codes of weight four and distance six, assembled with no search."""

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
    """A checked optimal MCWC(2,n1;2,n2;6), from the shipped ingredients or those in `results`.

    >>> certificate = certify(167, 333)
    >>> certificate.size, certificate.status
    (13819, 'optimal')
    """
    return _built(plan_code(n1, n2), open_store(results), report)


def assembled_code(n1: int, n2: int, *, wanted: int | None, report: Report) -> Certificate:
    """An optimal code or, if that is too large to build, one that settles the `wanted` size."""
    plan = plan_code(n1, n2)
    if wanted and plan.spec.size > limits.BUILT_WORDS:
        if wanted > plan.spec.size:
            # The upper bound alone rules the size out, so one word is enough to carry it.
            plan = plan_part_of_code(n1, n2, 1)
        else:
            limits.require_within("words to build", wanted, limits.BUILT_WORDS)
            plan = plan_part_of_code(n1, n2, wanted)
    return _built(plan, open_store(None), report)


@checks_arguments
def explain(n1: int, n2: int) -> PlanNode:
    """The construction that `certify` follows, as a tree of dictionaries. Nothing is built.

    >>> explain(10**9 + 1, 10**9 + 1)["size"]
    250000000250000000
    """
    return describe(plan_code(n1, n2))


def _built(plan: Plan, store: Store, report: Report) -> Certificate:
    parameters = plan.spec.parameters
    n1, n2 = parameters.lengths
    if plan.spec.size > limits.BUILT_WORDS:
        raise InputError(
            f"{parameters} = {exact_value(n1, n2)}, past the limit of {limits.BUILT_WORDS:,} "
            f"words to build; `mcwc-search explain {n1} {n2}` gives the construction"
        )
    recipe = store.recipe(plan)
    bound = stored_proof(n1, n2, store) if is_exception(n1, n2) else simple_bound(parameters)
    code = Code(parameters, recipe.build(report).words)
    made_by = {"engine": "assembly", "construction": describe(plan)}
    return checked(code, bound, made_by, compact=recipe, report=report)
