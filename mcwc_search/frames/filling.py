"""Filling holes: the basic frame construction, which is Construction VI.6 of the paper.

Take a code with holes, such as a frame.

    Step 1. Add some new positions to each part, and keep the words of the code.
    Step 2. On each hole together with the new positions, put a code that has the new positions as
            a hole. We call these codes the *fillers*.

No pair of positions is used twice, and the new positions are a hole of the result. For squares,
that is form (1) of the construction. One filler may have no hole, and may thus use the pairs of new
positions. The result then has no hole either, as in forms (2) and (3).

In each part, the new positions come after the old ones, both in the result and in every filler.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from mcwc_search.core.code import Array, position_type
from mcwc_search.core.holes import HoleSize
from mcwc_search.frames.batches import relabelled


def filled_words(
    words: Array,
    lengths: Sequence[int],
    holes: Sequence[HoleSize],
    added: HoleSize,
    fillers: Sequence[Array],
) -> Iterator[Array]:
    """The words of both steps, in batches. `words` are those of the code that has the holes."""
    # Step 1: each part moves up by the positions that are added to the parts before it.
    starts = part_starts(lengths, added)
    old_positions = [start + np.arange(n) for start, n in zip(starts, lengths, strict=True)]
    yield from relabelled(words, np.concatenate(old_positions))

    # Step 2.
    yield from filler_words(lengths, holes, added, fillers)


def filler_words(
    lengths: Sequence[int], holes: Sequence[HoleSize], added: HoleSize, fillers: Sequence[Array]
) -> Iterator[Array]:
    """The words of each filler, placed on its hole and on the `added` positions.

    The parts have these `lengths` before anything is added, and the holes take their first
    positions in turn.
    """
    starts = part_starts(lengths, added)
    new_positions = [
        start + length + np.arange(count)
        for start, length, count in zip(starts, lengths, added, strict=True)
    ]
    hole_starts = list(starts)
    for hole, filler in zip(holes, fillers, strict=True):
        # In each part, the filler's positions fall first on the hole and then on the new positions.
        positions = []
        for part, size in enumerate(hole):
            positions += [hole_starts[part] + np.arange(size), new_positions[part]]
            hole_starts[part] += size
        yield from relabelled(filler, np.concatenate(positions))


def extended(lengths: Sequence[int], added: HoleSize) -> tuple[int, ...]:
    """The lengths of the parts once the positions have been added."""
    return tuple(length + count for length, count in zip(lengths, added, strict=True))


def part_starts(lengths: Sequence[int], added: HoleSize) -> list[int]:
    """The first position of each part once the positions have been added."""
    return [0, *accumulate(extended(lengths, added)[:-1])]


def sorted_by_rank(words: Array, lengths: Sequence[int], rank: Array) -> Array:
    """The words, with the positions of each part renumbered in the order of `rank[position]`.

    This brings a hole to the place where a construction expects it. Positions of equal rank keep
    their order.

    >>> sorted_by_rank(np.array([[0, 1, 3]]), [3, 2], np.array([1, 0, 0, 1, 0])).tolist()
    [[0, 2, 4]]
    """
    part = np.repeat(np.arange(len(lengths)), lengths)
    new_position = np.empty(len(part), position_type(len(part)))
    new_position[np.lexsort((rank, part))] = np.arange(len(part))
    return np.sort(new_position[words])


def with_last_word_at_the_end(words: Array, lengths: Sequence[int]) -> Array:
    """The words, renumbered so that the last of them has the last positions of each part.

    The other words then have those positions as a hole, and so are a filler.
    """
    is_in_last_word = np.isin(np.arange(sum(lengths)), words[-1])
    return sorted_by_rank(words, lengths, is_in_last_word)
