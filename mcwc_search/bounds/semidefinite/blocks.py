"""The blocks of the semidefinite program in floats, scaled for the interior-point method."""

from math import prod
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array, kron

from mcwc_search.checks.semidefinite import Label, Program, label_shells
from mcwc_search.core.code import Array
from mcwc_search.core.parts import word_count

# An entry of a unit vector that is smaller than this is rounding error.
_NOISE = 1e-10


class MatrixBlock(NamedTuple):
    """Of the checker's block, the rows that are `kept`, each divided by 2 to its `exponent`.

    Row v of `matrices` is the matrix that the scaled variable v multiplies, flattened.
    """

    label: Label
    side: str
    kept: Array
    exponents: Array
    matrices: csr_array


def variable_units(program: Program) -> Array:
    """q for a pair and q^2 for a triple, where 1/q^2 words are too near to a given one."""
    near = word_count(program.parts) - program.objective.sum() + 1
    units = np.where(program.objective > 0, float(near) ** -0.5, 1 / float(near))
    units[0] = 1
    return units


def scaled_block(program: Program, units: Array, label: Label, side: str) -> MatrixBlock:
    """The largest coefficient of each diagonal entry comes near 1. Rows of zeros are dropped."""
    size = prod(map(len, label_shells(program.parts, label)))
    row, column, variable, coefficient = program.block(label, side)
    places = (variable, row * size + column)
    whole = coo_array((coefficient.astype(float), places), (len(units), size * size)).tocsr()
    whole.eliminate_zeros()
    terms = whole.tocoo()
    values, (row, column) = terms.data * units[terms.row], np.divmod(terms.col, size)
    largest = np.zeros(size)
    np.maximum.at(largest, row[row == column], abs(values[row == column]))
    kept = largest > 0
    exponents = np.round(np.log2(largest[kept]) / 2).astype(int)
    used, place = kept[row] & kept[column], np.cumsum(kept) - 1
    row, column = place[row[used]], place[column[used]]
    values = np.ldexp(values[used], -exponents[row] - exponents[column])
    places = (terms.row[used], row * len(exponents) + column)
    matrices = csr_array((values, places), (len(units), len(exponents) ** 2))
    return MatrixBlock(label, side, kept, exponents, matrices)


def restricted(block: MatrixBlock, basis: Array) -> csr_array:
    """Q^T F_v Q for each of the block's matrices, where Q is the basis."""
    sparse = csr_array(np.where(abs(basis) > _NOISE, basis, 0))
    return block.matrices @ kron(sparse, sparse, format="csr")
