"""The inner loop of hill climbing, in the subset of Python that numba compiles.

Any `overlap` positions and one more lie in at most one word, their *owner*.
"""

from typing import NamedTuple

from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import below

FREE, _SEVERAL = -1, -2


class Climb(NamedTuple):
    """`owners[rank of some positions, one more]` is a row of `words`, or FREE.

    A row of `subsets` picks `overlap` slots of a word, and `binomials[p, k]` is C(p, k). Each row
    of `spans` gives a slot's range of positions. The first `kept` words stay. The last two arrays
    are room to work in.
    """

    words: arrays.IntTable
    owners: arrays.Int32Table
    subsets: arrays.IntTable
    binomials: arrays.IntTable
    spans: arrays.IntTable
    kept: int
    random: arrays.IntRow
    word: arrays.IntRow
    rivals: arrays.Int32Row


def advance(climb: Climb, entered: int, size: int, steps: int) -> int:
    """Enter the words from `entered` up to `size`, take the steps, and return the size reached."""
    for index in range(entered, size):
        _mark(climb, index, index)
    for _ in range(steps):
        if size == len(climb.words):
            break
        index = _draw(climb, size)
        if index < climb.kept:
            continue
        if index < size:
            _mark(climb, index, FREE)
        else:
            size += 1
        for slot in range(len(climb.word)):
            climb.words[index, slot] = climb.word[slot]
        _mark(climb, index, index)
    return size


def _draw(climb: Climb, size: int) -> int:
    """Draw a word, a position at a time. Return the one word that it evicts, `size`, or -1."""
    word, spans, evicted = climb.word, climb.spans, FREE
    for slot in range(len(word)):
        other = slot + below(climb.random, len(word) - slot)
        first, end = spans[other, 0], spans[other, 1]
        spans[other, 0], spans[other, 1] = spans[slot, 0], spans[slot, 1]
        spans[slot, 0], spans[slot, 1] = first, end
        _find_rivals(climb, slot, evicted)
        word[slot] = _some_position(climb, first, end, FREE, FREE)
        # Evicting for the very first subset would mostly draw the same word again.
        if word[slot] < 0 and evicted == FREE and slot > climb.subsets.shape[1]:
            word[slot] = _some_position(climb, first, end, climb.kept, size)
            evicted = climb.rivals[word[slot]]
        if word[slot] < 0:
            return -1
    return size if evicted == FREE else evicted


def _find_rivals(climb: Climb, slot: int, evicted: int) -> None:
    """For each position that the slot could take, the word that then clashes."""
    first, end = climb.spans[slot, 0], climb.spans[slot, 1]
    rivals = climb.rivals[first:end]
    rivals[:] = FREE
    for subset in climb.subsets:
        if subset[-1] < slot:
            owners = climb.owners[_rank(climb, climb.word, subset), first:end]
            for k in range(len(rivals)):
                owner, rival = owners[k], rivals[k]
                is_new = (owner != FREE) & (owner != evicted) & (owner != rival)
                rivals[k] = (owner if rival == FREE else _SEVERAL) if is_new else rival
    for earlier in range(slot):
        climb.rivals[climb.word[earlier]] = _SEVERAL


def _some_position(climb: Climb, first: int, end: int, least: int, most: int) -> int:
    """A random position whose rival is from `least` to `most`, or -1."""
    position = first + below(climb.random, end - first)
    for _ in range(first, end):
        if least <= climb.rivals[position] <= most:
            return position
        position = position + 1 if position + 1 < end else first
    return -1


def _mark(climb: Climb, index: int, owner: int) -> None:
    """A subset's own positions get marks too. Those are never used, as no position comes twice."""
    word = climb.words[index]
    for subset in climb.subsets:
        owners = climb.owners[_rank(climb, word, subset)]
        for position in word:
            owners[position] = owner


def _rank(climb: Climb, word: arrays.IntRow, subset: arrays.IntRow) -> int:
    """The number of these positions among all sets of as many, in colexicographic order."""
    rank = 0
    for slot in subset:
        place = 0
        for other in subset:
            place += word[other] <= word[slot]
        rank += climb.binomials[word[slot], place]
    return rank
