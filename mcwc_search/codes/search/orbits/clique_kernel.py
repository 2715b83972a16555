"""The kernel of the tabu search for a heavy clique of orbits.

The search always holds a code, whose orbits are the *members*. A move takes one orbit in, and
drives out the members that clash with it. The *gain* of an orbit is what that would do to the size
of the code: its own size, less the sizes of those members. Each move takes an orbit of the greatest
gain, even if that is negative. An orbit that was driven out is barred for a few moves, so that the
search does not undo the move at once.

There may be too many orbits for a table of all clashes. So the row of clashes for an orbit is
worked out when it is first needed, and is kept in a cache.
"""

from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import below, ones

# The greatest gain is sought in blocks of this many orbits.
BLOCK = 256
# An orbit that is driven out may return after the shortest tenure, plus a random number of moves
# below the spread.
_SHORTEST_TENURE = 2
_TENURE_SPREAD = 10
# This is subtracted from the gain of a member or a barred orbit, so that it is never the greatest.
_BARRED = 2**29
# One move in this many takes a random orbit, which leads away from a dead end.
_MOVES_PER_JUMP = 200

# The work of a move is a fixed amount plus that of its loops. These say how many items each of
# those loops handles in one unit of work.
_WORK_PER_MOVE = 150
_GAINS_READ_PER_UNIT = 8
_GAINS_CHANGED_PER_UNIT = 5
_MASKS_COMPARED_PER_UNIT = 6


class OrbitGraph(NamedTuple):
    """The orbits, and what it takes to tell which of them clash."""

    elements: arrays.PositionTable
    """Entry [e, p] is the image of position p under element e of the group."""
    words: arrays.PositionTable
    """The base word of each orbit."""
    masks: arrays.MaskTable
    """The same words as masks, with a row for each lane and a column for each orbit."""
    sizes: arrays.Int32Row
    """The number of words in each orbit."""
    overlap: int

    clash_rows: arrays.ByteTable
    """The cache. The row for an orbit has a 1 for each orbit that clashes with it, itself too."""
    row_of: arrays.Int32Row
    """For each orbit, its row in the cache, or -1."""
    orbit_in_row: arrays.Int32Row
    """For each row of the cache, the orbit that it is for, or -1."""
    next_row: arrays.IntRow
    """One number: the row to fill next. The rows are reused in turn."""

    position_masks: arrays.MaskTable
    """Entry [lane, p] is the mask of position p in that lane."""
    images: arrays.MaskTable
    """Room for the masks of one orbit's words, with a row for each word."""
    buckets: arrays.Int32Row
    """Room for a hash table of those rows. Its length is a power of two."""
    shared: arrays.Int32Row
    """Room to count, for each orbit, the positions that its base word shares with another word."""


class Walk(NamedTuple):
    """The state of the search, which lasts from one call of the kernel to the next."""

    gain: arrays.Int32Row
    """The gain of each orbit, less _BARRED if it is a member or is barred."""
    block_best: arrays.Int32Row
    """Room for the greatest gain in each block."""
    members: arrays.Int32Row
    """The first `member_count` entries are the orbits of the present code."""
    best_members: arrays.Int32Row
    """The first `best_count` entries are the orbits of the best code so far."""
    barred: arrays.IntTable
    """Each of the first `barred_count` rows is an orbit, and the move at which it may return."""
    random: arrays.IntRow
    """The state of the random generator."""

    # Each of these holds one number. They are arrays since a field of a tuple cannot be changed.
    member_count: arrays.IntRow
    best_count: arrays.IntRow
    barred_count: arrays.IntRow
    size: arrays.IntRow
    """The number of words in the present code."""
    best_size: arrays.IntRow
    moves_made: arrays.IntRow


def advance(graph: OrbitGraph, walk: Walk, given: int, enough: int, moves: int, work: int) -> int:
    """Search until the code has `enough` words, `moves` are made in all, or the work is used up.

    Return the work that is left. The first `given` moves take in the first `given` orbits, which
    must make a code.
    """
    count = len(graph.sizes)
    while work > 0 and walk.moves_made[0] < moves and walk.best_size[0] < enough:
        move = walk.moves_made[0]
        _lift_expired_bars(walk, move)
        if move < given:
            new = move
        elif move == 0 or below(walk.random, _MOVES_PER_JUMP) == 0:
            new = below(walk.random, count)
        else:
            new = _orbit_of_greatest_gain(walk)

        is_allowed = walk.gain[new] > -_BARRED // 2
        if is_allowed:
            words_to_drive_out = graph.sizes[new] - walk.gain[new]
            barred_before = walk.barred_count[0]
            work -= _update_gains(graph, walk, new, -graph.sizes[new])
            work -= _take_in(graph, walk, new, words_to_drive_out, move)
            # The members that were driven out are now the last entries of `barred`.
            for k in range(barred_before, walk.barred_count[0]):
                driven_out = walk.barred[k, 0]
                work -= _update_gains(graph, walk, driven_out, graph.sizes[driven_out])

        has_all_given = move >= given - 1
        if walk.size[0] >= walk.best_size[0] and has_all_given:
            walk.best_size[0], walk.best_count[0] = walk.size[0], walk.member_count[0]
            for k in range(walk.member_count[0]):
                walk.best_members[k] = walk.members[k]
        work -= _WORK_PER_MOVE + count // _GAINS_READ_PER_UNIT
        walk.moves_made[0] += 1
    return work


def _lift_expired_bars(walk: Walk, move: int) -> None:
    barred = walk.barred
    # We go backwards, since the last entry takes the place of each one that is removed.
    for k in range(walk.barred_count[0] - 1, -1, -1):
        if barred[k, 1] <= move:
            walk.gain[barred[k, 0]] += _BARRED
            walk.barred_count[0] -= 1
            last = walk.barred_count[0]
            barred[k, 0], barred[k, 1] = barred[last, 0], barred[last, 1]


def _orbit_of_greatest_gain(walk: Walk) -> int:
    """A random one of the orbits with the greatest gain.

    To find a maximum is quick, since it needs no branch, but to find its place is slow. So we find
    the maximum of each block, choose one of the best blocks, and search for the place only there.
    """
    for block in range(len(walk.block_best)):
        gains = walk.gain[block * BLOCK : (block + 1) * BLOCK]
        best = gains[0]
        for k in range(len(gains)):
            best = max(best, gains[k])
        walk.block_best[block] = best
    best = walk.block_best[0]
    for block in range(len(walk.block_best)):
        best = max(best, walk.block_best[block])
    block_start = BLOCK * _some_index_of(walk.block_best, best, walk.random)
    gains = walk.gain[block_start : block_start + BLOCK]
    return block_start + _some_index_of(gains, best, walk.random)


def _some_index_of(values: Array, value: int, random: Array) -> int:
    """An index at which the value stands. The search starts at a random index and wraps round."""
    index = below(random, len(values))
    while values[index] != value:
        index = index + 1 if index + 1 < len(values) else 0
    return index


def _take_in(graph: OrbitGraph, walk: Walk, new: int, words_to_drive_out: int, move: int) -> int:
    """Make the orbit a member, and bar the members that clash with it. Return the work done.

    The orbit's row of clashes must be in the cache.
    """
    members = walk.members
    clashes_with_new = graph.clash_rows[graph.row_of[new]]
    # We know how many words must go, so we can stop as soon as we have met their orbits.
    index = walk.member_count[0]
    while words_to_drive_out:
        index -= 1
        member = members[index]
        if clashes_with_new[member]:
            words_to_drive_out -= graph.sizes[member]
            walk.member_count[0] -= 1
            members[index] = members[walk.member_count[0]]
            # Its gain has had _BARRED subtracted since it became a member.
            tenure = _SHORTEST_TENURE + below(walk.random, _TENURE_SPREAD)
            walk.barred[walk.barred_count[0], 0] = member
            walk.barred[walk.barred_count[0], 1] = move + tenure
            walk.barred_count[0] += 1
    members_passed = walk.member_count[0] - index
    members[walk.member_count[0]] = new
    walk.member_count[0] += 1
    walk.gain[new] -= _BARRED
    return int(members_passed)


def _update_gains(graph: OrbitGraph, walk: Walk, orbit: int, change: int) -> int:
    """Update `gain` and `size` as the orbit joins or leaves the code. Return the work done.

    The gain of each orbit that clashes with it changes by `change`. That is minus the orbit's size
    if it joins, and plus its size if it leaves.
    """
    work = _fill_row(graph, orbit) if graph.row_of[orbit] < 0 else 0
    clashes, gain = graph.clash_rows[graph.row_of[orbit]], walk.gain
    for k in range(len(gain)):
        gain[k] += change if clashes[k] else 0
    walk.size[0] -= change
    return work + len(gain) // _GAINS_CHANGED_PER_UNIT


def _fill_row(graph: OrbitGraph, orbit: int) -> int:
    """Work out the orbit's row of clashes, in place of the oldest row. Return the work done.

    Another orbit clashes with this one exactly if its base word clashes with some word of this one.
    """
    row = graph.next_row[0]
    graph.next_row[0] = (row + 1) % len(graph.clash_rows)
    if graph.orbit_in_row[row] >= 0:
        graph.row_of[graph.orbit_in_row[row]] = -1
    graph.row_of[orbit], graph.orbit_in_row[row] = row, orbit

    clashes, shared = graph.clash_rows[row], graph.shared
    size, lanes = graph.sizes[orbit], len(graph.masks)
    _develop(graph, orbit)
    if lanes == 1:
        _count_most_shared(graph.masks[0], graph.images[:size, 0], shared)
        for k in range(len(clashes)):
            # The cast keeps the comparison to 32 bits, so that more fit one instruction.
            clashes[k] = shared[k] > np.int32(graph.overlap)
    else:
        clashes[:] = 0
        for image in graph.images[:size]:
            shared[:] = 0
            for lane in range(lanes):
                base_masks, image_mask = graph.masks[lane], image[lane]
                if image_mask:
                    for k in range(len(clashes)):
                        shared[k] += ones(base_masks[k] & image_mask)
            for k in range(len(clashes)):
                clashes[k] |= shared[k] > graph.overlap

    # The passes that clear and fill the row count as four more words. With several lanes, each
    # lane counts four times, since those loops take one word at a time and not four.
    comparisons = (size + 4) * len(clashes) * (1 if lanes == 1 else 4 * lanes)
    developing_work = 2 * len(graph.elements) * graph.words.shape[1]
    return int(comparisons // _MASKS_COMPARED_PER_UNIT + developing_work)


def _count_most_shared(masks: Array, images: Array, shared: Array) -> None:
    """For each mask, put into `shared` the most positions that it shares with one of the images.

    Each pass over the masks takes four images, so that the loop waits less for memory. If fewer are
    left, the last one is repeated.
    """
    shared[:] = 0
    last = len(images) - 1
    for first in range(0, len(images), 4):
        image_0, image_1 = images[first], images[min(first + 1, last)]
        image_2, image_3 = images[min(first + 2, last)], images[min(first + 3, last)]
        for k in range(len(masks)):
            mask = masks[k]
            first_pair = max(ones(mask & image_0), ones(mask & image_1))
            second_pair = max(ones(mask & image_2), ones(mask & image_3))
            shared[k] = max(shared[k], max(first_pair, second_pair))


def _develop(graph: OrbitGraph, orbit: int) -> None:
    """Put the masks of the orbit's words into the first rows of `images`, each once."""
    word, size = graph.words[orbit], graph.sizes[orbit]
    # Only in a short orbit can two elements give the same image.
    is_short = size < len(graph.elements)
    if is_short:
        graph.buckets[:] = -1
    found = 0
    for element in graph.elements:
        image = graph.images[found]
        for lane in range(len(image)):
            position_masks = graph.position_masks[lane]
            # Starting from a mask, and not from 0, gives the variable the type of the masks.
            mask = position_masks[element[word[0]]]
            for position in word:
                mask |= position_masks[element[position]]
            image[lane] = mask
        if not is_short or _enter_if_new(graph.images, found, graph.buckets):
            found += 1
        if found == size:
            return


def _enter_if_new(images: Array, index: int, buckets: Array) -> bool:
    """Enter row `index` in the hash table and return True, unless an equal row is there already.

    A bucket holds the index of a row, or -1. If a bucket is taken, the next one is tried.
    """
    digest = 0
    for mask in images[index]:
        # A mask is added in two pieces, so that each fits a signed integer. The factor is a large
        # odd number, which spreads every bit over the higher ones.
        digest = (digest + int(mask >> 31) + int(mask & 0x7FFFFFFF)) * 0x9E3779B1
    bucket = (digest >> 20) & (len(buckets) - 1)
    while buckets[bucket] >= 0:
        differences = 0
        for lane in range(images.shape[1]):
            differences += images[buckets[bucket], lane] != images[index, lane]
        if not differences:
            return False
        bucket = (bucket + 1) & (len(buckets) - 1)
    buckets[bucket] = index
    return True
