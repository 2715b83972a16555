"""Repairing a list of words that is nearly a code, by dropping as few of them as possible.

Two words *clash* if they are too close. The words to drop are a least vertex cover of the graph of
clashes. Most of that graph falls to a simple rule, and a solver gets what is left.
"""

from collections import defaultdict, deque
from collections.abc import Sequence

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, incidence
from mcwc_search.core.progress import Progress, Report
from mcwc_search.engines.solvers.set_packing import PackingAnswer, SetPacking
from mcwc_search.engines.workers.processes import shared_worker

_SOLVER_SECONDS = 10

Clashes = dict[int, set[int]]
"""For each word that has a clash, the indices of the words that it clashes with."""


def repaired(code: Code, names: Sequence[str], report: Report) -> Code:
    """The code without the fewest words that end its clashes. The others keep their order.

    A notice names each dropped word, and one that it is too close to. `names` says how a message
    speaks of each word.
    """
    clashes = _clashes(code, report)
    dropped = _least_cover(clashes, report)
    for index in sorted(dropped):
        word = " ".join(map(str, code.words[index]))
        kept_neighbour = min(clashes[index] - dropped)
        message = f"dropped {names[index]}, {word:.80}: too close to {names[kept_neighbour]}"
        report(Progress(message, notice=True))
    return Code(code.parameters, np.delete(code.words, list(dropped), axis=0))


def too_close(bits_by_position: Array, word: Array, overlap: int) -> Array:
    """Which words share more than `overlap` positions with `word`, which lists its positions.

    `bits_by_position` has a row for each position, and a column for each word.
    """
    # The smallest type that holds the sum is the quickest.
    shared = bits_by_position[word].sum(axis=0, dtype=np.min_scalar_type(len(word)))
    is_too_close: Array = shared > overlap
    return is_too_close


def _clashes(code: Code, report: Report) -> Clashes:
    # Only the positions in use are numbered, since a sparse code may be very long.
    used_positions, renumbered = np.unique(code.words, return_inverse=True)
    limits.require_within("words to repair", len(code), limits.LISTED_WORDS)
    limits.require_within("bits to repair", len(code) * len(used_positions), limits.COMPARED_BITS)
    words = renumbered.reshape(code.words.shape)
    bits_by_position = np.ascontiguousarray(incidence(words, len(used_positions)).T)
    clashes: Clashes = defaultdict(set)
    pair_count = 0
    for index, word in enumerate(words):
        # Each word is compared with those before it, so the work grows as a square.
        report(Progress("comparing", index**2, len(words) ** 2))
        is_close = too_close(bits_by_position[:, :index], word, code.parameters.overlap)
        earlier_words = np.flatnonzero(is_close)
        pair_count += len(earlier_words)
        limits.require_within("pairs to repair", pair_count, limits.CLASHES)
        for other in earlier_words.tolist():
            clashes[index].add(other)
            clashes[other].add(index)
    return clashes


def _least_cover(clashes: Clashes, report: Report) -> set[int]:
    """The fewest words that have a share in every clash."""
    remaining = {word: set(clashes[word]) for word in sorted(clashes)}
    dropped = _drop_neighbours_of_leaves(remaining)
    remaining = {word: neighbours for word, neighbours in remaining.items() if neighbours}
    if remaining:
        dropped |= _cover_by_solver(remaining, report)
    return dropped


def _drop_neighbours_of_leaves(clashes: Clashes) -> set[int]:
    """Remove words from `clashes` until it has no leaf, and return them.

    A leaf is a word with a single clash. Dropping its neighbour is never worse than dropping it.
    """
    dropped, waiting = set(), deque(clashes)
    while waiting:
        neighbours = clashes.get(waiting.popleft(), set())
        if len(neighbours) == 1:
            [word] = neighbours
            dropped.add(word)
            for other in clashes.pop(word):
                clashes[other].remove(word)
                waiting.append(other)
    return dropped


def _cover_by_solver(clashes: Clashes, report: Report) -> set[int]:
    """The solver keeps the most words of which no two clash. The others are the cover."""
    item_of = {word: item for item, word in enumerate(clashes)}
    pairs = [
        [item_of[word], item_of[other]]
        for word, neighbours in clashes.items()
        for other in neighbours
        if word < other
    ]
    packing = SetPacking([1] * len(item_of), pairs)
    report(Progress("choosing the words to drop"))
    with shared_worker() as worker:
        chosen, finished = worker.call(_maximise, (packing,))
    if not finished:
        report(Progress("the solver ran out of time, so fewer words may do", notice=True))
    kept = set(packing.completed(chosen))
    return {word for word, item in item_of.items() if item not in kept}


def _maximise(packing: SetPacking, _: Report) -> PackingAnswer:
    return packing.maximise(least=1, seconds=_SOLVER_SECONDS, workers=1, seed=0)
