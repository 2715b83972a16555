"""Dropping as few words as leave a code: a least vertex cover of the pairs that are too close."""

from collections import defaultdict, deque
from collections.abc import Sequence

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, incidence
from mcwc_search.core.progress import Progress, Report
from mcwc_search.engines.solvers.set_packing import PackingAnswer, SetPacking
from mcwc_search.engines.workers.processes import shared_worker

_SOLVER_SECONDS = 10


def repaired(code: Code, names: Sequence[str], report: Report) -> Code:
    """The other words keep their order. A notice names each dropped word, and one too near it."""
    near = _clashes(code, report)
    dropped = _cover(near, report)
    for index in sorted(dropped):
        word, other = " ".join(map(str, code.words[index])), names[min(near[index] - dropped)]
        report(Progress(f"dropped {names[index]}, {word:.80}: too close to {other}", notice=True))
    return Code(code.parameters, np.delete(code.words, list(dropped), axis=0))


def too_close(holders: Array, word: Array, overlap: int) -> Array:
    """Which words share more than `overlap` positions with this one. Each is a column of bits."""
    close: Array = holders[word].sum(axis=0, dtype=np.min_scalar_type(len(word))) > overlap
    return close


def _clashes(code: Code, report: Report) -> dict[int, set[int]]:
    used, ranks = np.unique(code.words, return_inverse=True)
    limits.require_within("words to repair", len(code), limits.LISTED_WORDS)
    limits.require_within("bits to repair", len(code) * len(used), limits.COMPARED_BITS)
    words = ranks.reshape(code.words.shape)
    holders = np.ascontiguousarray(incidence(words, len(used)).T)
    near, pairs = defaultdict(set), 0
    for index, word in enumerate(words):
        report(Progress("comparing", index**2, len(words) ** 2))
        earlier = np.flatnonzero(too_close(holders[:, :index], word, code.parameters.overlap))
        limits.require_within("pairs to repair", pairs := pairs + len(earlier), limits.CLASHES)
        for other in earlier.tolist():
            near[index].add(other)
            near[other].add(index)
    return near


def _cover(near: dict[int, set[int]], report: Report) -> set[int]:
    """Some least cover has the one neighbour of a leaf. What has no leaf goes to a solver."""
    left = {word: set(near[word]) for word in sorted(near)}
    dropped, waiting = set(), deque(left)
    while waiting:
        if len(neighbours := left.get(waiting.popleft(), set())) == 1:
            (word,) = neighbours
            dropped.add(word)
            for other in left.pop(word):
                left[other].remove(word)
                waiting.append(other)
    if not (rest := {word: item for item, word in enumerate(filter(left.get, left))}):
        return dropped
    pairs = [[rest[a], rest[b]] for a in rest for b in left[a] if a < b]
    packing = SetPacking([1] * len(rest), pairs)
    report(Progress("choosing the words to drop"))
    with shared_worker() as worker:
        chosen, finished = worker.call(_maximise, (packing,))
    if not finished:
        report(Progress("the solver ran out of time, so fewer words may do", notice=True))
    kept = set(packing.completed(chosen))
    return dropped | {word for word, item in rest.items() if item not in kept}


def _maximise(packing: SetPacking, _: Report) -> PackingAnswer:
    return packing.maximise(least=1, seconds=_SOLVER_SECONDS, workers=1, seed=0)
