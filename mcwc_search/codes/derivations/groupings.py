"""The ways to take a code to parameters that may be far from its own, and what each way keeps.

A *match* assigns some of the code's parts to some of the wanted parts, and a *grouping* is a list
of matches that uses each part once. Within a match, the given parts are merged into one. That part
is lengthened, punctured and shortened to the right weight and length, and then split. A match with
no wanted part drops its given parts, and a match with no given part is the same in every word.

This file does only arithmetic. `conversion.py` follows a grouping with the words of a code.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product, zip_longest
from math import log, prod
from typing import NamedTuple

from mcwc_search.codes.derivations.rule import average_share
from mcwc_search.core import limits
from mcwc_search.core.parts import Parts


class Match(NamedTuple):
    """The indices of some given parts, and the indices of the wanted parts that they become."""

    given: tuple[int, ...]
    wanted: tuple[int, ...]

    def parts(self, given: Parts, wanted: Parts) -> tuple[Parts, Parts]:
        """The parts that these indices stand for."""
        return tuple([given[i] for i in self.given]), tuple([wanted[j] for j in self.wanted])


class Bits(NamedTuple):
    """The numbers of zeros and of ones that a word has in some parts. The index is the bit."""

    zeros: int
    ones: int

    @classmethod
    def of(cls, parts: Parts) -> "Bits":
        ones = sum(w for w, _ in parts)
        return cls(sum(n for _, n in parts) - ones, ones)

    @property
    def as_part(self) -> tuple[int, int]:
        return self.ones, self.zeros + self.ones


class Resizing(NamedTuple):
    """What happens to the merged part of one match, in this order."""

    lengthened: Bits
    punctured: Bits
    shortened: Bits
    share: Fraction
    """The share of the words that is sure to survive this, and the splitting after it."""
    log_share: float
    punctures: int
    """The half distance that is lost. A 0 and a 1 can be punctured for the price of one."""
    deletions: int


class Grouping(NamedTuple):
    """A list of matches, each with its resizing."""

    matches: Sequence[Match]
    resizings: list[Resizing]
    log_share: float
    """The logarithm of `share`, which is much quicker to work out and to compare."""

    @property
    def share(self) -> Fraction:
        """The share of a code's words that is sure to be kept."""
        return prod((resizing.share for resizing in self.resizings), start=Fraction(1))


def groupings(
    given: Parts, wanted: Parts, punctures: int, most_assignments: int
) -> Iterator[Grouping]:
    """Yield groupings that lose at most `punctures` of the half distance, the most natural first.

    Every way to only merge parts, or to only split them, is among them if there are no more than
    `most_assignments` of those ways.

    >>> ternary, mixed = ((1, 3),) * 3, ((1, 2), (1, 3))
    >>> [max(found.share for found in groupings(ternary, mixed, spare, 0)) for spare in (0, 1)]
    [Fraction(2, 9), Fraction(2, 3)]
    """
    ways = _ways_to_match(len(given), len(wanted), most_assignments)
    # With up to two parts on each side, those ways already have every pairing.
    if max(len(given), len(wanted)) > 2:
        given_in_order = _largest_first(given, range(len(given)))
        wanted_in_order = _largest_first(wanted, range(len(wanted)))
        pairings = [_part_into_larger_part(given, wanted), _pairs(given_in_order, wanted_in_order)]
        ways = [*ways, *pairings]
    for matches in ways:
        if grouping := _grouping(matches, given, wanted, punctures):
            yield grouping


def _grouping(
    matches: Sequence[Match], given: Parts, wanted: Parts, punctures: int
) -> Grouping | None:
    """Work out each match in turn. Return None if too many positions would have to be deleted."""
    log_share = 0.0
    resizings = []
    for match in matches:
        resizing = _resizing(*match.parts(given, wanted), punctures)
        if resizing is None:
            return None
        resizings.append(resizing)
        log_share += resizing.log_share
        punctures -= resizing.punctures
    deletions = sum([resizing.deletions for resizing in resizings])
    return Grouping(matches, resizings, log_share) if deletions <= limits.DELETIONS else None


@lru_cache(maxsize=16_384)
def _resizing(given: Parts, wanted: Parts, most_punctures: int) -> Resizing | None:
    have, need = Bits.of(given), Bits.of(wanted)
    lacking = Bits(*(max(0, need[bit] - have[bit]) for bit in (0, 1)))
    surplus = Bits(*(max(0, have[bit] - need[bit]) for bit in (0, 1)))
    if sum(surplus) > limits.DELETIONS:
        return None
    if not wanted:
        # Once a part has only zeros or only ones, it can be dropped with no loss.
        most_punctures = min(most_punctures, *have)
    # Puncturing loses no word, so it is used first.
    punctured = Bits(*(min(most_punctures, count) for count in surplus))
    shortened = _without(surplus, punctured)
    kept_by_shortening = average_share(
        [_without(have, surplus).as_part], of=[_without(have, punctured).as_part]
    )
    kept_by_splitting = average_share(wanted, of=[need.as_part])
    share = kept_by_shortening * kept_by_splitting
    log_share = log(share.numerator) - log(share.denominator)
    return Resizing(lacking, punctured, shortened, share, log_share, max(punctured), sum(surplus))


def _without(bits: Bits, deleted: Bits) -> Bits:
    return Bits(bits.zeros - deleted.zeros, bits.ones - deleted.ones)


@lru_cache(maxsize=256)
def _ways_to_match(given: int, wanted: int, most_assignments: int) -> list[Sequence[Match]]:
    """The lists of matches that depend only on the numbers of given and wanted parts."""
    given_indices, wanted_indices = range(given), range(wanted)
    # Match the parts in their order. The last wanted part takes all given parts that are left.
    last = wanted - 1
    one_to_one = [Match((i,) if i < given else (), (i,)) for i in range(last)]
    ways = [[*one_to_one, Match(tuple(given_indices[last:]), (last,))]]
    # Merge all parts, and split the result.
    ways.append([Match(tuple(given_indices), tuple(wanted_indices))])
    # Merge, or split, runs of equally many parts.
    runs = min(given, wanted)
    if given % runs == 0 and wanted % runs == 0:
        ways.append(list(map(Match, _runs(given, runs), _runs(wanted, runs))))
    # Merge only: assign each given part to one wanted part.
    if wanted**given <= most_assignments:
        for assignment in product(wanted_indices, repeat=given):
            ways.append([Match(_assigned_to(j, assignment), (j,)) for j in wanted_indices])
    # Split only: assign each wanted part to one given part, and drop any given part that has none.
    if given**wanted <= most_assignments:
        for assignment in product(given_indices, repeat=wanted):
            matches = [Match((i,), _assigned_to(i, assignment)) for i in given_indices]
            ways.append(_dropping_first(matches))
    return list(dict.fromkeys(map(tuple, ways)))


def _part_into_larger_part(given: Parts, wanted: Parts) -> list[Match]:
    """Match as many parts as possible with a part that has at least as many ones and zeros.

    The heaviest part chooses first, and takes the one with the fewest zeros that will do. So if the
    wanted parameters can be reached by lengthening alone, this grouping does so, and loses no word.
    """
    given_bits = [Bits(n - w, w) for w, n in given]
    wanted_bits = [Bits(n - w, w) for w, n in wanted]
    free = sorted(range(len(wanted)), key=wanted_bits.__getitem__)
    matches = []
    unmatched = []
    for i in _largest_first(given, range(len(given))):
        zeros, ones = given_bits[i]
        larger = (j for j in free if wanted_bits[j].zeros >= zeros and wanted_bits[j].ones >= ones)
        j = next(larger, None)
        if j is None:
            unmatched.append(i)
        else:
            free.remove(j)
            matches.append(Match((i,), (j,)))
    return _pairs(unmatched, _largest_first(wanted, free)) + matches


def _largest_first(parts: Parts, indices: Sequence[int]) -> list[int]:
    return sorted(indices, key=parts.__getitem__, reverse=True)


def _pairs(given: Sequence[int], wanted: Sequence[int]) -> list[Match]:
    """Match the parts one to one. Those of the longer list that are left over stand alone."""
    alone_given, alone_wanted = [(i,) for i in given], [(j,) for j in wanted]
    pairs = zip_longest(alone_given, alone_wanted, fillvalue=())
    return _dropping_first([Match(*pair) for pair in pairs])


def _dropping_first(matches: list[Match]) -> list[Match]:
    """The first matches get the punctures, and those save the most words on a dropped part."""
    return sorted(matches, key=lambda match: bool(match.wanted))


def _runs(count: int, runs: int) -> list[tuple[int, ...]]:
    length = count // runs
    return [tuple(range(start, start + length)) for start in range(0, count, length)]


def _assigned_to(part: int, assignment: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(index for index, assigned in enumerate(assignment) if assigned == part)
