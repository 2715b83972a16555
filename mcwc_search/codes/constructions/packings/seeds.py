"""A *seed* is a small code, perhaps with holes, that is ready to be inflated by any factor m.

Inflation leaves the pairs among the copies of a position unused. That does no harm if the bound
comes from the pairs across two parts. If it comes from the pairs within a part, the seed needs
holes, which are filled after the inflation. So each small code gives up to three kinds of seed:

- the code itself, with no hole;
- the code less one position of its lead. What remains of each word through that position is a
  hole. The filling adds the one position back, so a lead of n positions becomes m(n - 1) + 1;
- if there is only one part, the code with each position as a hole. The filling adds 0 or 1.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.constructions.packings.store import SmallCode
from mcwc_search.core.code import Array
from mcwc_search.core.holes import HoleSize
from mcwc_search.frames.filling import sorted_by_rank


class SeedWords(NamedTuple):
    """The words of a seed, and the number of its holes, which take the first positions in turn."""

    words: Array
    hole_count: int


class SeedCode(NamedTuple):
    """A seed, with its parts in the order of the code that is wanted.

    Attributes:
        source: The stored code that it comes from, or None if it is a single word.
        lengths: The length of each part.
        size: The number of words that is guaranteed.
        build: Gives the words. It may give a word in place of a hole. That is no loss, since the
            word is inflated to m^2 words, and no filler of the hole has more.
        hole_count: The number of holes, if there are just `size` words.
        hole_size: The size of each hole.
        added: The positions that the filling adds.
    """

    source: SmallCode | None
    lengths: tuple[int, ...]
    size: int
    build: Callable[[], SeedWords]
    hole_count: int
    hole_size: HoleSize
    added: HoleSize


def single_word_seeds(weights: tuple[int, ...]) -> Iterator[SeedCode]:
    """The seeds of a code that is one word. Inflation makes a transversal design of it."""
    return _seeds(None, weights, weights, 1, lambda: np.arange(sum(weights))[None])


def seeds_of(code: SmallCode, weights: tuple[int, ...]) -> Iterator[SeedCode]:
    """The seeds that a stored code gives for these weights, if they fit it."""
    lead = lead_part(code.parameters.weights, weights)
    if lead is None:
        return
    lead_length = code.parameters.lengths[0]
    others = _merged_lengths(code.parameters.parts[1:], weights[:lead] + weights[lead + 1 :])
    lengths = (*others[:lead], lead_length, *others[lead:])
    words = partial(_with_lead_moved, code, sum(lengths[:lead]))
    yield from _seeds(code, weights, lengths, code.size, words)

    # An average position of the lead lies in this many words, so some position lies in no more.
    hole_count = code.size * weights[lead] // lead_length
    one_position = tuple(int(part == lead) for part in range(len(weights)))
    yield SeedCode(
        source=code,
        lengths=_less(lengths, one_position),
        size=code.size - hole_count,
        build=lambda: _less_a_position(words(), lengths, lead),
        hole_count=hole_count,
        hole_size=_less(weights, one_position),
        added=one_position,
    )


def lead_part(stored_weights: tuple[int, ...], weights: tuple[int, ...]) -> int | None:
    """The part that can be the lead of a stored code, if its other parts merge into the rest.

    Of several parts with the lead's weight we take the first, since the reduced form of the
    parameters has the shortest of them first.

    >>> lead_part((2, 1, 1, 1), (1, 2, 2)), lead_part((2, 3), (1, 2, 2))
    (1, None)
    """
    lead_weight, *stored_others = stored_weights
    if lead_weight not in weights or sum(stored_weights) != sum(weights):
        return None
    lead = weights.index(lead_weight)
    others = weights[:lead] + weights[lead + 1 :]
    return lead if set(accumulate(others)) <= set(accumulate(stored_others)) else None


def _merged_lengths(parts: list[tuple[int, int]], weights: tuple[int, ...]) -> list[int]:
    """The lengths that result when runs of these parts (w, n) are merged to have these weights."""
    remaining = iter(parts)
    lengths = []
    for weight in weights:
        length = 0
        while weight > 0:
            w, n = next(remaining)
            weight -= w
            length += n
        lengths.append(length)
    return lengths


def _seeds(
    source: SmallCode | None,
    weights: tuple[int, ...],
    lengths: tuple[int, ...],
    size: int,
    words: Callable[[], Array],
) -> Iterator[SeedCode]:
    """The seeds that keep all the positions of a code."""
    nothing = (0,) * len(weights)
    seed = partial(SeedCode, source, lengths, size)
    yield seed(lambda: SeedWords(words(), 0), hole_count=0, hole_size=nothing, added=nothing)
    if len(weights) == 1:
        [n] = lengths
        for added in (0, 1):
            yield seed(lambda: SeedWords(words(), n), hole_count=n, hole_size=(1,), added=(added,))


def _with_lead_moved(code: SmallCode, lead_start: int) -> Array:
    """The words, with the lead moved from the front to start at this position."""
    lead_length = code.parameters.lengths[0]
    others = np.arange(code.parameters.length - lead_length)
    others[lead_start:] += lead_length
    new_position = np.concatenate([lead_start + np.arange(lead_length), others])
    return np.sort(new_position[code.words])


def _less_a_position(words: Array, lengths: tuple[int, ...], lead: int) -> SeedWords:
    """Delete the least used position of the lead. The words through it become holes."""
    start = sum(lengths[:lead])
    uses = np.bincount(words.ravel(), minlength=sum(lengths))
    position = start + int(uses[start : start + lengths[lead]].argmin())
    is_hole = (words == position).any(axis=1)
    hole_count = int(is_hole.sum())

    # In each part the holes come first, then the other positions, and then the deleted one.
    rank = np.full(sum(lengths), hole_count)
    rank[words[is_hole]] = np.arange(hole_count)[:, None]
    rank[position] = hole_count + 1
    kept = sorted_by_rank(words[~is_hole], lengths, rank)
    # The deleted position is now the last of the lead, and the later parts move down by one.
    deleted = start + lengths[lead] - 1
    return SeedWords(np.where(kept > deleted, kept - 1, kept), hole_count)


def _less(sizes: Sequence[int], taken: Sequence[int]) -> tuple[int, ...]:
    return tuple(size - count for size, count in zip(sizes, taken, strict=True))
