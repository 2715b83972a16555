"""The best translate of the Goethals or the Preparata code as an offer, with its witness.

An atlas entry stores the translate, so the choice of translates may be improved at any time.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.goethals.counting import TranslateCounter
from mcwc_search.codes.constructions.goethals.fitting import HalvesFitting, fit_to_halves
from mcwc_search.codes.constructions.offer import Offer, witnessed_offer
from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness import Products, Witness
from mcwc_search.core.compact.witness_changes import Moved
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Parts
from mcwc_search.core.records import Record
from mcwc_search.designs.goethals_codes import BITS, HALF, PairTranslate

KEY = "goethals"

# Where this family wins, its best translate has less than this many times the words of the average.
_LUCK = 1.5
# With less effort than this, the planner has no hope for the family, and nothing is counted.
_LEAST_EFFORT = 0.1


def goethals_offers(parts: Parts, u: int, effort: float = 1) -> Iterator[Offer]:
    """Offer the translate with the most words of these weights, if a witness can list them.

    >>> [offer.size for offer in goethals_offers(((7, 63),), 4)]
    [10323]
    """
    fitting = _listable_fitting(parts, u)
    if fitting and effort >= _LEAST_EFFORT:
        translate, size = _best_translate(fitting)
        if size:
            yield _offer(fitting, u, translate, size)


def most_hoped(parts: Parts, u: int) -> float:
    fitting = _listable_fitting(parts, u)
    return _LUCK * fitting.average_size if fitting else 0


def stored_translate_offer(found: Record, parts: Parts, u: int) -> Offer:
    """Offer the translate that an atlas entry has stored. Its size is checked when it is built."""
    fitting = _listable_fitting(parts, u)
    if fitting is None:
        raise InputError("neither the Goethals nor the Preparata code fits these parameters")
    translate = PairTranslate(*map(found.number, PairTranslate._fields))
    value_counts = (2, HALF, HALF, 2**fitting.code.power_bits)
    for field, value, count in zip(translate._fields, translate, value_counts, strict=True):
        if not 0 <= value < count:
            raise InputError(f"the {field} of the translate must lie in 0..{count - 1}")
    return _offer(fitting, u, translate, found.number("size"))


def _listable_fitting(parts: Parts, u: int) -> HalvesFitting | None:
    """The fitting, unless its words are past the limits of a witness.

    A code that is only counted would hide the smaller ones of other families, which can be built.
    """
    fitting = fit_to_halves(parts, u)
    if fitting is None or fitting.average_size > limits.WITNESSED_WORDS:
        return None
    all_parts = (_parts_of_sums(fitting, split, HALF) for split in fitting.splits)
    return fitting if all(can_sum(each, fitting.code.label_bits) for each in all_parts) else None


@lru_cache(maxsize=64)
def _best_translate(fitting: HalvesFitting) -> tuple[PairTranslate, int]:
    return TranslateCounter(fitting).best_translate()


def _offer(fitting: HalvesFitting, u: int, translate: PairTranslate, size: int) -> Offer:
    def witness() -> Witness:
        counter = TranslateCounter(fitting)
        terms = []
        for split in fitting.splits_with(translate.parity):
            words_by_sum = counter.words_by_sum(translate, split)
            if words_by_sum.any():
                terms.append([_words_with_split(fitting, translate, split, words_by_sum)])
        return Products(terms)

    name = f"a translate of {fitting.code.name}"
    offer = witnessed_offer(name, fitting.parts, u, size, witness)
    return offer._replace(found={**translate._asdict(), "size": size})


def _words_with_split(
    fitting: HalvesFitting, translate: PairTranslate, split: tuple[int, int], words_by_sum: Array
) -> Witness:
    """A witness for the words in which X and Y have these sizes.

    Once the sum s of X is known, the equations of the translate are linear, and the step `Sums`
    solves such equations. So we put a part of weight 1 between the halves, whose position chooses
    s, and a second step deletes that part.
    """
    powers = fitting.code.powers
    x, y = (np.array(elements) for elements in fitting.elements)
    s = np.flatnonzero(words_by_sum)

    def label(x_sum: Array | int, y_sum: Array | int, power_sum: Array | int) -> Array:
        """The bits of the terms that a position adds to each of the three equations."""
        packed = np.asarray(x_sum | y_sum << BITS | power_sum << 2 * BITS)
        return np.asarray(packed[..., None] >> np.arange(fitting.code.label_bits) & 1)

    labels = np.vstack(
        [
            label(x, 0, powers[x]),
            label(s, s ^ translate.difference, powers[s ^ translate.shift]),
            label(0, y, powers[y]),
        ]
    )
    total = label(0, 0, translate.total).tolist()
    parts = _parts_of_sums(fitting, split, len(s))
    sums = Sums(parts, [2] * len(total), labels, total, size=int(words_by_sum.sum()))
    # A run is a start, a number of positions, and their new start.
    runs = [(0, len(x), 0), (len(x) + len(s), len(y), fitting.y_start)]
    length = sum(n for _, n in fitting.parts)
    return Moved(sums, length, sum(split), runs)


def _parts_of_sums(fitting: HalvesFitting, split: tuple[int, int], sum_count: int) -> Parts:
    """The parts X, s and Y of the step `Sums`, if s can take this many values."""
    x_part, y_part = zip(split, fitting.lengths, strict=True)
    # An empty set has only the sum 0.
    return (x_part, (1, 1 if 0 in split else sum_count), y_part)


FAMILY = Family(
    key=KEY,
    label="Goethals, Preparata",
    offers=goethals_offers,
    cost=Cost.SEARCH,
    most_hoped=most_hoped,
)
