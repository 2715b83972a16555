"""Nearby parameters that suit a method better than ours, and the way back from them.

A length nearby may have far richer groups than our own. For example, no element of order 37 acts on
35 positions, and no group PSL(2,q) has a line of 22. So some strategies also search in *neighbours*
of our parameters. A part that is too long is then shortened, which loses some words, and a part
that is too short is lengthened. Either leaves gaps in the code, which the other strategies fill.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from mcwc_search.codes.derivations.rule import average_share
from mcwc_search.codes.derivations.rules.lengthen import lengthen
from mcwc_search.codes.derivations.rules.shorten import shorten
from mcwc_search.codes.search.orbits.masks import mask_type
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.parameters import Parameters

# Words are slower to compare past each of the first two lengths, and no group is listed past the
# last. So a neighbour on which a group is to act does not cross any of them.
_LENGTH_BARRIERS = (32, 64, limits.SEARCHED_LENGTH)
# A neighbour's code is shortened if that is sure to give more than this fraction of the best size.
# It is less than 1, since shortening at the best positions keeps more words than it guarantees, and
# since more words can often be added.
_WORTH_SHORTENING = 0.9


@dataclass(frozen=True)
class Neighbour:
    """Parameters to search in, with our distance and our number of parts. They may be our own.

    A part may have more ones than ours only if it also has at least as many zeros.

    >>> neighbour = Neighbour(Parameters.parse("T(2,6;2,4;4)"), Parameters.parse("M(2,5,4,2)"))
    >>> round(neighbour.share, 3)
    0.667
    """

    parameters: Parameters
    ours: Parameters

    @classmethod
    def own(cls, ours: Parameters) -> "Neighbour":
        return cls(ours, ours)

    @property
    def is_own(self) -> bool:
        return self.parameters == self.ours

    @cached_property
    def share(self) -> float:
        """The fraction of a code's words that is sure to survive the shortening."""
        parts = zip(self.ours.parts, self.parameters.lengths, strict=True)
        shortened = [(w, min(n, their_length)) for (w, n), their_length in parts]
        return float(average_share(shortened, self.parameters.parts))

    def converted(self, code: Code) -> Code:
        """Turn a code for these parameters into one for ours."""
        for part, (w, n) in enumerate(self.ours.parts):
            while code.parameters.weights[part] > w:
                code = shorten(code, part, bit=1)
            while code.parameters.lengths[part] > n:
                code = shorten(code, part, bit=0)
            if code.parameters.lengths[part] < n:
                code = lengthen(code, part, count=n - code.parameters.lengths[part])
        return code

    def offer(self, state: SearchState, orbits: Orbits) -> None:
        """Hand in orbits that were found for these parameters, if they are worth converting."""
        if self.is_own:
            state.offer_orbits(orbits)
        elif orbits.size * self.share > _WORTH_SHORTENING * state.size:
            code = self.converted(Code(self.parameters, orbits.developed))
            state.offer_orbits(Orbits.single(code.words, self.ours.length))


def with_lengths(ours: Parameters, lengths: Sequence[int]) -> Neighbour:
    """The neighbour that has our weights and these lengths."""
    return Neighbour(replace(ours, lengths=tuple(lengths)), ours)


def rounded_up(ours: Parameters, orbit_length: int) -> Neighbour:
    """The neighbour that best suits a group whose orbits on the positions have this length.

    A part suits the group if it consists of such orbits and at most one fixed position. Each part
    that is nearer to the next such length than to the last is lengthened to it.

    >>> print(rounded_up(Parameters.parse("T(2,35;2,40;3,72;12)"), 37).parameters)
    T(2,37;2,40;3,74;12)
    """
    lengths = []
    for w, n in ours.parts:
        missing = -n % orbit_length
        spare = n % orbit_length - 1
        lengths.append(n + missing if w > 0 and missing <= spare else n)
    return with_lengths(ours, lengths) if sum(lengths) <= _longest(ours) else Neighbour.own(ours)


def fitted(ours: Parameters, orbit_length: int) -> Neighbour | None:
    """The same as `rounded_up`, but each other part is cut down to the last length that suits.

    The result is None if that leaves a part with no word, or needs other kernels than ours.

    >>> print(fitted(Parameters.parse("T(2,35;2,40;3,72;12)"), 37).parameters)
    T(2,37;2,38;3,74;12)
    """
    lengths = []
    for w, n in rounded_up(ours, orbit_length).parameters.parts:
        length = min(n, n - n % orbit_length + 1)
        if length < w:
            return None
        lengths.append(length)
    has_our_kernels = mask_type(sum(lengths)) is mask_type(ours.length)
    return with_lengths(ours, lengths) if has_our_kernels else None


def extensions(ours: Parameters, most_extra: int) -> Iterator[Neighbour]:
    """The neighbours with 1 to `most_extra` more positions, of any weight, the nearest first.

    Our parameters must have one part. It is at most half ones, and so is that of each neighbour.

    >>> [(str(n.parameters), n.share) for n in extensions(Parameters.parse("A(7,4,3)"), 1)]
    [('A(8,4,3)', 0.625), ('A(8,4,4)', 0.5)]
    """
    [(w, n)] = ours.parts
    for length in range(n + 1, min(n + most_extra, _longest(ours)) + 1):
        most_ones = min(w + length - n, length // 2)
        for weight in range(w, most_ones + 1):
            yield Neighbour(Parameters((length,), (weight,), ours.distance), ours)


def _longest(ours: Parameters) -> int:
    """The greatest total length of a neighbour on which a group is to act."""
    return min(barrier for barrier in _LENGTH_BARRIERS if ours.length <= barrier)
