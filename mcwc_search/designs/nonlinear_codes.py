"""The Kerdock codes, of which the first is the Nordstrom-Robinson code, and the Preparata code.

These binary codes are larger than any linear code that we have of the same length and distance. A
code (n,M,d) has length n, M words and distance d. RM(r,m) is the Reed-Muller code of order r.
"""

from functools import cache, partial
from itertools import product

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.compact.witness_sums import all_words
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.field import tables
from mcwc_search.designs.linear_codes import reed_muller

# The number of words of weight 6, or *hexads*, in the Preparata code of length 64. Every set of 3
# positions lies in 20 hexads, and a hexad has 20 such sets, so there are as many hexads as sets.
PREPARATA_HEXADS = 64 * 63 * 62 // 6


@cache
def kerdock(variables: int) -> BlockCode:
    """Return the Kerdock code of length 2^m, for an even number m of variables.

    It is the union of 2^(m-1) cosets of RM(1,m), any two of which differ by a bent function.

    >>> kerdock(4).name
    'the Nordstrom-Robinson code (16,256,6)'
    """
    length = 2**variables
    size = length**2
    distance = (length - 2 ** (variables // 2)) // 2
    kind = "Nordstrom-Robinson" if variables == 4 else "Kerdock"
    name = f"the {kind} code ({length},{size},{distance})"
    words = partial(_kerdock_words, variables)
    return BlockCode(name, 2, length, size, distance, words, linear=False)


def _kerdock_words(variables: int) -> Array:
    """List the Kerdock code for m variables. A position is a pair (x, e) in GF(2^(m-1)) x GF(2).

    Each element a gives the coset of the function Q(ax) + e Tr(ax). Here Tr is the trace to GF(2),
    and Q(x) is the sum of Tr(x^(2^j + 1)) for 0 < j < m/2.
    """
    q = 2 ** (variables - 1)
    times = tables(q).times
    elements = np.arange(q)
    # conjugates[j][x] is x^(2^j). In characteristic 2, addition is exclusive or.
    conjugates = [elements]
    for _ in range(variables - 2):
        conjugates.append(times[conjugates[-1], conjugates[-1]])
    trace = np.bitwise_xor.reduce(conjugates)
    terms = [trace[times[elements, conjugates[j]]] for j in range(1, variables // 2)]
    form = np.bitwise_xor.reduce(terms)
    # Row a has the positions with e = 0 first, and then those with e = 1.
    coset_leaders = np.hstack([form[times], (form ^ trace)[times]]).astype(np.uint8)
    affine_functions = reed_muller(1, variables).words_at(length=2 * q, distance=q)
    words: Array = (coset_leaders[:, None] ^ affine_functions).reshape(-1, 2 * q)
    return words


@cache
def nordstrom_robinson_with_tails(tail: int) -> BlockCode:
    """Return the code of Sloane, Reddy and Chen's construction X (`tail` = 4) or X4 (`tail` = 6).

    Eight translates of the Nordstrom-Robinson code make up RM(2,4), so their words lie at least 4
    apart. Each translate gets its own tails, of `tail` more positions. Tails of different
    translates lie at least 2 apart, and tails of the same translate 6 apart.

    >>> nordstrom_robinson_with_tails(4).name
    'the Nordstrom-Robinson code with construction X (20,2048,6)'
    """
    if tail == 4:
        # Each translate gets one of the eight words of even weight.
        tails = [word for word in product((0, 1), repeat=4) if sum(word) % 2 == 0]
    else:
        # Each gets a word of weight 3 and its complement, which is as far from the list's end.
        balanced = [word for word in product((0, 1), repeat=6) if sum(word) == 3]
        tails = [word for i in range(8) for word in (balanced[i], balanced[-1 - i])]

    def words() -> Array:
        tails_per_translate = len(tails) // 8
        heads = np.repeat(_eight_translates(), tails_per_translate, axis=0).reshape(-1, 16)
        return np.hstack([heads, np.repeat(tails, 256, axis=0)]).astype(np.uint8)

    size = 256 * len(tails)
    name = f"the Nordstrom-Robinson code with construction X ({16 + tail},{size},6)"
    return BlockCode(name, 2, 16 + tail, size, 6, words, linear=False)


def _eight_translates() -> list[Array]:
    """Split RM(2,4) into translates of the Nordstrom-Robinson code, taking each first that fits."""
    code = _kerdock_words(4)
    shifts = reed_muller(2, 4).words_at(length=16, distance=4)
    # A word's product with the place values is that word as a bit mask.
    place_values = 1 << np.arange(16)
    translates = []
    while len(shifts):
        translate = code ^ shifts[0]
        translates.append(translate)
        # A later shift must not bring any word of the code onto this translate.
        forbidden = (translate @ place_values)[:, None] ^ (code @ place_values)
        shifts = shifts[~np.isin(shifts @ place_values, forbidden)]
    return translates


@cache
def preparata_hexads() -> Array:
    """Return the supports of the words of weight 6 in the Preparata code of length 64.

    In the description by Baker, van Lint and Wilson, a word is a pair of subsets X and Y of GF(32).
    Both have an even size, sum(x) = sum(y), and sum(x^3) + sum(x)^3 = sum(y^3).

    >>> preparata_hexads().shape
    (41664, 6)
    """
    times = tables(32).times
    elements = np.arange(32)
    cube = times[times[elements, elements], elements]

    def total(rows: Array) -> Array:
        return np.asarray(np.bitwise_xor.reduce(rows, axis=1))

    hexads = []
    for size_of_x in (0, 2, 4, 6):
        x_sets = all_words([(size_of_x, 32)])
        y_sets = all_words([(6 - size_of_x, 32)])
        x_sums = total(x_sets)
        x_cube_sums = total(cube[x_sets]) ^ cube[x_sums]
        sums_agree = x_sums[:, None] == total(y_sets)
        cubes_agree = x_cube_sums[:, None] == total(cube[y_sets])
        x_index, y_index = np.nonzero(sums_agree & cubes_agree)
        hexads.append(np.hstack([x_sets[x_index], y_sets[y_index] + 32]))
    return np.vstack(hexads)
