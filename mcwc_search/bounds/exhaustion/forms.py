"""Telling that two codes differ only by the order of positions, in the Python that numba compiles.

A code's *form* is the code with its positions sorted by colour refinement. Equal forms prove two
codes isomorphic. Isomorphic designs often have unequal forms, which costs only time.
"""

from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.engines.workers import arrays

_TABLE_WORDS = 2**22
_SLOTS = 2**22
_NO_WORD = -1


class Forms(NamedTuple):
    """A set of forms, in the first `filled[0]` rows. The next row is room for a new one.

    Position p may move within the block that begins at `blocks[p]`. `slots` is a hash table of row
    numbers from 1, and the last two arrays are room to work in.
    """

    blocks: arrays.IntRow
    rows: arrays.IntTable
    filled: arrays.IntRow
    slots: arrays.Int32Row
    colours: arrays.IntRow
    sums: arrays.IntRow


def no_forms(blocks: list[int], size: int) -> Forms:
    """Room for codes of up to `size` words."""
    rows = np.empty((_TABLE_WORDS // (size + 1), size), np.int64)
    filled, colours, sums = (np.zeros(n, np.int64) for n in (1, len(blocks), len(blocks)))
    return Forms(
        np.array(blocks, np.int64), rows, filled, np.zeros(_SLOTS, np.int32), colours, sums
    )


def is_full(forms: Forms) -> bool:
    return bool(forms.filled[0] == len(forms.rows) - 1)


def write_form(forms: Forms, code: Array) -> int:
    """Put the code's form into the next row. Return how many ties had to be broken."""
    ties = _colour_apart(forms, code)
    row = forms.rows[forms.filled[0]]
    row[: len(code)] = 0
    row[len(code) :] = _NO_WORD
    for p in range(len(forms.blocks)):
        place = _place(forms, p)
        for k in range(len(code)):
            row[k] |= (code[k] >> p & 1) << place
    _sort(row[: len(code)])
    return ties


def add_form(forms: Forms) -> bool:
    """Whether the form just written is new. It is then kept, unless the set is full."""
    row, digest = forms.rows[forms.filled[0]], 0
    for word in row:
        digest = _mixed(digest + word + (word >> 31))
    slot = digest % len(forms.slots)
    while forms.slots[slot]:
        other, differences = forms.rows[forms.slots[slot] - 1], 0
        for k in range(len(row)):
            differences += row[k] != other[k]
        if not differences:
            return False
        slot = (slot + 1) % len(forms.slots)
    if not is_full(forms):
        forms.filled[0] += 1
        forms.slots[slot] = forms.filled[0]
    return True


def _colour_apart(forms: Forms, code: Array) -> int:
    """Refine the colours, and where that parts no two, break a tie. Return the ties broken."""
    colours, ties = forms.colours, 0
    for p in range(len(colours)):
        colours[p] = _mixed(forms.blocks[p] + 1)
    pairs_before = len(colours) ** 2
    while ties < len(colours):
        _refine(forms, code)
        pairs, tied = _equal_colours(colours)
        if not pairs:
            break
        if pairs >= pairs_before:
            colours[tied] = _mixed(colours[tied] + 1)
            ties += 1
        pairs_before = pairs
    return ties


def _refine(forms: Forms, code: Array) -> None:
    """Colour each word by its positions, and then each position by its words."""
    colours, sums = forms.colours, forms.sums
    sums[:] = 0
    for word in code:
        colour = 0
        for p in range(len(colours)):
            colour += colours[p] & -(word >> p & 1)
        colour = _mixed(colour)
        for p in range(len(colours)):
            sums[p] += colour & -(word >> p & 1)
    for p in range(len(colours)):
        colours[p] = _mixed(colours[p] + sums[p])


def _equal_colours(colours: Array) -> tuple[int, int]:
    """The number of equal pairs, and a position of the least colour that is shared."""
    pairs, tied = 0, 0
    for p in range(len(colours)):
        equal = 0
        for q in range(p):
            equal += colours[q] == colours[p]
        if equal and (not pairs or colours[p] < colours[tied]):
            tied = p
        pairs += equal
    return pairs, tied


def _place(forms: Forms, p: int) -> int:
    """Where position p goes when its block is sorted by colour, and then by position."""
    colours, place = forms.colours, forms.blocks[p]
    for q in range(len(colours)):
        if forms.blocks[q] == forms.blocks[p]:
            place += colours[q] < colours[p] or (colours[q] == colours[p] and q < p)
    return int(place)


def _sort(words: Array) -> None:
    for k in range(1, len(words)):
        word, place = words[k], k
        while place and words[place - 1] > word:
            words[place] = words[place - 1]
            place -= 1
        words[place] = word


def _mixed(number: int) -> int:
    """A hash of 31 bits, so that no product overflows."""
    number = (number & 0x7FFFFFFF) * 0x9E3779B1
    number = ((number ^ number >> 29) & 0x7FFFFFFF) * 0x85EBCA6B
    return (number ^ number >> 31) & 0x7FFFFFFF
