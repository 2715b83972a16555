"""The inner loop of swap search, in the subset of Python that numba compiles.

Two words *clash* by the positions that they share beyond the overlap, and are *tight* if they share
exactly that many. A move swaps a 1 and a 0 within one part of a word that clashes.
"""

from typing import NamedTuple

from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import below, ones

LANE = 63
# A position that was swapped stays as it is for this many moves, or up to twice as many.
_TENURE = 4
_WORDS_A_MOVE = 4
_NEVER = 2**30


class Swapping(NamedTuple):
    """`words` holds supports, and `bits[p, k]` says whether word k has position p.

    `columns` holds the same bits, a lane of words to a number. `clashes` is each word's total.
    Slot s holds a position from `spans[s, 0]` up to `spans[s, 1]`. The first `kept` words never
    move. The last five arrays are room to work in.
    """

    words: arrays.IntTable
    bits: arrays.Int16Table
    columns: arrays.IntTable
    clashes: arrays.Int32Row
    barred_until: arrays.IntTable
    spans: arrays.IntTable
    overlap: int
    kept: int
    random: arrays.IntRow
    shared: arrays.Int16Row
    tight: arrays.IntRow
    pull: arrays.IntRow
    cost: arrays.IntRow
    suspects: arrays.IntRow


def fit_last_word(code: Swapping, count: int, clock: int, alone: int, moves: int) -> int:
    """Enter word `count - 1`, and move until no word clashes. Return the moves left, or -1.

    For the first `alone` moves only the new word moves, and it then goes back to its best place.
    """
    new = count - 1
    _settle(code, new, count, clock, alone)
    for position in code.words[new]:
        _flip(code, new, position)
    _account(code, new, count, 1)
    for move in range(moves):
        suspects = 0
        for word in range(code.kept, count):
            code.suspects[suspects] = word
            suspects += code.clashes[word] > 0
        if not suspects:
            return moves - move
        best, best_word, best_slot, best_position = _NEVER, -1, 0, 0
        for k in range(min(suspects, _WORDS_A_MOVE)):
            pick = k + below(code.random, suspects - k)
            word = code.suspects[pick]
            code.suspects[pick] = code.suspects[k]
            change, slot, position = _best_swap(code, word, count, clock + alone + move)
            if change < best:
                best, best_word, best_slot, best_position = change, word, slot, position
        if best_word >= 0:
            _account(code, best_word, count, -1)
            _flip(code, best_word, code.words[best_word, best_slot])
            _flip(code, best_word, best_position)
            _swap(code, best_word, best_slot, best_position, clock + alone + move)
            _account(code, best_word, count, 1)
    return -1


def _settle(code: Swapping, new: int, count: int, clock: int, moves: int) -> None:
    """Move a word that is not entered yet to where it clashes least. Row `count` remembers that."""
    total = least = 0
    for slot in range(code.words.shape[1]):
        code.words[count, slot] = code.words[new, slot]
    _count_shared(code, new, count)
    for other in range(new):
        total += max(0, code.shared[other] - code.overlap)
    least = total
    for move in range(moves):
        if not least:
            break
        change, slot, position = _best_swap(code, new, count, clock + move)
        if change < _NEVER:
            _swap(code, new, slot, position, clock + move)
            total += change
        if total < least:
            least = total
            for slot in range(code.words.shape[1]):
                code.words[count, slot] = code.words[new, slot]
    for slot in range(code.words.shape[1]):
        code.words[new, slot] = code.words[count, slot]


def _count_shared(code: Swapping, word: int, count: int) -> None:
    shared = code.shared[:count]
    shared[:] = 0
    for position in code.words[word]:
        bits = code.bits[position]
        for other in range(count):
            shared[other] += bits[other]
    shared[word] = -1


def _account(code: Swapping, word: int, count: int, sign: int) -> None:
    """Add the word's clashes to the totals, or take them off."""
    _count_shared(code, word, count)
    total = 0
    for other in range(count):
        clash = sign * max(0, code.shared[other] - code.overlap)
        code.clashes[other] += clash
        total += clash
    code.clashes[word] += total


def _best_swap(code: Swapping, word: int, count: int, clock: int) -> tuple[int, int, int]:
    """The least change in the clashes, with its slot and new position. Ties fall at random.

    A word that clashes gains one if it has the new position, and loses one if it has the old. A
    tight word gains one if it has the new position and not the old.
    """
    _count_shared(code, word, count)
    lanes, pull, cost = (count + LANE - 1) // LANE, code.pull, code.cost
    pull[:] = 0
    for lane in range(lanes):
        shared, column = (
            code.shared[lane * LANE : min(count, (lane + 1) * LANE)],
            code.columns[lane],
        )
        tight = clashing = 0
        for k in range(len(shared)):
            tight |= int(shared[k] == code.overlap) << k
            clashing |= int(shared[k] > code.overlap) << k
        code.tight[lane] = tight
        for position in range(len(pull) if clashing else 0):
            pull[position] += ones(column[position] & clashing)
    best, ties, swap = _NEVER, 0, (_NEVER, 0, 0)
    for slot in range(code.words.shape[1]):
        old, first, end = code.words[word, slot], code.spans[slot, 0], code.spans[slot, 1]
        if code.barred_until[word, old] > clock:
            continue
        _price(code, word, old, lanes, clock)
        for position in range(first, end):
            change = cost[position] - pull[old]
            if change <= best and cost[position] < _NEVER:
                ties = ties + 1 if change == best else 1
                best = change
                if below(code.random, ties) == 0:
                    swap = change, slot, position
    return swap


def _price(code: Swapping, word: int, old: int, lanes: int, clock: int) -> None:
    cost, barred_until = code.cost, code.barred_until[word]
    for position in range(len(cost)):
        cost[position] = _NEVER if barred_until[position] > clock else code.pull[position]
    for position in code.words[word]:
        cost[position] = _NEVER
    for lane in range(lanes):
        column = code.columns[lane]
        at_risk = code.tight[lane] & ~column[old]
        for position in range(len(cost) if at_risk else 0):
            cost[position] += ones(column[position] & at_risk)


def _swap(code: Swapping, word: int, slot: int, position: int, clock: int) -> None:
    code.barred_until[word, code.words[word, slot]] = clock + _TENURE + below(code.random, _TENURE)
    code.barred_until[word, position] = clock + 2
    code.words[word, slot] = position


def _flip(code: Swapping, word: int, position: int) -> None:
    code.bits[position, word] ^= 1
    code.columns[word // LANE, position] ^= 1 << word % LANE
