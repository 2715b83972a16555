"""The holes of a code of distance 2w - 2, and a code together with its holes.

At this distance no pair of positions lies in two words. A *hole* is a set of positions, some from
each part, no two of which lie in any word. Holes are disjoint. A code whose holes hold all its
positions is a *frame*. These notions extend the HSAS and the SFS of Wang, Wei, Shangguan and Ge,
"New bounds and constructions for multiply constant-weight codes", Section VI-A, to any weights.

The *type* of the holes gives the size of each hole in each part. So "(2,3)^6 (2,6)^1" stands for
six holes that have 2 positions in the first part and 3 in the second, and one hole that has 2 and
6. In each part, the holes take the first positions in turn.
"""

import re
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Certified, Code, as_code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters, whole

# What `hole_of` gives for a position that is in no hole.
NO_HOLE = -1

HoleSize = tuple[int, ...]
"""The number of positions that one hole has in each part."""

# One term of a type, such as "(2,3)", "(2,3)^7" or, as in LaTeX, "(2,3)^{7}". With one part the
# brackets may be left out, as in the type 3^5 of a GDD.
_TERM = r"""
    (?: \( \s? (?P<sizes> \d{1,12} (?: \s? , \s? \d{1,12} )* ) \s? \) | (?P<size> \d{1,12} ) )
    (?: \s? \^ \s? (?: (?P<copies> \d{1,9} ) | \{ (?P<braced_copies> \d{1,9} ) \} ) )?
    (?! \d ) \s?
    """
_HOW_TO_WRITE = 'give their sizes in each part, and how many there are, as in "(2,3)^6 (2,6)^1"'


@dataclass(frozen=True)
class HoleType:
    """The sizes of a code's holes. In each part, the holes take the first positions in turn.

    `str(holes)` writes the type in the notation that `HoleType.parse` reads.

    Args:
        sizes: For each hole, the number of its positions in each part.

    Raises:
        InputError: There is no hole, a number is negative or not whole, or two holes differ in
            their number of parts.

    Example:
        >>> print(HoleType([(2, 3), (2, 3), (2, 6)]))
        (2,3)^2 (2,6)^1
    """

    sizes: tuple[HoleSize, ...]

    def __post_init__(self) -> None:
        try:
            sizes = tuple(tuple(map(whole, size)) for size in self.sizes)
        except TypeError:
            raise InputError("each hole must be a list that has its size in each part") from None
        object.__setattr__(self, "sizes", sizes)
        limits.require_within("holes", len(sizes), limits.HOLES)
        if not sizes:
            raise InputError(f"there must be at least one hole: {_HOW_TO_WRITE}")
        if not sizes[0] or any(len(size) != len(sizes[0]) for size in sizes):
            raise InputError("every hole needs one size for each part of the code")
        if min(map(min, sizes)) < 0:
            raise InputError("the size of a hole may not be negative")

    @classmethod
    def parse(cls, text: str) -> "HoleType":
        """Read a type of holes.

        Args:
            text: Terms such as "(2,3)^6", which stands for six holes with 2 positions in the first
                part and 3 in the second. "^1" may be left out, and so may the brackets if there is
                only one part.

        Returns:
            The holes, in the order in which the text has them.

        Raises:
            InputError: The text has another form, or names no hole.

        Example:
            >>> HoleType.parse("(2,3)^2 (2,6)").sizes
            ((2, 3), (2, 3), (2, 6))
        """
        if not isinstance(text, str):
            raise InputError(f"cannot read the holes from {type(text).__name__}: {_HOW_TO_WRITE}")
        unread = " ".join(text.split())
        sizes: list[HoleSize] = []
        while unread:
            term = re.match(_TERM, unread, re.VERBOSE | re.ASCII)
            if term is None:
                raise InputError(f"cannot read the holes {text[:80]!r}: {_HOW_TO_WRITE}")
            size = tuple(map(int, (term["sizes"] or term["size"]).split(",")))
            copies = int(term["copies"] or term["braced_copies"] or 1)
            limits.require_within("holes", len(sizes) + copies, limits.HOLES)
            sizes += [size] * copies
            unread = unread[term.end() :]
        return cls(tuple(sizes))

    @property
    def lengths(self) -> tuple[int, ...]:
        """For each part, the number of its positions that lie in holes."""
        return tuple(map(sum, zip(*self.sizes, strict=True)))

    def __repr__(self) -> str:
        return f"HoleType.parse('{self}')"

    def __str__(self) -> str:
        runs = [(",".join(map(str, size)), len(list(run))) for size, run in groupby(self.sizes)]
        return " ".join(f"({size})^{copies}" for size, copies in runs)


@checks_arguments
@dataclass(frozen=True, init=False)
class HoleyCode:
    """A code of distance 2w - 2, together with the holes that it is meant to have.

    Making one does not check the words; `check_code` does. `len(holey)` is the number of words.

    Args:
        code: A code, or a certificate that holds one.
        holes: The type of the holes, or a string such as "(2,3)^5".

    Raises:
        InputError: The distance is not 2w - 2, or the holes do not fit the parts.

    Example:
        >>> code = Code("A(4,2,2)", [[0, 2], [0, 3], [1, 2], [1, 3]])
        >>> HoleyCode(code, "2^2")
        <HoleyCode A(4,2,2) with holes (2)^2, size 4>
    """

    code: Code
    holes: HoleType

    def __init__(self, code: Code | Certified, holes: HoleType | str) -> None:
        object.__setattr__(self, "code", as_code(code))
        object.__setattr__(self, "holes", as_holes(holes))
        require_fit(self.code.parameters, self.holes)

    def __len__(self) -> int:
        return len(self.code)

    def __repr__(self) -> str:
        return f"<HoleyCode {with_holes(self.code.parameters, self.holes)}, size {len(self)}>"


def as_holes(holes: HoleType | str) -> HoleType:
    """The type itself, or the one that a string names."""
    return holes if isinstance(holes, HoleType) else HoleType.parse(holes)


def with_holes(parameters: Parameters, holes: HoleType | None) -> str:
    """The name of the codes that have these parameters, and these holes if there are any."""
    return f"{parameters} with holes {holes}" if holes else str(parameters)


def require_fit(parameters: Parameters, holes: HoleType) -> None:
    """Raise `InputError` unless a code with these parameters can be said to have these holes."""
    if parameters.overlap != 1:
        raise InputError(
            f"holes need the distance 2w - 2, which is {2 * parameters.weight - 2} for words of "
            f"weight {parameters.weight}, but {parameters} has the distance {parameters.distance}"
        )
    if len(holes.lengths) != len(parameters.lengths):
        raise InputError(
            f"a hole of {parameters} needs one size for each part, so {len(parameters.lengths)}, "
            f"but the holes {holes!s:.80} have {len(holes.lengths)}"
        )
    lengths = zip(holes.lengths, parameters.lengths, strict=True)
    for number, (in_holes, length) in enumerate(lengths, start=1):
        if in_holes > length:
            raise InputError(
                f"the holes {holes!s:.80} do not fit {parameters}: they need {in_holes:,} "
                f"positions of part {number}, which has {length:,}"
            )


def hole_of(parameters: Parameters, holes: HoleType, positions: Array | None = None) -> Array:
    """The index of the hole that each of the positions is in, or `NO_HOLE`. The holes must fit.

    By default the positions are all those of the code.

    >>> hole_of(Parameters.parse("T(1,3;2,4;4)"), HoleType.parse("(1,2) (1,1)")).tolist()
    [0, 1, -1, 0, 0, 1, -1]
    """
    if positions is None:
        positions = np.arange(parameters.length)
    # Each part is a run of positions for each hole, and then a run of those in no hole.
    in_no_hole = np.subtract(parameters.lengths, holes.lengths)
    run_lengths = np.vstack([holes.sizes, in_no_hole]).T
    run = np.searchsorted(np.cumsum(run_lengths), positions, side="right")
    hole = run % (len(holes.sizes) + 1)
    return np.where(hole < len(holes.sizes), hole, NO_HOLE)


def avoids_holes(parameters: Parameters, holes: HoleType | None, words: Array) -> Array:
    """For each of the words, whether no two of its positions lie in one hole."""
    if holes is None:
        return np.ones(len(words), bool)
    # Once a word's holes are sorted, a hole that it meets twice stands next to itself.
    ordered = np.sort(hole_of(parameters, holes, words))
    met_twice = (ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] != NO_HOLE)
    avoids: Array = ~met_twice.any(axis=1)
    return avoids
