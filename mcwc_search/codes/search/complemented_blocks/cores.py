"""A constant-weight code from a q-ary code, by complementing some of its blocks.

Cut the positions into m blocks of q >= 4, and take a q-ary code of length m and Hamming distance
d/2, the *outer* code. Write each symbol as a single 1 in its block, and then complement k of the
blocks, in every possible way. The words have weight m + k(q - 2). We call them the *core*.

If d <= 2q, the core is a code of distance d:

- Two words from the same outer word differ in all the positions of at least two blocks.
- Two words from different outer words have different symbols in at least d/2 blocks. In each of
  those they differ in 2 positions, or in q - 2 if just one of them has that block complemented.
"""

import random
from collections.abc import Iterator
from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.core.code import Array, supports
from mcwc_search.core.parameters import Parameters
from mcwc_search.designs.field import prime_power, tables

_SMALLEST_BLOCK = 4
# The number of random vectors among which `translations` looks for generators.
_TRANSLATIONS_TRIED = 64


class CoreLayout(NamedTuple):
    """How a word is cut into blocks. Any positions after the last block are *spare*."""

    parameters: Parameters
    block_size: int
    blocks: int
    complemented: int
    """The number of blocks that a word of the core has complemented."""
    spare_ones: int
    """Every word of the core has a 1 at this many of the spare positions, the first ones."""

    @property
    def outer_parameters(self) -> Parameters:
        """The outer code as a code with a part of weight 1 for each block."""
        lengths = (self.block_size,) * self.blocks
        return Parameters(lengths, (1,) * self.blocks, self.parameters.distance)

    def core_size(self, outer_size: int) -> int:
        return outer_size * comb(self.blocks, self.complemented)

    def core(self, outer_words: Array) -> Array:
        """The supports of the core's words. `outer_words` has a row of symbols for each word."""
        blocks = np.arange(self.blocks)
        single_ones = np.eye(self.block_size, dtype=bool)[outer_words]
        choices = combinations(blocks, self.complemented)
        bits = np.vstack([single_ones ^ np.isin(blocks, chosen)[:, None] for chosen in choices])
        spare_ones = np.ones((len(bits), self.spare_ones), bool)
        words = np.hstack([bits.reshape(len(bits), -1), spare_ones])
        return supports(words, self.parameters.weight).astype(np.uint16)

    def translations(self, outer_words: Array, rng: random.Random) -> Group:
        """A group of permutations that add a vector to the symbols, and preserve the outer code.

        They also preserve the core. If the outer code is additive, this is nearly always the group
        of all its words.
        """
        q, field = self.block_size, tables(self.block_size)
        place_values = q ** np.arange(self.blocks)
        sorted_code = np.sort(outer_words @ place_values)
        block_starts = q * np.arange(self.blocks)[:, None]
        spare_positions = np.arange(q * self.blocks, self.parameters.length)
        generators = [np.arange(self.parameters.length)]
        for word in rng.choices(list(outer_words), k=_TRANSLATIONS_TRIED):
            # A vector that preserves the code must take its first word to another of its words.
            vector = field.plus[word, field.negative[outer_words[0]]]
            translated = field.plus[outer_words, vector]
            if np.array_equal(np.sort(translated @ place_values), sorted_code):
                generators.append(np.append(block_starts + field.plus[vector], spare_positions))
        # The limit is never passed, since each element takes the first word to a different word.
        group = Group.generated(generators, limit=len(outer_words))
        return group or Group.trivial(self.parameters.length)


def block_layouts(parameters: Parameters) -> Iterator[CoreLayout]:
    """The layouts that give this weight, with as many blocks as fit and at least one complemented.

    The block size is a prime power, so that the symbols are the elements of a field.

    >>> [layout[1:] for layout in block_layouts(Parameters.parse("A(28,8,11)"))]
    [(4, 7, 2, 0), (5, 5, 1, 3), (5, 5, 2, 0)]
    """
    length, weight, half_distance = parameters.length, parameters.weight, parameters.half_distance
    # With no more blocks than d/2, an outer code has only one word for each symbol.
    largest_block = length // (half_distance + 1)
    for block_size in range(max(_SMALLEST_BLOCK, half_distance), largest_block + 1):
        if not prime_power(block_size):
            continue
        blocks, spare_positions = divmod(length, block_size)
        for complemented in range(1, blocks):
            spare_ones = weight - blocks - complemented * (block_size - 2)
            if 0 <= spare_ones <= spare_positions:
                yield CoreLayout(parameters, block_size, blocks, complemented, spare_ones)
