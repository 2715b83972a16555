"""Splitting a block by the permutations of equal parts that fix its label.

They permute the rows and fix the block. So it maps each joint eigenspace of their Jucys-Murphy
elements to itself, and acts alike on those whose tableaux have one shape. One of each is kept.
"""

from collections import defaultdict
from itertools import compress, product

import numpy as np

from mcwc_search.checks.semidefinite import Label, label_shells
from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts

BlockRow = tuple[int, ...]


def split_bases(parts: Parts, label: Label, kept: Array) -> list[Array]:
    """Matrices Q on the kept rows, such that the block is semidefinite if each Q^T block Q is.

    >>> [q.shape for q in split_bases(((2, 5),) * 3, ((0, 0),) * 3, np.full(27, True))]
    [(27, 1), (27, 8), (27, 10)]
    """
    kinds = list(zip(parts, label, strict=True))
    twins = [[a for a in range(b) if kinds[a] == kind] for b, kind in enumerate(kinds)]
    rows = list(compress(product(*label_shells(parts, label)), kept))
    if not any(twins):
        return [np.eye(len(rows))]
    orbits = defaultdict(list)
    for number, row in enumerate(rows):
        orbits[tuple(sorted(zip(kinds, row, strict=True)))].append(number)
    columns = defaultdict(list)
    for orbit in orbits.values():
        elements = _jucys_murphy([rows[number] for number in orbit], twins)
        # Their eigenvalues are whole numbers below the number of parts, so these weights part them.
        weights = (2.0 * len(parts)) ** np.arange(len(parts))
        for vector in np.linalg.eigh(np.tensordot(weights, elements, 1))[1].T:
            column = np.zeros(len(rows))
            column[orbit] = vector
            columns[tuple(round(vector @ x @ vector) for x in elements)].append(column)
    by_shape = {
        tuple(sorted(zip(kinds, tableau, strict=True))): tableau for tableau in sorted(columns)
    }
    return [np.transpose(columns[tableau]) for tableau in by_shape.values()]


def _jucys_murphy(orbit: list[BlockRow], twins: list[list[int]]) -> Array:
    """For each part, the sum of its transpositions with its earlier twins, acting on the orbit."""
    elements = np.zeros((len(twins), len(orbit), len(orbit)))
    for (number, row), (b, earlier) in product(enumerate(orbit), enumerate(twins)):
        for a in earlier:
            swapped = list(row)
            swapped[a], swapped[b] = row[b], row[a]
            elements[b, number, orbit.index(tuple(swapped))] += 1
    return elements
