"""Where a size is impossible: the nearest longer parameters for which we have that many words."""

from bisect import bisect_left
from dataclasses import replace

from mcwc_search.atlas.offers import best_offers, largest
from mcwc_search.atlas.reader import Atlas
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters

# Each part may grow by up to the last of these.
_STEPS = [2**k for k in range(9)]
_FEW_PARTS = 4


def nearest_with(spec: Parameters, size: int, atlas: Atlas) -> Parameters | None:
    """All parts grow alike, or one of a few unlike parts grows alone.

    >>> print(nearest_with(Parameters.parse("A(7,4,3)"), 13, Atlas([])))
    A(10,4,3)
    """
    parts = range(len(spec.parts))
    ways = [[*parts]]
    if len(set(spec.parts)) > 1 and len(parts) <= _FEW_PARTS:
        ways += [[part] for part in parts]
    found = filter(None, (_least_growth(spec, way, size, atlas) for way in ways))
    return min(found, key=lambda longer: longer.length, default=None)


def _least_growth(
    spec: Parameters, growing: list[int], size: int, atlas: Atlas
) -> Parameters | None:
    def longer(by: int) -> Parameters:
        lengths = (n + by * (part in growing) for part, n in enumerate(spec.lengths))
        return replace(spec, lengths=tuple(lengths))

    def has_enough(by: int) -> bool:
        try:
            is_possible = quick_bound(longer(by)).value >= size
            return is_possible and largest(best_offers(longer(by), atlas)).size >= size
        except InputError:
            return False

    if enough := next(filter(has_enough, _STEPS), None):
        return longer(bisect_left(range(enough), True, enough // 2 + 1, key=has_enough))
    return None
