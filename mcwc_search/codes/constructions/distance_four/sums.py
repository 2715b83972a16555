"""Sums (Graham and Sloane, "Lower bounds for constant weight codes").

Label the positions of each part with different elements of one abelian group. A swap inside a part
changes the sum of a word's labels, so the words with a given sum are a code of distance 4.
"""

from collections.abc import Iterator
from functools import cache
from math import gcd

import numpy as np

from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer, unbuilt, witnessed_offer
from mcwc_search.codes.derivations.reduction import restore_witness
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.core.parts import Parts, as_parameters, word_count
from mcwc_search.designs.abelian_groups import Moduli, abelian_groups, count_by_sum, elements

# Additions spent on counting classes. More would try more groups on long parts, and slow `bounds`.
COUNTING_WORK = 20_000_000
# What a position costs beside its additions, and what an addition past 64 bits costs.
POSITION_WORK, LONG_ADDITION_WORK = 2_000, 15


def sum_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """The largest class in each group whose order is the longest length.

    >>> [offer.size for offer in sum_offers(((4, 8),), 2)]
    [10, 12, 14]
    """
    if u != 2 or not parts:
        return
    order = max(n for _, n in parts)
    groups = _affordable_groups(parts, order)
    for moduli in groups:
        sizes = class_sizes(parts, moduli)
        yield _offer(parts, parts, moduli, sizes.index(max(sizes)), max(sizes))
    if groups:
        return
    average = -(-word_count(parts) // order)
    if average > limits.WITNESSED_WORDS:
        yield unbuilt(_name((order,)), average)
        return
    # Without a count, give up a few positions so that all classes have one size.
    weight = next(w for w, n in parts if n == order)
    while gcd(weight, order) > 1:
        order -= 1
    used = tuple((w, min(n, order)) for w, n in parts)
    if can_sum(used, 1):
        yield _offer(parts, used, (order,), 0, word_count(used) // order)


def _affordable_groups(parts: Parts, order: int) -> tuple[Moduli, ...]:
    addition = 1 if word_count(parts) < 2**63 else LONG_ADDITION_WORK
    work = sum(n * (POSITION_WORK + (w * addition + 1) * order) for w, n in parts)
    if work > COUNTING_WORK:
        return ()
    # Turning a part that fills the group adds its weight to every sum, and so evens the classes.
    if any(n == order and gcd(w, n) == 1 for w, n in parts):
        return ((order,),)
    return abelian_groups(order)[: COUNTING_WORK // work]


def _offer(parts: Parts, used: Parts, moduli: Moduli, total: int, size: int) -> Offer:
    def witness() -> Witness:
        return restore_witness(sum_class(used, moduli, total, size), used, as_parameters(parts, 2))

    if can_sum(used, len(moduli)):
        return witnessed_offer(_name(moduli), parts, 2, size, witness)
    return unbuilt(_name(moduli), size)


def _name(moduli: Moduli) -> str:
    return "Graham-Sloane sums in " + " x ".join(f"Z_{modulus}" for modulus in moduli)


@cache
def class_sizes(parts: Parts, moduli: Moduli) -> tuple[int, ...]:
    """How many words have each sum, when position i of each part has element i as its label.

    >>> class_sizes(((2, 4),), (2, 2))
    (0, 2, 2, 2)
    """
    return tuple(count_by_sum(parts, moduli, _labels(parts, moduli)).ravel().tolist())


def sum_class(parts: Parts, moduli: Moduli, total: int, size: int) -> Witness:
    """The `size` words whose sum is element number `total`."""
    labels = _labels(parts, moduli).tolist()
    return Sums(parts, moduli, labels, elements(moduli)[total].tolist(), size)


def _labels(parts: Parts, moduli: Moduli) -> Array:
    group = elements(moduli)
    return np.concatenate([group[:n] for _, n in parts])


FAMILY = Family(key="sums", label="sums", offers=sum_offers, cost=Cost.COUNTING)
