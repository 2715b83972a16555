"""Completing a partial code in every way, up to its symmetries.

A *problem* is a partial code together with its *candidates*, the words that may still be added. The
kernel of `bounds/exhaustion` solves small problems quickly, but it recognises only some of their
symmetries. So it gets a short time, and a problem that it does not finish is divided in two:

1. a chosen candidate is added to the code;
2. that candidate is dropped, with all its images under the automorphisms of the partial code.

No class is lost. The first problem is finished before the second is begun, and a code with such an
image is equivalent to one with the candidate itself. models/classification.md has the argument.

Words are masks here, as in `bounds/exhaustion`.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from mcwc_search.analysis.automorphisms import symmetric_group_generators
from mcwc_search.analysis.covering import Branching, branching_by_subsets
from mcwc_search.analysis.graph import CodeGraph
from mcwc_search.bounds.exhaustion.classes import KERNEL
from mcwc_search.bounds.exhaustion.extension import (
    FINISHED,
    OUT_OF_ROOM,
    WORK,
    ExtensionTask,
    empty_path,
)
from mcwc_search.bounds.exhaustion.forms import Forms, is_full, no_forms
from mcwc_search.core.code import Array, Code
from mcwc_search.core.compact.masks import pack_bits, supports_of, unpack_bits
from mcwc_search.core.parameters import Parameters

# The work that the kernel gets before a problem is divided. A unit is about a nanosecond.
_WORK_PER_TRY = 2 * 10**6
# The room in each of the kernel's tables of forms. They are small, since every problem has its own.
_TABLE_WORDS = 2**15


class Freedom(NamedTuple):
    """Which permutations of the positions a list of codes is taken up to."""

    blocks: list[int]
    """For each position, the first of its part that is free, or itself if it is fixed."""
    fixed: list[int]
    """The positions that must stay where they are. Parts that have none may be exchanged."""


def graph_of(masks: Array, parameters: Parameters, freedom: Freedom) -> CodeGraph:
    """The graph of these words, whose automorphisms are those that `freedom` allows."""
    words = supports_of(masks, parameters.length, parameters.weight)
    return CodeGraph(Code(parameters, words), fixed=freedom.fixed)


class _Problem(NamedTuple):
    code: Array
    candidates: Array


class Completions:
    """The codes of `size` words that the task allows, starting from given partial codes.

    The task must be the same under all the permutations that `freedom` allows.
    """

    def __init__(
        self, parameters: Parameters, size: int, task: ExtensionTask, freedom: Freedom
    ) -> None:
        self._parameters, self._size, self._task, self._freedom = parameters, size, task, freedom

    def of(self, partial_code: Array) -> Iterator[Array]:
        """At least one code from each class of completions, and often many."""
        stack = [_Problem(partial_code, self._task.words)]
        while stack:
            smaller_problems = yield from self._solve_or_divide(stack.pop())
            stack += reversed(smaller_problems)

    def _solve_or_divide(self, problem: _Problem) -> Generator[Array, None, list[_Problem]]:
        """Yield some completions. Return the problems that hold the rest, in the order to solve."""
        code = problem.code
        run = _KernelRun(self._task, problem, self._size, self._freedom.blocks)
        yield from run.go_on()
        if run.ending == FINISHED:
            return []

        candidates = run.candidates_left()
        generators = self._automorphisms(code)
        in_whole_orbits = self._whole_orbits(candidates, generators)
        if len(in_whole_orbits) < len(candidates):
            # Some candidates are images of words that have already been dropped.
            return [_Problem(code, in_whole_orbits)]
        by_subsets = branching_by_subsets(
            candidates, self._size - len(code), self._parameters, self._freedom.blocks
        )
        best = run.branching()
        if by_subsets and by_subsets.branches < best.branches:
            best = by_subsets
        elif not generators:
            # We have nothing to add to what the kernel does by itself.
            while run.ending not in (FINISHED, OUT_OF_ROOM):
                yield from run.go_on()
            if run.ending == FINISHED:
                return []
        if best.branches == 0:
            # The candidates cover too few sets of positions for there to be any completion.
            return []
        others = candidates[candidates != best.first_word]
        with_word = _Problem(np.append(code, best.first_word), others)
        without_word = _Problem(code, self._whole_orbits(others, generators))
        return [with_word, without_word]

    def _automorphisms(self, code: Array) -> list[Array]:
        """Generators of the partial code's group."""
        length = self._parameters.length
        graph = graph_of(code, self._parameters, self._freedom)
        generators = graph.generators()
        for twins in graph.twins:
            generators += symmetric_group_generators(twins, length)
        return generators

    def _whole_orbits(self, candidates: Array, generators: list[Array]) -> Array:
        """Those of the sorted candidates whose images under the group are all candidates too."""
        bits = unpack_bits(candidates, self._parameters.length)
        # For each generator, the index of each candidate's image. An extra index stands for all
        # the words that are not candidates.
        outside = len(candidates)
        image_indices = []
        for generator in generators:
            images = pack_bits(bits[:, generator]).astype(np.int64)
            indices = np.searchsorted(candidates, images)
            is_candidate = candidates.take(indices, mode="clip") == images
            image_indices.append(np.where(is_candidate, indices, outside))
        is_kept = np.arange(outside + 1) < outside
        kept_before = None
        while kept_before != is_kept.sum():
            kept_before = is_kept.sum()
            for indices in image_indices:
                is_kept[:outside] &= is_kept[indices]
        return np.asarray(candidates[is_kept[:outside]])


class _KernelRun:
    """The kernel at work on one problem, a little at a time."""

    def __init__(self, task: ExtensionTask, problem: _Problem, size: int, blocks: list[int]):
        self._code, self._size, self._blocks = problem.code, size, blocks
        self._task = task._replace(words=problem.candidates)
        self._path = empty_path(size)
        self._seen = no_forms(blocks, size, _TABLE_WORDS)
        # This call only picks out the candidates that fit, so the next is sure to choose a branch.
        self.ending = self._call(no_forms(blocks, size, _TABLE_WORDS), pause_at=0)

    def go_on(self) -> Iterator[Array]:
        """Do some more work, and yield the codes that it finds."""
        pause_at = int(self._path.counters[WORK]) + _WORK_PER_TRY
        while True:
            found = no_forms(self._blocks, self._size, _TABLE_WORDS)
            self.ending = self._call(found, pause_at)
            yield from found.rows[: found.filled[0]].copy()
            if not is_full(found):
                return

    def _call(self, found: Forms, pause_at: int) -> int:
        # The kernel also stops, as if it had finished, when it has filled the table.
        task = self._task._replace(enough=len(found.rows) - 1)
        return KERNEL(task, self._path, self._code[np.newaxis], self._seen, found, pause_at)

    def branching(self) -> Branching:
        """The branches that an unfinished run has left at the root, with the one that it is in."""
        root = len(self._code)
        untried = int(self._path.ends[root] - self._path.branches[root])
        return Branching(untried + 1, first_word=int(self._path.code[root]))

    def candidates_left(self) -> Array:
        """The candidates that an unfinished run has not dropped at the root, in sorted order."""
        root = len(self._code)
        untried = self._path.candidates[: self._path.ends[root]]
        return np.sort(np.append(untried, self._path.code[root]))
