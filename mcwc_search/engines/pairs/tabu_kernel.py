"""The inner loop of the tabu search on pair orbits, in the subset of Python that numba compiles.

Read `table.py` first, for the layout of the table. Here the positions of each part are numbered in
the order of that table: the moving ones phase by phase, and then the fixed ones.

A *slot* is one of the places of a word, and always holds a position of the same part. The *load* of
a pair orbit is the number of pairs of the base words that lie in it. A word is *in conflict* if one
of its pairs lies in an orbit with a load above 1. The *clock* counts the moves.

Two things make a move cheap. The words that may be in conflict are kept in a list, so the others
are never looked at. And the cost of every position for one slot is a sum of a few slices of the
table, which the processor adds many entries at a time.
"""

from typing import NamedTuple

from mcwc_search.core.code import Array
from mcwc_search.engines.workers.arrays import Int16Row, Int32Row, IntRow, IntTable
from mcwc_search.engines.workers.primitives import below

# Each word remembers this many of the positions that it has lost.
BARRED = 4
# Such a position may not return to the word for a random time, from this many moves to twice that.
_TENURE = 4
# The cost of a position that must not be chosen.
_FORBIDDEN = 10_000
# A move looks at up to this many words in conflict. More would give better moves, but fewer.
_WORDS_PER_MOVE = 6
_NO_WORD = -1
# The first two columns of `Layout.slots`.
_FIRST_POSITION, _LENGTH = 0, 1


class Layout(NamedTuple):
    """What the kernel needs of a `PairTable`. It never changes during a search.

    Attributes:
        row_start: As in `PairTable`, for each position.
        column: As in `PairTable`, for each position.
        phase: As in `PairTable`, for each position.
        stride: As in `PairTable`, for each position. It is 0 just for the fixed positions.
        slots: For each slot, five numbers about its part: the first position, the length, the
            number of cycles, the number of moving positions, and the first column in the table.
        order: The order of the group.
    """

    row_start: IntRow
    column: IntRow
    phase: IntRow
    stride: IntRow
    slots: IntTable
    order: int


class Packing(NamedTuple):
    """The state of the search: base words that may still be in conflict.

    Attributes:
        words: The position in each slot of each word.
        load: For each entry of the table, the load of its orbit.
        owners: For each orbit, the XOR of the indices of the words that use it. While only one word
            uses the orbit, this names that word.
        suspects: The words that may be in conflict. Every conflict involves one of them.
        suspect_count: Its one entry says how many of the `suspects` are valid.
        is_suspect: For each word, 1 if it is among the suspects.
        barred: For each word, the positions that it has lost most recently.
        barred_until: For each of those, the clock from which it may return.
        cost: Scratch space, with an entry for each position.
        random: The state of the random generator.
        moves_a_kick: One move in this many is a random one. With 0, none is.
    """

    words: IntTable
    load: Int16Row
    owners: Int32Row
    suspects: IntRow
    suspect_count: IntRow
    is_suspect: IntRow
    barred: IntTable
    barred_until: IntTable
    cost: Int16Row
    random: IntRow
    moves_a_kick: int


def advance(layout: Layout, packing: Packing, placed: int, count: int, clock: int, end: int) -> int:
    """Make moves until no word is in conflict, or until the clock reaches `end`.

    There are `count` words, and those from index `placed` on are new and start at random. Returns
    the clock at which the last conflict was gone, or -1 if some are left.
    """
    weight = len(layout.slots)
    for word in range(placed, count):
        for slot in range(weight):
            packing.words[word, slot] = _random_position(layout, packing, slot)
            # Only the slots before this one are filled so far.
            _change_loads(layout, packing, word, slot, slot, 1)
        _suspect(packing, word)

    while clock < end:
        clock += 1
        word, slot, position = _best_move(layout, packing, clock)
        if packing.suspect_count[0] == 0:
            return clock
        if packing.moves_a_kick and clock % packing.moves_a_kick == 0:
            word = below(packing.random, count)
            slot = below(packing.random, weight)
            position = _random_position(layout, packing, slot)
            _suspect(packing, word)
        if word != _NO_WORD:
            _bar(packing, word, packing.words[word, slot], clock)
            _change_loads(layout, packing, word, slot, weight, -1)
            packing.words[word, slot] = position
            _change_loads(layout, packing, word, slot, weight, 1)
    return -1


def _best_move(layout: Layout, packing: Packing, clock: int) -> tuple[int, int, int]:
    """The word, slot and new position that lower the conflicts most, among a few random suspects.

    Ties are broken at random. A suspect that turns out to be free of conflict leaves the list. The
    word is `_NO_WORD` if no move is allowed.
    """
    suspects, suspect_count = packing.suspects, packing.suspect_count
    weight = len(layout.slots)
    best_move = (_NO_WORD, 0, 0)
    # Any allowed move beats this, and no forbidden one does.
    best_change = _FORBIDDEN // 2
    ties = 0
    examined = 0
    # We stop early once some move lowers the conflicts.
    while examined < min(suspect_count[0], _WORDS_PER_MOVE) and best_change >= 0:
        # Draw a suspect that has not been examined, and put it after those that have.
        drawn = examined + below(packing.random, suspect_count[0] - examined)
        word = suspects[drawn]
        suspects[drawn] = suspects[examined]
        suspects[examined] = word

        in_conflict = False
        for slot in range(weight):
            present_cost = _conflicts(layout, packing, word, slot)
            if present_cost == 0:
                continue
            in_conflict = True

            # Find the cost of every position for this slot, while its present one is taken out.
            _change_loads(layout, packing, word, slot, weight, -1)
            _fill_costs(layout, packing, word, slot)
            _change_loads(layout, packing, word, slot, weight, 1)
            first_position = layout.slots[slot, _FIRST_POSITION]
            cost = packing.cost[: layout.slots[slot, _LENGTH]]
            _forbid_positions(packing, word, slot, cost, first_position, clock)
            least_cost = _least(cost)

            change = int(least_cost) - present_cost
            if change > best_change:
                continue
            if change < best_change:
                best_change = change
                ties = 0
            # This gives each of the equally good moves seen so far the same chance.
            new_ties = _occurrences(cost, least_cost)
            ties += new_ties
            chosen = below(packing.random, ties)
            if chosen < new_ties:
                best_move = (word, slot, first_position + _nth_index(cost, least_cost, chosen))

        if in_conflict:
            examined += 1
        else:
            # The last suspect takes this word's place in the list.
            packing.is_suspect[word] = 0
            suspect_count[0] -= 1
            suspects[examined] = suspects[suspect_count[0]]
    return best_move


def _random_position(layout: Layout, packing: Packing, slot: int) -> int:
    first_position: int = layout.slots[slot, _FIRST_POSITION]
    return first_position + below(packing.random, layout.slots[slot, _LENGTH])


def _entry(layout: Layout, x: int, y: int) -> int:
    """`PairTable.entry` for one pair."""
    phase_of_y = layout.phase[y] - layout.phase[x] if layout.stride[x] else 0
    # This is the remainder modulo the order, without the cost of a division.
    if phase_of_y < 0:
        phase_of_y += layout.order
    entry: int = layout.row_start[x] + layout.column[y] + phase_of_y * layout.stride[y]
    return entry


def _suspect(packing: Packing, word: int) -> None:
    """Put the word on the list of suspects, unless it is there already."""
    if not packing.is_suspect[word]:
        packing.is_suspect[word] = 1
        packing.suspects[packing.suspect_count[0]] = word
        packing.suspect_count[0] += 1


def _conflicts(layout: Layout, packing: Packing, word: int, slot: int) -> int:
    """How many other pairs lie in the orbits that join this slot to the rest of its word."""
    positions = packing.words[word]
    total = 0
    for other in range(len(positions)):
        if other != slot:
            total += int(packing.load[_entry(layout, positions[slot], positions[other])]) - 1
    return total


def _change_loads(
    layout: Layout, packing: Packing, word: int, slot: int, filled_slots: int, change: int
) -> None:
    """Add (+1) or remove (-1) the pairs of this slot with the word's first `filled_slots` slots."""
    load, stride = packing.load, layout.stride
    x = packing.words[word, slot]
    for other in range(filled_slots):
        if other == slot:
            continue
        y = packing.words[word, other]
        entry_at_x = _entry(layout, x, y)
        entry_at_y = _entry(layout, y, x)
        orbit = min(entry_at_x, entry_at_y)
        if change > 0 and load[orbit] == 1:
            # The word that had this orbit to itself is now in conflict.
            _suspect(packing, packing.owners[orbit])
        packing.owners[orbit] ^= word
        load[entry_at_x] += change
        load[entry_at_y] += change
        if stride[x] and stride[y]:
            # The table has a second copy of each entry between two moving positions.
            load[entry_at_x + layout.order * stride[y]] += change
            load[entry_at_y + layout.order * stride[x]] += change


def _fill_costs(layout: Layout, packing: Packing, word: int, slot: int) -> None:
    """Set `packing.cost` to the conflicts that each position of the slot's part would have there.

    The cost of a position is the sum of the loads of its pairs with the word's other positions.
    """
    _, length, cycles, moving, first_column = layout.slots[slot]
    row_start, stride = layout.row_start, layout.stride
    positions = packing.words[word]
    moving_costs = packing.cost[:moving]
    fixed_costs = packing.cost[moving:length]

    # Add the pairs that have a fixed position, be it the new one or another of the word. Such a
    # pair has the same orbit at every phase, so for now we fill in phase 0 alone.
    moving_costs[:cycles] = 0
    fixed_costs[:] = _pairs_in_one_cycle(row_start, positions, slot)
    for other in range(len(positions)):
        if other != slot:
            y = positions[other]
            loads = packing.load[row_start[y] + first_column :]
            if not stride[y]:
                _add(moving_costs[:cycles], loads)
            _add(fixed_costs, loads[2 * moving :])

    # Copy phase 0 to all the other phases, doubling the filled length each time.
    filled = cycles
    while filled < moving:
        unfilled = moving_costs[filled:]
        for index in range(min(filled, moving - filled)):
            unfilled[index] = moving_costs[index]
        filled *= 2

    # Add the pairs of two moving positions. Seen from y, phase 0 lies at phase -phase[y].
    for other in range(len(positions)):
        y = positions[other]
        if other != slot and stride[y]:
            phase_zero = first_column + (layout.order - layout.phase[y]) * cycles
            _add(moving_costs, packing.load[row_start[y] + phase_zero :])


def _pairs_in_one_cycle(row_start: Array, positions: Array, slot: int) -> int:
    """How many pairs of the word's other positions lie in one cycle.

    A fixed position in the slot would meet both positions of such a pair in the same orbit.
    """
    pairs = 0
    for one in range(len(positions)):
        for other in range(one):
            if one == slot or other == slot:
                continue
            if row_start[positions[one]] == row_start[positions[other]]:
                pairs += 1
    return pairs


def _forbid_positions(
    packing: Packing, word: int, slot: int, cost: Array, first_position: int, clock: int
) -> None:
    """Rule out the slot's present position, and the positions that are barred from this word."""
    cost[packing.words[word, slot] - first_position] = _FORBIDDEN
    for memory in range(BARRED):
        index = packing.barred[word, memory] - first_position
        # A barred position may belong to another part.
        if packing.barred_until[word, memory] > clock and 0 <= index < len(cost):
            cost[index] = _FORBIDDEN


def _bar(packing: Packing, word: int, position: int, clock: int) -> None:
    """Bar the position from the word for a while, in place of the one whose bar ends first."""
    until = packing.barred_until[word]
    first_to_end = 0
    for memory in range(BARRED):
        if until[memory] < until[first_to_end]:
            first_to_end = memory
    packing.barred[word, first_to_end] = position
    until[first_to_end] = clock + _TENURE + below(packing.random, _TENURE)


# NumPy has the following operations too, but may allocate memory for them, which a kernel must not.


def _add(total: Array, values: Array) -> None:
    """Add the first `len(total)` of the values to the total."""
    for index in range(len(total)):
        total[index] += values[index]


def _least(values: Array) -> int:
    least: int = values[0]
    for index in range(len(values)):
        least = min(least, values[index])
    return least


def _occurrences(values: Array, value: int) -> int:
    count = 0
    for index in range(len(values)):
        if values[index] == value:
            count += 1
    return count


def _nth_index(values: Array, value: int, n: int) -> int:
    """The index of occurrence number n of the value, counting from 0."""
    index = -1
    while n >= 0:
        index += 1
        if values[index] == value:
            n -= 1
    return index
