"""Concatenation, which is Proposition II.1 of the paper: M(m, n, d1*d2, w) >= A_q(m,d2).

Take a q-ary *outer* code of length m and distance d2, and an *inner* code A(n,d1,w) with at least q
words. Replace each symbol of an outer word by the inner word with that number.

We also divide a part into several equal *pieces*, and give each piece a symbol of its own. Pieces
of different weights or lengths have different inner codes, and so alphabets of different sizes.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from math import gcd
from typing import NamedTuple

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.codes.constructions.offer import Offer, can_draw_on_all, cut_down, witnessed_offer
from mcwc_search.codes.constructions.outer_codes import Outer, best_outer, outer_subcode
from mcwc_search.codes.derivations.reduction import restore_witness
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array, Certified, Code, as_code, position_type
from mcwc_search.core.compact.witness import Concatenated, Listed, Witness
from mcwc_search.core.compact.witness_sums import Sums
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts, as_parameters

# Concatenation is not in the catalogue, since it needs the planner to give it inner codes.
KEY = "concatenation"
LABEL = "concatenation"

# The number of inner distances that are tried. More would be slow on heavy parts, and gain little.
INNER_DISTANCES = 12


@checks_arguments
def concatenate(
    outer: Array | Sequence[Sequence[int]], inner: Code | Certified, outer_distance: int
) -> Code:
    """Replace each symbol of a q-ary outer code by the word of an inner code with that number.

    This is Proposition II.1 of Wang, Wei, Shangguan and Ge, "New bounds and constructions for
    multiply constant-weight codes". An outer code of length m and distance d2, with an inner code
    A(n,d1,w), gives a code M(m, n, d1*d2, w).

    Args:
        outer: The outer code, with one word to a row. Its symbols are whole numbers from 0.
        inner: The inner code, or a certificate that holds it. It needs a word for each symbol, and
            may have several parts.
        outer_distance: The least number of places in which two outer words differ.

    Returns:
        The checked code, which has a word for each outer word.

    Raises:
        InputError: If `outer` is not a table of whole numbers, or a symbol has no inner word.
        InvalidError: If the result does not have the distance that the arguments claim.

    Example:
        >>> inner = Code.from_matrix("A(4,4,2)", [[1, 1, 0, 0], [0, 0, 1, 1]])
        >>> concatenate([[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]], inner, outer_distance=2)
        <Code M(3,4,8,2), size 4>
    """
    inner = as_code(inner)
    symbols = _table_of_symbols(outer)
    if symbols.min() < 0 or symbols.max() >= len(inner):
        raise InputError(
            f"the outer code's symbols must lie in 0..{len(inner) - 1}, "
            "since each is the number of a word of the inner code"
        )
    m = symbols.shape[1]
    piece = inner.parameters.with_even_distance()
    parameters = Parameters(piece.lengths * m, piece.weights * m, piece.distance * outer_distance)
    code = _substitute(symbols, [inner.words] * m, [piece.length] * m, parameters)
    check_code(code)
    return code


def _table_of_symbols(outer: Array | Sequence[Sequence[int]]) -> Array:
    have_one_length = len({np.shape(word) for word in outer}) == 1
    if have_one_length:
        symbols = np.asarray(outer)
        if symbols.ndim == 2 and symbols.size > 0 and np.issubdtype(symbols.dtype, np.integer):
            return symbols
    raise InputError("the outer code must be a table of whole numbers, with one word in each row")


def inner_cells(parts: Parts, u: int) -> list[Cell]:
    """Return the cells of the inner codes that are needed if each whole part is one symbol."""
    distinct_parts = dict.fromkeys(parts)
    return [
        Cell((part,), inner_u)
        for inner_u in _inner_half_distances(parts, u)
        for part in distinct_parts
    ]


def concatenation_offers(parts: Parts, u: int, best: Callable[[Cell], Offer]) -> Iterator[Offer]:
    """Offer a code for each way to divide the parts into pieces, and each inner distance.

    `best(cell)` gives the best inner code for a cell. If all parts have weight 1, then the result
    is simply the outer code, with each symbol written as the position of a 1.
    """
    for piece_counts in _piece_counts(parts):
        pieces: Parts = ()
        used_parts: Parts = ()
        for (w, n), count in zip(parts, piece_counts, strict=True):
            piece_length = n // count
            pieces += ((w // count, piece_length),) * count
            used_parts += ((w, piece_length * count),)
        for inner_u in _inner_half_distances(pieces, u):
            inner = {piece: best(Cell((piece,), inner_u)) for piece in dict.fromkeys(pieces)}
            alphabets = tuple(inner[piece].size for piece in pieces)
            outer = best_outer(alphabets, ceil_div(u, inner_u))
            yield _Concatenation(Cell(parts, u), used_parts, pieces, inner_u, inner, outer).offer()


def _piece_counts(parts: Parts) -> Iterator[list[int]]:
    """Yield the numbers of pieces to try for each part. Each number divides the part's weight."""
    weights = [w for w, _ in parts]
    common_divisor = gcd(*weights)
    for count in range(1, common_divisor + 1):
        if common_divisor % count == 0:
            yield [count] * len(parts)
    # Lastly, give each 1 its own piece. For equal weights that was the last case above.
    if max(weights) > common_divisor:
        yield weights


@lru_cache(maxsize=4096)
def _inner_half_distances(pieces: Parts, u: int) -> list[int]:
    """Return the least half distance of the inner codes that each outer distance would need."""
    if len(pieces) < 2:
        return []
    needed = {ceil_div(u, outer_distance) for outer_distance in range(1, len(pieces) + 1)}
    # An inner code has only one word if half its distance is more than its weight.
    least_weight = min(w for w, _ in pieces)
    return sorted(inner_u for inner_u in needed if inner_u <= least_weight)[:INNER_DISTANCES]


class _Concatenation(NamedTuple):
    """One choice of pieces, inner codes and outer code."""

    cell: Cell
    used_parts: Parts
    """The parts that the pieces fill, which are shorter than the cell's if positions are left."""
    pieces: Parts
    inner_u: int
    inner: dict[tuple[int, int], Offer]
    """The inner code for each kind of piece."""
    outer: Outer

    def offer(self) -> Offer:
        is_q_ary = self.cell.weight == len(self.cell.parts)
        name = self.outer.name if is_q_ary else f"concatenation with {self.outer.name}"
        if self.outer.sums:
            witness = partial(self._witness, self.outer.sums)
            offer = witnessed_offer(name, *self.cell, self.outer.size, witness)
        else:
            offer = Offer(name, self.outer.size, self._build)
        # The inner code of a piece of weight 1 is trivial, so a plan does not show it.
        sources = tuple(
            (Cell(((w, n),), self.inner_u), inner) for (w, n), inner in self.inner.items() if w > 1
        )
        buildable = can_draw_on_all(sources)
        return offer._replace(sources=sources, buildable=buildable, subcode=self._subcode)

    def _subcode(self, count: int) -> Offer | None:
        """Concatenate `count` outer words. They need no more words than that of any inner code."""
        inner = {}
        for piece, offer in self.inner.items():
            part = cut_down(Cell((piece,), self.inner_u), offer, count)
            if part is None:
                return None
            inner[piece] = part
        alphabets = tuple(inner[piece].size for piece in self.pieces)
        outer = outer_subcode(alphabets, ceil_div(self.cell.u, self.inner_u), count)
        return self._replace(inner=inner, outer=outer).offer()._replace(buildable=True)

    def _inner_words(self) -> list[Array]:
        """Return the inner words for each piece, building each kind only once."""
        words = {piece: offer.build().words for piece, offer in self.inner.items()}
        return [words[piece] for piece in self.pieces]

    def _build(self) -> Code:
        lengths = [n for _, n in self.pieces]
        parameters = as_parameters(self.used_parts, self.cell.u)
        return _substitute(self.outer.words(), self._inner_words(), lengths, parameters)

    def _witness(self, outer_sums: Callable[[], Sums]) -> Witness:
        outer = outer_sums()
        lengths = [n for _, n in self.pieces]
        # The outer code may have fewer symbols than the inner code has words.
        alphabets = [symbols for _, symbols in outer.parts]
        inner = [
            Listed(length, words[:symbols])
            for length, words, symbols in zip(lengths, self._inner_words(), alphabets, strict=True)
        ]
        return restore_witness(Concatenated(outer, inner), self.used_parts, self.cell.parameters)


def _substitute(
    outer: Array, inner: list[Array], lengths: list[int], parameters: Parameters
) -> Code:
    """Replace each symbol in column i of `outer` by that word of `inner[i]`."""
    starts = np.cumsum([0, *lengths[:-1]])
    positions = position_type(parameters.length)
    supports_by_piece = [
        (start + inner_words[symbols].astype(np.int64)).astype(positions)
        for start, inner_words, symbols in zip(starts, inner, outer.T, strict=True)
    ]
    return Code(parameters, np.hstack(supports_by_piece))
