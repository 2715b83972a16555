"""Laying the wanted parts on the two halves of the Goethals or the Preparata code.

Two parts take a half each. A single part takes both, and its ones may be shared between them in any
way. The code is shortened at the positions that are left over. A part that is too long leaves its
last positions unused.

An atlas entry stores only its translate, so the way in which parts are laid must never change.
"""

from math import comb
from typing import NamedTuple

from mcwc_search.core.parts import Parts
from mcwc_search.designs.goethals_codes import BITS, CODE_OF_DISTANCE, HALF, PairCode


class HalvesFitting(NamedTuple):
    """A code, and the words (X,Y) of it that the parts allow."""

    code: PairCode
    parts: Parts
    lengths: tuple[int, int]
    """The number of positions that are used in each half."""
    splits: tuple[tuple[int, int], ...]
    """The sizes that X and Y may have together."""

    @property
    def elements(self) -> tuple[range, range]:
        """The elements of the field that X may have, and those that Y may have.

        With opposite ends of the field, the best translate nearly always has the difference 0 or 1.
        """
        x_length, y_length = self.lengths
        return range(x_length), range(HALF - y_length, HALF)

    @property
    def y_start(self) -> int:
        """The position of a word at which its second half starts."""
        if len(self.parts) == 1:
            return self.lengths[0]
        _, first_length = self.parts[0]
        return first_length

    def splits_with(self, parity: int) -> list[tuple[int, int]]:
        """The splits in which the size of X has this parity."""
        return [(x_size, y_size) for x_size, y_size in self.splits if x_size % 2 == parity]

    @property
    def average_size(self) -> int:
        """The number of words that fit in an average translate of the better parity."""
        x_length, y_length = self.lengths
        words_by_parity = (
            sum(comb(x_length, x_size) * comb(y_length, y_size) for x_size, y_size in splits)
            for splits in map(self.splits_with, (0, 1))
        )
        # Given the parity and the shift, each word has one difference and one total.
        return max(words_by_parity) >> (BITS + self.code.power_bits)


def fit_to_halves(parts: Parts, u: int) -> HalvesFitting | None:
    """Return the fitting for reduced parts, or None if neither code suits them.

    >>> fitting = fit_to_halves(((3, 61),), 3)
    >>> fitting.lengths, fitting.splits
    ((31, 30), ((0, 3), (1, 2), (2, 1), (3, 0)))
    """
    code = CODE_OF_DISTANCE.get(2 * u)
    if code is None or len(parts) > 2:
        return None
    longest_part = 2 * HALF // len(parts)
    used_parts = tuple((w, min(n, longest_part)) for w, n in parts)
    # Up to the length of one half, the BCH codes of that length are larger.
    if sum(n for _, n in used_parts) <= HALF or any(w > n for w, n in used_parts):
        return None
    if len(parts) == 2:
        (x_size, x_length), (y_size, y_length) = used_parts
        return HalvesFitting(code, parts, (x_length, y_length), ((x_size, y_size),))
    [(weight, length)] = used_parts
    x_length, y_length = length - length // 2, length // 2
    x_sizes = range(max(0, weight - y_length), min(weight, x_length) + 1)
    splits = tuple((x_size, weight - x_size) for x_size in x_sizes)
    return HalvesFitting(code, parts, (x_length, y_length), splits)
