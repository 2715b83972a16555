"""The kernel of hill climbing.

In a code, each set of overlap + 1 positions lies in at most one word, which is its *owner*. A table
of the owners tells at once which positions can extend a partly drawn word without a clash.

A step draws a new word, one position at a time. It takes a position that clashes with nothing if
there is one. If not, it may once take a position that clashes with a single word, and evict that
word. If it gets stuck even so, the step changes nothing.

The positions within a word are in no particular order here.
"""

from typing import NamedTuple

from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import below

# These stand where the index of a word could: for no word, and for more than one.
FREE = -1
_SEVERAL = -2
_FAILED = -1


class Climb(NamedTuple):
    """The code that is being built, and the arrays that a step works with."""

    words: arrays.IntTable
    """The code is in the first rows. The other rows are room to grow."""
    owners: arrays.Int32Table
    """Entry [r, p] is the owner of position p with the `overlap` positions of rank r, or FREE."""
    subsets: arrays.IntTable
    """A row for each choice of `overlap` slots of a word, with the slots in increasing order."""
    binomials: arrays.IntTable
    """Entry [p, k] is the binomial coefficient C(p, k), for `_rank`."""
    spans: arrays.IntTable
    """For each slot of the new word, the first position of its part and the end of that part."""
    kept: int
    """This many words at the start of the code may not be evicted."""
    random: arrays.IntRow
    """The state of the random generator."""
    new_word: arrays.IntRow
    """The word that is being drawn."""
    rivals: arrays.Int32Row
    """For each position, the word that the new word would clash with if it took that position."""


def advance(climb: Climb, entered: int, size: int, steps: int) -> int:
    """Take this many steps from a code of `size` words, and return its new size.

    The table of owners holds only the first `entered` words so far. The rest are added first.
    """
    for index in range(entered, size):
        _set_owner(climb, index, index)
    for _ in range(steps):
        if size == len(climb.words):
            break
        index = _draw(climb, size)
        if index == _FAILED:
            continue
        if index < size:
            _set_owner(climb, index, FREE)
        else:
            size += 1
        for slot in range(len(climb.new_word)):
            climb.words[index, slot] = climb.new_word[slot]
        _set_owner(climb, index, index)
    return size


def _draw(climb: Climb, size: int) -> int:
    """Draw `new_word`, and return the row of `words` where it belongs, or _FAILED.

    That is the row of the word that it evicts, or the first unused row if it evicts none.
    """
    word, spans = climb.new_word, climb.spans
    overlap = climb.subsets.shape[1]
    evicted = FREE
    for slot in range(len(word)):
        # Shuffle the spans as we go, so that the parts get their ones in a random order.
        other = slot + below(climb.random, len(word) - slot)
        first, end = spans[other, 0], spans[other, 1]
        spans[other, 0], spans[other, 1] = spans[slot, 0], spans[slot, 1]
        spans[slot, 0], spans[slot, 1] = first, end

        _find_rivals(climb, slot, evicted)
        word[slot] = _some_position(climb, first, end, FREE, FREE)
        # Slot number `overlap` is the first that can clash. To evict a word there would mostly
        # lead to drawing that same word again.
        may_evict = evicted == FREE and slot > overlap
        if word[slot] == _FAILED and may_evict:
            word[slot] = _some_position(climb, first, end, climb.kept, size)
            if word[slot] != _FAILED:
                evicted = climb.rivals[word[slot]]
        if word[slot] == _FAILED:
            return _FAILED
    return size if evicted == FREE else evicted


def _find_rivals(climb: Climb, slot: int, evicted: int) -> None:
    """Fill `rivals` for the positions that this slot can take. The evicted word does not count."""
    first, end = climb.spans[slot, 0], climb.spans[slot, 1]
    rivals = climb.rivals[first:end]
    rivals[:] = FREE
    for subset in climb.subsets:
        is_drawn = subset[-1] < slot
        if is_drawn:
            owners = climb.owners[_rank(climb, climb.new_word, subset), first:end]
            # This loop has no branch, so that the compiler can handle many positions at once.
            for k in range(len(rivals)):
                owner, rival = owners[k], rivals[k]
                is_new_rival = (owner != FREE) & (owner != evicted) & (owner != rival)
                with_owner = owner if rival == FREE else _SEVERAL
                rivals[k] = with_owner if is_new_rival else rival
    # The word may not take a position twice.
    for earlier in range(slot):
        climb.rivals[climb.new_word[earlier]] = _SEVERAL


def _some_position(climb: Climb, first: int, end: int, least_rival: int, most_rival: int) -> int:
    """A position from `first` to before `end` whose rival is in the given range, or _FAILED.

    The search starts at a random position and wraps round.
    """
    position = first + below(climb.random, end - first)
    for _ in range(first, end):
        if least_rival <= climb.rivals[position] <= most_rival:
            return position
        position = position + 1 if position + 1 < end else first
    return _FAILED


def _set_owner(climb: Climb, index: int, owner: int) -> None:
    """Record this owner for every set of overlap + 1 positions of word `index`."""
    word = climb.words[index]
    for subset in climb.subsets:
        owners = climb.owners[_rank(climb, word, subset)]
        # This also writes the entries for the subset's own positions. They do no harm, since a
        # word never takes a position twice, and it is quicker than skipping them.
        for position in word:
            owners[position] = owner


def _rank(climb: Climb, word: arrays.IntRow, subset: arrays.IntRow) -> int:
    """The index of the word's positions in these slots, among all sets of that many positions.

    The order is colexicographic: p1 < p2 < ... have the rank C(p1, 1) + C(p2, 2) + ...
    """
    rank = 0
    for slot in subset:
        place_when_sorted = 0
        for other in subset:
            place_when_sorted += word[other] <= word[slot]
        rank += climb.binomials[word[slot], place_when_sorted]
    return rank
