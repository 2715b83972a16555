"""Completing a code in every way until it has a given size, by backtracking.

A *node* of the search is a partial code, and its *depth* is its number of words. The node's
*candidates* are the words that could still join it. Its *branches* are those candidates that must
be tried as the next word; see `_choose_branches`.

Two words that share fewer positions than they may are further apart than they need be. By
Plotkin's count, all pairs together have only so much of that to spend: the *slack*. A candidate's
*cost* is what it would spend with the words of its node.

Numba compiles this file. So it keeps its own stack in arrays, where it can pause and go on.
"""

from typing import NamedTuple

import numpy as np

from mcwc_search.bounds.exhaustion.forms import Forms, add_form, write_form
from mcwc_search.core.code import Array
from mcwc_search.engines.workers.arrays import IntRow, IntTable
from mcwc_search.engines.workers.primitives import ones

# The room for the candidates of all nodes on the path together.
_STACKED_CANDIDATES = 2**24
# The most words in one set of mutually clashing candidates.
_CLASHING_WORDS = 1_000
# A unit of work is about a nanosecond.
_WORK_PER_NODE = 100
_WORK_PER_FILTERED_WORD = 2
_WORK_PER_GATHERED_WORD = 9

# The entries of `Path.counters`: how many of the given codes have been begun, the depth of the
# next node, and the work done.
_BEGUN, _DEPTH, WORK = range(3)
# The depth when there is no next node under the given code in hand.
_NO_NODE = -1
# The ways in which `extend` can end.
FINISHED, PAUSED, OUT_OF_ROOM = range(3)


class ExtensionTask(NamedTuple):
    """Which words may be added, and what the completed code must satisfy."""

    words: IntRow
    overlap: int
    """The most positions that two words may share."""
    slack: int
    """By how much all pairs of words together may fall short of `overlap`."""
    enough: int
    """Stop when this many codes have been found."""
    first_capped: int = 0
    end_capped: int = 0
    bit: int = 1
    cap: int = 0
    """At most `cap` words may have `bit` at any position in `range(first_capped, end_capped)`."""


class Path(NamedTuple):
    """The nodes from the root to the one in hand. The last five arrays have an entry a depth."""

    code: IntRow
    """The node at depth k is the first k of these words."""
    candidates: IntRow
    """The candidates of all the nodes, one node after another."""
    costs: IntRow
    """The cost of each of those candidates."""
    members: IntTable
    """Room for `_gather_clashing` to work in: a word and its cost in each row."""
    counters: IntRow
    starts: IntRow
    """Where the node's candidates begin."""
    branches: IntRow
    """Where its branches begin. They are the last of its candidates."""
    ends: IntRow
    """Where its candidates end. This moves down as the branches are tried."""
    slacks: IntRow
    """The slack that the node has left."""
    ties: IntRow
    """The ties that were broken to find the node's form. With none, it shows no symmetry."""


def empty_path(size: int) -> Path:
    """A path with room for codes of this size, before any is begun."""
    counters = np.zeros(3, np.int64)
    counters[_DEPTH] = _NO_NODE
    starts, branches, ends, slacks, ties = np.zeros((5, size + 1), np.int64)
    return Path(
        code=np.zeros(size, np.int64),
        candidates=np.empty(_STACKED_CANDIDATES, np.int64),
        costs=np.empty(_STACKED_CANDIDATES, np.int64),
        members=np.empty((_CLASHING_WORDS, 2), np.int64),
        counters=counters,
        starts=starts,
        branches=branches,
        ends=ends,
        slacks=slacks,
        ties=ties,
    )


def extend(
    task: ExtensionTask, path: Path, codes: IntTable, seen: Forms, found: Forms, pause_at: int
) -> int:
    """Complete each of the given `codes` in every way, and add the forms of the results to `found`.

    `seen` collects the forms of the partial codes. The result is FINISHED, OUT_OF_ROOM, or PAUSED
    once the work done reaches `pause_at`. After a pause, another call goes on from there.
    """
    counters = path.counters
    root_depth = codes.shape[1]
    while found.filled[0] < task.enough:
        if counters[_DEPTH] == _NO_NODE:
            if counters[_BEGUN] == len(codes):
                break
            counters[WORK] += _begin(task, path, codes[counters[_BEGUN]])
            counters[_BEGUN] += 1
            counters[_DEPTH] = root_depth
        if counters[WORK] >= pause_at:
            return PAUSED
        depth = counters[_DEPTH]
        if depth > root_depth and not _has_room_below(path, depth - 1):
            return OUT_OF_ROOM
        is_new = _record_node(path, seen, found, root_depth, depth)
        if is_new and depth < len(path.code):
            # `_begin` has already found the candidates of the root.
            if depth > root_depth:
                counters[WORK] += _descend(task, path, depth - 1)
            counters[WORK] += _choose_branches(task, path, depth)
        else:
            # The node was met before, or is a whole code. Go back to its parent.
            depth -= 1
        counters[_DEPTH] = _take_next_branch(path, root_depth, depth)
    return FINISHED


def _has_room_below(path: Path, depth: int) -> bool:
    """Whether the stack could take a copy of all this node's candidates."""
    count = path.ends[depth] - path.starts[depth]
    return bool(path.ends[depth] + count <= len(path.candidates))


def _record_node(path: Path, seen: Forms, found: Forms, root_depth: int, depth: int) -> bool:
    """Put the node's form into `seen`, or a whole code's into `found`. False if it was there."""
    is_whole = depth == len(path.code)
    # Below a node without symmetry, few nodes are isomorphic, and looking costs more than it saves.
    if not is_whole and depth != root_depth and path.ties[depth - 1] == 0:
        path.ties[depth] = 0
        return True
    forms = found if is_whole else seen
    path.ties[depth] = write_form(forms, path.code[:depth])
    path.counters[WORK] += _form_work(len(forms.blocks), depth, path.ties[depth])
    return add_form(forms)


def _take_next_branch(path: Path, root_depth: int, depth: int) -> int:
    """Add a word to the deepest node that has a branch left. Return the new depth, or _NO_NODE.

    The word is then no longer a candidate of that node, since every code with it will be found.
    """
    while depth >= root_depth and path.branches[depth] == path.ends[depth]:
        depth -= 1
    if depth < root_depth:
        return _NO_NODE
    path.ends[depth] -= 1
    path.code[depth] = path.candidates[path.ends[depth]]
    return depth + 1


def _begin(task: ExtensionTask, path: Path, given: Array) -> int:
    """Make the given words the root, and find its slack and candidates. Return the work done."""
    depth = len(given)
    slack = task.slack
    for k in range(depth):
        path.code[k] = given[k]
        for earlier in given[:k]:
            slack -= task.overlap - ones(given[k] & earlier)
    end = len(task.words) if slack >= 0 else 0
    for k in range(end):
        path.candidates[k] = task.words[k]
        path.costs[k] = 0
    work = _WORK_PER_NODE + end
    full = _full_positions(task, given)
    for word in given:
        work += _WORK_PER_FILTERED_WORD * end
        end = _keep_fitting(task, path, 0, end, 0, word, full, slack)
    path.starts[depth] = 0
    path.ends[depth] = end
    path.slacks[depth] = slack
    return work


def _descend(task: ExtensionTask, path: Path, parent: int) -> int:
    """Find the slack and candidates of the node below this depth. Return the work done."""
    child = parent + 1
    start, end = path.starts[parent], path.ends[parent]
    # The word that was just added still stands at `end`, with its cost.
    slack = path.slacks[parent] - path.costs[end]
    full = _full_positions(task, path.code[:child])
    path.slacks[child] = slack
    path.starts[child] = end
    path.ends[child] = _keep_fitting(task, path, start, end, end, path.code[parent], full, slack)
    return int(_WORK_PER_NODE + _WORK_PER_FILTERED_WORD * (end - start))


def _full_positions(task: ExtensionTask, code: Array) -> int:
    """The mask of the positions at which no further word may have the task's bit."""
    full = 0
    for p in range(task.first_capped, task.end_capped):
        with_one = 0
        for word in code:
            with_one += (word >> p) & 1
        with_bit = with_one if task.bit else len(code) - with_one
        if with_bit >= task.cap:
            full |= 1 << p
    return full


def _keep_fitting(
    task: ExtensionTask, path: Path, start: int, end: int, to: int, word: int, full: int, slack: int
) -> int:
    """Of the candidates from `start` to `end`, keep those that may still join after `word`.

    They are copied to the places from `to` on, with their new costs. Return where the copy ends.
    """
    # At the full positions, a candidate must have the other bit.
    needed_at_full = 0 if task.bit else full
    for k in range(start, end):
        candidate = path.candidates[k]
        overlap_unused = task.overlap - ones(candidate & word)
        cost = path.costs[k] + overlap_unused
        fits = (overlap_unused >= 0) & (cost <= slack) & ((candidate & full) == needed_at_full)
        # Every candidate is written, and the next one overwrites it unless it fits. An `if` here
        # would be slower, because the processor cannot predict it.
        path.candidates[to] = candidate
        path.costs[to] = cost
        to += int(fits)
    return to


def _choose_branches(task: ExtensionTask, path: Path, depth: int) -> int:
    """Decide which of the node's candidates must be tried as its next word. Return the work done.

    Say that k words are missing. Set aside k - 1 sets of candidates, in each of which every two
    clash. A code has at most one word of each set, so it needs one of the rest: the branches.
    """
    rest_start, end = path.starts[depth], path.ends[depth]
    work = 0
    for still_needed in range(len(path.code) - depth, 1, -1):
        if end - rest_start < still_needed:
            # The rest are too few to complete the code, so there is no branch at all.
            rest_start = end
            break
        work += _WORK_PER_GATHERED_WORD * (end - rest_start)
        rest_start += _gather_clashing(task, path, rest_start, end)
    path.branches[depth] = rest_start
    return work


def _gather_clashing(task: ExtensionTask, path: Path, start: int, end: int) -> int:
    """Move some candidates, of which every two clash, to the front of this range. Return how many.

    The others keep their order, in which neighbours are alike. That makes the sets much larger.
    """
    candidates, costs, members = path.candidates, path.costs, path.members
    member_count = 0
    # We go from the back, and close up the candidates that stay as we pass them.
    others_start = end
    for k in range(end - 1, start - 1, -1):
        word = candidates[k]
        clashes = 0
        while clashes < member_count and ones(word & members[clashes, 0]) > task.overlap:
            clashes += 1
        if clashes == member_count and member_count < len(members):
            members[member_count, 0] = word
            members[member_count, 1] = costs[k]
            member_count += 1
        else:
            others_start -= 1
            candidates[others_start] = word
            costs[others_start] = costs[k]
    for k in range(member_count):
        candidates[start + k] = members[k, 0]
        costs[start + k] = members[k, 1]
    return member_count


def _form_work(length: int, size: int, ties: int) -> int:
    """About how long it takes to find a form: a round of refinement for each tie, and two more."""
    return 2 * length * (length + size) * (ties + 2)
