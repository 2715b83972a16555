"""The Plotkin bounds, which count the distances of all pairs of words in two ways."""

from mcwc_search.bounds.parts import Parts, excess

_DESCENT = 100_000


def continuous_plotkin_bound(parts: Parts, u: int) -> int | None:
    """floor(u/b) for b > 0. This is also the third Johnson bound.

    >>> continuous_plotkin_bound(((1, 4),) * 6, 5)
    10
    """
    numerator, denominator = excess(parts, u)
    return u * denominator // numerator if numerator > 0 else None


def discrete_plotkin_bound(parts: Parts, u: int) -> int | None:
    """The largest M with M*b(M) <= u, where b(M) allows for whole numbers of ones in a column.

    >>> discrete_plotkin_bound(((1, 4),) * 6, 5)
    9
    """
    most = continuous_plotkin_bound(parts, u)
    if most is None:
        return None
    # Every size passed over is impossible, so to stop early only weakens the bound.
    for size in range(most, max(0, most - _DESCENT), -1):
        if sum(column_pairs(size, size * w, n) for w, n in parts) >= u * size * (size - 1):
            break
    return size


def column_pairs(size: int, all_ones: int, n: int) -> int:
    """The most pairs of a 0 and a 1 within n columns, which is with the ones spread evenly."""
    ones, fuller = divmod(all_ones, n)
    return fuller * (ones + 1) * (size - ones - 1) + (n - fuller) * ones * (size - ones)
