"""The Kerdock codes, the first of which is the Nordstrom-Robinson code, and the Preparata code."""

from functools import cache, partial
from itertools import product

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness_sums import all_words
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.field import tables
from mcwc_search.designs.linear_codes import reed_muller

# Every 3 of the 64 positions lie in 20 words of weight 6, and a word has 20 sets of 3.
PREPARATA_HEXADS = 64 * 63 * 62 // 6


@cache
def kerdock(variables: int) -> BlockCode:
    """For an even number m of variables, 2^(m-1) cosets of RM(1,m) that differ by bent functions.

    >>> kerdock(4).name
    'the Nordstrom-Robinson code (16,256,6)'
    """
    length = 2**variables
    distance = (length - 2 ** (variables // 2)) // 2
    kind = "Nordstrom-Robinson" if variables == 4 else "Kerdock"
    name = f"the {kind} code ({length},{length**2},{distance})"
    return BlockCode(
        name, 2, length, length**2, distance, partial(_kerdock_words, variables), linear=False
    )


@cache
def nordstrom_robinson_with_tails(tail: int) -> BlockCode:
    """Sloane, Reddy and Chen's constructions X and X4, for a tail of 4 or 6 positions.

    Eight translates of the Nordstrom-Robinson code fill RM(2,4), so they lie 4 apart. Each gets
    its own tails, 2 from the other translates' and 6 from each other.

    >>> nordstrom_robinson_with_tails(4).name
    'the Nordstrom-Robinson code with construction X (20,2048,6)'
    """
    if tail == 4:
        tails = [word for word in product((0, 1), repeat=4) if sum(word) % 2 == 0]
    else:
        halves = [word for word in product((0, 1), repeat=6) if sum(word) == 3]
        tails = [word for i in range(8) for word in (halves[i], halves[-1 - i])]

    def words() -> Array:
        heads = np.repeat(_eight_translates(), len(tails) // 8, axis=0).reshape(-1, 16)
        return np.hstack([heads, np.repeat(tails, 256, axis=0)]).astype(np.uint8)

    size = 256 * len(tails)
    name = f"the Nordstrom-Robinson code with construction X ({16 + tail},{size},6)"
    return BlockCode(name, 2, 16 + tail, size, 6, words, linear=False)


def _eight_translates() -> list[Array]:
    code, shifts = _kerdock_words(4), reed_muller(2, 4).words_at(16, 4)
    numbers, translates = 1 << np.arange(16), []
    while len(shifts):
        translates.append(code ^ shifts[0])
        # A later shift must not bring any word onto this translate.
        taken = (translates[-1] @ numbers)[:, None] ^ code @ numbers
        shifts = shifts[~np.isin(shifts @ numbers, taken)]
    return translates


def _kerdock_words(variables: int) -> Array:
    """On GF(q) x GF(2), the forms Q(ax) + e Tr(ax), where Q(x) sums Tr(x^(2^j + 1)), 0 < 2j < m."""
    q = 2 ** (variables - 1)
    times, conjugates = tables(q).times, [np.arange(q)]
    while len(conjugates) < variables - 1:
        conjugates.append(times[conjugates[-1], conjugates[-1]])
    trace = np.bitwise_xor.reduce(conjugates)
    terms = [trace[times[conjugates[0], power]] for power in conjugates[1 : variables // 2]]
    form = np.bitwise_xor.reduce(terms)
    leaders = np.hstack([form[times], (form ^ trace)[times]]).astype(np.uint8)
    affine = reed_muller(1, variables).words_at(2 * q, q)
    words: Array = (leaders[:, None] ^ affine).reshape(-1, 2 * q)
    return words


@cache
def preparata_hexads() -> Array:
    """The words of weight 6 at length 64. In Baker, van Lint and Wilson's form, a word is two even
    subsets X and Y of GF(32) with sum(x) = sum(y) and sum(x^3) + sum(x)^3 = sum(y^3).

    >>> preparata_hexads().shape
    (41664, 6)
    """
    times, elements = tables(32).times, np.arange(32)
    cubes, blocks = times[times[elements, elements], elements], []
    for size in (0, 2, 4, 6):
        left, right = all_words([(size, 32)]), all_words([(6 - size, 32)])
        left_sum, right_sum = (np.bitwise_xor.reduce(sets, axis=1) for sets in (left, right))
        left_cubes = np.bitwise_xor.reduce(cubes[left], axis=1) ^ cubes[left_sum]
        right_cubes = np.bitwise_xor.reduce(cubes[right], axis=1)
        agree = (left_sum[:, None] == right_sum) & (left_cubes[:, None] == right_cubes)
        i, j = np.nonzero(agree)
        blocks.append(np.hstack([left[i], right[j] + 32]))
    return np.vstack(blocks)
