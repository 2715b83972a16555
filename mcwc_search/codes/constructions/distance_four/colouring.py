"""The colouring construction: a code of distance 4 from a colouring of each of its parts.

A word has a class in each part, and so a tuple of classes. A swap changes exactly one entry of that
tuple. So choose a set of tuples of which no two differ in only one entry, and take all words that
have one of those tuples. Latin squares give such sets.
"""

from collections.abc import Iterator, Sequence
from functools import partial, reduce

from mcwc_search.codes.constructions.distance_four.classes import Colouring, matched, side_by_side
from mcwc_search.codes.constructions.distance_four.classical_colourings import classical_colourings
from mcwc_search.codes.constructions.distance_four.sums import sum_subcode
from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer, witnessed_offer
from mcwc_search.core import limits
from mcwc_search.core.parts import Parts


def colouring_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Offer the code from the classical colourings, if there are two parts or more.

    >>> [offer.size for offer in colouring_offers(((2, 100), (2, 100)), 2)]
    [247500]
    """
    if u == 2 and len(parts) > 1 and can_colour(parts):
        code = combined([classical_colourings(w, n) for w, n in parts])
        yield first_class_offer("a colouring of each part", parts, code)


def can_colour(parts: Parts) -> bool:
    """Return whether colouring these parts, and combining their classes, is within the limits."""
    # A part has about as many classes as positions.
    longest = max(n for _, n in parts)
    pairs_of_classes = len(parts) * longest**2
    greatest_weight = max(w for w, _ in parts)
    return pairs_of_classes <= limits.CLASS_PAIRS and greatest_weight <= limits.COLOURED_WEIGHT


def combined(options: Sequence[Sequence[Colouring]]) -> Colouring:
    """Return one code on two or more parts, given a list of colourings for each part.

    Each list must start with its colouring of largest norm. That one is used for every part but the
    last, where all are tried.
    """
    *earlier_options, last_options = options
    earlier_parts = reduce(side_by_side, [colourings[0] for colourings in earlier_options])
    codes = (matched(earlier_parts, last_part) for last_part in last_options)
    return max(codes, key=lambda code: code.norm)


def first_class_offer(name: str, parts: Parts, code: Colouring) -> Offer:
    """Offer the largest class of a colouring, as a code of distance 4."""
    offer = witnessed_offer(name, parts, 2, code.sizes[0], lambda: code.witness(0))
    # If only some words are wanted, a class of sums has nearly as many and needs no colouring.
    return offer._replace(subcode=partial(sum_subcode, parts))


FAMILY = Family(key="colouring", label="colouring", offers=colouring_offers, cost=Cost.COUNTING)
