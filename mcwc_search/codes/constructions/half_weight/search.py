"""Choosing the fitting and the translate that give the most words.

The translates run a *race*: each round counts their words in a larger random sample of the code,
and only the best go on. The words of the winner are then counted exactly. If the code is too large
for that, they are counted in a subcode. A size is thus always a count, or else the average over all
translates, which is only known to exist.

An atlas entry stores what this search found, so the search may be improved at any time.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache, partial

import numpy as np

from mcwc_search.codes.constructions.family import Cost, Family
from mcwc_search.codes.constructions.half_weight.fitting import EXPONENTS, LongFitting, fittings
from mcwc_search.codes.constructions.half_weight.listing import FittedCode, lanes_of
from mcwc_search.codes.constructions.offer import Offer, from_bits, unbuilt
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.frozen_random import FrozenRandom
from mcwc_search.core.parts import Parts, as_parameters
from mcwc_search.core.records import Json, Record
from mcwc_search.designs.long_codes import chains, polynomial_basis

KEY = "half_weight"

# The translates are chosen from this many random quadratic forms.
_FORMS = 512
# The number of translates in each round of the race, and the size of its sample.
_ROUNDS = ((128, 2**11), (32, 2**13), (8, 2**16))
# A fitting is given up if this many times what its first round suggests would not be enough.
_OPTIMISM = 1.25
# A sample with very few words that fit says little, so it is credited with this many more.
_CREDIT = 3
# With less effort than this, no words are counted until they are wanted.
_LEAST_EFFORT = 0.1


def half_weight_offers(parts: Parts, u: int, effort: float = 1) -> Iterator[Offer]:
    """Offer the best translate that was counted, or the average translate if that is larger.

    The work is small, so any `effort` but a token one gives the same offer.

    >>> [offer.size for offer in half_weight_offers(((16, 32), (16, 32)), 14)]
    [1504]
    """
    candidates = fittings(parts, u)
    if not candidates:
        return
    largest = max(candidates, key=lambda fitting: fitting.average_size)
    average = unbuilt(largest.name("the average translate"), largest.average_size)
    counted = None
    if effort >= _LEAST_EFFORT:
        # An average that could be listed must not hide a smaller code that can be built.
        size_to_beat = average.size - 1 if average.size > limits.LISTED_WORDS else 0
        counted = _best_counted(candidates, u, size_to_beat)
    yield counted or average._replace(subcode=partial(_counted_subcode, candidates, u))


def most_hoped(parts: Parts, u: int) -> float:
    """Estimate from above what `half_weight_offers` will find, without counting any words."""
    sizes = (max(_most_counted(fitting), fitting.average_size) for fitting in fittings(parts, u))
    return max(sizes, default=0)


def _counted_subcode(candidates: list[LongFitting], u: int, count: int) -> Offer | None:
    """Offer up to `count` words of a translate. The counting has been put off until now."""
    offer = _best_counted(candidates, u, size_to_beat=0, enough=count)
    return offer.subcode(min(count, offer.size)) if offer and offer.subcode else None


def _best_counted(
    candidates: list[LongFitting], u: int, size_to_beat: int, enough: int | None = None
) -> Offer | None:
    """Offer the largest translate that beats the size, or the first that has `enough` words."""
    best = None
    for fitting in sorted(candidates, key=lambda fitting: -fitting.dimension):
        if _most_counted(fitting) <= size_to_beat:
            continue
        race = _race(fitting)
        if race.hoped_for_size > size_to_beat and race.winner().size > size_to_beat:
            best = race.winner()
            size_to_beat = best.size
            if enough and best.size >= enough:
                break
    return best.offer(u) if best else None


def _most_rank(fitting: LongFitting) -> int:
    """Return the number of rows of the basis whose words can be tested within the limit."""
    lanes = lanes_of(fitting)[-1].stop
    words_per_leader = limits.TESTED_LANES // (lanes * len(fitting.code.leaders()))
    return words_per_leader.bit_length() - 1


def _most_counted(fitting: LongFitting) -> int:
    """Estimate from above, at no cost, the number of words that a count for this fitting covers."""
    # The free rows are among the linear functions that are constant on each of the parts.
    most_copies = 2 * len(fitting.parts)
    # Shortening a whole flat can keep more words than `dimension` says, but seldom enough to win.
    return int(min(2**fitting.dimension, limits.TESTED_LANES // len(fitting.parts) * most_copies))


@dataclass(frozen=True, eq=False)
class LongTranslate:
    """A translate, as a row of 0 and 1, in which `size` words of the code fit."""

    code: FittedCode
    translate: Array
    size: int

    def offer(self, u: int) -> Offer:
        fitting = self.code.fitting
        name = fitting.name("a translate" if self.code.is_whole else "a translate of a subcode")

        def build(count: int) -> Code:
            bits = self.code.first_words(self.translate, count)
            return from_bits(bits, as_parameters(fitting.parts, u))

        def subcode(count: int) -> Offer:
            return Offer(name, count, partial(build, count))

        return subcode(self.size)._replace(subcode=subcode, found=self.to_json())

    def to_json(self) -> Json:
        """Return what an atlas entry stores, so that the search need not be repeated."""
        fitting = self.code.fitting
        return {
            "code": fitting.code.name,
            "heads": [[head.start, head.stop] for head in fitting.heads],
            "punctures": list(fitting.punctures),
            "rank": self.code.rank,
            "translate": np.flatnonzero(self.translate).tolist(),
            "size": self.size,
        }

    @classmethod
    def from_json(cls, record: Record, parts: Parts) -> "LongTranslate":
        """Read what `to_json` wrote. Whether it gives the stated code is not checked here."""
        fitting = _read_fitting(record, parts)
        positions, rank = record.numbers("translate"), record.number("rank")
        length = fitting.code.length
        if not set(positions).issubset(range(length)):
            raise InputError(f"the positions of the translate must lie in 0..{length - 1}")
        limits.require_within("the rank of a subcode", rank, _most_rank(fitting))
        translate = np.isin(np.arange(length), positions).astype(np.uint8)
        return cls(FittedCode(fitting, rank), translate, record.number("size"))


def _read_fitting(record: Record, parts: Parts) -> LongFitting:
    name, borders = record.text("code"), record.table("heads", width=2)
    punctures = tuple(record.numbers("punctures"))
    codes = {code.name: code for k in EXPONENTS for chain in chains(k) for code in chain}
    if name not in codes:
        raise InputError(f"there is no long binary code named {name[:80]!r}")
    code = codes[name]
    misfit = InputError(f"the heads and punctures do not fit {name} to these parts")
    if not len(punctures) == len(borders) == len(parts):
        raise misfit
    last_stop = 0
    for (start, stop), (_, n), p in zip(borders, parts, punctures, strict=True):
        is_a_further_run = last_stop <= start < stop <= code.length
        if not (is_a_further_run and 0 <= p <= code.distance and stop - start <= n + 2 * p):
            raise misfit
        last_stop = stop
    return LongFitting(code, parts, tuple(range(*pair) for pair in borders), punctures)


class _Race:
    """The race for one fitting. Its first round is run at once, and the others by `winner`."""

    def __init__(self, fitting: LongFitting) -> None:
        self._code = FittedCode(fitting, _most_rank(fitting))
        self._random = FrozenRandom()
        self._translates = _translates_to_try(fitting)
        self._winner: LongTranslate | None = None
        entrants, sample_size = _ROUNDS[0]
        best_count = self._run_round(entrants, sample_size)
        words_per_sampled = self._code.copies * max(1, self._code.tested / sample_size)
        self.hoped_for_size = (_OPTIMISM * best_count + _CREDIT) * words_per_sampled

    def winner(self) -> LongTranslate:
        if self._winner is None:
            for entrants, sample_size in _ROUNDS[1:]:
                self._run_round(entrants, sample_size)
            translate = self._translates[0]
            self._winner = LongTranslate(self._code, translate, self._code.count(translate))
        return self._winner

    def _run_round(self, entrants: int, sample_size: int) -> int:
        """Sort the first translates by their words in a sample, and return the largest count."""
        code, translates = self._code, self._translates[:entrants]
        tables = code.fitting_sums(code.packed(translates), code.sample(sample_size, self._random))
        counts = np.concatenate([np.count_nonzero(table, axis=1) for table in tables])
        self._translates = translates[np.argsort(-counts, kind="stable")]
        return int(counts.max())


# Several distances share a fitting, and `codebook` asks about them in turn.
_race = lru_cache(maxsize=32)(_Race)


def _translates_to_try(fitting: LongFitting) -> Array:
    """Return the zero word and then quadratic forms, each changed in few places so that it fits.

    The forms that need the fewest changes come first. For half weights on flats, many need none.
    """
    forms = _random_forms(fitting.code.length).copy()
    changes = np.zeros(len(forms), np.int64)
    for head, window in zip(fitting.heads, fitting.windows, strict=True):
        bits = forms[:, head.start : head.stop]
        weights = bits.sum(axis=1, dtype=np.int64)
        excess = weights - weights.clip(window.least, window.most)
        # Flip the first few ones of a form that is too heavy, or zeros of one that is too light.
        may_flip = bits == (excess > 0)[:, None]
        bits ^= may_flip & (may_flip.cumsum(axis=1, dtype=np.int16) <= abs(excess)[:, None])
        changes += abs(excess)
    return np.vstack([np.zeros_like(forms[0]), forms[np.argsort(changes, kind="stable")]])


@cache
def _random_forms(length: int) -> Array:
    """Draw words of the second-order Reed-Muller code, as rows of 0 and 1."""
    monomials = np.array(list(polynomial_basis(length.bit_length() - 1, degree=2)))
    coefficients = FrozenRandom().choice(np.array([False, True]), (len(monomials), _FORMS))
    forms = np.zeros((_FORMS, length), np.uint8)
    for monomial, has_it in zip(monomials, coefficients, strict=True):
        forms[has_it] ^= monomial
    return forms


FAMILY = Family(
    key=KEY,
    label="long binary code",
    offers=half_weight_offers,
    cost=Cost.SEARCH,
    most_hoped=most_hoped,
)
