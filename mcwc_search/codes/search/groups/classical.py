"""Generators of the affine and projective groups, as permutations of their natural points.

The groups include the automorphisms of the field, so their maps are semilinear. Most are far too
large to list, and `drawing.py` takes small subgroups of them.

An array of vectors over GF(q) has a column for each vector and a row for each coordinate.
"""

from collections.abc import Iterator
from functools import cache
from math import gcd
from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import FiniteField, prime_power


class Classical(NamedTuple):
    """The generators of one of these groups, in two lists."""

    core: list[Array]
    """These generate the translations of an affine group, or PSL in a projective one."""
    outer: list[Array]
    """Together with `core`, these generate the whole group."""

    @property
    def degree(self) -> int:
        return len(self.core[0])


def spaces(most_points: int) -> Iterator[tuple[int, int]]:
    """The (q, dimension) of each affine space with at most this many points."""
    for q in filter(prime_power, range(2, most_points + 1)):
        dimension = 1
        while q**dimension <= most_points:
            yield q, dimension
            dimension += 1


def projective_points(q: int, dimension: int) -> int:
    """The number of points of the projective space PG(dimension, q)."""
    return sum(q**k for k in range(dimension + 1))


@cache
def metacyclic(modulus: int) -> Classical:
    """The maps x -> ax + b on the integers with this modulus, for each invertible a."""
    points = np.arange(modulus)
    units = [a for a in range(1, modulus) if gcd(a, modulus) == 1]
    return Classical([(points + 1) % modulus], [points * a % modulus for a in units])


@cache
def affine(q: int, dimension: int) -> Classical:
    """The semilinear maps x -> Ax + b on the vectors of GF(q)^dimension.

    >>> affine(8, 1).degree
    8
    """
    field, vectors = FiniteField(q), _all_vectors(q, dimension)
    linear_maps = [*_transvections(field, vectors), *_scaling_and_frobenius(field, vectors)]
    return Classical(
        core=[_indices(q, images) for images in _translations(field, vectors)],
        outer=[_indices(q, images) for images in linear_maps],
    )


@cache
def projective(q: int, dimension: int) -> Classical:
    """The semilinear maps on the points of PG(dimension, q).

    >>> projective(2, 2).degree
    7
    """
    field, vectors = FiniteField(q), _all_vectors(q, dimension + 1)
    vector_count = vectors.shape[1]
    # A point is a line through the origin. We take its vector whose first nonzero entry is 1.
    first_nonzero = (vectors > 0).argmax(axis=0)
    leading_entries = vectors[first_nonzero, np.arange(vector_count)]
    points = vectors[:, leading_entries == 1]
    point_of_vector = np.zeros(vector_count, np.int64)
    for scalar in range(1, q):
        multiples = field.multiply(points, scalar)
        point_of_vector[_indices(q, multiples)] = np.arange(points.shape[1])

    def as_permutation(images: Array) -> Array:
        permutation: Array = point_of_vector[_indices(q, images)]
        return permutation

    return Classical(
        core=list(map(as_permutation, _transvections(field, points))),
        outer=list(map(as_permutation, _scaling_and_frobenius(field, points))),
    )


def _all_vectors(q: int, dimension: int) -> Array:
    return np.indices((q,) * dimension).reshape(dimension, -1)


def _indices(q: int, vectors: Array) -> Array:
    """The index of each vector in `_all_vectors`."""
    dimension = len(vectors)
    return np.asarray(np.ravel_multi_index(tuple(vectors), (q,) * dimension))


def _additive_basis(field: FiniteField) -> list[int]:
    """Elements that generate the field under addition."""
    return [field.characteristic**k for k in range(field.degree)]


def _translations(field: FiniteField, vectors: Array) -> Iterator[Array]:
    """The images of the vectors under maps that generate all translations."""
    for coordinate in range(len(vectors)):
        for step in _additive_basis(field):
            images = vectors.copy()
            images[coordinate] = field.add(vectors[coordinate], step)
            yield images


def _transvections(field: FiniteField, vectors: Array) -> Iterator[Array]:
    """The images of the vectors under maps that generate the special linear group.

    Each adds to one coordinate a multiple of the coordinate before it, or of the last to the first.
    """
    dimension = len(vectors)
    if dimension == 1:
        return
    for coordinate in range(dimension):
        for scalar in _additive_basis(field):
            multiple = field.multiply(vectors[coordinate - 1], scalar)
            images = vectors.copy()
            images[coordinate] = field.add(vectors[coordinate], multiple)
            yield images


def _scaling_and_frobenius(field: FiniteField, vectors: Array) -> Iterator[Array]:
    """The images of the vectors under one or two maps, which extend SL to all semilinear maps.

    The first multiplies the first coordinate by a primitive element. The second is the Frobenius
    map x -> x^p on every coordinate. It is left out for a prime field, where it does nothing.
    """
    scaled = vectors.copy()
    scaled[0] = field.multiply(vectors[0], _primitive_element(field))
    yield scaled
    if field.degree > 1:
        raised = vectors
        for _ in range(field.characteristic - 1):
            raised = field.multiply(raised, vectors)
        yield raised


def _primitive_element(field: FiniteField) -> int:
    """The least element whose powers are all the nonzero elements."""

    def multiplicative_order(element: int) -> int:
        times_element = field.multiply(np.arange(field.order), element).tolist()
        power, exponent = element, 1
        while power != 1:
            power = times_element[power]
            exponent += 1
        return exponent

    nonzero = range(1, field.order)
    return next(element for element in nonzero if multiplicative_order(element) == len(nonzero))
