"""Splitting a block into smaller ones, by the permutations of equal parts that fix its label.

Call two parts *twins* if they are equal, and the label gives them the same (k, l). Permuting twins
permutes the rows and columns of the block, and leaves the block as it is.

The *Jucys-Murphy element* of a part is the sum of its transpositions with its earlier twins. These
elements commute with each other and with the block, so the block maps each of their joint
eigenspaces to itself. Such a space is known by its eigenvalues, one for each part, which are the
contents of a standard Young tableau. The block acts alike on all spaces whose tableaux have the
same shape, which is when the eigenvalues agree up to their order among twins. So it is enough that
the block is semidefinite on one space of each shape.
"""

from collections import defaultdict
from itertools import compress, product

import numpy as np

from mcwc_search.checks.semidefinite_program import Label, label_shells
from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts

Shell = tuple[int, ...]
"""A row of a block: a half distance for each part."""


def split_bases(parts: Parts, label: Label, kept: Array) -> list[Array]:
    """Matrices Q on the kept rows, such that the block is semidefinite if each Q^T block Q is.

    >>> [q.shape for q in split_bases(((2, 5),) * 3, ((0, 0),) * 3, np.full(27, True))]
    [(27, 1), (27, 8), (27, 10)]
    """
    kinds = list(zip(parts, label, strict=True))
    earlier_twins = [[a for a in range(b) if kinds[a] == kind] for b, kind in enumerate(kinds)]
    rows = list(compress(product(*label_shells(parts, label)), kept))
    if not any(earlier_twins):
        return [np.eye(len(rows))]

    def up_to_twins(by_part: tuple[int, ...]) -> object:
        """A key that two tuples share if they differ only by permuting twins."""
        return tuple(sorted(zip(kinds, by_part, strict=True)))

    # The permutations move each row within a small orbit, so each orbit is diagonalised alone.
    orbits = defaultdict(list)
    for number, row in enumerate(rows):
        orbits[up_to_twins(row)].append(number)
    eigenspaces = defaultdict(list)
    for orbit in orbits.values():
        elements = _jucys_murphy([rows[number] for number in orbit], earlier_twins)
        for vector in _joint_eigenvectors(elements):
            eigenvalues = tuple(round(vector @ element @ vector) for element in elements)
            on_all_rows = np.zeros(len(rows))
            on_all_rows[orbit] = vector
            eigenspaces[eigenvalues].append(on_all_rows)
    one_for_each_shape = {up_to_twins(values): values for values in sorted(eigenspaces)}
    return [np.transpose(eigenspaces[values]) for values in one_for_each_shape.values()]


def _jucys_murphy(orbit: list[Shell], earlier_twins: list[list[int]]) -> Array:
    """The Jucys-Murphy element of each part, as a matrix that acts on the orbit."""
    elements = np.zeros((len(earlier_twins), len(orbit), len(orbit)))
    for number, row in enumerate(orbit):
        for part, twins in enumerate(earlier_twins):
            for twin in twins:
                swapped = list(row)
                swapped[twin], swapped[part] = row[part], row[twin]
                elements[part, number, orbit.index(tuple(swapped))] += 1
    return elements


def _joint_eigenvectors(elements: Array) -> Array:
    """An orthonormal basis of common eigenvectors, a row each.

    With m parts, each eigenvalue is a whole number strictly between -m and m. In the sum of the
    elements with weights 1, 2m, (2m)^2 and so on, they are like the digits of one number. So that
    sum has different eigenvalues on different joint eigenspaces.
    """
    m = len(elements)
    weights = (2.0 * m) ** np.arange(m)
    _, vectors = np.linalg.eigh(np.tensordot(weights, elements, 1))
    return np.transpose(vectors)
