"""Codes of any distance 2u in which the labels of every word have the same sum.

Label the positions with elements of an abelian group, so that two different sets of j labels never
have the same sum, for any j < u. Two words with the same sum must then differ in u of their ones.
The words with one sum are a *class*, and every class is a code. We take the largest class.

A smaller group has fewer classes, and so larger ones. There are three labellings over GF(q): power
sums, the sums of Bose and Chowla, and products. Each is defined at its function below.
"""

from collections.abc import Callable, Iterator
from functools import partial
from math import prod
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.constructions.drawing import summed_offer
from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer, unbuilt
from mcwc_search.core import limits
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.core.parts import Cell, Parts, word_count
from mcwc_search.designs.abelian_groups import count_by_sum
from mcwc_search.designs.field import FiniteField, factored, prime_power, primitive_powers, tables
from mcwc_search.designs.singer_cycles import singer_cycle

# The most bytes that may be added up to count the classes. Past this limit we know only their
# average size, and build nothing.
COUNTING_WORK = 1_200_000_000
# If the classes are smaller than this on average, other families do better.
_LEAST_AVERAGE = 4
# For products, this many orders of the subgroup are tried, from the length of the longest part up.
_SUBGROUP_ORDERS = 12


class Labelling(NamedTuple):
    """Labels over GF(q), in the product of the cyclic groups whose orders are the `moduli`."""

    kind: str
    q: int
    moduli: tuple[int, ...]
    labels: Callable[[], Array]
    """Gives a row for each position, with an entry for each modulus. There may be spare rows."""

    @property
    def classes(self) -> int:
        return prod(self.moduli)


def power_sum_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Offer the largest class of the labelling that has the fewest classes.

    The 40,116,600 words of length 28 and weight 14 fall into 757 classes of distance 6:

    >>> next(power_sum_offers(((14, 28),), 3)).size > 40_116_600 / 757
    True
    """
    lengths = [n for _, n in parts]
    # Distance 4 has families of its own, which need no field.
    if u < 3 or sum(lengths) > limits.LABELLED_LENGTH:
        return
    labelling = min(_labellings(lengths, u), key=lambda labelling: labelling.classes)
    name = f"{labelling.kind} over GF({labelling.q})"
    words = word_count(parts)
    if words < _LEAST_AVERAGE * labelling.classes:
        return
    if not _can_count(parts, labelling):
        yield unbuilt(f"{name}, the average class", ceil_div(words, labelling.classes))
        return
    labels = labelling.labels()[: sum(lengths)]
    sizes = count_by_sum(parts, labelling.moduli, labels)
    size = int(sizes.max())
    best_sum = [int(entry) for entry in np.unravel_index(sizes.argmax(), labelling.moduli)]
    witness = partial(Sums, parts, labelling.moduli, labels, best_sum, size)
    yield summed_offer(name, Cell(parts, u), size, witness)


def _can_count(parts: Parts, labelling: Labelling) -> bool:
    """Return whether the classes can be counted, and one of them then built, within the limits."""
    words = word_count(parts)
    length = sum(n for _, n in parts)
    greatest_weight = max(w for w, _ in parts)
    bytes_per_count = np.min_scalar_type(words).itemsize
    return (
        labelling.q <= limits.TABULATED_ORDER
        and labelling.classes <= limits.SUM_CLASSES
        and words < 2**64
        and labelling.classes * length * greatest_weight * bytes_per_count <= COUNTING_WORK
        and can_sum(parts, len(labelling.moduli))
    )


def _labellings(lengths: list[int], u: int) -> Iterator[Labelling]:
    """Yield each labelling, over the smallest field that has enough labels for these parts."""
    length = sum(lengths)

    q = _next_prime_power(length)
    p, degree = factored(q)
    if p >= u:
        moduli = (p,) * (degree * (u - 1))
        yield Labelling("power sums", q, moduli, partial(_power_labels, q, u))

    q = _next_prime_power(length - 1)
    projective_points = (q**u - 1) // (q - 1)
    yield Labelling("Bose-Chowla sums", q, (projective_points,), partial(_bose_chowla_labels, q, u))

    # Products need a nonzero element for each position, and u - 2 more.
    least_nonzero = length + u - 2
    whole_group = _next_prime_power(least_nonzero + 1) - 1
    for order in (whole_group, *range(max(lengths), max(lengths) + _SUBGROUP_ORDERS)):
        starts = _starts_within_cosets(lengths, order)
        cosets = ceil_div(max(starts[-1] + lengths[-1], least_nonzero), order)
        # GF(q) has a subgroup of this order if q = 1 modulo the order.
        q = _next_prime_power(cosets * order + 1, step=order)
        moduli = (order, *[q - 1] * (u - 2))
        labels = partial(_product_labels, q, u, order, starts, lengths)
        yield Labelling("products", q, moduli, labels)


def _next_prime_power(least: int, step: int = 1) -> int:
    """Return the first prime power among least, least + step, least + 2*step, and so on."""
    q = least
    while not prime_power(q):
        q += step
    return q


def _starts_within_cosets(lengths: list[int], order: int) -> list[int]:
    """Lay the parts along a row of cosets of this order, and return where each part starts.

    A part that does not fit in the rest of a coset starts at the next one.
    """
    starts = []
    next_free = 0
    for n in lengths:
        if next_free % order + n > order:
            next_free = ceil_div(next_free, order) * order
        starts.append(next_free)
        next_free += n
    return starts


def _power_labels(q: int, u: int) -> Array:
    """Label each element a of GF(q) with a, a^2, ..., a^(u-1), written over the prime field.

    If the characteristic is at least u, Newton's identities recover a set from these power sums.
    """
    field = FiniteField(q)
    _, *powers = field.powers(np.arange(q), u)
    return np.vstack([field.digits(power) for power in powers]).T


def _bose_chowla_labels(q: int, u: int) -> Array:
    """Label q + 1 positions with the logarithms of 1 and of each x + a in GF(q^u), up to scalars.

    A product of fewer than u of these is a polynomial of degree below u, which factors uniquely.
    """
    logarithms = np.argsort(singer_cycle(u, q))
    # The polynomials 1 and x + a are the first q + 1 points of the projective space.
    return logarithms[: q + 1, None]


def _product_labels(q: int, u: int, order: int, starts: list[int], lengths: list[int]) -> Array:
    """Give each position an element a, and label it with the logarithms of a - b for u - 1 fixed b.

    The sums of a set's labels give the values at those b of the monic polynomial whose roots are
    the set. For a set of fewer than u elements, these values determine the polynomial.

    One b is 0. We take the elements of each part from one coset of the subgroup of this order. The
    product of a word's elements then always lies in the same coset, so only its place within that
    coset matters, and the first modulus is `order` instead of q - 1.
    """
    field = tables(q)
    powers = primitive_powers(q)
    logarithms = np.zeros(q, np.int64)
    logarithms[powers] = np.arange(q - 1)
    coset_by_coset = powers.reshape(order, -1).T.ravel()
    places = np.concatenate(
        [start + np.arange(n) for start, n in zip(starts, lengths, strict=True)]
    )
    elements = coset_by_coset[places]
    nonzero_fixed = np.delete(coset_by_coset, places)[: u - 2]
    differences = field.plus[elements[:, None], field.negative[nonzero_fixed]]
    return np.column_stack([places % order, logarithms[differences]])


FAMILY = Family(key="power_sums", label="power sums", offers=power_sum_offers, cost=Cost.COUNTING)
