"""The Gilbert-Varshamov lower bound."""

from math import comb

from mcwc_search.core.parts import Parts, word_count


def gilbert_varshamov_bound(parts: Parts, u: int) -> int:
    """All words over those nearer than 2u to a given one: any maximal code has that many.

    >>> gilbert_varshamov_bound(((3, 7),), 2)
    3
    """
    from flint import fmpz_poly

    spheres = fmpz_poly([1])
    for w, n in parts:
        spheres *= fmpz_poly([comb(w, i) * comb(n - w, i) for i in range(min(w + 1, u))])
    return -(-word_count(parts) // int(sum(spheres.coeffs()[:u])))
