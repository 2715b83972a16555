"""Tabu search for a heavy set of orbits that do not clash, in the Python that numba compiles."""

from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import below, ones

BLOCK = 256
LONGEST_TENURE = 10
# Taken off the gain of an orbit that may not be chosen now.
_BARRED = 2**29
# One move in this many takes any orbit, which leads away from a dead end.
_MOVES_A_JUMP = 200
_WORK_A_MOVE = 150


class OrbitGraph(NamedTuple):
    """Orbits, each by one of its `words`, whose mask is a column of `masks`.

    Which orbits clash with a given one is worked out on demand. It is then kept in a row of
    `rows`, until that row's turn comes round again. The last three are room to work in.
    """

    elements: arrays.PositionTable
    words: arrays.PositionTable
    masks: arrays.MaskTable
    sizes: arrays.Int32Row
    overlap: int
    rows: arrays.ByteTable
    row_of: arrays.Int32Row
    orbit_in_row: arrays.Int32Row
    next_row: arrays.IntRow
    position_masks: arrays.MaskTable
    images: arrays.MaskTable
    buckets: arrays.Int32Row
    shared: arrays.Int32Row


class Walk(NamedTuple):
    """`gain` is what each orbit would add, less the members that it would drive out.

    Each of the last six arrays holds one number. `barred` lists the orbits that left lately, with
    the time at which each may return.
    """

    gain: arrays.Int32Row
    block_best: arrays.Int32Row
    members: arrays.Int32Row
    best_members: arrays.Int32Row
    barred: arrays.IntTable
    random: arrays.IntRow
    member_count: arrays.IntRow
    best_count: arrays.IntRow
    barred_count: arrays.IntRow
    weight: arrays.IntRow
    best_weight: arrays.IntRow
    clock: arrays.IntRow


def advance(graph: OrbitGraph, walk: Walk, given: int, enough: int, moves: int, work: int) -> int:
    """Move until the clock reads `moves`, and return the work that is left.

    The first `given` moves take the first orbits, which are a code to start from.
    """
    count = len(graph.sizes)
    while work > 0 and walk.clock[0] < moves and walk.best_weight[0] < enough:
        clock = walk.clock[0]
        _release(walk, clock)
        if clock < given:
            new = clock
        elif clock == 0 or below(walk.random, _MOVES_A_JUMP) == 0:
            new = below(walk.random, count)
        else:
            new = _greatest_gain(walk)
        if walk.gain[new] > -_BARRED // 2:
            first_out, loss = walk.barred_count[0], graph.sizes[new] - walk.gain[new]
            work -= _change_gains(graph, walk, new, -graph.sizes[new])
            work -= _take(graph, walk, new, loss, clock)
            for k in range(first_out, walk.barred_count[0]):
                member = walk.barred[k, 0]
                work -= _change_gains(graph, walk, member, graph.sizes[member])
        if walk.weight[0] >= walk.best_weight[0] and clock >= given - 1:
            walk.best_weight[0], walk.best_count[0] = walk.weight[0], walk.member_count[0]
            for k in range(walk.member_count[0]):
                walk.best_members[k] = walk.members[k]
        work -= _WORK_A_MOVE + count // 8
        walk.clock[0] += 1
    return work


def _release(walk: Walk, clock: int) -> None:
    barred = walk.barred
    for k in range(walk.barred_count[0] - 1, -1, -1):
        if barred[k, 1] <= clock:
            walk.gain[barred[k, 0]] += _BARRED
            walk.barred_count[0] -= 1
            last = walk.barred_count[0]
            barred[k, 0], barred[k, 1] = barred[last, 0], barred[last, 1]


def _greatest_gain(walk: Walk) -> int:
    """One of the orbits of greatest gain, at random."""
    for block in range(len(walk.block_best)):
        gains = walk.gain[block * BLOCK : (block + 1) * BLOCK]
        best = gains[0]
        for k in range(len(gains)):
            best = max(best, gains[k])
        walk.block_best[block] = best
    best = walk.block_best[0]
    for block in range(len(walk.block_best)):
        best = max(best, walk.block_best[block])
    first = BLOCK * _some_place(walk.block_best, best, walk.random)
    return first + _some_place(walk.gain[first : first + BLOCK], best, walk.random)


def _some_place(values: Array, value: int, random: Array) -> int:
    place = below(random, len(values))
    while values[place] != value:
        place = place + 1 if place + 1 < len(values) else 0
    return place


def _take(graph: OrbitGraph, walk: Walk, new: int, loss: int, clock: int) -> int:
    """Make the orbit a member, and bar the `loss` words that clash with it. Return the work."""
    members, row, place = walk.members, graph.rows[graph.row_of[new]], walk.member_count[0]
    while loss:
        place -= 1
        member = members[place]
        if row[member]:
            loss -= graph.sizes[member]
            walk.member_count[0] -= 1
            members[place] = members[walk.member_count[0]]
            walk.barred[walk.barred_count[0], 0] = member
            walk.barred[walk.barred_count[0], 1] = clock + 2 + below(walk.random, LONGEST_TENURE)
            walk.barred_count[0] += 1
    work = walk.member_count[0] - place
    members[walk.member_count[0]] = new
    walk.member_count[0] += 1
    walk.gain[new] -= _BARRED
    return int(work)


def _change_gains(graph: OrbitGraph, walk: Walk, orbit: int, change: int) -> int:
    work = _fill_row(graph, orbit) if graph.row_of[orbit] < 0 else 0
    row, gain = graph.rows[graph.row_of[orbit]], walk.gain
    for k in range(len(gain)):
        gain[k] += change if row[k] else 0
    walk.weight[0] -= change
    return work + len(gain) // 5


def _fill_row(graph: OrbitGraph, orbit: int) -> int:
    """Mark the orbits whose word is too close to some word of this one. Return the work done."""
    number = graph.next_row[0]
    graph.next_row[0] = (number + 1) % len(graph.rows)
    if graph.orbit_in_row[number] >= 0:
        graph.row_of[graph.orbit_in_row[number]] = -1
    graph.row_of[orbit], graph.orbit_in_row[number] = number, orbit
    row, size, lanes = graph.rows[number], graph.sizes[orbit], len(graph.masks)
    _develop(graph, orbit)
    shared = graph.shared
    if lanes == 1:
        _most_shared(graph.masks[0], graph.images[:size, 0], shared)
        for k in range(len(row)):
            row[k] = shared[k] > np.int32(graph.overlap)
    else:
        row[:] = 0
        for image in graph.images[:size]:
            shared[:] = 0
            for lane in range(lanes):
                masks, bits = graph.masks[lane], image[lane]
                for k in range(len(row) if bits else 0):
                    shared[k] += ones(masks[k] & bits)
            for k in range(len(row)):
                row[k] |= shared[k] > graph.overlap
    pairs = (size + 4) * len(row) * (1 if lanes == 1 else 4 * lanes)
    return int(pairs // 6 + 2 * len(graph.elements) * graph.words.shape[1])


def _most_shared(masks: Array, images: Array, shared: Array) -> None:
    """Four images at a time, so that the loop waits less for memory."""
    shared[:] = 0
    last = len(images) - 1
    for first in range(0, len(images), 4):
        a, b = images[first], images[min(first + 1, last)]
        c, d = images[min(first + 2, last)], images[min(first + 3, last)]
        for k in range(len(masks)):
            x = masks[k]
            most = max(max(ones(x & a), ones(x & b)), max(ones(x & c), ones(x & d)))
            shared[k] = max(shared[k], most)


def _develop(graph: OrbitGraph, orbit: int) -> None:
    """Put the masks of the orbit's words into the first rows of `images`, each once."""
    word, size, found = graph.words[orbit], graph.sizes[orbit], 0
    is_short = size < len(graph.elements)
    if is_short:
        graph.buckets[:] = -1
    for element in graph.elements:
        image = graph.images[found]
        for lane in range(len(image)):
            bits = graph.position_masks[lane]
            mask = bits[element[word[0]]]
            for position in word:
                mask |= bits[element[position]]
            image[lane] = mask
        if not is_short or _is_new(graph.images, found, graph.buckets):
            found += 1
        if found == size:
            return


def _is_new(images: Array, index: int, buckets: Array) -> bool:
    digest = 0
    for mask in images[index]:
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
