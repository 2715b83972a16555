"""The parameters of a multiply constant-weight code, and the field's notation for them.

A word of such a code is binary and has m parts. Part i has length n_i, and every word has exactly
w_i ones in it. Any two words differ in at least d positions. The definition and the notation are
those of Section II of Wang, Wei, Shangguan and Ge, "New bounds and constructions for multiply
constant-weight codes":

- T(w1,n1;...;wm,nm;d) is the largest size of such a code;
- M(m,n,d,w) is the case of m parts that all have length n and weight w;
- A(n,d,w) is the case of one part, which is an ordinary constant-weight code.

A code of length n and distance d over q symbols, whose largest size is written A_q(n,d), is the
case M(n,q,2d,1): each symbol becomes the position of the one 1 in a part of length q.

We use the same expressions to name the parameters, and call such a string a *SPEC*.
"""

import operator
import re
import unicodedata
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import SupportsIndex

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError

_NOTATION = re.compile(
    r"(?P<name>T|M|A|MCWC)\((?P<numbers>\d{1,20}(?:[,;]\d{1,20})*)\)",
    re.ASCII,
)
# A_3(6,3) may also be written A3(6,3), or A_{3}(6,3) as in LaTeX.
_Q_ARY_NOTATION = re.compile(
    r"A_?(?P<q>\d{1,20}|\{\d{1,20}\})\((?P<n>\d{1,20}),(?P<d>\d{1,20})\)", re.ASCII
)
_SPACES_AROUND_PUNCTUATION = re.compile(r"\s*([^\w\s])\s*")
_HOW_TO_WRITE = (
    "write T(w1,n1;w2,n2;d), M(m,n,d,w), A(n,d,w) or A_q(n,d), with numbers, as in A(16,6,6)"
)


def whole(number: SupportsIndex) -> int:
    """Convert to a Python int. NumPy's integers would overflow in a bound, and are not JSON."""
    try:
        return operator.index(number)
    except TypeError:
        on_one_line = " ".join(repr(number).split())
        raise InputError(f"{on_one_line:.40} is not a whole number") from None


@dataclass(frozen=True)
class Parameters:
    """The parameters of a multiply constant-weight code.

    `str(parameters)` writes them in the notation that `Parameters.parse` reads.

    Args:
        lengths: The number of positions in each part.
        weights: The number of ones that a word has in each part. A weight may be greater than its
            length, and there is then no word at all.
        distance: The least number of positions in which two words may differ.

    Raises:
        InputError: A number is not whole, a length or the distance is not positive, a weight is
            negative, there is not one weight for each length, or a number is past its limit.

    Example:
        >>> parameters = Parameters(lengths=(9, 17), weights=(2, 3), distance=6)
        >>> print(parameters)
        T(2,9;3,17;6)
        >>> parameters.length, parameters.weight, parameters.overlap
        (26, 5, 2)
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
            raise InputError(
                "the lengths and the distance must be positive, and no weight may be negative"
            )
        limits.require_within("parts", len(self.lengths), limits.PARTS)
        limits.require_within("the length of a part", max(self.lengths), limits.LENGTH)
        limits.require_within("the weight of a word", self.weight, limits.WORD_WEIGHT)

    @classmethod
    def parse(cls, text: str) -> "Parameters":
        """Read parameters in the field's notation.

        Args:
            text: `T(w1,n1;w2,n2;...;d)`, `M(m,n,d,w)` or `A(n,d,w)`, with numbers for the letters.
                `MCWC` may stand for `T` or `M`. The letter case does not matter, and there may be
                spaces around the punctuation. `A_q(n,d)`, as in `A_3(6,3)` or `A3(6,3)`, stands for
                the q-ary code `M(n,q,2d,1)`.

        Returns:
            The parameters that the text names.

        Raises:
            InputError: The text has none of these forms, or its numbers are not valid parameters.

        Example:
            >>> Parameters.parse("m(3, 7, 6, 2)").parts
            [(2, 7), (2, 7), (2, 7)]
        """
        if not isinstance(text, str):
            raise InputError(
                f"cannot read the parameters from {type(text).__name__}: {_HOW_TO_WRITE}"
            )
        # Text that was copied from a paper may have italic or full-width characters.
        plain = unicodedata.normalize("NFKC", text).strip()
        plain = _SPACES_AROUND_PUNCTUATION.sub(r"\1", plain).upper()
        if q_ary := _Q_ARY_NOTATION.fullmatch(plain):
            q, n, d = (int(number.strip("{}")) for number in q_ary.groups())
            limits.require_within("parts", n, limits.PARTS)
            return cls((q,) * n, (1,) * n, 2 * d)
        if notation := _NOTATION.fullmatch(plain):
            # Semicolons separate the fields, and commas the numbers within a field.
            fields = [list(map(int, field.split(","))) for field in notation["numbers"].split(";")]
            match notation["name"], fields:
                case "A", [[n, d, w]]:
                    return cls((n,), (w,), d)
                case "M" | "MCWC", [[m, n, d, w]]:
                    limits.require_within("parts", m, limits.PARTS)
                    return cls((n,) * m, (w,) * m, d)
                case "T" | "MCWC", [*parts, [d]] if all(len(part) == 2 for part in parts):
                    return cls(tuple(n for _, n in parts), tuple(w for w, _ in parts), d)
        advice = "a range is for `table`" if ".." in text else _HOW_TO_WRITE
        raise InputError(f"cannot read the parameters {text[:80]!r}: {advice}")

    @classmethod
    def weight_four(cls, n1: int, n2: int) -> "Parameters":
        """Make the parameters T(2,n1;2,n2;6), whose codes are the paper's squares.

        Args:
            n1: The length of the first part.
            n2: The length of the second part.

        Returns:
            The parameters with weight 2 in both parts and distance 6.

        Raises:
            InputError: A length is not a positive whole number, or is past the limit.

        Example:
            >>> print(Parameters.weight_four(9, 17))
            T(2,9;2,17;6)
        """
        return cls((n1, n2), (2, 2), 6)

    @property
    def is_weight_four(self) -> bool:
        """Whether these are T(2,n1;2,n2;6), or the same with distance 5."""
        return self.weights == (2, 2) and self.half_distance == 3

    @property
    def length(self) -> int:
        """The number of positions in all parts together."""
        return sum(self.lengths)

    @property
    def weight(self) -> int:
        """The number of ones in a whole word."""
        return sum(self.weights)

    @property
    def half_distance(self) -> int:
        """The u of d = 2u. Words of equal weight are an even distance apart, so this rounds up."""
        return (self.distance + 1) // 2

    @property
    def overlap(self) -> int:
        """The most ones that two words may have in common.

        It is negative if even two disjoint words are too close, so that a code has only one word.
        """
        return self.weight - self.half_distance

    @property
    def parts(self) -> list[tuple[int, int]]:
        """The (weight, length) of each part."""
        return list(zip(self.weights, self.lengths, strict=True))

    @property
    def spans(self) -> list[range]:
        """The positions of each part. They count from 0, through all the parts in turn."""
        ends = accumulate(self.lengths)
        return [range(end - length, end) for length, end in zip(self.lengths, ends, strict=True)]

    def with_even_distance(self) -> "Parameters":
        """Round an odd distance up.

        Returns:
            Parameters with an even distance, which have exactly the same codes as these.

        Example:
            >>> print(Parameters.parse("A(16,5,6)").with_even_distance())
            A(16,6,6)
        """
        return replace(self, distance=2 * self.half_distance)

    def __repr__(self) -> str:
        return f"Parameters.parse('{self}')"

    def __str__(self) -> str:
        w, n = self.parts[0]
        if len(self.lengths) == 1:
            return f"A({n},{self.distance},{w})"
        has_equal_parts = len(set(self.parts)) == 1
        # The paper's own family keeps the name T even where its two lengths are equal.
        if has_equal_parts and not self.is_weight_four:
            return f"M({len(self.lengths)},{n},{self.distance},{w})"
        parts = "".join(f"{w},{n};" for w, n in self.parts)
        return f"T({parts}{self.distance})"


def parsed(parameters: Parameters | str) -> Parameters:
    """The parameters themselves, or those that a SPEC string names."""
    return parameters if isinstance(parameters, Parameters) else Parameters.parse(parameters)


def as_spec(parameters: Parameters | str) -> Parameters:
    """Like `parsed`, but an odd distance is rounded up."""
    return parsed(parameters).with_even_distance()
