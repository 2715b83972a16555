"""The paper's conditions on a square."""

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.square import Square

# The number of each condition in the paper's definitions.
_PLAIN = {"skew": "1", "empty": "2", "pairs": "3", "partition": "4"}
_CONDITIONS = {
    "SAS": _PLAIN,
    "SAS*": _PLAIN | {"partition": "4'"},
    "code": _PLAIN,
    "SFS": _PLAIN | {"hole pairs": "4", "hole rows": "5"},
    "HSAS": _PLAIN | {"hole pairs": "4", "hole rows": "5", "partition": "6"},
}


def check_square(square: Square) -> None:
    """Raise `InvalidError` at the first condition of the paper's definition that fails."""
    spec, v, s = square.spec, square.spec.points, square.spec.rows
    a, b, i, j = np.array(square.words.T, np.int64, order="C")
    i, j = i - v, j - v

    def refuse(condition: str, where: Array, text: str, *values: Array) -> None:
        if where.any():
            breach = text.format(*(value[where.argmax()] for value in values))
            number = _CONDITIONS[spec.kind].get(condition)
            raise InvalidError(f"{spec}{f' breaks condition {number}' if number else ''}: {breach}")

    inside = (np.minimum(a, b) >= 0) & (np.maximum(a, b) < v) & (a != b)
    inside &= (np.minimum(i, j) >= 0) & (np.maximum(i, j) < s)
    refuse("", ~inside, "cell ({},{}) with points {} and {} is no entry of the square", i, j, a, b)
    twice = _repeats(np.minimum(i, j) * s + np.maximum(i, j)) & (i != j)
    refuse("skew", twice, "cells ({0},{1}) and ({1},{0}) hold more than one pair", i, j)
    refuse("empty", i == j, "the diagonal cell ({},{}) is filled", i, j)
    if spec.holes:
        hole = spec.hole_of()
        in_hole = (hole[v + i] >= 0) & (hole[v + i] == hole[v + j])
        refuse("empty", in_hole, "cell ({},{}) lies in a hole and is filled", i, j)
    twice = _repeats(np.minimum(a, b) * v + np.maximum(a, b))
    refuse("pairs", twice, "the pair {{{},{}}} is in more than one cell", a, b)
    if spec.holes:
        in_hole = (hole[a] >= 0) & (hole[a] == hole[b])
        refuse("hole pairs", in_hole, "the pair {{{},{}}} lies in a hole", a, b)

    rows, points = np.concatenate([i, i, j, j]), np.concatenate([a, b, a, b])
    twice = _repeats(rows * v + points)
    again = "row and column {} meet point {} twice"
    if spec.kind == "code":
        refuse("partition", twice, again, rows, points)
        if len(a) != spec.size:
            raise InvalidError(f"{spec}: {len(a)} cells are filled, not {spec.size}")
        return

    index, missed = np.arange(s), v - np.bincount(rows, minlength=s)
    due = np.full(s, v % 2)
    misses = "row and column {} miss {} of the points, not {}"
    if spec.holes:
        own = (hole[v + rows] >= 0) & (hole[v + rows] == hole[points])
        refuse("hole rows", own, "row and column {} meet point {} of their hole", rows, points)
        refuse("hole rows", twice & (hole[v + rows] >= 0), again, rows, points)
        held = hole[v:] >= 0
        due[held] = np.array([h.points for h in spec.holes])[hole[v:][held]]
        refuse("hole rows", held & (missed != due), misses, index, missed, due)
    refuse("partition", twice, again, rows, points)
    if spec.kind == "SAS*":
        due[missed.argmax()] = 3
    refuse("partition", missed != due, misses, index, missed, due)


def _repeats(keys: Array) -> Array:
    """Which of the keys stand more than once."""
    ordered = np.sort(keys)
    return np.isin(keys, ordered[1:][ordered[1:] == ordered[:-1]])
