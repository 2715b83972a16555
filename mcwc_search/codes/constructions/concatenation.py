"""Concatenation: each symbol of a q-ary outer code becomes a word of a constant-weight code."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import gcd
from typing import NamedTuple

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.codes.constructions.offer import Offer, can_draw_on, witnessed_offer
from mcwc_search.codes.constructions.outer_codes import Outer, best_outer
from mcwc_search.codes.derivations.reduction import restore_witness
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Certified, Code, as_code, position_type
from mcwc_search.core.compact.witness import Concatenated, Listed, Witness
from mcwc_search.core.compact.witness_sums import Sums
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts, as_parameters

# Concatenation is not in the catalogue, since it needs the planner to give it inner codes.
KEY = "concatenation"
LABEL = "concatenation"
# Inner distances tried for each cut. More are slow on heavy parts, and gain little.
INNER_DISTANCES = 12


@checks_arguments
def concatenate(
    outer: Array | Sequence[Sequence[int]], inner: Code | Certified, outer_distance: int
) -> Code:
    """M(m,n,d1*d2,w) >= A_q(m,d2), for an inner A(n,d1,w) code of q words or more. Checked."""
    inner = as_code(inner)
    symbols = np.asarray(outer if len({np.shape(word) for word in outer}) == 1 else [])
    if symbols.ndim != 2 or symbols.dtype.kind not in "iu" or not symbols.size:
        raise InputError("the outer code must be a table of whole numbers, a word a row")
    if symbols.min() < 0 or symbols.max() >= len(inner):
        raise InputError(
            f"the outer code's symbols must lie in 0..{len(inner) - 1}, one an inner word"
        )
    copies, one = symbols.shape[1], inner.parameters.with_even_distance()
    parameters = Parameters(
        one.lengths * copies, one.weights * copies, one.distance * outer_distance
    )
    code = _substitute(symbols, [inner.words] * copies, [one.length] * copies, parameters)
    check_code(code)
    return code


def inner_cells(parts: Parts, u: int) -> list[Cell]:
    """The inner codes of whole parts that `concatenation_offers` asks for."""
    halves = _inner_halves(parts, u) if len(parts) > 1 else []
    return [Cell((part,), half) for half in halves for part in dict.fromkeys(parts)]


def concatenation_offers(parts: Parts, u: int, best: Callable[[Cell], Offer]) -> Iterator[Offer]:
    """A symbol for each 1 of a word, for each part, or for each of some equal pieces of the parts.

    `best` gives the inner codes. With parts of weight 1 this is just a q-ary code.
    """
    common = gcd(*(w for w, _ in parts))
    cuts = [[copies] * len(parts) for copies in range(1, common + 1) if common % copies == 0]
    if any(w > common for w, _ in parts):
        cuts.append([w for w, _ in parts])
    for cut in cuts:
        cut_parts = list(zip(parts, cut, strict=True))
        pieces = tuple(piece for (w, n), c in cut_parts for piece in [(w // c, n // c)] * c)
        used = tuple((w, n // c * c) for (w, n), c in cut_parts)
        for half in _inner_halves(pieces, u) if len(pieces) > 1 else []:
            inner = {piece: best(Cell((piece,), half)) for piece in dict.fromkeys(pieces)}
            outer = best_outer(tuple(inner[piece].size for piece in pieces), -(-u // half))
            yield _Concatenation(Cell(parts, u), used, pieces, half, inner, outer).offer()


class _Concatenation(NamedTuple):
    """The `pieces` fill the `used` parts, which may be shorter than those of the cell."""

    cell: Cell
    used: Parts
    pieces: Parts
    half: int
    inner: dict[tuple[int, int], Offer]
    outer: Outer

    def offer(self) -> Offer:
        name, size = self.outer.name, self.outer.size
        if self.cell.weight > len(self.cell.parts):
            name = f"concatenation with {name}"
        offer = Offer(name, size, self._build)
        if sums := self.outer.sums:
            offer = witnessed_offer(name, *self.cell, size, partial(self._witness, sums))
        inner = self.inner.items()
        sources = tuple((Cell((piece,), self.half), code) for piece, code in inner if piece[0] > 1)
        return offer._replace(sources=sources, buildable=all(can_draw_on(*s) for s in sources))

    def _inner_words(self) -> list[Array]:
        words = {piece: offer.build().words for piece, offer in self.inner.items()}
        return [words[piece] for piece in self.pieces]

    def _build(self) -> Code:
        lengths, parameters = [n for _, n in self.pieces], as_parameters(self.used, self.cell.u)
        return _substitute(self.outer.words(), self._inner_words(), lengths, parameters)

    def _witness(self, sums: Callable[[], Sums]) -> Witness:
        outer = sums()
        symbols = zip(self.pieces, self._inner_words(), outer.parts, strict=True)
        inner = [Listed(n, words[:alphabet]) for (_, n), words, (_, alphabet) in symbols]
        return restore_witness(Concatenated(outer, inner), self.used, self.cell.parameters)


def _inner_halves(pieces: Parts, u: int) -> list[int]:
    """The least half distance of the inner codes that each outer distance needs."""
    halves = {-(-u // outer_distance) for outer_distance in range(1, len(pieces) + 1)}
    lightest = min(w for w, _ in pieces)
    return sorted(half for half in halves if half <= lightest)[:INNER_DISTANCES]


def _substitute(
    outer: Array, inner: list[Array], lengths: list[int], parameters: Parameters
) -> Code:
    starts = np.cumsum([0, *lengths[:-1]])
    pieces = zip(inner, outer.T, starts, strict=True)
    words = np.hstack([words[symbols].astype(np.int64) + start for words, symbols, start in pieces])
    return Code(parameters, words.astype(position_type(parameters.length)))
