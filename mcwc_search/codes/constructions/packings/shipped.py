"""The choice among all that the package ships: the small codes, and the codes of the theorem."""

from collections.abc import Iterator
from functools import cache, partial

from mcwc_search.codes.constructions.packings import weight_five
from mcwc_search.codes.constructions.packings.choice import Assembly, Chooser, Lengths
from mcwc_search.codes.constructions.packings.seeds import lead_part, seeds_of, single_word_seeds
from mcwc_search.codes.constructions.packings.store import (
    SURVEYED,
    THEOREM,
    SmallCode,
    shipped_collection,
)
from mcwc_search.core.compact.witness import Witness


@cache
def shipped_chooser(weights: tuple[int, ...]) -> Chooser:
    """The chooser for weights in rising order. It reads only the collections that fit them."""
    seeds = list(single_word_seeds(weights))
    for collection in SURVEYED:
        if lead_part(collection.weights, weights) is not None:
            for code in shipped_collection(collection):
                seeds += seeds_of(code, weights)
    if weights == weight_five.WEIGHTS:
        return Chooser(weights, seeds, _theorem_codes)
    return Chooser(weights, seeds)


def _theorem_codes(wanted: Lengths) -> Iterator[Assembly]:
    """The theorem's codes that fit the first part or the second, or are just too long for it."""
    n1, n2 = wanted
    # A full code on n points needs 3n - 3 rows or more. So the longest one that fits n2 has this
    # many points or one fewer, and the next two must be cut.
    most_points = n2 // 3 + 1
    choices = [min(n1, points) for points in range(most_points - 1, most_points + 3)]
    for points in dict.fromkeys(choices):
        if points >= weight_five.LEAST_POINTS:
            lengths = (points, weight_five.least_second_length(points))
            name = f"the theorem for weight five, with n1 = {points}"
            # An odd number of points comes from the code with one more.
            most_words = weight_five.full_size(points + points % 2)
            size = weight_five.full_size(points)
            witness = partial(_theorem_witness, points)
            stored = partial(_stored_whole, lengths)
            yield Assembly(name, lengths, size, most_words, witness, stored)


def _stored_whole(lengths: tuple[int, ...]) -> SmallCode | None:
    """The theorem's code of these lengths, if it is one of those that are stored."""
    codes = (code for code in shipped_collection(THEOREM) if not code.holes)
    return next((code for code in codes if code.parameters.lengths == lengths), None)


def _theorem_witness(points: int) -> Witness:
    return weight_five.Induction(shipped_collection(THEOREM)).full_code(points)
