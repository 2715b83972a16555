"""The cheap uses of the first two Johnson bounds, Proposition II.2 of the paper.

A Johnson step (`checks/johnson.py`) bounds a code by way of a shorter one. A *direct bound* is one
that takes no step. `recursion.py` looks for the best of all ways to take steps.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from mcwc_search.bounds.weight_four import exception_bound, is_exception
from mcwc_search.checks.counting import discrete_plotkin_bound, spherical_bound
from mcwc_search.checks.johnson import JohnsonStep, lift_through
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.parts import Parts, word_count

# The discrete Plotkin bound tries one size after another, so it is used only below this size.
_PLOTKIN_SIZES = 1000
# The most steps in the one chain that `chain_bound` follows.
_CHAIN_STEPS = 100


def chain_bound(parts: Parts, u: int) -> UpperBound:
    """A cheap part of the recursion: the best place to stop along a single chain of steps.

    Each step lowers the weight of the part with the least n/w, which is the factor that the step
    multiplies the bound by. No bound that needs a stored proof is chosen if there is another.

    >>> chain_bound(((5, 13),), 3).value
    23
    """
    return min(bounds_along_chain(parts, u), key=lambda bound: (bound.lacks_proof, bound.value))


def bounds_along_chain(parts: Parts, u: int) -> Iterator[UpperBound]:
    """The bound from each place to stop along the chain of `chain_bound`."""
    steps: list[JohnsonStep] = []
    direct = direct_bound(parts, u)
    yield direct
    while direct.value > 1 and len(steps) < _CHAIN_STEPS:
        w, n = min(parts, key=_growth_factor)
        step = JohnsonStep(w, n, bit=1)
        steps.append(step)
        parts = step.shorten(parts)
        direct = direct_bound(parts, u)
        yield replace(direct, value=lift_through(steps, direct.value), steps=tuple(steps))


def direct_bound(parts: Parts, u: int) -> UpperBound:
    """The best bound that takes no step and needs no solver.

    The recursion calls this at every stage, so it tries only the formulas that can win.
    """
    if u > sum(w for w, _ in parts):
        return UpperBound(1, "trivial")
    match parts:
        case (2, n1), (2, n2) if u == 3 and is_exception(n1, n2):
            return exception_bound(n1, n2)
    # The spherical bound is never above the third Johnson bound, and applies wherever that does.
    spherical = spherical_bound(parts, u)
    if spherical is None:
        return UpperBound(word_count(parts), "trivial")
    if spherical < _PLOTKIN_SIZES:
        plotkin = discrete_plotkin_bound(parts, u)
        if plotkin is not None and plotkin < spherical:
            return UpperBound(plotkin, "plotkin")
    return UpperBound(spherical, "spherical")


def _growth_factor(part: tuple[int, int]) -> Fraction:
    w, n = part
    return Fraction(n, w)
