"""Gathering the good orbits of a group: all of them, those that fit a code, or a sample.

If a word fits one mask, the orbits are listed by orderly generation, in `listing_kernel.py`. Longer
words are measured one by one, which is far slower.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice, product
from math import inf
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.orbits import listing_kernel, sampling_kernel
from mcwc_search.codes.search.orbits.masks import (
    ONE_MASK,
    fitting,
    mask_type,
    position_masks,
    word_masks,
)
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.core.code import Array
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import word_count
from mcwc_search.core.progress import require_time
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

# Estimates of work. Orderly generation costs a little for each possible word, and more for each
# orbit. A long word costs much more, and one unit for each element of the group besides.
_WORK_PER_SHORT_WORD = 3
_WORK_PER_ORBIT = 150
_WORK_PER_LONG_WORD = 2_000
# Drawing a word costs a fixed amount and some for each position of the code.
_WORK_PER_DRAW = 250
_WORK_PER_DRAWN_POSITION = 5
# Measuring a drawn word mostly ends at a clash, so it counts as applying at most so many elements.
_MOST_ELEMENTS_APPLIED = 400
# With masks, this many positions are mapped in one unit of work.
_MASKED_POSITIONS_PER_UNIT = 6
# Comparing a long word with one word of a code.
_WORK_PER_COMPARISON = 20

_WORDS_PER_BATCH = 100_000
# The fraction of a sample that is drawn from short orbits. The best codes often have many short
# orbits, although most of their words lie in full ones.
_SHORT_SHARE = 0.5


class Listing(NamedTuple):
    orbits: Orbits
    complete: bool
    """Whether these are all the orbits that were asked for."""


def listing_work(parameters: Parameters, group: Group) -> int:
    """A rough upper estimate of the work that it takes to list every good orbit."""
    words = word_count(parameters.parts)
    if parameters.length > ONE_MASK:
        return words * (_WORK_PER_LONG_WORD + group.order)
    return _WORK_PER_SHORT_WORD * words + _WORK_PER_ORBIT * words // group.order


def list_orbits(
    parameters: Parameters,
    group: Group,
    rng: random.Random,
    *,
    room: int,
    work: int,
    code: Array | None = None,
    around: Sequence[int] = (),
    deadline: float = inf,
) -> Listing:
    """List up to `room` good orbits that clash with no word of the code, within this much work.

    The group must map the code onto itself. Up to length 64, the listing begins with the words
    that are most like the word `around`, and it ignores the deadline. At a greater length it
    ignores `around`, and raises `TimeoutError` at the deadline.
    """
    if code is None:
        code = np.zeros((0, parameters.weight), np.uint16)
    if parameters.length > ONE_MASK:
        return _list_long_words(parameters, group, rng, room, work, code, deadline)

    # The kernel lists the words with high positions first. We renumber the positions for it, so
    # that a listing which is cut short does not always hold the same orbits.
    old_position = _shuffled_positions(parameters, set(around), rng)
    new_position = np.argsort(old_position)
    images = new_position[group.elements.T[old_position]]
    tree = _tree(parameters, images, new_position[code])
    listed = listing_kernel.ListedOrbits(
        words=np.empty((room, parameters.weight), np.uint16), sizes=np.empty(room, np.int32)
    )
    kernel = Kernel(listing_kernel.list_orbits, mask_type(parameters.length))
    count, complete = kernel(tree, listed, work)
    orbits = Orbits(group, old_position[listed.words[:count]], listed.sizes[:count])
    return Listing(orbits, complete)


def sample_orbits(parameters: Parameters, group: Group, draws: int, rng: random.Random) -> Orbits:
    """The good orbits through this many random words."""
    words = random_words(parameters, group, draws, rng, _SHORT_SHARE)
    return Orbits.through(words, group, parameters.overlap)


def random_words(
    parameters: Parameters, group: Group, draws: int, rng: random.Random, short_share: float
) -> Array:
    """Up to `draws` random words. The fraction `short_share` of the draws aims at short orbits."""
    length, part_count = parameters.length, len(parameters.lengths)
    urn = sampling_kernel.Urn(
        part_of=np.repeat(np.arange(part_count), parameters.lengths),
        weights=np.array(parameters.weights),
        missing=np.empty(part_count, np.int64),
        points=np.empty(length, np.int64),
        atoms=np.empty((length, 2), np.int64),
        seen=np.empty(length, np.uint8),
        power=np.empty(length, np.uint16),
        random=random_state(rng.getrandbits(32)),
    )
    words = np.empty((draws, parameters.weight), np.uint16)
    symmetric_draws = int(short_share * draws) if group.order > 1 else 0
    count = Kernel(sampling_kernel.draw_words)(group.elements, urn, words, symmetric_draws)
    return words[:count]


def draws_within(work: int, parameters: Parameters, group: Group) -> int:
    """About how many words can be drawn and measured with this much work."""
    drawing = _WORK_PER_DRAW + _WORK_PER_DRAWN_POSITION * parameters.length
    positions_per_unit = _MASKED_POSITIONS_PER_UNIT if parameters.length <= ONE_MASK else 1
    work_per_element = parameters.weight / positions_per_unit
    measuring = work_per_element * min(group.order, _MOST_ELEMENTS_APPLIED)
    return int(work / (drawing + measuring))


def _shuffled_positions(parameters: Parameters, last: set[int], rng: random.Random) -> Array:
    """The positions of each part in a random order, with those in `last` at the end of the part."""
    positions = []
    for span in parameters.spans:
        positions += sorted(span, key=lambda position: (position in last, rng.random()))
    return np.array(positions, np.uint16)


def _tree(parameters: Parameters, images: Array, code: Array) -> listing_kernel.Tree:
    """The kernel's arrays. `images[p, e]` is the image of position p under element e."""
    weight, group_order = parameters.weight, images.shape[1]
    masks = position_masks(parameters.length)[0]
    # The lowest and the highest position that each slot of a sorted support can hold.
    slot_ranges = [
        (span.start + k, span.stop - part_weight + k)
        for span, part_weight in zip(parameters.spans, parameters.weights, strict=True)
        for k in range(part_weight)
    ]
    # The kernel fills the last slot first.
    lowest, highest = np.array(slot_ranges[::-1]).T.copy()
    masks_from_top = np.bitwise_or.accumulate(masks[::-1])
    # The kernel writes one entry past the end of each list, so there is a spare column.
    near = np.empty((weight + 1, len(code) + 1), masks.dtype)
    near[0, : len(code)] = word_masks(code, parameters.length)[0]
    return listing_kernel.Tree(
        image_masks=masks.take(images),
        upward=masks_from_top[::-1].copy(),
        lowest=lowest,
        highest=highest,
        chosen=np.empty(weight, np.int64),
        images=np.zeros((weight + 1, group_order), masks.dtype),
        near=near,
        near_count=np.full(weight + 1, len(code)),
        overlap=parameters.overlap,
    )


def _list_long_words(
    parameters: Parameters,
    group: Group,
    rng: random.Random,
    room: int,
    work: int,
    code: Array,
    deadline: float,
) -> Listing:
    """Measure every word in turn if the work allows, and otherwise a sample."""
    length, overlap = parameters.length, parameters.overlap
    can_measure_all = listing_work(parameters, group) <= work
    if can_measure_all:
        base_words = []
        for batch in _all_words(parameters):
            require_time(deadline)
            base_words.append(Orbits.through(batch, group, overlap).words)
        # An orbit may have turned up in several batches.
        orbits = Orbits.through(np.vstack(base_words), group, overlap)
    else:
        measurable = draws_within(work, parameters, group)
        comparable = work // (1 + _WORK_PER_COMPARISON * len(code))
        draws = min(measurable, comparable, _WORDS_PER_BATCH)
        orbits = sample_orbits(parameters, group, draws, rng)
    orbits = orbits[fitting(orbits.words, code, length, overlap, deadline)]
    return Listing(orbits[:room], complete=can_measure_all and len(orbits) <= room)


def _all_words(parameters: Parameters) -> Iterator[Array]:
    """Every word with the right weight in each part, in batches."""
    choices_by_part = map(combinations, parameters.spans, parameters.weights)
    # A word comes as a tuple of tuples. NumPy reads one flat stream of positions far faster.
    words = product(*choices_by_part)
    positions = chain.from_iterable(chain.from_iterable(words))
    while True:
        batch = np.fromiter(islice(positions, _WORDS_PER_BATCH * parameters.weight), np.uint16)
        if not len(batch):
            return
        yield batch.reshape(-1, parameters.weight)
