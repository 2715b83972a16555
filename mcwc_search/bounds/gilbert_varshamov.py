"""The Gilbert-Varshamov lower bound, which shows that a code exists without giving one.

Take any code to which no word can be added. Then every word lies at a distance below 2u from one
of its words. So the code's size, times the number of words in a ball of that radius, is at least
the number of all words. Theorem IV.4 of the paper is the asymptotic form of this.
"""

from math import comb

from mcwc_search.core.parts import Parts, word_count


def gilbert_varshamov_bound(parts: Parts, u: int) -> int:
    """The number of all words over the number in a ball, rounded up.

    >>> gilbert_varshamov_bound(((3, 7),), 2)
    3
    """
    # This is imported late, so that only the commands that need it wait for it.
    from flint import fmpz_poly

    # The coefficient of x^i counts the words at distance 2i from a given word.
    by_half_distance = fmpz_poly([1])
    for w, n in parts:
        in_this_part = [comb(w, i) * comb(n - w, i) for i in range(min(w + 1, u))]
        by_half_distance *= fmpz_poly(in_this_part)
    ball = int(sum(by_half_distance.coeffs()[:u]))
    return (word_count(parts) + ball - 1) // ball
