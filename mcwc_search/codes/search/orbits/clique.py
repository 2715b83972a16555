"""Choosing orbits that do not clash and have as many words as possible, by tabu search.

Make a graph with a vertex for each orbit, weighted by its size, and join two orbits if they do not
clash. A code is a clique in that graph, and we want a *heavy* one: one of great total weight.
`clique_kernel.py` has the algorithm; this module prepares its arrays and watches the clock.
"""

import threading

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.orbits import clique_kernel as kernel
from mcwc_search.codes.search.orbits.masks import position_masks, word_masks
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.clock import now
from mcwc_search.core.code import Array
from mcwc_search.core.parameters import Parameters
from mcwc_search.engines.workers.kernels import Kernel
from mcwc_search.engines.workers.primitives import random_state

# The memory for remembering which orbits clash. With less, more must be worked out twice.
_CLASH_BYTES = 2**27
# The kernel returns after this much work, so that we can look at the clock.
_WORK_PER_CALL = 10**8
_this_thread = threading.local()


def heavy_clique(
    state: SearchState, orbits: Orbits, given: int, parameters: Parameters, moves: int, work: int
) -> Orbits:
    """The largest code for these parameters that tabu search finds among the orbits.

    The first `given` orbits must make a code, from which the search starts. It stops when it has
    enough words, when the moves or the work are used up, or at the deadline.
    """
    if not len(orbits):
        return orbits
    enough = orbits.size
    # The state's goal does not apply to the parameters of a neighbour.
    if parameters == state.parameters:
        enough = min(enough, state.enough - len(state.kept))
    graph = _graph(orbits, parameters.overlap)
    return orbits[_best_members(state, graph, given, enough, moves, work)]


def heavy_set(state: SearchState, clashes: Array, sizes: Array, work: int) -> Array:
    """Run the same search on any items with these sizes, and return the indices of those chosen.

    `clashes` is a square table of bytes, with a 1 where two items clash and on the diagonal.
    """
    count = len(sizes)
    # The kernel looks at the words only to work out a row of clashes that it lacks. Here it has
    # every row from the start, so any words will do.
    items = Orbits(Group.trivial(1), np.zeros((count, 1), np.uint16), sizes.astype(np.int32))
    graph = _graph(items, overlap=0)._replace(
        clash_rows=clashes, row_of=np.arange(count, dtype=np.int32)
    )
    return _best_members(state, graph, given=0, enough=items.size, moves=count**2, work=work)


def _best_members(
    state: SearchState, graph: kernel.OrbitGraph, given: int, enough: int, moves: int, work: int
) -> Array:
    """Run the kernel, and return the indices of the orbits in the best code that it saw."""
    walk = _empty_walk(graph, seed=state.rng.getrandbits(32))
    advance = Kernel(kernel.advance, graph.masks.dtype.type)
    # The given orbits are all taken in, even if that needs more work than was allowed.
    while work > 0 or walk.moves_made[0] < given:
        allowed = min(work, _WORK_PER_CALL) if work > 0 else _WORK_PER_CALL
        left_over = advance(graph, walk, given, enough, given + moves, allowed)
        work -= allowed - left_over
        has_finished = left_over > 0
        if has_finished or now() > state.deadline:
            break
    return walk.best_members[: walk.best_count[0]]


def _empty_walk(graph: kernel.OrbitGraph, seed: int) -> kernel.Walk:
    count = len(graph.sizes)
    blocks = ceil_div(count, kernel.BLOCK)
    return kernel.Walk(
        gain=graph.sizes.copy(),
        block_best=np.empty(blocks, np.int32),
        members=np.empty(count, np.int32),
        best_members=np.empty(count, np.int32),
        barred=np.empty((count, 2), np.int64),
        random=random_state(seed),
        member_count=np.zeros(1, np.int64),
        best_count=np.zeros(1, np.int64),
        barred_count=np.zeros(1, np.int64),
        size=np.zeros(1, np.int64),
        best_size=np.zeros(1, np.int64),
        moves_made=np.zeros(1, np.int64),
    )


def _graph(orbits: Orbits, overlap: int) -> kernel.OrbitGraph:
    group, count = orbits.group, len(orbits)
    single_positions = position_masks(group.degree)
    lanes = len(single_positions)
    row_count = min(count, _CLASH_BYTES // count)
    # A power of two that is more than twice the size of any orbit.
    bucket_count = 2 << group.order.bit_length()
    return kernel.OrbitGraph(
        elements=group.elements,
        words=orbits.words,
        masks=word_masks(orbits.words, group.degree),
        sizes=orbits.sizes,
        overlap=overlap,
        clash_rows=_clash_memory()[: row_count * count].reshape(row_count, count),
        row_of=np.full(count, -1, np.int32),
        orbit_in_row=np.full(row_count, -1, np.int32),
        next_row=np.zeros(1, np.int64),
        position_masks=single_positions,
        images=np.empty((group.order, lanes), single_positions.dtype),
        buckets=np.empty(bucket_count, np.int32),
        shared=np.empty(count, np.int32),
    )


def _clash_memory() -> Array:
    """One block serves all searches of a thread, since new pages cost more to get than to fill."""
    if not hasattr(_this_thread, "memory"):
        _this_thread.memory = np.empty(_CLASH_BYTES, np.uint8)
    memory: Array = _this_thread.memory
    return memory
