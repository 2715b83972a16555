"""The orbits of a group that are codes: all of them, a sample, or those that fit a code."""

import random
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice, product
from math import inf
from typing import NamedTuple

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.orbits import listing_kernel, measure_kernel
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

# Work is counted in units of about one processor cycle. These are rough costs for one word.
_WORK_A_DRAW = 250
_WORK_A_LONG_WORD = 2_000
_WORDS_A_BATCH = 100_000
# The best codes are often rich in short orbits, yet most of their words lie in long ones.
_SHORT_SHARE = 0.5


class Listing(NamedTuple):
    orbits: Orbits
    complete: bool


def listing_work(parameters: Parameters, group: Group) -> int:
    """About the most work that listing every orbit takes."""
    words = word_count(parameters.parts)
    if parameters.length > ONE_MASK:
        return words * (_WORK_A_LONG_WORD + group.order)
    return 3 * words + 150 * words // group.order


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
    """Up to `room` orbits, less those that clash with the code.

    The group must map the code onto itself. If work or room runs out, a short word's listing holds
    those that are most like the word `around`. That of long words raises `TimeoutError` at the
    deadline.
    """
    code = np.zeros((0, parameters.weight), np.uint16) if code is None else code
    if parameters.length > ONE_MASK:
        return _list_long_words(parameters, group, rng, room, work, code, deadline)
    order = _listing_order(parameters, set(around), rng)
    rank = np.argsort(order)
    tree = _tree(parameters, rank[group.elements.T[order]], rank[code])
    listed = listing_kernel.ListedOrbits(
        np.empty((room, parameters.weight), np.uint16), np.empty(room, np.int32)
    )
    kernel = Kernel(listing_kernel.list_orbits, mask_type(parameters.length))
    count, complete = kernel(tree, listed, work)
    orbits = Orbits(group, order[listed.words[:count]], listed.sizes[:count])
    return Listing(orbits, complete)


def sample_orbits(parameters: Parameters, group: Group, draws: int, rng: random.Random) -> Orbits:
    words = random_words(parameters, group, draws, rng, _SHORT_SHARE)
    return Orbits.through(words, group, parameters.overlap)


def random_words(
    parameters: Parameters, group: Group, draws: int, rng: random.Random, short: float
) -> Array:
    """Up to this many words. For the share `short` of the draws, some element must fix the word."""
    length, parts = parameters.length, len(parameters.lengths)
    urn = measure_kernel.Urn(
        part_of=np.repeat(np.arange(parts), parameters.lengths),
        weights=np.array(parameters.weights),
        wanted=np.empty(parts, np.int64),
        points=np.empty(length, np.int64),
        atoms=np.empty((length, 2), np.int64),
        seen=np.empty(length, np.uint8),
        power=np.empty(length, np.uint16),
        random=random_state(rng.getrandbits(32)),
    )
    words = np.empty((draws, parameters.weight), np.uint16)
    symmetric = int(short * draws) if group.order > 1 else 0
    return words[: Kernel(measure_kernel.draw_words)(group.elements, urn, words, symmetric)]


def draws_within(work: int, parameters: Parameters, group: Group) -> int:
    """About how many words can be drawn and measured with this much work."""
    per_element = parameters.weight / (6 if parameters.length <= ONE_MASK else 1)
    return int(work / (_WORK_A_DRAW + 5 * parameters.length + per_element * min(group.order, 400)))


def _listing_order(parameters: Parameters, first: set[int], rng: random.Random) -> Array:
    """Each part's positions at random, but for those of `first`: the listing begins at the top."""
    parts = (sorted(span, key=lambda p: (p in first, rng.random())) for span in parameters.spans)
    return np.fromiter(chain(*parts), np.uint16)


def _tree(parameters: Parameters, images: Array, code: Array) -> listing_kernel.Tree:
    """`images[p, e]` is the image of position p under element e."""
    masks, weight = position_masks(parameters.length)[0], parameters.weight
    slots = [
        (span.start + k, span.stop - w + k)
        for span, w in zip(parameters.spans, parameters.weights, strict=True)
        for k in range(w)
    ]
    lowest, highest = np.array(slots[::-1]).T.copy()
    near = np.empty((weight + 1, len(code) + 1), masks.dtype)
    near[0, :-1] = word_masks(code, parameters.length)[0]
    return listing_kernel.Tree(
        bits=masks.take(images),
        upward=np.bitwise_or.accumulate(masks[::-1])[::-1].copy(),
        lowest=lowest,
        highest=highest,
        chosen=np.empty(weight, np.int64),
        images=np.zeros((weight + 1, images.shape[1]), masks.dtype),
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
    complete = listing_work(parameters, group) <= work
    if complete:
        found = []
        for words in _all_words(parameters):
            require_time(deadline)
            found.append(Orbits.through(words, group, overlap).words)
        orbits = Orbits.through(np.vstack(found), group, overlap)
    else:
        draws = min(draws_within(work, parameters, group), work // (1 + 20 * len(code)))
        orbits = sample_orbits(parameters, group, min(draws, _WORDS_A_BATCH), rng)
    orbits = orbits[fitting(orbits.words, code, length, overlap, deadline)]
    return Listing(orbits[:room], complete and len(orbits) <= room)


def _all_words(parameters: Parameters) -> Iterator[Array]:
    choices = product(*map(combinations, parameters.spans, parameters.weights))
    positions = chain.from_iterable(chain.from_iterable(choices))
    batch = _WORDS_A_BATCH * parameters.weight
    while len(words := np.fromiter(islice(positions, batch), np.uint16)):
        yield words.reshape(-1, parameters.weight)
