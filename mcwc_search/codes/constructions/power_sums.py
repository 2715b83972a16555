"""Power sums and their relatives, for any distance 2u.

Label the positions with elements of an abelian group, so that no two sets of equally many labels,
fewer than u, have the same sum. The words with any one sum are then a code.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from math import prod
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.offer import Offer, unbuilt, witnessed_offer
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.core.parts import Parts, word_count
from mcwc_search.designs import field
from mcwc_search.designs.abelian_groups import count_by_sum
from mcwc_search.designs.singer_cycles import singer_cycle

# Bytes added up to count every class. Past this only the average is known, and nothing is built.
COUNTING_WORK = 1_200_000_000
# Smaller classes are not worth counting: other families do better.
_LEAST_AVERAGE = 4
# So many orders, from the longest part up, are tried for the subgroup whose cosets hold the parts.
_SUBGROUP_ORDERS = 12


class Labelling(NamedTuple):
    """`labels` gives a row for each position or more, with an entry for each cyclic group."""

    kind: str
    q: int
    moduli: tuple[int, ...]
    labels: Callable[[], Array]


def power_sum_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """The largest class of the labelling that has the fewest classes.

    >>> next(power_sum_offers(((14, 28),), 3)).size > 40_116_600 / 757
    True
    """
    length, weight = sum(n for _, n in parts), max(w for w, _ in parts)
    if u < 3 or length > limits.LABELLED_LENGTH:
        return
    labellings = _labellings([n for _, n in parts], u)
    kind, q, moduli, make = min(labellings, key=lambda labelling: prod(labelling.moduli))
    name = f"{kind} over GF({q})"
    classes, words = prod(moduli), word_count(parts)
    if words < _LEAST_AVERAGE * classes:
        return
    work = classes * length * weight * np.min_scalar_type(words).itemsize
    small = q <= limits.TABULATED_ORDER and classes <= limits.SUM_CLASSES and words < 2**64
    if not (small and work <= COUNTING_WORK and can_sum(parts, len(moduli))):
        yield unbuilt(f"{name}, the average class", -(-words // classes))
        return
    labels = make()[:length]
    sizes = count_by_sum(parts, moduli, labels)
    total, size = list(map(int, np.unravel_index(sizes.argmax(), moduli))), int(sizes.max())
    yield witnessed_offer(name, parts, u, size, partial(Sums, parts, moduli, labels, total, size))


def _labellings(lengths: list[int], u: int) -> Iterator[Labelling]:
    length = sum(lengths)
    q, p, degree = _least_field(length)
    if p >= u:
        yield Labelling("power sums", q, (p,) * (degree * (u - 1)), partial(_powers, q, u))
    q = _least_field(length - 1)[0]
    moduli = ((q**u - 1) // (q - 1),)
    yield Labelling("Bose-Chowla sums", q, moduli, partial(_bose_chowla, q, u))
    whole_group = _least_field(length + u - 1)[0] - 1
    for order in (whole_group, *range(max(lengths), max(lengths) + _SUBGROUP_ORDERS)):
        starts = _places(lengths, order)
        least = max(starts[-1] + lengths[-1], length + u - 2)
        q = next(filter(field.prime_power, count(-(-least // order) * order + 1, order)))
        labels = partial(_differences, q, u, order, starts, lengths)
        yield Labelling("products", q, (order, *[q - 1] * (u - 2)), labels)


def _places(lengths: list[int], order: int) -> list[int]:
    """Where each part starts in a row of cosets of this order, if none may straddle two."""
    starts, free = [], 0
    for n in lengths:
        if free % order + n > order:
            free += -free % order
        starts.append(free)
        free += n
    return starts


def _least_field(order: int) -> tuple[int, int, int]:
    return next((q, *factors) for q in count(order) if (factors := field.prime_power(q)))


def _powers(q: int, u: int) -> Array:
    """a, a^2, ..., a^(u-1). In characteristic u or more, Newton's identities recover the set."""
    gf = field.FiniteField(q)
    return np.vstack([gf.digits(power) for power in gf.powers(np.arange(q), u)[1:]]).T


def _bose_chowla(q: int, u: int) -> Array:
    """The logarithms of 1 and of each x + a in GF(q^u), up to scalars.

    Products of fewer than u of these have degree below u, so they factor uniquely.
    """
    return np.argsort(singer_cycle(u, q))[: q + 1, None]


def _differences(q: int, u: int, order: int, starts: list[int], lengths: list[int]) -> Array:
    """The logarithms of a - b for u - 1 fixed b. Values there determine a monic polynomial.

    One b is 0, and each part lies in one coset of the subgroup of this order. All words then have
    their product in one coset, so only the place in it counts.
    """
    gf, powers = field.tables(q), field.primitive_powers(q)
    logarithms = np.zeros(q, np.int64)
    logarithms[powers] = np.arange(q - 1)
    by_coset = powers.reshape(order, -1).T.ravel()
    places = np.concatenate([a + np.arange(n) for a, n in zip(starts, lengths, strict=True)])
    others = np.delete(by_coset, places)[: u - 2]
    differences = gf.plus[by_coset[places, None], gf.negative[others]]
    return np.column_stack([places % order, logarithms[differences]])


FAMILY = Family(key="power_sums", label="power sums", offers=power_sum_offers, cost=Cost.COUNTING)
