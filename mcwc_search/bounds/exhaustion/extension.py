"""Every way to add words to a code until it has a given size, in the Python that numba compiles."""

from typing import NamedTuple

import numpy as np

from mcwc_search.bounds.exhaustion.forms import Forms, add_form, write_form
from mcwc_search.core.code import Array
from mcwc_search.engines.workers.arrays import IntRow, IntTable
from mcwc_search.engines.workers.primitives import ones

_STACKED_CANDIDATES = 2**24
_CLASHING_WORDS = 1_000
# A unit of work is about a nanosecond.
_WORK_A_NODE, _WORK_A_CLASH = 100, 9
_BEGUN, _DEPTH, WORK = range(3)
FINISHED, PAUSED, OUT_OF_ROOM = range(3)


class ExtensionTask(NamedTuple):
    """Add some of the `words`, as masks, so that no two share more than `overlap` positions.

    All pairs together may fall short of that by `slack`. At each position from `first_capped` and
    below `end_capped`, at most `cap` words may have `bit`. Stop when `enough` codes are found.
    """

    words: IntRow
    overlap: int
    slack: int
    enough: int
    first_capped: int = 0
    end_capped: int = 0
    bit: int = 1
    cap: int = 0


class Path(NamedTuple):
    """The `code` so far. Its first k words are a *node*, which entry k of the last five describes.

    The words that could join a node are `candidates[starts[k]:ends[k]]`, each with what it would
    cost of `slacks[k]`. Those from `branches[k]` on are still to be tried. `ties[k]` is 0 if the
    node shows no symmetry, and `members` is room to work in. The `counters` are the given codes
    that were begun, the depth of the next node, and the work done.
    """

    code: IntRow
    candidates: IntRow
    costs: IntRow
    members: IntTable
    counters: IntRow
    starts: IntRow
    branches: IntRow
    ends: IntRow
    slacks: IntRow
    ties: IntRow


def empty_path(size: int) -> Path:
    candidates, costs = (np.empty(_STACKED_CANDIDATES, np.int64) for _ in range(2))
    members, nodes = np.empty((_CLASHING_WORDS, 2), np.int64), np.zeros((5, size + 1), np.int64)
    counters = np.array([0, -1, 0], np.int64)
    return Path(np.zeros(size, np.int64), candidates, costs, members, counters, *nodes)


def extend(
    task: ExtensionTask, path: Path, codes: IntTable, seen: Forms, found: Forms, pause: int
) -> int:
    """Add the forms of the completed codes to `found`, until the work done reaches `pause`.

    Return FINISHED, OUT_OF_ROOM or PAUSED. After a pause, another call goes on from there.
    """
    counters, root = path.counters, codes.shape[1]
    while found.filled[0] < task.enough:
        if counters[_DEPTH] < root:
            if counters[_BEGUN] == len(codes):
                break
            counters[WORK] += _begin(task, path, codes[counters[_BEGUN]])
            counters[_BEGUN] += 1
            counters[_DEPTH] = root
        if counters[WORK] >= pause:
            return PAUSED
        depth = counters[_DEPTH]
        if depth > root and not _has_room_below(path, depth - 1):
            return OUT_OF_ROOM
        if _is_new(path, seen, found, root, depth) and depth < len(path.code):
            if depth > root:
                counters[WORK] += _descend(task, path, depth - 1)
            counters[WORK] += _choose_branches(task, path, depth)
        else:
            depth -= 1
        counters[_DEPTH] = _take_next_branch(path, root, depth)
    return FINISHED


def _has_room_below(path: Path, depth: int) -> bool:
    return bool(2 * path.ends[depth] - path.starts[depth] <= len(path.candidates))


def _is_new(path: Path, seen: Forms, found: Forms, root: int, depth: int) -> bool:
    """False if the node's form was met before. A whole code is kept in `found`."""
    is_whole = depth == len(path.code)
    # Below a node without symmetry, few nodes are isomorphic, and looking costs too much.
    if not (is_whole or depth == root or path.ties[depth - 1]):
        path.ties[depth] = 0
        return True
    forms = found if is_whole else seen
    path.ties[depth] = write_form(forms, path.code[:depth])
    path.counters[WORK] += _form_work(len(forms.blocks), depth, path.ties[depth])
    return add_form(forms)


def _take_next_branch(path: Path, root: int, depth: int) -> int:
    """Add a word to the deepest node that has one to try. Return the new depth, or -1."""
    while depth >= root and path.branches[depth] == path.ends[depth]:
        depth -= 1
    if depth < root:
        return -1
    path.ends[depth] -= 1
    path.code[depth] = path.candidates[path.ends[depth]]
    return depth + 1


def _begin(task: ExtensionTask, path: Path, given: Array) -> int:
    """Make the node of the given words. Return the work done."""
    depth, slack, end = len(given), task.slack, len(task.words)
    for k in range(depth):
        path.code[k] = given[k]
        for other in given[:k]:
            slack -= task.overlap - ones(given[k] & other)
    if slack < 0:
        end = 0
    for k in range(end):
        path.candidates[k], path.costs[k] = task.words[k], 0
    full, work = _full_positions(task, given), _WORK_A_NODE + end
    for word in given:
        work += 2 * end
        end = _keep_fitting(task, path, 0, end, 0, word, full, slack)
    path.starts[depth], path.ends[depth], path.slacks[depth] = 0, end, slack
    return work


def _descend(task: ExtensionTask, path: Path, depth: int) -> int:
    """Make the node below this one, with the candidate last taken. Return the work done."""
    start, end = path.starts[depth], path.ends[depth]
    slack = path.slacks[depth] - path.costs[end]
    full = _full_positions(task, path.code[: depth + 1])
    path.starts[depth + 1], path.slacks[depth + 1] = end, slack
    path.ends[depth + 1] = _keep_fitting(task, path, start, end, end, path.code[depth], full, slack)
    return int(_WORK_A_NODE + 2 * (end - start))


def _full_positions(task: ExtensionTask, code: Array) -> int:
    full = 0
    for p in range(task.first_capped, task.end_capped):
        with_one = 0
        for word in code:
            with_one += word >> p & 1
        if (with_one if task.bit else len(code) - with_one) >= task.cap:
            full |= 1 << p
    return full


def _keep_fitting(
    task: ExtensionTask, path: Path, start: int, end: int, to: int, word: int, full: int, slack: int
) -> int:
    """Copy the candidates that may still join after this word. Return where the copy ends."""
    at_full = 0 if task.bit else full
    for k in range(start, end):
        candidate = path.candidates[k]
        short = task.overlap - ones(candidate & word)
        cost = path.costs[k] + short
        path.candidates[to], path.costs[to] = candidate, cost
        to += (short >= 0) & (cost <= slack) & ((candidate & full) == at_full)
    return to


def _choose_branches(task: ExtensionTask, path: Path, depth: int) -> int:
    """Set aside one clashing set fewer than there are words missing. Return the work done.

    A code has at most one word of each set, so it must have one of the rest: the branches.
    """
    aside, end, work = path.starts[depth], path.ends[depth], 0
    for missing in range(len(path.code) - depth, 1, -1):
        if end - aside < missing:
            aside = end
            break
        work += _WORK_A_CLASH * (end - aside)
        aside += _gather_clashing(task, path, aside, end)
    path.branches[depth] = aside
    return work


def _gather_clashing(task: ExtensionTask, path: Path, start: int, end: int) -> int:
    """Move some candidates, of which every two clash, to the front. Return how many.

    The others keep their order, in which neighbours are alike. That makes the sets much larger.
    """
    candidates, costs, members = path.candidates, path.costs, path.members
    count, to = 0, end
    for k in range(end - 1, start - 1, -1):
        word, clashes = candidates[k], 0
        while clashes < count and ones(word & members[clashes, 0]) > task.overlap:
            clashes += 1
        if clashes == count and count < len(members):
            members[count, 0], members[count, 1] = word, costs[k]
            count += 1
        else:
            to -= 1
            candidates[to], costs[to] = word, costs[k]
    for k in range(count):
        candidates[start + k], costs[start + k] = members[k, 0], members[k, 1]
    return count


def _form_work(length: int, size: int, ties: int) -> int:
    return 2 * length * (length + size) * (ties + 2)
