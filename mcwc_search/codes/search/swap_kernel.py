"""The kernel of swap search: a tabu search that removes the clashes from a list of words.

The *excess* of two words is the number of positions that they share beyond the overlap. The words
make a code when every excess is 0. Two words are *tight* if they share exactly the overlap, so that
one more shared position would make them clash.

A *swap* moves a 1 of a word to another position in the same part. Each move looks at a few of the
words that clash, and makes the swap that lowers the total excess most, or raises it least. To undo
a swap is barred for the next few moves, so that the search can leave a local minimum.

A set of words is held as bits, in *lanes* of 63 words to an integer. One instruction then counts
how many words of a lane have a given position.
"""

from typing import NamedTuple

from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import below, ones

# The 64th bit is the sign, and is not used.
LANE = 63
# A word may not take back a position for at least this many moves, and at most about twice as many.
_TENURE = 4
# Nor may it give up a position that it has just taken, until this many moves later.
_TENURE_OF_NEW_POSITION = 2
# The words whose swaps are compared in one move.
_WORDS_PER_MOVE = 4
# The cost of a swap that is not allowed.
_NEVER = 2**30


class Swapping(NamedTuple):
    """The list of words, and the arrays that a move works with.

    A word is *entered* once `bits`, `holders` and `excess` take account of it.
    """

    words: arrays.IntTable
    """The supports. There is one spare row after the last word."""
    bits: arrays.Int16Table
    """Entry [p, k] is 1 if word k has position p."""
    holders: arrays.IntTable
    """The same bits, packed: entry [lane, p] is the set of that lane's words with position p."""
    excess: arrays.Int32Row
    """For each word, the sum of its excess with every other word."""
    barred_until: arrays.IntTable
    """Entry [k, p] is the number of the first move in which word k may change position p again."""
    spans: arrays.IntTable
    """For each slot, the first position of its part and the end of that part."""
    overlap: int
    kept: int
    """This many words at the start of the list never change."""
    random: arrays.IntRow
    """The state of the random generator."""

    # The next four describe the other words as seen from the one whose swaps are being compared.
    shared: arrays.Int16Row
    """For each other word, the number of positions that it shares with that one."""
    tight: arrays.IntRow
    """For each lane, the set of words that are tight with that one."""
    clashing_holders: arrays.IntRow
    """For each position, how many of the words that clash with that one have the position."""
    cost: arrays.IntRow
    """For each position, the excess that is added by moving a given 1 there."""

    clashing_words: arrays.IntRow
    """Room to list the words that may change and have some excess."""


def fit_last_word(
    code: Swapping, count: int, first_move: int, moves_alone: int, moves: int
) -> bool:
    """Enter the last of the first `count` words, and swap until those are a code. True if so.

    The new word first gets `moves_alone` moves while the others stand still. After that, all words
    may change for `moves` moves. The moves are numbered from `first_move`, for `barred_until`.
    """
    new = count - 1
    _place_alone(code, new, count, first_move, moves_alone)
    for position in code.words[new]:
        _flip(code, new, position)
    _add_excess(code, new, count, 1)

    for move in range(first_move + moves_alone, first_move + moves_alone + moves):
        # Every word is written to the list, but only one that clashes stays. This needs no branch.
        clashing_count = 0
        for word in range(code.kept, count):
            code.clashing_words[clashing_count] = word
            clashing_count += code.excess[word] > 0
        if clashing_count == 0:
            return True

        best_change, best_word, best_slot, best_position = _NEVER, -1, 0, 0
        for drawn in range(min(clashing_count, _WORDS_PER_MOVE)):
            # Draw a word without replacement: the first undrawn word takes its place in the list.
            pick = drawn + below(code.random, clashing_count - drawn)
            word = code.clashing_words[pick]
            code.clashing_words[pick] = code.clashing_words[drawn]
            change, slot, position = _best_swap(code, word, count, move)
            if change < best_change:
                best_change, best_word, best_slot, best_position = change, word, slot, position

        if best_word >= 0:
            _add_excess(code, best_word, count, -1)
            _flip(code, best_word, code.words[best_word, best_slot])
            _flip(code, best_word, best_position)
            _swap(code, best_word, best_slot, best_position, move)
            _add_excess(code, best_word, count, 1)
    return False


def _place_alone(code: Swapping, new: int, count: int, first_move: int, moves: int) -> None:
    """Make swaps in a word that is not entered yet, and leave it where its excess was least."""
    spare_row = count
    _copy_word(code, new, spare_row)
    _count_shared(code, new, count)
    excess = 0
    for other in range(new):
        excess += max(0, code.shared[other] - code.overlap)
    least_excess = excess
    for move in range(first_move, first_move + moves):
        if least_excess == 0:
            break
        change, slot, position = _best_swap(code, new, count, move)
        if change < _NEVER:
            _swap(code, new, slot, position, move)
            excess += change
        if excess < least_excess:
            least_excess = excess
            _copy_word(code, new, spare_row)
    _copy_word(code, spare_row, new)


def _copy_word(code: Swapping, source: int, target: int) -> None:
    for slot in range(code.words.shape[1]):
        code.words[target, slot] = code.words[source, slot]


def _count_shared(code: Swapping, word: int, count: int) -> None:
    """Fill `shared` for this word."""
    shared = code.shared[:count]
    shared[:] = 0
    for position in code.words[word]:
        has_position = code.bits[position]
        for other in range(count):
            shared[other] += has_position[other]
    # A word neither clashes with itself nor is tight with itself.
    shared[word] = -1


def _add_excess(code: Swapping, word: int, count: int, sign: int) -> None:
    """Add this word's excess with each other word to `excess`, or with sign -1 take it off."""
    _count_shared(code, word, count)
    total = 0
    for other in range(count):
        change = sign * max(0, code.shared[other] - code.overlap)
        code.excess[other] += change
        total += change
    code.excess[word] += total


def _best_swap(code: Swapping, word: int, count: int, move: int) -> tuple[int, int, int]:
    """The word's best swap, as its change in the excess, its slot, and the slot's new position.

    The change is _NEVER if every swap is barred. When a 1 moves from an old position to a new one:

    - the excess with a clashing word falls if that has the old position, and rises if it has the
      new one;
    - the excess with a tight word rises if that has the new position but not the old one;
    - the excess with any other word stays 0.
    """
    _count_shared(code, word, count)
    lanes = (count + LANE - 1) // LANE
    clashing_holders, cost = code.clashing_holders, code.cost
    clashing_holders[:] = 0
    for lane in range(lanes):
        shared = code.shared[lane * LANE : min(count, (lane + 1) * LANE)]
        holders = code.holders[lane]
        tight = clashing = 0
        for k in range(len(shared)):
            tight |= int(shared[k] == code.overlap) << k
            clashing |= int(shared[k] > code.overlap) << k
        code.tight[lane] = tight
        if clashing:
            for position in range(len(clashing_holders)):
                clashing_holders[position] += ones(holders[position] & clashing)

    best_change, ties = _NEVER, 0
    best_swap = (_NEVER, 0, 0)
    for slot in range(code.words.shape[1]):
        old_position = code.words[word, slot]
        first, end = code.spans[slot, 0], code.spans[slot, 1]
        if code.barred_until[word, old_position] > move:
            continue
        _fill_costs(code, word, old_position, lanes, move)
        for position in range(first, end):
            change = cost[position] - clashing_holders[old_position]
            if change <= best_change and cost[position] < _NEVER:
                # The k-th of several equal swaps is taken with chance 1/k, which is fair to all.
                ties = ties + 1 if change == best_change else 1
                best_change = change
                if below(code.random, ties) == 0:
                    best_swap = change, slot, position
    return best_swap


def _fill_costs(code: Swapping, word: int, old_position: int, lanes: int, move: int) -> None:
    """Fill `cost` for the word's 1 at the old position. A barred target costs _NEVER or more."""
    cost, barred_until = code.cost, code.barred_until[word]
    for position in range(len(cost)):
        is_barred = barred_until[position] > move
        cost[position] = _NEVER if is_barred else code.clashing_holders[position]
    for position in code.words[word]:
        cost[position] = _NEVER
    for lane in range(lanes):
        holders = code.holders[lane]
        tight_without_old = code.tight[lane] & ~holders[old_position]
        if tight_without_old:
            for position in range(len(cost)):
                cost[position] += ones(holders[position] & tight_without_old)


def _swap(code: Swapping, word: int, slot: int, position: int, move: int) -> None:
    """Put the position into the word's slot, and bar the way back. Only `words` is updated."""
    old_position = code.words[word, slot]
    code.barred_until[word, old_position] = move + _TENURE + below(code.random, _TENURE)
    code.barred_until[word, position] = move + _TENURE_OF_NEW_POSITION
    code.words[word, slot] = position


def _flip(code: Swapping, word: int, position: int) -> None:
    """Flip one bit of a word in `bits` and in `holders`."""
    code.bits[position, word] ^= 1
    code.holders[word // LANE, position] ^= 1 << (word % LANE)
