"""Splitting: T(w1,n1;w2,n2;d) >= A(n,d,w) C(n1,w1) C(n2,w2) / C(n,w), for the sums n and w."""

from collections.abc import Iterator

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, incidence, supports
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import whole
from mcwc_search.core.parts import Cell
from mcwc_search.derivations.parts import (
    Part,
    from_parts,
    parts_with,
    rows_of,
)
from mcwc_search.derivations.rule import Arguments, Rule, average_size, each_part, without

# Multiplications spent on climbing. More finds better cuts of large codes, and is slower.
CLIMBING_WORK = 300_000_000
# Random cuts to climb from, where the work allows.
RESTARTS = 8


def split(code: Code, weight: int, length: int, part: int = 0) -> Code:
    """Cut a new part (weight, length) off the front of a part, on the best positions found.

    >>> code = Code.from_matrix("A(4,4,2)", [[1, 1, 0, 0], [0, 0, 1, 1]])
    >>> str(split(code, 1, 2).parameters), len(split(code, 1, 2))
    ('M(2,2,4,1)', 2)
    """
    parts, weight, length = parts_with(code, part), whole(weight), whole(length)
    w, n = code.parameters.parts[part]
    if not (0 < length < n and 0 <= weight <= length and 0 <= w - weight <= n - length):
        raise InputError(f"a part ({w},{n}) holds no smaller part ({weight},{length})")
    limits.require_within("bits of a code to split", max(len(code), n) * n, limits.SPLIT_BITS)
    bits = incidence(parts[part].words, n)
    inside = best_cut(bits, weight, length)
    kept = bits[:, inside].sum(axis=1) == weight
    parts, bits = rows_of(parts, kept), bits[kept]
    left, right = supports(bits[:, inside], weight), supports(bits[:, ~inside], w - weight)
    parts[part : part + 1] = [Part(left, length), Part(right, n - length)]
    return from_parts(parts, code.parameters.distance)


def best_cut(bits: Array, weight: int, length: int) -> Array:
    """A mask of `length` columns, on which at least the average number of rows has this weight.

    >>> best_cut(np.array([[1, 1, 0, 0], [0, 0, 1, 1]]), 1, 2).tolist()
    [False, True, True, False]
    """
    leading, rng = np.arange(bits.shape[1]) < length, np.random.default_rng(0)
    if _kept(bits, leading, weight) == len(bits):
        return leading
    starts = [leading, _average_or_better(bits, weight, length)]
    swaps = CLIMBING_WORK // (bits.size * bits.shape[1])
    starts += [rng.permutation(leading) for _ in range(min(RESTARTS, swaps // length))]
    cuts = [_climb(bits, start, weight, swaps // len(starts)) for start in starts]
    return max(cuts, key=lambda cut: _kept(bits, cut, weight))


def _kept(bits: Array, inside: Array, weight: int) -> int:
    return int(np.count_nonzero(bits[:, inside].sum(axis=1) == weight))


def _average_or_better(bits: Array, weight: int, length: int) -> Array:
    """Decide each column so that the expected number of rows kept does not fall."""
    width = bits.shape[1]
    log_factorial = np.concatenate([[0], np.cumsum(np.log(np.arange(1, width + 1)))])

    def log_choose(n: Array | int, k: Array | int) -> Array:
        n, k = np.broadcast_arrays(n, k)
        safe = np.clip(k, 0, n)
        ways = log_factorial[n] - log_factorial[safe] - log_factorial[n - safe]
        return np.where(k == safe, ways, -np.inf)

    def expected(columns: int, places: int, ones: Array, wanted: Array) -> float:
        if not 0 <= places <= columns:
            return -1
        ways = log_choose(ones, wanted) + log_choose(columns - ones, places - wanted)
        return float(np.exp(ways - log_choose(columns, places)).sum())

    inside = np.zeros(width, bool)
    ones, wanted = bits.sum(axis=1, dtype=np.int64), np.full(len(bits), weight)
    for index, column in enumerate(bits.T):
        ones, left = ones - column, width - index - 1
        if_taken = expected(left, length - 1, ones, wanted - column)
        if if_taken >= expected(left, length, ones, wanted):
            inside[index], length, wanted = True, length - 1, wanted - column
    return inside


def _climb(bits: Array, inside: Array, weight: int, swaps: int) -> Array:
    """Make the best exchange of a column inside for one outside, while that gains."""
    inside = inside.copy()
    for _ in range(swaps):
        leaving, entering = np.flatnonzero(inside), np.flatnonzero(~inside)
        surplus = bits[:, leaving].sum(axis=1, dtype=np.int64) - weight
        gains = np.zeros((len(leaving), len(entering)))
        # A row with 1 leaving and 0 entering loses a one; with 0 and 1 it gains one.
        for change, (old, new) in ((-1, (1, 0)), (1, (0, 1))):
            worth = (surplus == -change).astype(np.float32) - (surplus == 0)
            rows, worth = bits[worth != 0], worth[worth != 0, None]
            gains += ((rows[:, leaving] == old) * worth).T @ (rows[:, entering] == new)
        if gains.max() <= 0:
            break
        out, into = np.unravel_index(gains.argmax(), gains.shape)
        inside[leaving[out]], inside[entering[into]] = False, True
    return inside


def _pairs(target: Cell) -> Iterator[Arguments]:
    """Two parts, and whether the second is complemented."""
    firsts = each_part(target)
    for i in firsts:
        for j in sorted({i + 1, *firsts}):
            if i < j < len(target.parts):
                yield from ((i, j, 0), (i, j, 1))


def _joined(target: Cell, i: int, j: int, flip: int) -> list[Cell]:
    (w1, n1), (w2, n2) = target.parts[i], target.parts[j]
    return [Cell(((w1 + (n2 - w2 if flip else w2), n1 + n2), *without(target, i, j)), target.u)]


RULE = Rule(
    "split",
    rank=60,
    name="a part split in two",
    choices=_pairs,
    sources=_joined,
    words=lambda step, code: split(code, *step.target.parts[step.arguments[0]]),
    size=average_size,
    can_build=lambda target, size: max(size, target.length) * target.length <= limits.SPLIT_BITS,
)
