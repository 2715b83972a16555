"""Blocks of one size, side by side, and the Schur matrix, which is most of the solver's work."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import csr_array, hstack

from mcwc_search.core.code import Array
from mcwc_search.core.progress import require_time

# The variables whose columns of the Schur matrix are formed together. More leave the cache.
_STRIP = 32
# Kronecker products pay if a block has at most so many entries for each variable, and they fit.
_KRONECKER_ENTRIES, _KRONECKER_BYTES = 1.5, 2**27


class Stack:
    """A matrix F_v for each variable v, where F_0 is the constant. Each has the same few blocks."""

    def __init__(self, matrices: csr_array, size: int) -> None:
        count = matrices.shape[1] // size**2
        self.shape = (count, size, size)
        self.matrices = matrices
        self.identity = np.broadcast_to(np.eye(size), self.shape)
        self._upper = np.triu_indices(size)
        flat = np.ravel_multi_index(self._upper, (size, size))
        self.triangles = self.matrices[1:, (size**2 * np.arange(count)[:, None] + flat).ravel()]
        """The upper triangles, with the diagonal halved, and without F_0."""
        self.triangles.data[np.tile(np.equal(*self._upper), count)[self.triangles.indices]] /= 2
        fits = 8 * count * len(flat) ** 2 <= _KRONECKER_BYTES
        self._is_small = fits and size**2 <= _KRONECKER_ENTRIES * matrices.shape[0]
        if self._is_small:
            terms, width = self.triangles.tocoo(), len(flat)
            rows, self._height = terms.col // width, count
            columns = terms.col
        else:
            terms, width = self.matrices[1:].tocoo(), size
            rows, self._height = terms.col // size, count * size
            columns = terms.col // size**2 * size + terms.col % size
        spread = csr_array(
            (terms.data, (terms.row * self._height + rows, columns)),
            (terms.shape[0] * self._height, count * width),
        )
        step = _STRIP * self._height
        self._strips = [spread[first : first + step] for first in range(0, spread.shape[0], step)]

    def combined(self, y: Array) -> Array:
        """The sum of y_v F_v."""
        return np.reshape(y @ self.matrices, self.shape)

    def traces(self, z: Array) -> Array:
        """trace(F_v Z) for each v."""
        return np.asarray(self.matrices @ z.ravel())

    def images(self, z: Array, w: Array) -> Callable[[int], Array]:
        """For a strip's number, a row for each of its v: the triangles of Z F_v W + W F_v Z."""
        (count, size, _), (i, j) = self.shape, self._upper

        def directly(strip: int) -> Array:
            image = z @ (self._strips[strip] @ w.reshape(-1, size)).reshape(-1, *self.shape)
            image = image.reshape(-1, count, size * size)
            upper = image.take(i * size + j, 2) + image.take(j * size + i, 2)
            return np.reshape(upper, (len(image), -1))

        if not self._is_small:
            return directly
        zi, zj, wi, wj = z.take(i, 2), z.take(j, 2), w.take(i, 2), w.take(j, 2)
        left, right = np.stack([zi, zj, wi, wj]), np.stack([wj, wi, zj, zi])
        kronecker = np.empty((count, len(i), len(i)))
        for row, first in enumerate(np.flatnonzero(i == j)):
            out = kronecker[:, first : first + size - row]
            np.einsum("kbe,kbje->bje", left[:, :, row], right[:, :, row:], out=out)
        flat = kronecker.reshape(-1, len(i))
        return lambda strip: (self._strips[strip] @ flat).reshape(-1, count * len(i))


class Schur:
    """H[v,x] = trace(F_v Z F_x W), summed over the stacks."""

    def __init__(self, stacks: Sequence[Stack]) -> None:
        self.stacks = stacks
        self.triangles = hstack([stack.triangles for stack in stacks], format="csr")

    def lower_triangle(self, zs: Sequence[Array], ws: Sequence[Array], deadline: float) -> Array:
        images = [stack.images(z, w) for stack, z, w in zip(self.stacks, zs, ws, strict=True)]
        count, entries = self.triangles.shape
        h = np.zeros((count, count), order="F")
        for strip, first in enumerate(range(0, count, _STRIP)):
            require_time(deadline)
            columns = np.empty((entries, min(_STRIP, count - first)))
            np.concatenate([image(strip).T for image in images], out=columns)
            h[first:, first : first + _STRIP] = self._rows_from(first) @ columns
        return h

    def _rows_from(self, first: int) -> csr_array:
        """A view, since a slice would copy."""
        whole, start = self.triangles, self.triangles.indptr[first]
        rows = csr_array((whole.shape[0] - first, whole.shape[1]))
        rows.data, rows.indices, rows.indptr = (
            whole.data[start:],
            whole.indices[start:],
            whole.indptr[first:] - start,
        )
        return rows
