"""Choosing the positions at which to split a part, so that many words are kept.

The words are the rows of a matrix of 0 and 1. A *cut* is a set of `length` columns, given as a
boolean mask, and it *keeps* the rows that have exactly `weight` ones in those columns.

The atlas entries of earlier releases do not store their cuts, and are rebuilt by this search. So it
must always find the same cuts, and a better search would have to be added beside it.
"""

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.frozen_random import FrozenRandom

# The multiplications spent on hill climbing. More would find better cuts of large codes.
CLIMBING_WORK = 300_000_000
# The climb also starts from this many random cuts, if the work allows.
RESTARTS = 8


def best_cut(bits: Array, weight: int, length: int) -> Array:
    """Return the best cut found. It keeps at least as many rows as a random cut does on average.

    >>> best_cut(np.array([[1, 1, 0, 0], [0, 0, 1, 1]]), 1, 2).tolist()
    [False, True, True, False]
    """
    width = bits.shape[1]
    first_columns = np.arange(width) < length
    if _rows_kept(bits, first_columns, weight) == len(bits):
        return first_columns
    # Finding the best exchange takes about one multiplication for each row and pair of columns.
    exchanges = CLIMBING_WORK // (bits.size * width)
    restarts = min(RESTARTS, exchanges // length)
    random_cuts = first_columns[FrozenRandom().permutations(width, restarts)]
    starts = [first_columns, _average_or_better(bits, weight, length), *random_cuts]
    cuts = [_climb(bits, start, weight, exchanges // len(starts)) for start in starts]
    return max(cuts, key=lambda cut: _rows_kept(bits, cut, weight))


def _rows_kept(bits: Array, cut: Array, weight: int) -> int:
    return int(np.count_nonzero(bits[:, cut].sum(axis=1) == weight))


def _average_or_better(bits: Array, weight: int, length: int) -> Array:
    """Find a cut that is at least average, by the method of conditional expectations.

    Each column in turn is taken or left. We choose whichever keeps more rows on average, if the
    rest of the cut is then drawn at random from the later columns.
    """
    width = bits.shape[1]
    log_factorial = np.concatenate([[0], np.cumsum(np.log(np.arange(1, width + 1)))])

    def log_choose(n: Array | int, k: Array | int) -> Array:
        """Return log C(n,k), which is minus infinity unless 0 <= k <= n."""
        n, k = np.broadcast_arrays(n, k)
        k_in_range = np.clip(k, 0, n)
        logarithm = log_factorial[n] - log_factorial[k_in_range] - log_factorial[n - k_in_range]
        return np.where(k == k_in_range, logarithm, -np.inf)

    def expected_rows(columns: int, drawn: int, ones: Array, needed: Array) -> float:
        """Return the expected number of rows kept, or -1 if so many columns cannot be drawn.

        Each row has `ones` in the `columns`, and is kept if `needed` of them are among those drawn.
        """
        if not 0 <= drawn <= columns:
            return -1
        log_good_draws = log_choose(ones, needed) + log_choose(columns - ones, drawn - needed)
        return float(np.exp(log_good_draws - log_choose(columns, drawn)).sum())

    cut = np.zeros(width, bool)
    columns_to_take = length
    later_ones = bits.sum(axis=1, dtype=np.int64)
    needed = np.full(len(bits), weight)
    for index, column in enumerate(bits.T):
        later_columns = width - index - 1
        later_ones = later_ones - column
        if_taken = expected_rows(later_columns, columns_to_take - 1, later_ones, needed - column)
        if_left = expected_rows(later_columns, columns_to_take, later_ones, needed)
        if if_taken >= if_left:
            cut[index] = True
            columns_to_take -= 1
            needed = needed - column
    return cut


def _climb(bits: Array, start: Array, weight: int, exchanges: int) -> Array:
    """Repeatedly make the best exchange of a column in the cut for one outside, while it gains."""
    cut = start.copy()
    for _ in range(exchanges):
        inside, outside = np.flatnonzero(cut), np.flatnonzero(~cut)
        gains = _gains_of_exchanges(bits, inside, outside, weight)
        if gains.max() <= 0:
            break
        leaving, entering = np.unravel_index(gains.argmax(), gains.shape)
        cut[inside[leaving]] = False
        cut[outside[entering]] = True
    return cut


def _gains_of_exchanges(bits: Array, inside: Array, outside: Array, weight: int) -> Array:
    """Return a matrix of the rows gained if column `inside[i]` is exchanged for `outside[j]`."""
    weight_inside = bits[:, inside].sum(axis=1, dtype=np.int64)
    is_kept = weight_inside == weight
    gains = np.zeros((len(inside), len(outside)))
    # An exchange changes a row's weight in the cut only if the row's two bits differ.
    for leaving_bit, entering_bit in ((1, 0), (0, 1)):
        would_be_kept = weight_inside - leaving_bit + entering_bit == weight
        # Such a change is worth 1 if it wins the row, and -1 if it loses the row.
        worth = would_be_kept.astype(np.float32) - is_kept
        matters = worth != 0
        rows = bits[matters]
        worth_by_leaving = np.where(rows[:, inside] == leaving_bit, worth[matters, None], 0)
        gains += worth_by_leaving.T @ (rows[:, outside] == entering_bit)
    return gains
