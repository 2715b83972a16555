"""Advice for when a size is impossible: the nearest longer parameters with that many words."""

from bisect import bisect_left
from dataclasses import replace

from mcwc_search.atlas.offers import best_offers, largest
from mcwc_search.atlas.reader import Atlas
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters

# A part is lengthened by these amounts in turn, until one is enough.
_GROWTHS = (1, 2, 4, 8, 16, 32, 64, 128, 256)
# With at most this many parts, we also try lengthening each one alone.
_FEW_PARTS = 4


def nearest_with(spec: Parameters, size: int, atlas: Atlas) -> Parameters | None:
    """The shortest parameters, with the same weights and distance, for which we have this size.

    Either all parts grow by the same amount, or, if there are a few unequal parts, one grows alone.

    >>> print(nearest_with(Parameters.parse("A(7,4,3)"), 13, Atlas([])))
    A(10,4,3)
    """
    all_parts = list(range(len(spec.parts)))
    choices = [all_parts]
    if len(set(spec.parts)) > 1 and len(all_parts) <= _FEW_PARTS:
        choices += [[part] for part in all_parts]
    grown = [_least_growth(spec, growing, size, atlas) for growing in choices]
    found = [longer for longer in grown if longer is not None]
    return min(found, key=lambda longer: longer.length, default=None)


def _least_growth(
    spec: Parameters, growing: list[int], size: int, atlas: Atlas
) -> Parameters | None:
    """Lengthen the `growing` parts by as little as gives the size."""

    def longer(growth: int) -> Parameters:
        lengths = [n + growth if part in growing else n for part, n in enumerate(spec.lengths)]
        return replace(spec, lengths=tuple(lengths))

    def is_enough(growth: int) -> bool:
        try:
            # The bound is much quicker to find than the codes.
            if quick_bound(longer(growth)).value < size:
                return False
            return largest(best_offers(longer(growth), atlas)).size >= size
        except InputError:
            return False

    for growth in _GROWTHS:
        if is_enough(growth):
            # Half as much was not enough, so the least that is enough lies in between.
            return longer(bisect_left(range(growth), True, lo=growth // 2 + 1, key=is_enough))
    return None
