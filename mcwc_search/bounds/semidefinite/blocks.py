"""The blocks of the semidefinite program in floating point, scaled for the solver.

The exact variables and coefficients range over many orders of magnitude. So each variable is
measured in a unit near its expected size, and each row and column is scaled by a power of two.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array, kron

from mcwc_search.checks.semidefinite_program import Label, Program, block_size
from mcwc_search.core.code import Array
from mcwc_search.core.parts import word_count

# An entry of a unit vector that is smaller than this is a rounding error.
_NOISE = 1e-10


class MatrixBlock(NamedTuple):
    """The checker's block of this label and side, scaled, and without its rows of zeros."""

    label: Label
    side: str
    kept: Array
    """For each row of the checker's block, whether it is kept. The same goes for the columns."""
    exponents: Array
    """Each kept row, and each kept column, has been divided by 2 to this power."""
    matrices: csr_array
    """Row v is the matrix F_v that the scaled variable v multiplies, flattened."""


def variable_units(program: Program) -> Array:
    """The unit of each variable: q for a pair of words, and q^2 for a triple.

    Here 1/q^2 is the number of words at a distance below 2u from a given word, itself included.
    """
    # The objective counts the given word and those that are far enough from it.
    too_near = word_count(program.parts) - program.objective.sum() + 1
    is_pair = program.objective > 0
    units = np.where(is_pair, float(too_near) ** -0.5, 1 / float(too_near))
    units[0] = 1
    return units


def scaled_block(program: Program, units: Array, label: Label, side: str) -> MatrixBlock:
    """The block, scaled so that the largest coefficient in each diagonal entry is near 1."""
    size = block_size(program.parts, label)
    terms = _collected_terms(program, label, side)
    variable = terms.row
    row, column = np.divmod(terms.col, size)
    values = terms.data * units[variable]

    on_diagonal = row == column
    largest_in_diagonal = np.zeros(size)
    np.maximum.at(largest_in_diagonal, row[on_diagonal], abs(values[on_diagonal]))
    # In a semidefinite matrix, a zero on the diagonal makes the whole row zero.
    kept = largest_in_diagonal > 0
    # A diagonal entry is scaled twice, with its row and with its column.
    exponents = np.round(np.log2(largest_in_diagonal[kept]) / 2).astype(int)

    kept_size = len(exponents)
    is_used = kept[row] & kept[column]
    new_index = np.cumsum(kept) - 1
    row, column = new_index[row[is_used]], new_index[column[is_used]]
    values = np.ldexp(values[is_used], -exponents[row] - exponents[column])
    places = (variable[is_used], row * kept_size + column)
    matrices = csr_array((values, places), shape=(len(units), kept_size**2))
    return MatrixBlock(label, side, kept, exponents, matrices)


def _collected_terms(program: Program, label: Label, side: str) -> coo_array:
    """The unscaled F_v, flattened, a row each. Like terms are added up, and zeros are dropped."""
    size = block_size(program.parts, label)
    terms = program.block(label, side)
    places = (terms.variable, terms.row * size + terms.column)
    shape = (len(program.objective), size * size)
    collected = coo_array((terms.coefficient.astype(float), places), shape).tocsr()
    collected.eliminate_zeros()
    return collected.tocoo()


def restricted(block: MatrixBlock, basis: Array) -> csr_array:
    """Q^T F_v Q for each of the block's matrices, flattened. The columns of Q are the basis."""
    q = csr_array(np.where(abs(basis) > _NOISE, basis, 0))
    return block.matrices @ kron(q, q, format="csr")
