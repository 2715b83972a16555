"""The `upper_bound` object of a certificate: writing it, reading it, and recomputing its value.

The object has the `value`, the `method` and any Johnson `steps`. Its other fields belong to the
method, and `checks/methods.py` describes them. The atlas stores its bounds in the same form.
"""

from math import inf

from mcwc_search.checks.holes import holey_pair_bound
from mcwc_search.checks.johnson import JohnsonStep
from mcwc_search.checks.method import Splits
from mcwc_search.checks.reasons import UpperBound, check_reason, method_named, require_moderate
from mcwc_search.core.holes import HoleType
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Parts
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.records import Json, Record


def check_bound(
    parameters: Parameters,
    bound: UpperBound,
    report: Report = silent,
    deadline: float = inf,
    holes: HoleType | None = None,
) -> None:
    """Raise `InvalidError` unless the bound's reason gives its value for these parameters.

    Only an exhaustive search heeds the `deadline`, by raising `TimeoutError`. With `holes`, the
    bound need hold only for the codes that have them.
    """

    def repeat_search(parts: Parts, u: int, size: int, splits: Splits) -> None:
        # This is imported late, so that checking any other bound does not load the compiler.
        from mcwc_search.bounds.exhaustion.checking import check_exhaustion

        check_exhaustion(parts, u, size, splits, report, deadline)

    check_reason(parameters, bound, repeat_search, holes)


def bound_with_holes(parameters: Parameters, holes: HoleType) -> UpperBound:
    """The upper bound on the codes that have these holes. It is no bound on other codes."""
    return UpperBound(holey_pair_bound(parameters, holes), "johnson_holes")


def bound_json(bound: UpperBound) -> Json:
    fields: Json = {"value": bound.value, "method": bound.method}
    if bound.steps:
        fields["steps"] = [list(step) for step in bound.steps]
    return fields | bound.description.write(bound.evidence)


def read_bound(record: Record) -> UpperBound:
    """The bound as it is stated, not yet checked. Fields of other methods are left unread."""
    value, name = record.number("value"), record.text("method")
    require_moderate(value)
    steps = record.table("steps", 3) if "steps" in record else []
    evidence = method_named(name).read(record)
    return UpperBound(value, name, tuple(JohnsonStep(*step) for step in steps), evidence)
