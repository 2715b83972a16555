"""Splitting: T(w1,n1;w2,n2;d) >= A(n,d,w) C(n1,w1) C(n2,w2) / C(n,w), for the sums n and w."""

from collections.abc import Iterator, Sequence

import numpy as np

from mcwc_search.codes.derivations.parts import (
    Part,
    from_parts,
    parts_of,
    parts_with,
    rows_of,
)
from mcwc_search.codes.derivations.rule import (
    Arguments,
    DerivationStep,
    Findings,
    Rule,
    average_size,
    each_part,
    without,
)
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Certified, Code, as_code, incidence, supports
from mcwc_search.core.errors import InputError
from mcwc_search.core.frozen_random import FrozenRandom
from mcwc_search.core.parts import Cell, Parts

# Multiplications spent on climbing. More finds better cuts of large codes, and is slower.
CLIMBING_WORK = 300_000_000
# Random cuts to climb from, where the work allows.
RESTARTS = 8


@checks_arguments
def split(code: Code | Certified, weight: int, length: int, part: int = 0) -> Code:
    """Cut a new part (weight, length) off the front of a part, on the best positions found.

    >>> code = Code.from_matrix("A(4,4,2)", [[1, 1, 0, 0], [0, 0, 1, 1]])
    >>> str(split(code, 1, 2).parameters), len(split(code, 1, 2))
    ('M(2,2,4,1)', 2)
    """
    code = as_code(code)
    return _split_at(code, weight, _best_positions(code, weight, length, part), part)


def find_cuts(code: Code, pieces: Parts) -> Findings:
    """For each piece in turn, the best positions found in what is left of the first part."""
    cuts = []
    for part, (weight, length) in enumerate(pieces):
        cuts.append(_best_positions(code, weight, length, part))
        code = _split_at(code, weight, cuts[-1], part)
    return cuts


def cut_off(step: DerivationStep, code: Code, pieces: Parts) -> Code:
    """Cut the pieces off the first part, at the positions that the step has found.

    Positions that were found in another code may keep less than the step promises. That happens
    when a larger code has replaced the source, and then they are sought again.
    """
    if step.found:
        if [len(positions) for positions in step.found] != [length for _, length in pieces]:
            raise InputError("the positions that were found do not fit the parts")
        kept = _cut_at(code, pieces, step.found)
        if len(kept) >= step.promise([len(code)]):
            return kept
    return _cut_at(code, pieces, find_cuts(code, pieces))


def _cut_at(code: Code, pieces: Parts, cuts: Findings) -> Code:
    for part, ((weight, _), positions) in enumerate(zip(pieces, cuts, strict=True)):
        code = _split_at(code, weight, positions, part)
    return code


def _split_at(code: Code, weight: int, positions: Sequence[int], part: int) -> Code:
    """Keep the words with this weight on these positions of a part, which become a new part."""
    bits, length = _bits_to_split(code, weight, len(positions), part), len(positions)
    w, n = code.parameters.parts[part]
    if len(set(positions).intersection(range(n))) != length:
        raise InputError(f"the positions of a split must be distinct and lie in 0..{n - 1}")
    inside = np.isin(np.arange(n), positions)
    kept = bits[:, inside].sum(axis=1) == weight
    parts, bits = rows_of(parts_of(code), kept), bits[kept]
    left, right = supports(bits[:, inside], weight), supports(bits[:, ~inside], w - weight)
    parts[part : part + 1] = [Part(left, length), Part(right, n - length)]
    return from_parts(parts, code.parameters.distance)


def _best_positions(code: Code, weight: int, length: int, part: int) -> list[int]:
    inside = best_cut(_bits_to_split(code, weight, length, part), weight, length)
    return list(np.flatnonzero(inside).tolist())


def _bits_to_split(code: Code, weight: int, length: int, part: int) -> Array:
    """The words of a part as rows of 0 and 1, if it has room for the new part."""
    words = parts_with(code, part)[part].words
    w, n = code.parameters.parts[part]
    if not (0 < length < n and 0 <= weight <= length and 0 <= w - weight <= n - length):
        raise InputError(f"a part ({w},{n}) holds no smaller part ({weight},{length})")
    limits.require_within("bits of a code to split", max(len(code), n) * n, limits.SPLIT_BITS)
    return incidence(words, n)


def best_cut(bits: Array, weight: int, length: int) -> Array:
    """A mask of `length` columns, on which at least the average number of rows has this weight.

    >>> best_cut(np.array([[1, 1, 0, 0], [0, 0, 1, 1]]), 1, 2).tolist()
    [False, True, True, False]
    """
    leading, rng = np.arange(bits.shape[1]) < length, FrozenRandom()
    if _kept(bits, leading, weight) == len(bits):
        return leading
    starts = [leading, _average_or_better(bits, weight, length)]
    swaps = CLIMBING_WORK // (bits.size * bits.shape[1])
    starts += list(leading[rng.permutations(len(leading), min(RESTARTS, swaps // length))])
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


def _first_piece(step: DerivationStep) -> Parts:
    return (step.target.parts[step.arguments[0]],)


RULE = Rule(
    "split",
    rank=60,
    name="a part split in two",
    choices=_pairs,
    sources=_joined,
    words=lambda step, code: cut_off(step, code, _first_piece(step)),
    search=lambda step, code: find_cuts(code, _first_piece(step)),
    size=average_size,
    can_build=lambda target, size: max(size, target.length) * target.length <= limits.SPLIT_BITS,
)
