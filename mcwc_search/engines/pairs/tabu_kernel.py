"""The inner loop of tabu search on pair orbits, in the subset of Python that numba compiles.

Positions are numbered in table order here. A *slot* is one of the places of a word. The words in
conflict are kept as a list, and three slices of a table price every position for a slot at once.
"""

from typing import NamedTuple

from mcwc_search.core.code import Array
from mcwc_search.engines.workers.arrays import Int16Row, Int32Row, IntRow, IntTable
from mcwc_search.engines.workers.primitives import below

BARRED = 4
_NEVER = 10_000
# More words weighed for each move give better moves, but fewer.
_WORDS_A_MOVE = 6
# A position may not return to its word for this many moves, or up to twice as many.
_TENURE = 4


class Layout(NamedTuple):
    """A `PairTable`, with an entry for each position in the first four arrays.

    A row of `slots` describes the part that fills that slot: its first position, its length, its
    cycles, its moving positions and its first column.
    """

    row_start: IntRow
    column: IntRow
    phase: IntRow
    stride: IntRow
    slots: IntTable
    order: int


class Packing(NamedTuple):
    """Base words, which may still repeat pair orbits.

    `load` counts the uses of each entry of the table. `owners` is the XOR of the words that use an
    orbit, which names the word when there is one. The first `suspected[0]` of the `suspects` are
    the words that may be in conflict, and `is_suspect` marks them. If `moves_a_kick` is not 0, one
    move in that many is a random one.
    """

    words: IntTable
    load: Int16Row
    owners: Int32Row
    suspects: IntRow
    suspected: IntRow
    is_suspect: IntRow
    barred: IntTable
    barred_until: IntTable
    cost: Int16Row
    random: IntRow
    moves_a_kick: int


def advance(layout: Layout, packing: Packing, placed: int, count: int, clock: int, end: int) -> int:
    """Move positions until no orbit is used twice. Return the clock then, or -1 if it reads `end`.

    The words from `placed` up to `count` are new, and start at random.
    """
    for word in range(placed, count):
        for slot in range(len(layout.slots)):
            first, size = layout.slots[slot, 0], layout.slots[slot, 1]
            packing.words[word, slot] = first + below(packing.random, size)
            _count_pairs(layout, packing, word, slot, slot, 1)
        _suspect(packing, word)
    while clock < end:
        clock += 1
        word, slot, position = _best_move(layout, packing, clock)
        if not packing.suspected[0]:
            return clock
        if packing.moves_a_kick and clock % packing.moves_a_kick == 0:
            word, slot = below(packing.random, count), below(packing.random, len(layout.slots))
            position = layout.slots[slot, 0] + below(packing.random, layout.slots[slot, 1])
            _suspect(packing, word)
        if word >= 0:
            _bar(packing, word, packing.words[word, slot], clock)
            _count_pairs(layout, packing, word, slot, len(layout.slots), -1)
            packing.words[word, slot] = position
            _count_pairs(layout, packing, word, slot, len(layout.slots), 1)
    return -1


def _best_move(layout: Layout, packing: Packing, clock: int) -> tuple[int, int, int]:
    """The word, slot and new position that lower the conflicts most, among a few suspects."""
    suspects, suspected, weight = packing.suspects, packing.suspected, len(layout.slots)
    best, ties, move = _NEVER // 2, 0, (-1, 0, 0)
    seen = 0
    while seen < min(suspected[0], _WORDS_A_MOVE) and best >= 0:
        pick = seen + below(packing.random, suspected[0] - seen)
        word = suspects[pick]
        suspects[pick], suspects[seen] = suspects[seen], word
        in_conflict = False
        for slot in range(weight):
            relief = _conflicts(layout, packing, word, slot)
            if not relief:
                continue
            in_conflict = True
            _count_pairs(layout, packing, word, slot, weight, -1)
            _price(layout, packing, word, slot)
            _count_pairs(layout, packing, word, slot, weight, 1)
            first, cost = layout.slots[slot, 0], packing.cost[: layout.slots[slot, 1]]
            least = _least_allowed(packing, word, slot, cost, first, clock)
            change = int(least) - relief
            if change > best:
                continue
            if change < best:
                best, ties = change, 0
            found = 0
            for k in range(len(cost)):
                found += cost[k] == least
            ties += found
            chosen = below(packing.random, ties)
            if chosen < found:
                move = word, slot, first + _nth_place(cost, least, chosen)
        if in_conflict:
            seen += 1
        else:
            packing.is_suspect[word] = 0
            suspected[0] -= 1
            suspects[seen] = suspects[suspected[0]]
    return move


def _entry(layout: Layout, x: int, y: int) -> int:
    turn = layout.phase[y] - layout.phase[x] if layout.stride[x] else 0
    turn += layout.order if turn < 0 else 0
    entry: int = layout.row_start[x] + layout.column[y] + turn * layout.stride[y]
    return entry


def _suspect(packing: Packing, word: int) -> None:
    if not packing.is_suspect[word]:
        packing.is_suspect[word] = 1
        packing.suspects[packing.suspected[0]] = word
        packing.suspected[0] += 1


def _conflicts(layout: Layout, packing: Packing, word: int, slot: int) -> int:
    """The other uses of the orbits that join this slot to the rest of its word."""
    positions, total = packing.words[word], 0
    for other in range(len(positions)):
        if other != slot:
            total += int(packing.load[_entry(layout, positions[slot], positions[other])]) - 1
    return total


def _count_pairs(
    layout: Layout, packing: Packing, word: int, slot: int, others: int, change: int
) -> None:
    """Add or remove the pairs of one position of the word with its first `others`."""
    x, load, stride = packing.words[word, slot], packing.load, layout.stride
    for other in range(others):
        if other != slot:
            y = packing.words[word, other]
            forward, back = _entry(layout, x, y), _entry(layout, y, x)
            orbit = min(forward, back)
            if change > 0 and load[orbit] == 1:
                _suspect(packing, packing.owners[orbit])
            packing.owners[orbit] ^= word
            load[forward] += change
            load[back] += change
            if stride[x] and stride[y]:
                load[forward + layout.order * stride[y]] += change
                load[back + layout.order * stride[x]] += change


def _price(layout: Layout, packing: Packing, word: int, slot: int) -> None:
    """Set `cost` to the uses that each position would meet in this slot."""
    _, size, cycles, moving, first_column = layout.slots[slot]
    positions, row_start, stride = packing.words[word], layout.row_start, layout.stride
    turning, still = packing.cost[:moving], packing.cost[moving:size]
    turning[:cycles] = 0
    still[:] = _pairs_in_one_cycle(row_start, positions, slot)
    for other in range(len(positions)):
        if other != slot:
            row = packing.load[row_start[positions[other]] + first_column :]
            if not stride[positions[other]]:
                _add(turning[:cycles], row)
            _add(still, row[2 * moving :])
    # A fixed position costs the same against every phase of a cycle.
    filled = cycles
    while filled < moving:
        rest = turning[filled:]
        for k in range(min(filled, moving - filled)):
            rest[k] = turning[k]
        filled *= 2
    for other in range(len(positions)):
        y = positions[other]
        if other != slot and stride[y]:
            shift = (layout.order - layout.phase[y]) * cycles
            _add(turning, packing.load[row_start[y] + first_column + shift :])


def _pairs_in_one_cycle(row_start: Array, positions: Array, slot: int) -> int:
    """A fixed position in the slot would meet both of such a pair in one orbit."""
    pairs = 0
    for one in range(len(positions)):
        for other in range(one):
            if one != slot and other != slot:
                pairs += int(row_start[positions[one]] == row_start[positions[other]])
    return pairs


def _add(total: Array, row: Array) -> None:
    for k in range(len(total)):
        total[k] += row[k]


def _least_allowed(
    packing: Packing, word: int, slot: int, cost: Array, first: int, clock: int
) -> int:
    """Price the slot's own position and the word's barred ones out, and return the least cost."""
    cost[packing.words[word, slot] - first] = _NEVER
    for k in range(BARRED):
        place = packing.barred[word, k] - first
        if packing.barred_until[word, k] > clock and 0 <= place < len(cost):
            cost[place] = _NEVER
    least: int = cost[0]
    for k in range(len(cost)):
        least = min(least, cost[k])
    return least


def _nth_place(values: Array, value: int, n: int) -> int:
    place = -1
    while n >= 0:
        place += 1
        n -= values[place] == value
    return place


def _bar(packing: Packing, word: int, position: int, clock: int) -> None:
    until, oldest = packing.barred_until[word], 0
    for k in range(BARRED):
        if until[k] < until[oldest]:
            oldest = k
    packing.barred[word, oldest] = position
    until[oldest] = clock + _TENURE + below(packing.random, _TENURE)
