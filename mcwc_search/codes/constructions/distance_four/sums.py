"""Codes of distance 4 by sums (Graham and Sloane, "Lower bounds for constant weight codes").

Label the positions of each part with different elements of one abelian group. A swap inside a part
changes the sum of a word's labels. So the words with a given sum, which we call a *class*, are a
code of distance 4. Position i of every part gets element number i as its label.
"""

from collections.abc import Iterator
from functools import cache, partial
from math import gcd
from operator import attrgetter

import numpy as np
from numpy.random import Generator

from mcwc_search.codes.constructions.drawing import with_drawn_subcodes, words_with_sum
from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer, cut_down, unbuilt, witnessed_offer
from mcwc_search.codes.derivations.reduction import restore_witness
from mcwc_search.core import limits
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.core.parts import Cell, Parts, as_parameters, word_count
from mcwc_search.designs.abelian_groups import Moduli, abelian_groups, count_by_sum, elements

# The additions that may be spent on counting classes. More would try more groups on long parts, and
# would make `bounds` slower.
COUNTING_WORK = 20_000_000
# Each position costs as much as this many additions, on top of its own additions.
POSITION_WORK = 2_000
# An addition of numbers past 64 bits costs as much as this many ordinary ones.
LONG_ADDITION_WORK = 15
# The words of a subcode are drawn from about this many positions at most, which all need a label.
_DRAWN_POSITIONS = 2**20


def sum_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Offer the largest class in each group whose order is the length of the longest part.

    >>> [offer.size for offer in sum_offers(((4, 8),), 2)]
    [10, 12, 14]
    """
    if u != 2 or not parts:
        return
    order = max(n for _, n in parts)
    groups = _groups_to_count(parts, order)
    if not groups:
        yield from _offers_without_counting(parts, order)
    for moduli in groups:
        sizes = class_sizes(parts, moduli)
        largest = max(sizes)
        yield _offer(parts, parts, moduli, total=sizes.index(largest), size=largest)


def _groups_to_count(parts: Parts, order: int) -> tuple[Moduli, ...]:
    """Return as many groups of this order as are worth counting and the work allows."""
    addition_work = 1 if word_count(parts) < 2**63 else LONG_ADDITION_WORK
    # At each position, the counts of all sums are copied once and added up for each of w weights.
    work_per_group = sum(n * (POSITION_WORK + (w * addition_work + 1) * order) for w, n in parts)
    if work_per_group > COUNTING_WORK:
        return ()
    # Let a part have a position for every element, and a weight w that is coprime to the order.
    # Adding an element g to all its labels adds w*g to every sum. So in any group all classes have
    # the same size, and one group is enough.
    if any(n == order and gcd(w, n) == 1 for w, n in parts):
        return ((order,),)
    return abelian_groups(order)[: COUNTING_WORK // work_per_group]


def _offers_without_counting(parts: Parts, order: int) -> Iterator[Offer]:
    """Offer a class in a cyclic group, for parts that are too long to count the classes."""
    average = ceil_div(word_count(parts), order)
    if average > limits.WITNESSED_WORDS:
        yield unbuilt(_name((order,)), average)._replace(subcode=partial(sum_subcode, parts))
        return
    used_parts, order = _with_equal_classes(parts)
    if can_sum(used_parts, 1):
        yield _offer(parts, used_parts, (order,), total=0, size=word_count(used_parts) // order)


def _with_equal_classes(parts: Parts) -> tuple[Parts, int]:
    """Give up a few positions, until the greatest length is coprime to the weight of that part.

    Return the shorter parts and that length. In the cyclic group of that order all classes have
    the same size, as `_groups_to_count` explains.
    """
    weight, order = max(parts, key=lambda part: part[1])
    while gcd(weight, order) > 1:
        order -= 1
    return tuple((w, min(n, order)) for w, n in parts), order


def sum_subcode(parts: Parts, count: int) -> Offer | None:
    """Offer `count` words of distance 4, from a class whose size is known."""
    if _groups_to_count(parts, order=max(n for _, n in parts)):
        return cut_down(Cell(parts, 2), max(sum_offers(parts, 2), key=attrgetter("size")), count)
    longest = _DRAWN_POSITIONS // len(parts)
    labelled_parts = tuple((w, min(n, max(longest, 2 * w))) for w, n in parts)
    used_parts, order = _with_equal_classes(labelled_parts)
    offer = _offer(used_parts, used_parts, (order,), total=0, size=word_count(used_parts) // order)
    return cut_down(Cell(used_parts, 2), offer, count)


def _offer(parts: Parts, used_parts: Parts, moduli: Moduli, total: int, size: int) -> Offer:
    """Offer one class of the words on `used_parts`, which may be shorter than the `parts`."""

    def witness() -> Witness:
        words = sum_class(used_parts, moduli, total, size)
        return restore_witness(words, used_parts, as_parameters(parts, u=2))

    def draw(count: int, rng: Generator) -> Array:
        labels, label_sum = _labels(used_parts, moduli), elements(moduli)[total].tolist()
        return words_with_sum(used_parts, moduli, labels, label_sum, count, rng)

    if can_sum(used_parts, len(moduli)):
        offer = witnessed_offer(_name(moduli), parts, 2, size, witness)
    else:
        offer = unbuilt(_name(moduli), size)
    return with_drawn_subcodes(offer, Cell(used_parts, 2), draw)


def _name(moduli: Moduli) -> str:
    return "Graham-Sloane sums in " + " x ".join(f"Z_{modulus}" for modulus in moduli)


@cache
def class_sizes(parts: Parts, moduli: Moduli) -> tuple[int, ...]:
    """Return the number of words that have each element of the group as their sum.

    >>> class_sizes(((2, 4),), (2, 2))
    (0, 2, 2, 2)
    """
    return tuple(count_by_sum(parts, moduli, _labels(parts, moduli)).ravel().tolist())


def sum_class(parts: Parts, moduli: Moduli, total: int, size: int) -> Witness:
    """Return a witness for the `size` words whose sum is element number `total`."""
    labels = _labels(parts, moduli).tolist()
    return Sums(parts, moduli, labels, elements(moduli)[total].tolist(), size)


def _labels(parts: Parts, moduli: Moduli) -> Array:
    group = elements(moduli)
    return np.concatenate([group[:n] for _, n in parts])


FAMILY = Family(key="sums", label="sums", offers=sum_offers, cost=Cost.COUNTING)
