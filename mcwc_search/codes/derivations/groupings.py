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
from typing import NamedTuple

from mcwc_search.codes.derivations.rule import average_share
from mcwc_search.core import limits
from mcwc_search.core.parts import Parts


class Match(NamedTuple):
    """The indices of some given parts, and the indices of the wanted parts that they become."""

    given: tuple[int, ...]
    wanted: tuple[int, ...]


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

    @property
    def punctures(self) -> int:
        """The half distance that is lost. A 0 and a 1 can be punctured for the price of one."""
        return max(self.punctured)


class Grouping(NamedTuple):
    """A list of matches, each with its resizing. It keeps at least `share` of a code's words."""

    share: Fraction
    matches: list[Match]
    resizings: list[Resizing]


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
    seen_shapes = set()
    for matches in _ways_to_match(given, wanted, most_assignments):
        parts_by_match = [
            (tuple(given[i] for i in match.given), tuple(wanted[j] for j in match.wanted))
            for match in matches
        ]
        # Groupings that only exchange equal parts have the same shape.
        shape = tuple(sorted(parts_by_match))
        if shape not in seen_shapes:
            seen_shapes.add(shape)
            if grouping := _grouping(matches, parts_by_match, punctures):
                yield grouping


def _grouping(
    matches: list[Match], parts_by_match: list[tuple[Parts, Parts]], punctures: int
) -> Grouping | None:
    """Work out each match in turn. Return None if too many positions would have to be deleted."""
    share = Fraction(1)
    resizings = []
    deletions = 0
    for given, wanted in parts_by_match:
        resizing = _resizing(given, wanted, punctures)
        if resizing is None:
            return None
        resizings.append(resizing)
        share *= resizing.share
        punctures -= resizing.punctures
        deletions += sum(resizing.punctured) + sum(resizing.shortened)
    return Grouping(share, matches, resizings) if deletions <= limits.DELETIONS else None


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
    return Resizing(lacking, punctured, shortened, kept_by_shortening * kept_by_splitting)


def _without(bits: Bits, deleted: Bits) -> Bits:
    return Bits(bits.zeros - deleted.zeros, bits.ones - deleted.ones)


def _ways_to_match(given: Parts, wanted: Parts, most_assignments: int) -> Iterator[list[Match]]:
    given_indices, wanted_indices = range(len(given)), range(len(wanted))
    # Match the parts in their order. The last wanted part takes all given parts that are left.
    last = len(wanted) - 1
    one_to_one = [Match((i,) if i < len(given) else (), (i,)) for i in range(last)]
    yield [*one_to_one, Match(tuple(given_indices[last:]), (last,))]
    # Merge all parts, and split the result.
    yield [Match(tuple(given_indices), tuple(wanted_indices))]
    yield _part_into_larger_part(given, wanted)
    yield _pairs(_largest_first(given, given_indices), _largest_first(wanted, wanted_indices))
    # Merge, or split, runs of equally many parts.
    runs = min(len(given), len(wanted))
    if len(given) % runs == 0 and len(wanted) % runs == 0:
        yield list(map(Match, _runs(len(given), runs), _runs(len(wanted), runs)))
    # Merge only: assign each given part to one wanted part.
    if len(wanted) ** len(given) <= most_assignments:
        for assignment in product(wanted_indices, repeat=len(given)):
            yield [Match(_assigned_to(j, assignment), (j,)) for j in wanted_indices]
    # Split only: assign each wanted part to one given part, and drop any given part that has none.
    if len(given) ** len(wanted) <= most_assignments:
        for assignment in product(given_indices, repeat=len(wanted)):
            yield _dropping_first([Match((i,), _assigned_to(i, assignment)) for i in given_indices])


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
