"""The one upper bound that the paper's squares need. It stands apart so that they start quickly."""

from mcwc_search.checks.counting import pair_bound, trivial_bound
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.parameters import Parameters


def simple_bound(parameters: Parameters) -> UpperBound:
    """The Johnson bound where no pair of positions may repeat, and otherwise the trivial bound."""
    value = pair_bound(parameters)
    if value is None:
        return UpperBound(trivial_bound(parameters), "trivial")
    return UpperBound(value, "johnson")
