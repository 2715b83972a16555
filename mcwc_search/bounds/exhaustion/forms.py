"""Recognising a code that has been met before, with its positions in another order.

*Colour refinement* gives each position a number, its colour, that depends on how the position lies
in the code and not on where it stands. A code's *form* is the code with its positions sorted by
colour, and then its words sorted.

A form is always a reordering of its code, so equal forms prove that two codes are isomorphic,
whatever the colours are. Isomorphic codes may still have unequal forms, which costs only time.

Numba compiles this file.
"""

from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.engines.workers import arrays

# The words that one set of forms has room for. Its hash table has as many slots.
_TABLE_WORDS = 2**22
# This fills up the row of a code that is smaller than the row.
_NO_WORD = -1
_LOW_31_BITS = 0x7FFFFFFF


class Forms(NamedTuple):
    """A set of forms."""

    blocks: arrays.IntRow
    """Position p may move only within its block, which begins at position `blocks[p]`."""
    rows: arrays.IntTable
    """The forms, a row each. The row after the last form is where a new one is written."""
    filled: arrays.IntRow
    """The number of forms, as the one entry of an array, so that compiled code can change it."""
    slots: arrays.Int32Row
    """A hash table of the forms. A slot holds the number of a row plus 1, or 0 if it is empty."""
    colours: arrays.IntRow
    sums: arrays.IntRow
    """These two are room to work in, with an entry for each position."""


def no_forms(blocks: list[int], size: int, table_words: int = _TABLE_WORDS) -> Forms:
    """An empty set, for codes of up to `size` words, with room for `table_words` words in all."""
    return Forms(
        blocks=np.array(blocks, np.int64),
        rows=np.empty((table_words // (size + 1), size), np.int64),
        filled=np.zeros(1, np.int64),
        slots=np.zeros(table_words, np.int32),
        colours=np.zeros(len(blocks), np.int64),
        sums=np.zeros(len(blocks), np.int64),
    )


def is_full(forms: Forms) -> bool:
    """Whether only the one row for writing a new form is left."""
    return bool(forms.filled[0] == len(forms.rows) - 1)


def write_form(forms: Forms, code: Array) -> int:
    """Write the code's form into the next row. Return how many ties had to be broken."""
    ties = _colour_apart(forms, code)
    row = forms.rows[forms.filled[0]]
    row[: len(code)] = 0
    row[len(code) :] = _NO_WORD
    for p in range(len(forms.blocks)):
        new_position = _sorted_position(forms, p)
        for k in range(len(code)):
            bit = (code[k] >> p) & 1
            row[k] |= bit << new_position
    _insertion_sort(row[: len(code)])
    return ties


def add_form(forms: Forms) -> bool:
    """Whether the form that was just written is new. If so it is kept, unless the set is full."""
    row = forms.rows[forms.filled[0]]
    digest = 0
    for word in row:
        # The hash reads only 31 bits, so the upper half of the word is added to the lower.
        digest = _hashed(digest + word + (word >> 31))
    slot = digest % len(forms.slots)
    while forms.slots[slot] != 0:
        other = forms.rows[forms.slots[slot] - 1]
        differences = 0
        for k in range(len(row)):
            differences += int(row[k] != other[k])
        if differences == 0:
            return False
        slot = (slot + 1) % len(forms.slots)
    if not is_full(forms):
        forms.filled[0] += 1
        forms.slots[slot] = forms.filled[0]
    return True


def _colour_apart(forms: Forms, code: Array) -> int:
    """Refine the colours until all differ. Return the number of ties that were broken on the way.

    When a round of refinement separates no two positions, we *break a tie*: one position of a
    shared colour gets a new colour.
    """
    colours = forms.colours
    for p in range(len(colours)):
        colours[p] = _hashed(forms.blocks[p] + 1)
    ties = 0
    # This is more than there can be, so the first round never breaks a tie.
    equal_pairs_before = len(colours) ** 2
    while ties < len(colours):
        _refine(forms, code)
        equal_pairs, tied_position = _equal_colours(colours)
        if equal_pairs == 0:
            break
        if equal_pairs >= equal_pairs_before:
            colours[tied_position] = _hashed(colours[tied_position] + 1)
            ties += 1
        equal_pairs_before = equal_pairs
    return ties


def _refine(forms: Forms, code: Array) -> None:
    """Colour each word by its positions' colours, and then each position by its words' colours."""
    colours, sums = forms.colours, forms.sums
    sums[:] = 0
    for word in code:
        word_colour = 0
        for p in range(len(colours)):
            word_colour += _if_word_has(word, p, colours[p])
        word_colour = _hashed(word_colour)
        for p in range(len(colours)):
            sums[p] += _if_word_has(word, p, word_colour)
    for p in range(len(colours)):
        colours[p] = _hashed(colours[p] + sums[p])


def _if_word_has(word: int, p: int, value: int) -> int:
    """The value if the word has a 1 at position p, and otherwise 0, found without a slow branch."""
    all_ones_or_zero = -((word >> p) & 1)
    return value & all_ones_or_zero


def _equal_colours(colours: Array) -> tuple[int, int]:
    """The number of pairs of positions of one colour, and a position of the least such colour."""
    pairs, tied_position = 0, 0
    for p in range(len(colours)):
        equal_before_p = 0
        for q in range(p):
            equal_before_p += int(colours[q] == colours[p])
        if equal_before_p > 0 and (pairs == 0 or colours[p] < colours[tied_position]):
            tied_position = p
        pairs += equal_before_p
    return pairs, tied_position


def _sorted_position(forms: Forms, p: int) -> int:
    """Where position p goes when its block is sorted by colour, and equal colours by position."""
    colours = forms.colours
    position = forms.blocks[p]
    for q in range(len(colours)):
        if forms.blocks[q] == forms.blocks[p]:
            comes_first = colours[q] < colours[p] or (colours[q] == colours[p] and q < p)
            position += int(comes_first)
    return int(position)


def _insertion_sort(words: Array) -> None:
    for k in range(1, len(words)):
        word = words[k]
        place = k
        while place > 0 and words[place - 1] > word:
            words[place] = words[place - 1]
            place -= 1
        words[place] = word


def _hashed(number: int) -> int:
    """A hash of 31 bits, by multiplying with two large odd numbers. No product overflows."""
    number = (number & _LOW_31_BITS) * 0x9E3779B1
    number = ((number ^ (number >> 29)) & _LOW_31_BITS) * 0x85EBCA6B
    return (number ^ (number >> 31)) & _LOW_31_BITS
