"""The bound from spherical codes."""

from mcwc_search.bounds.parts import Parts, excess


def spherical_bound(parts: Parts, u: int) -> int | None:
    """Centred words lie on a sphere in D = sum of (n - 1) dimensions.

    For b > 0 their angles are obtuse, which leaves min(u/b, D + 1) of them. For b = 0 none is
    acute, which leaves 2D.

    >>> spherical_bound(((2, 4), (2, 4)), 2)
    12
    """
    numerator, denominator = excess(parts, u)
    dimension = sum(n - 1 for _, n in parts)
    if numerator > 0:
        return min(u * denominator // numerator, dimension + 1)
    return 2 * dimension if numerator == 0 else None
