"""Concatenation: each symbol of a q-ary outer code becomes a word of a constant-weight code."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations
from math import comb

import numpy as np

from mcwc_search.bounds.parts import Parts, as_parameters
from mcwc_search.constructions.offer import Offer
from mcwc_search.core import limits
from mcwc_search.core.checker import check_code
from mcwc_search.core.code import Array, Code, incidence, position_type
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters, whole
from mcwc_search.designs.field import FiniteField, prime_power

LEXICODE_WORDS = 20_000


def reed_solomon(q: int, length: int, dimension: int) -> Array:
    """The q^dimension words of a Reed-Solomon code, of distance length - dimension + 1.

    The extended codes reach length q + 1, and q + 2 for dimension 3 and even q.

    >>> reed_solomon(2, 3, 2).tolist()
    [[0, 0, 0], [0, 1, 1], [1, 1, 0], [1, 0, 1]]
    """
    q, length, dimension = map(whole, (q, length, dimension))
    field = FiniteField(q)
    if not 1 <= dimension <= length <= _longest(q, dimension):
        raise InputError(
            f"no Reed-Solomon code over GF({q}) has length {length}, dimension {dimension}"
        )
    messages = _messages(q, dimension, length)
    points, values = np.arange(min(q, length)), np.zeros((1, 1), np.int64)
    for coefficient in messages[::-1]:
        values = field.add(field.multiply(values, points), coefficient[:, None])
    # The extensions append the leading coefficient, and then the middle one of a conic.
    return np.column_stack([values, *messages[::-1][: length - len(points)]])


def concatenate(outer: Array | Sequence[Sequence[int]], inner: Code, outer_distance: int) -> Code:
    """M(m,n,d1*d2,w) >= A_q(m,d2), for an inner A(n,d1,w) code of q words or more. Checked."""
    symbols = np.asarray(outer if len({np.shape(word) for word in outer}) == 1 else [])
    if symbols.ndim != 2 or symbols.dtype.kind not in "iu" or not symbols.size:
        raise InputError("the outer code must be a table of whole numbers, a word a row")
    if symbols.min() < 0 or symbols.max() >= len(inner):
        raise InputError(
            f"the outer code's symbols must lie in 0..{len(inner) - 1}, one an inner word"
        )
    copies, one = symbols.shape[1], inner.parameters.with_even_distance()
    parameters = Parameters(
        one.lengths * copies, one.weights * copies, one.distance * whole(outer_distance)
    )
    code = _substitute(symbols, [inner.words] * copies, [one.length] * copies, parameters)
    check_code(code)
    return code


def concatenation_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """An MDS outer code with a symbol for each part, or for each 1 of a word."""
    slots = tuple((1, n // w) for w, n in parts for _ in range(w))
    choices = [(slots, 1)] + [(parts, half) for half in range(1, parts[0][0] + 1)]
    for pieces, half in choices:
        length, dimension = len(pieces), len(pieces) + 1 - -(-u // half)
        if dimension < 1 or any(comb(n, w) > LEXICODE_WORDS for w, n in pieces if half < w):
            continue
        sizes = [n // w if half == w else len(_lexicode(w, n, half)) for w, n in set(pieces)]
        q = min(sizes)
        name = "a parity-check code" if dimension == length - 1 else "a trivial code"
        if 1 < dimension < length - 1:
            q = next((order for order in range(q, 1, -1) if prime_power(order)), 1)
            name = "a Reed-Solomon code"
            if length > _longest(q, dimension):
                continue
        name = f"concatenation with {name} [{length},{dimension}] over {q} symbols"
        name = name if length > 1 else "a greedy code"
        yield Offer(name, q**dimension, partial(_build, parts, u, pieces, half, q, dimension))


def _build(parts: Parts, u: int, pieces: Parts, half: int, q: int, dimension: int) -> Code:
    length = len(pieces)
    if 1 < dimension < length - 1:
        outer = reed_solomon(q, length, dimension)
    else:
        messages = _messages(q, dimension, length)
        outer = np.column_stack([*messages, *[messages.sum(axis=0) % q] * (length - dimension)])
    inner = [
        np.arange(q * w).reshape(q, w) if half == w else _lexicode(w, n, half) for w, n in pieces
    ]
    used = parts if pieces == parts else tuple((w, n // w * w) for w, n in parts)
    return _substitute(outer, inner, [n for _, n in pieces], as_parameters(used, u))


def _substitute(
    outer: Array, inner: list[Array], lengths: list[int], parameters: Parameters
) -> Code:
    starts = np.cumsum([0, *lengths[:-1]])
    pieces = zip(inner, outer.T, starts, strict=True)
    words = np.hstack([words[symbols].astype(np.int64) + start for words, symbols, start in pieces])
    return Code(parameters, words.astype(position_type(parameters.length)))


def _longest(q: int, dimension: int) -> int:
    return q + 1 + (dimension == 3 and q % 2 == 0)


def _messages(q: int, dimension: int, length: int) -> Array:
    limits.require_within("symbols of an outer code", q**dimension * length, limits.FILE_POSITIONS)
    return np.indices((q,) * dimension).reshape(dimension, -1)


@cache
def _lexicode(w: int, n: int, half: int) -> Array:
    """The greedy A(n, 2 * half, w) code."""
    words = np.array(list(combinations(range(n), w)))
    if half == 1:
        return words
    bits, free, chosen = incidence(words, n), np.arange(len(words)), []
    while len(free):
        chosen.append(free[0])
        free = free[bits[:, words[free[0]]][free].sum(axis=1) <= w - half]
    return words[chosen]
