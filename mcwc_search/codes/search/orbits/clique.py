"""The largest code that tabu search finds among the unions of some orbits."""

import threading

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.orbits import clique_kernel as kernel
from mcwc_search.codes.search.orbits.masks import position_masks, word_masks
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.clock import now
from mcwc_search.core.code import Array
from mcwc_search.core.parameters import Parameters
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

# The memory for remembering which orbits clash. With less, more is worked out twice.
_CLASH_BYTES = 2**27
_WORK_A_SLICE = 10**8
_this_thread = threading.local()


def heavy_clique(
    state: SearchState, orbits: Orbits, given: int, parameters: Parameters, moves: int, work: int
) -> Orbits:
    """Orbits that make a code for these parameters. The first `given` are a code to start from.

    The search stops at whichever comes first: enough words, the moves, the work or the deadline.
    """
    if not len(orbits):
        return orbits
    wanted = state.enough - len(state.kept) if parameters == state.parameters else orbits.size
    graph = _graph(orbits, parameters.overlap)
    return orbits[_best_members(state, graph, given, min(wanted, orbits.size), moves, work)]


def heavy_set(state: SearchState, clashes: Array, sizes: Array, work: int) -> Array:
    """The same search for any items. A table of bytes says which clash, each with itself too."""
    items = Orbits(Group.trivial(1), np.zeros((len(sizes), 1), np.uint16), sizes.astype(np.int32))
    graph = _graph(items, 0)._replace(rows=clashes, row_of=np.arange(len(sizes), dtype=np.int32))
    return _best_members(state, graph, 0, items.size, len(sizes) ** 2, work)


def _best_members(
    state: SearchState, graph: kernel.OrbitGraph, given: int, enough: int, moves: int, work: int
) -> Array:
    count = len(graph.sizes)
    walk = kernel.Walk(
        gain=graph.sizes.copy(),
        block_best=np.empty(-(-count // kernel.BLOCK), np.int32),
        members=np.empty(count, np.int32),
        best_members=np.empty(count, np.int32),
        barred=np.empty((count, 2), np.int64),
        random=random_state(state.rng.getrandbits(32)),
        member_count=np.zeros(1, np.int64),
        best_count=np.zeros(1, np.int64),
        barred_count=np.zeros(1, np.int64),
        weight=np.zeros(1, np.int64),
        best_weight=np.zeros(1, np.int64),
        clock=np.zeros(1, np.int64),
    )
    advance = Kernel(kernel.advance, graph.masks.dtype.type)
    while work > 0 or walk.clock[0] < given:
        piece = min(work, _WORK_A_SLICE) if work > 0 else _WORK_A_SLICE
        left = advance(graph, walk, given, enough, given + moves, piece)
        work -= piece - left
        if left > 0 or now() > state.deadline:
            break
    return walk.best_members[: walk.best_count[0]]


def _graph(orbits: Orbits, overlap: int) -> kernel.OrbitGraph:
    group, count = orbits.group, len(orbits)
    lanes, rows = position_masks(group.degree), min(count, _CLASH_BYTES // count)
    return kernel.OrbitGraph(
        elements=group.elements,
        words=orbits.words,
        masks=word_masks(orbits.words, group.degree),
        sizes=orbits.sizes,
        overlap=overlap,
        rows=_clash_memory()[: rows * count].reshape(rows, count),
        row_of=np.full(count, -1, np.int32),
        orbit_in_row=np.full(rows, -1, np.int32),
        next_row=np.zeros(1, np.int64),
        position_masks=lanes,
        images=np.empty((group.order, len(lanes)), lanes.dtype),
        buckets=np.empty(2 << group.order.bit_length(), np.int32),
        shared=np.empty(count, np.int32),
    )


def _clash_memory() -> Array:
    """One block for all searches of a thread, since fresh pages cost more than filling them."""
    if not hasattr(_this_thread, "memory"):
        _this_thread.memory = np.empty(_CLASH_BYTES, np.uint8)
    memory: Array = _this_thread.memory
    return memory
