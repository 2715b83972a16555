"""The parameters of a multiply constant-weight code, and the field's notation for them."""

import operator
import re
import unicodedata
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import SupportsIndex

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError

_NOTATION = re.compile(r"(T|M|A|MCWC)\((\d{1,20}(?:[,;]\d{1,20})*)\)", re.ASCII)
_FORMS = "write T(w1,n1;w2,n2;d), M(m,n,d,w) or A(n,d,w), with numbers, as in A(16,6,6)"


def whole(number: SupportsIndex) -> int:
    """A Python int. NumPy's integers would overflow in a bound, and are not JSON."""
    try:
        return operator.index(number)
    except TypeError:
        raise InputError(f"{' '.join(repr(number).split()):.40} is not a whole number") from None


@dataclass(frozen=True)
class Parameters:
    """Part i has `lengths[i]` positions, of which a word takes `weights[i]`.

    Two words differ in at least `distance` positions. A weight above its length is allowed, and
    leaves no word.

    >>> Parameters.parse("m(2, 7, 6, 2)")
    Parameters.parse('T(2,7;2,7;6)')
    >>> print(Parameters((9, 17), (2, 3), 6))
    T(2,9;3,17;6)
    """

    lengths: tuple[int, ...]
    weights: tuple[int, ...]
    distance: int

    def __post_init__(self) -> None:
        try:
            object.__setattr__(self, "lengths", tuple(map(whole, self.lengths)))
            object.__setattr__(self, "weights", tuple(map(whole, self.weights)))
        except TypeError:
            raise InputError("the lengths and weights must be lists of whole numbers") from None
        object.__setattr__(self, "distance", whole(self.distance))
        if not self.lengths or len(self.lengths) != len(self.weights):
            raise InputError("a code needs at least one part, and one weight for each part")
        if min(self.lengths) < 1 or min(self.weights) < 0 or self.distance < 1:
            raise InputError("lengths and the distance must be positive, and weights not negative")
        limits.require_within("parts", len(self.lengths), limits.PARTS)
        limits.require_within("the length of a part", max(self.lengths), limits.LENGTH)
        limits.require_within("the weight of a word", self.weight, limits.WORD_WEIGHT)

    @classmethod
    def parse(cls, text: str) -> "Parameters":
        """Read T(...), M(...) or A(...), in any letter case and spacing."""
        if not isinstance(text, str):
            raise InputError(f"cannot read the parameters from {type(text).__name__}: {_FORMS}")
        compact = re.sub(r"\s*([^\w\s])\s*", r"\1", unicodedata.normalize("NFKC", text).strip())
        match = _NOTATION.fullmatch(compact.upper())
        if match:
            fields = [[int(n) for n in field.split(",")] for field in match[2].split(";")]
            match match[1], fields:
                case "A", [[n, d, w]]:
                    return cls((n,), (w,), d)
                case "M" | "MCWC", [[m, n, d, w]]:
                    limits.require_within("parts", m, limits.PARTS)
                    return cls((n,) * m, (w,) * m, d)
                case "T" | "MCWC", [*parts, [d]] if all(len(part) == 2 for part in parts):
                    return cls(tuple(n for _, n in parts), tuple(w for w, _ in parts), d)
        advice = "a range is for `table`" if ".." in text else _FORMS
        raise InputError(f"cannot read the parameters {text[:80]!r}: {advice}")

    @classmethod
    def weight_four(cls, n1: int, n2: int) -> "Parameters":
        """T(2,n1;2,n2;6)."""
        return cls((n1, n2), (2, 2), 6)

    @property
    def is_weight_four(self) -> bool:
        return self.weights == (2, 2) and self.half_distance == 3

    @property
    def length(self) -> int:
        return sum(self.lengths)

    @property
    def weight(self) -> int:
        return sum(self.weights)

    @property
    def half_distance(self) -> int:
        """The u of d = 2u. Words of one weight lie at even distances, so an odd d rounds up."""
        return (self.distance + 1) // 2

    @property
    def overlap(self) -> int:
        """The most positions that two words may share; negative if no two words fit."""
        return self.weight - self.half_distance

    @property
    def parts(self) -> list[tuple[int, int]]:
        """The (weight, length) of each part."""
        return list(zip(self.weights, self.lengths, strict=True))

    @property
    def spans(self) -> list[range]:
        """The positions of each part."""
        ends = accumulate(self.lengths)
        return [range(end - n, end) for n, end in zip(self.lengths, ends, strict=True)]

    def with_even_distance(self) -> "Parameters":
        return replace(self, distance=2 * self.half_distance)

    def __repr__(self) -> str:
        return f"Parameters.parse('{self}')"

    def __str__(self) -> str:
        w, n = self.parts[0]
        if len(self.lengths) == 1:
            return f"A({n},{self.distance},{w})"
        if len(set(self.parts)) == 1 and not self.is_weight_four:
            return f"M({len(self.lengths)},{n},{self.distance},{w})"
        return "T(" + "".join(f"{w},{n};" for w, n in self.parts) + f"{self.distance})"


def parsed(parameters: Parameters | str) -> Parameters:
    """The parameters themselves, or those that a SPEC string names."""
    return parameters if isinstance(parameters, Parameters) else Parameters.parse(parameters)


def as_spec(parameters: Parameters | str) -> Parameters:
    return parsed(parameters).with_even_distance()
