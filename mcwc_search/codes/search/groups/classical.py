"""Generators of the affine and projective groups over finite fields, on their natural points."""

from collections.abc import Iterator
from functools import cache
from math import gcd
from typing import NamedTuple

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import FiniteField, prime_power


class Classical(NamedTuple):
    """`core` generates the translations, or PSL, and `outer` adds the rest of the group."""

    core: list[Array]
    outer: list[Array]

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
    return sum(q**k for k in range(dimension + 1))


@cache
def metacyclic(k: int) -> Classical:
    """The maps x -> ax + b on Z_k."""
    points = np.arange(k)
    return Classical([(points + 1) % k], [points * a % k for a in range(1, k) if gcd(a, k) == 1])


@cache
def affine(q: int, dimension: int) -> Classical:
    """The semilinear maps x -> Ax + b on GF(q)^dimension.

    >>> affine(8, 1).degree
    8
    """
    field, vectors = FiniteField(q), _vectors(q, dimension)
    translations = []
    for axis in range(dimension):
        for step in _basis(field):
            moved = vectors.copy()
            moved[axis] = field.add(moved[axis], step)
            translations.append(moved)
    linear = [*_transvections(field, vectors), *_scalings(field, vectors)]
    return Classical(
        [_numbers(q, moved) for moved in translations], [_numbers(q, moved) for moved in linear]
    )


@cache
def projective(q: int, dimension: int) -> Classical:
    """The semilinear maps on the points of PG(dimension, q).

    >>> projective(2, 2).degree
    7
    """
    field, vectors = FiniteField(q), _vectors(q, dimension + 1)
    leading = vectors[(vectors > 0).argmax(axis=0), np.arange(vectors.shape[1])]
    points = vectors[:, leading == 1]
    point_of = np.zeros(vectors.shape[1], np.int64)
    for scalar in range(1, q):
        point_of[_numbers(q, field.multiply(points, scalar))] = np.arange(points.shape[1])
    return Classical(
        [point_of[_numbers(q, moved)] for moved in _transvections(field, points)],
        [point_of[_numbers(q, moved)] for moved in _scalings(field, points)],
    )


def _basis(field: FiniteField) -> list[int]:
    return [field.characteristic**k for k in range(field.degree)]


def _vectors(q: int, dimension: int) -> Array:
    """All vectors, as columns."""
    return np.indices((q,) * dimension).reshape(dimension, -1)


def _numbers(q: int, vectors: Array) -> Array:
    return np.asarray(np.ravel_multi_index(tuple(vectors), (q,) * len(vectors)))


def _transvections(field: FiniteField, vectors: Array) -> Iterator[Array]:
    """Add a multiple of the next coordinate to one. These generate SL."""
    for axis in range(len(vectors) if len(vectors) > 1 else 0):
        for scalar in _basis(field):
            moved = vectors.copy()
            moved[axis] = field.add(moved[axis], field.multiply(vectors[axis - 1], scalar))
            yield moved


def _scalings(field: FiniteField, vectors: Array) -> Iterator[Array]:
    """Multiply the first coordinate by a primitive element, and apply the Frobenius map."""
    scaled = vectors.copy()
    scaled[0] = field.multiply(vectors[0], _primitive(field))
    yield scaled
    if field.degree > 1:
        raised = vectors
        for _ in range(field.characteristic - 1):
            raised = field.multiply(raised, vectors)
        yield raised


def _primitive(field: FiniteField) -> int:
    def order(element: int) -> int:
        times, value, count = field.multiply(np.arange(field.order), element).tolist(), element, 1
        while value != 1:
            value, count = times[value], count + 1
        return count

    return next(x for x in range(1, field.order) if order(x) == field.order - 1)
