"""Drawing words and measuring their orbits, in the subset of Python that numba compiles."""

from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import below, ones

# The elements tried between two looks at whether a word has already failed.
_BLOCK = 128
_WORDS_A_SUBGROUP = 24


class Action(NamedTuple):
    """A group on the positions.

    Where a word fits one mask, `bits[p, e]` is the mask of the image of position p under element e.
    Otherwise `bits` has no rows, and the sum of the `hashes` of its positions names a word.
    """

    elements: arrays.PositionTable
    bits: arrays.MaskTable
    hashes: arrays.HashRow
    images: arrays.MaskRow
    in_word: arrays.ByteRow


def measure(
    action: Action,
    words: arrays.PositionTable,
    overlap: int,
    sizes: arrays.Int32Row,
    keys: arrays.HashRow,
) -> None:
    """Give each word the size of its orbit and a key that names the orbit.

    The size is 0 if two words of the orbit share more than `overlap` positions.
    """
    for index in range(len(words)):
        if len(action.bits):
            size, key = _measure_masks(action, words[index], overlap)
        else:
            size, key = _measure_positions(action, words[index], overlap)
        sizes[index], keys[index] = size, key


def _measure_masks(action: Action, word: Array, overlap: int) -> tuple[int, np.uint64]:
    order, fixing = len(action.elements), 0
    largest = np.uint64(0)
    for first in range(0, order, _BLOCK):
        images = action.images[first : min(order, first + _BLOCK)]
        images[:] = 0
        for position in word:
            bits = action.bits[position, first:]
            for k in range(len(images)):
                images[k] |= bits[k]
        mask, close, equal = action.images[0], np.int32(0), np.int32(0)
        top = mask
        for k in range(len(images)):
            close = np.int32(close + (ones(images[k] & mask) > np.int32(overlap)))
            equal = np.int32(equal + (images[k] == mask))
            top = max(top, images[k])
        largest = max(largest, np.uint64(top))
        if close > equal:
            return 0, largest
        fixing += int(equal)
    return order // fixing, largest


def _measure_positions(action: Action, word: Array, overlap: int) -> tuple[int, np.uint64]:
    for position in word:
        action.in_word[position] = 1
    fixing, largest = 0, np.uint64(0)
    for element in action.elements:
        shared, name = 0, np.uint64(0)
        for position in word:
            shared += action.in_word[element[position]]
            name += action.hashes[element[position]]
        if overlap < shared < len(word):
            fixing = 0
            break
        fixing += shared == len(word)
        largest = max(largest, name)
    for position in word:
        action.in_word[position] = 0
    return len(action.elements) // fixing if fixing else 0, largest


class Urn(NamedTuple):
    """`part_of` gives each position's part. The other arrays are room to work in.

    The *atoms* are the orbits of a subgroup. `points` lists them one after another, and each row
    of `atoms` says where one starts and ends.
    """

    part_of: arrays.IntRow
    weights: arrays.IntRow
    wanted: arrays.IntRow
    points: arrays.IntRow
    atoms: arrays.IntTable
    seen: arrays.ByteRow
    power: arrays.PositionRow
    random: arrays.IntRow


def draw_words(
    elements: arrays.PositionTable, urn: Urn, words: arrays.PositionTable, symmetric: int
) -> int:
    """Fill `words` at random, and return how many draws succeeded.

    Each of the first `symmetric` draws is fixed by one or two random elements, since short orbits
    are too rare to meet by chance.
    """
    drawn = count = 0
    for draw in range(len(words)):
        if draw < symmetric and draw % _WORDS_A_SUBGROUP == 0:
            # An element of high order fixes few words, so take one of its first powers.
            _raise(elements[below(urn.random, len(elements))], 1 + below(urn.random, 4), urn.power)
            other = below(urn.random, len(elements)) if below(urn.random, 3) == 0 else 0
            count = _find_atoms(urn, urn.power, elements[other])
        elif draw == symmetric:
            count = _find_atoms(urn, elements[0], elements[0])
        drawn += _unite_atoms(urn, count, words[drawn])
    return drawn


def _raise(element: Array, exponent: int, power: Array) -> None:
    for point in range(len(power)):
        power[point] = point
        for _ in range(exponent):
            power[point] = element[power[point]]


def _find_atoms(urn: Urn, one: Array, other: Array) -> int:
    seen, count, end = urn.seen, 0, 0
    seen[:] = 0
    for start in range(len(seen)):
        if seen[start]:
            continue
        first = done = end
        urn.points[end], seen[start] = start, 1
        end += 1
        while done < end:
            for image in (one[urn.points[done]], other[urn.points[done]]):
                if not seen[image]:
                    urn.points[end], seen[image] = image, 1
                    end += 1
            done += 1
        urn.atoms[count, 0], urn.atoms[count, 1] = first, end
        count += 1
    return count


def _unite_atoms(urn: Urn, count: int, word: Array) -> bool:
    """Take atoms in random order, each if it fits, and tell whether they make a whole word."""
    atoms, wanted, weight = urn.atoms, urn.wanted, 0
    for part in range(len(wanted)):
        wanted[part] = urn.weights[part]
    for k in range(count):
        pick = k + below(urn.random, count - k)
        first, end = atoms[pick, 0], atoms[pick, 1]
        atoms[pick, 0], atoms[pick, 1] = atoms[k, 0], atoms[k, 1]
        atoms[k, 0], atoms[k, 1] = first, end
        if weight + end - first > len(word):
            continue
        fits = True
        for point in urn.points[first:end]:
            wanted[urn.part_of[point]] -= 1
            fits &= wanted[urn.part_of[point]] >= 0
        for point in urn.points[first:end]:
            if fits:
                word[weight] = point
                weight += 1
            else:
                wanted[urn.part_of[point]] += 1
        if weight == len(word):
            return True
    return False
