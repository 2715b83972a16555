"""The solver's matrix arithmetic, and above all the Schur matrix, which is most of its work.

With Z the dual of a block and W the inverse of its slack, the Schur matrix is

    H[v, x] = sum over the blocks of trace(F_v Z F_x W).

We call Z F_x W + W F_x Z the *image* of F_x. It is symmetric, like F_v, so H[v, x] is the sum of
the products of their upper triangles, with the diagonal halved. H is formed a *strip* of columns
at a time. Blocks of one size are *stacked* in one array, so that NumPy treats them all at once.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import coo_array, csr_array, hstack

from mcwc_search.core.code import Array
from mcwc_search.core.progress import require_time

# The number of variables in a strip. The images of more would not stay in the processor's cache.
_STRIP = 32
# Images by a Kronecker product are quicker if a block has at most this many entries for each
# variable. The product may take at most this many bytes.
_KRONECKER_ENTRIES_PER_VARIABLE = 1.5
_KRONECKER_BYTES = 2**27

StripImages = Callable[[int], Array]
"""Given the number of a strip, a row for each of its variables: the triangles of its images."""


class Stack:
    """Several blocks of one size.

    Attributes:
        shape: The number of blocks, and their numbers of rows and of columns.
        matrices: Row v holds the F_v of all the blocks, flattened. F_0 is the constant term.
        triangles: The same without F_0, as upper triangles with the diagonal halved.
    """

    def __init__(self, matrices: csr_array, size: int) -> None:
        variables, entries = matrices.shape
        count = entries // size**2
        self.shape = (count, size, size)
        self.matrices = matrices
        self.identity = np.broadcast_to(np.eye(size), self.shape)
        self._triangle = np.triu_indices(size)
        self._triangle_length = size * (size + 1) // 2
        self.triangles = self._halved_triangles()
        kronecker_fits = 8 * count * self._triangle_length**2 <= _KRONECKER_BYTES
        is_small = size**2 <= _KRONECKER_ENTRIES_PER_VARIABLE * variables
        self._uses_kronecker = kronecker_fits and is_small
        self._strips = self._triangle_strips() if self._uses_kronecker else self._matrix_strips()

    def blocks_at(self, y: Array) -> Array:
        """The sum of y_v F_v."""
        return np.reshape(y @ self.matrices, self.shape)

    def traces(self, z: Array) -> Array:
        """trace(F_v Z) for each variable v."""
        return np.asarray(self.matrices @ z.ravel())

    def images(self, z: Array, w: Array) -> StripImages:
        if self._uses_kronecker:
            return self._images_by_kronecker_product(z, w)
        return self._images_by_multiplying(z, w)

    def _halved_triangles(self) -> csr_array:
        count, size, _ = self.shape
        i, j = self._triangle
        block_starts = size**2 * np.arange(count)
        triangles = self.matrices[1:, np.add.outer(block_starts, i * size + j).ravel()]
        column_is_diagonal = np.tile(i == j, count)
        triangles.data[column_is_diagonal[triangles.indices]] /= 2
        return triangles

    # For large blocks, each image is found by multiplying its three matrices.

    def _matrix_strips(self) -> list[csr_array]:
        """For each variable, its F_v of all blocks as one block-diagonal matrix."""
        count, size, _ = self.shape
        terms = self.matrices[1:].tocoo()
        row = terms.col // size
        block = terms.col // size**2
        column = block * size + terms.col % size
        return _in_strips(terms, row, column, height=count * size, width=count * size)

    def _images_by_multiplying(self, z: Array, w: Array) -> StripImages:
        count, size, _ = self.shape
        i, j = self._triangle

        def images(strip: int) -> Array:
            f_w = (self._strips[strip] @ w.reshape(-1, size)).reshape(-1, *self.shape)
            z_f_w = (z @ f_w).reshape(-1, count, size * size)
            # W F Z is the transpose of Z F W.
            triangles = z_f_w.take(i * size + j, axis=2) + z_f_w.take(j * size + i, axis=2)
            return np.reshape(triangles, (len(z_f_w), -1))

        return images

    # For small blocks, we write down once the linear map from the triangle of F to that of its
    # image. It is the symmetric Kronecker product of Z and W.

    def _triangle_strips(self) -> list[csr_array]:
        """For each variable, a row for each block that holds just the triangle of that block."""
        count, _, _ = self.shape
        terms = self.triangles.tocoo()
        block = terms.col // self._triangle_length
        width = count * self._triangle_length
        return _in_strips(terms, block, terms.col, height=count, width=width)

    def _images_by_kronecker_product(self, z: Array, w: Array) -> StripImages:
        count, size, _ = self.shape
        i, j = self._triangle
        length = self._triangle_length
        # The entry (a, b) of F adds Z[a,i] W[b,j] + Z[a,j] W[b,i] + W[a,i] Z[b,j] + W[a,j] Z[b,i]
        # to the entry (i, j) of the image. `left` and `right` hold the factors of these four terms.
        z_i, z_j = z.take(i, axis=2), z.take(j, axis=2)
        w_i, w_j = w.take(i, axis=2), w.take(j, axis=2)
        left, right = np.stack([z_i, z_j, w_i, w_j]), np.stack([w_j, w_i, z_j, z_i])
        kronecker = np.empty((count, length, length))
        # Row a of the triangle begins at its diagonal entry, and has the entries b >= a.
        for a, start in enumerate(np.flatnonzero(i == j)):
            rows = kronecker[:, start : start + size - a]
            # The letters are t for the term, s for the block, b, and e for the entry (i, j).
            np.einsum("tse,tsbe->sbe", left[:, :, a], right[:, :, a:], out=rows)
        of_all_blocks = kronecker.reshape(-1, length)
        return lambda strip: (self._strips[strip] @ of_all_blocks).reshape(-1, count * length)


def _in_strips(
    terms: coo_array, row: Array, column: Array, height: int, width: int
) -> list[csr_array]:
    """Give each variable a matrix, and set those of each strip one above another.

    `terms` has a row for each variable. Each term goes to its `row` and `column` of that matrix.
    """
    variables = terms.shape[0]
    places = (terms.row * height + row, column)
    one_above_another = csr_array((terms.data, places), shape=(variables * height, width))
    strip_height = _STRIP * height
    starts = range(0, variables * height, strip_height)
    return [one_above_another[start : start + strip_height] for start in starts]


class Schur:
    """Forms the Schur matrix of these stacks."""

    def __init__(self, stacks: Sequence[Stack]) -> None:
        self.stacks = stacks
        self.triangles = hstack([stack.triangles for stack in stacks], format="csr")

    def lower_triangle(self, zs: Sequence[Array], ws: Sequence[Array], deadline: float) -> Array:
        """H, for the Z and W of each stack. Only the lower triangle is whole."""
        images = [stack.images(z, w) for stack, z, w in zip(self.stacks, zs, ws, strict=True)]
        variables, entries = self.triangles.shape
        h = np.zeros((variables, variables), order="F")
        for strip, first in enumerate(range(0, variables, _STRIP)):
            require_time(deadline)
            columns = np.empty((entries, min(_STRIP, variables - first)))
            np.concatenate([of_stack(strip).T for of_stack in images], out=columns)
            h[first:, first : first + _STRIP] = self._triangles_from(first) @ columns
        return h

    def _triangles_from(self, first: int) -> csr_array:
        """`triangles[first:]`, put together by hand since slicing would copy the data."""
        whole = self.triangles
        start = whole.indptr[first]
        rows = csr_array((whole.shape[0] - first, whole.shape[1]))
        rows.data = whole.data[start:]
        rows.indices = whole.indices[start:]
        rows.indptr = whole.indptr[first:] - start
        return rows
