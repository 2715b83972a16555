"""Splitting: T(w1,n1;w2,n2;d) >= A(n,d,w) C(n1,w1) C(n2,w2) / C(n,w), for n1 + n2 = n, w1 + w2 = w.

Choose n1 of the positions as a new part, and keep the words that have w1 ones there. The inequality
is the average over all choices, and `../best_cut.py` searches for a good one.

The arguments are the indices of the two parts in the target, and then 1 if the second of them is
complemented after the split, or 0 if it is not.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from mcwc_search.codes.derivations.best_cut import best_cut
from mcwc_search.codes.derivations.parts import (
    Part,
    from_parts,
    parts_of,
    require_part,
    select_words,
)
from mcwc_search.codes.derivations.rule import (
    Arguments,
    DerivationStep,
    Findings,
    Rule,
    average_size,
    each_part,
    other_parts,
)
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Certified, Code, as_code, incidence, supports
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Cell, Parts


@checks_arguments
def split(code: Code | Certified, weight: int, length: int, part: int = 0) -> Code:
    """Split one part in two, and keep the words that have the right weight in both.

    A search chooses which positions form the first of the two new parts. It keeps at least as many
    words as a random choice does on average.

    Args:
        code: A code, or a certificate that holds one.
        weight: The weight of the first new part. The second has the rest of the old weight.
        length: The length of the first new part. The second has the rest of the positions.
        part: The index of the part to split, counted from 0.

    Returns:
        A code of the same distance, in which the two new parts stand in place of the old one.

    Raises:
        InputError: If the code has no such part, the new parts do not fit in it, or the code is too
            large to split.

    Example:
        >>> code = Code.from_matrix("A(4,4,2)", [[1, 1, 0, 0], [0, 0, 1, 1]])
        >>> split(code, weight=1, length=2)
        <Code M(2,2,4,1), size 2>
    """
    code = as_code(code)
    positions = _best_positions(code, weight, length, part)
    return _split_at(code, weight, positions, part)


def find_cuts(code: Code, pieces: Parts) -> Findings:
    """Find good positions for splitting these (weight, length) pieces off the first part in turn.

    The positions of each piece are counted within what the earlier pieces have left of the part.
    """
    cuts = []
    for part, (weight, length) in enumerate(pieces):
        positions = _best_positions(code, weight, length, part)
        cuts.append(positions)
        code = _split_at(code, weight, positions, part)
    return cuts


def cut_off(step: DerivationStep, code: Code, pieces: Parts) -> Code:
    """Split the pieces off the first part, at the positions that the step holds if it has any.

    If a larger code has replaced the source since those positions were found, they may keep fewer
    words than the step promises. The search is then run again.
    """
    if step.found:
        if [len(positions) for positions in step.found] != [length for _, length in pieces]:
            raise InputError("the stored positions of a split do not have the lengths of the parts")
        kept = _cut_at(code, pieces, step.found)
        if len(kept) >= step.promise([len(code)]):
            return kept
    return _cut_at(code, pieces, find_cuts(code, pieces))


def _cut_at(code: Code, pieces: Parts, cuts: Findings) -> Code:
    for part, (piece, positions) in enumerate(zip(pieces, cuts, strict=True)):
        weight, _ = piece
        code = _split_at(code, weight, positions, part)
    return code


def _split_at(code: Code, weight: int, positions: Sequence[int], part: int) -> Code:
    """Make these positions of a part a new part, and keep the words with this weight there."""
    length = len(positions)
    bits = _bits_to_split(code, weight, length, part)
    w, n = code.parameters.parts[part]
    is_chosen = np.isin(np.arange(n), positions)
    if is_chosen.sum() != length:
        raise InputError(f"the positions of a split must be distinct and lie in 0..{n - 1}")
    is_kept = bits[:, is_chosen].sum(axis=1) == weight
    kept_bits = bits[is_kept]
    first = Part(supports(kept_bits[:, is_chosen], weight), length)
    second = Part(supports(kept_bits[:, ~is_chosen], w - weight), n - length)
    parts = select_words(parts_of(code), is_kept)
    parts[part : part + 1] = [first, second]
    return from_parts(parts, code.parameters.distance)


def _best_positions(code: Code, weight: int, length: int, part: int) -> list[int]:
    cut = best_cut(_bits_to_split(code, weight, length, part), weight, length)
    return [int(position) for position in np.flatnonzero(cut)]


def _bits_to_split(code: Code, weight: int, length: int, part: int) -> Array:
    """Check that the split is possible, and return the part's words as rows of 0 and 1."""
    require_part(code, part)
    w, n = code.parameters.parts[part]
    first_fits = 0 < length < n and 0 <= weight <= length
    second_fits = 0 <= w - weight <= n - length
    if not (first_fits and second_fits):
        raise InputError(
            f"a part of weight {w} and length {n} holds no smaller part "
            f"of weight {weight} and length {length}"
        )
    limits.require_within("bits of a code to split", _matrix_bits(len(code), n), limits.SPLIT_BITS)
    return incidence(parts_of(code)[part].words, n)


def _matrix_bits(size: int, n: int) -> int:
    """The search needs a matrix of the words by the n positions, and one of n by n."""
    return max(size, n) * n


def _pairs_of_parts(target: Cell) -> Iterator[Arguments]:
    """Yield the arguments for each two parts, leaving out pairs that equal an earlier pair."""
    distinct = each_part(target)
    for first in distinct:
        # The next part may equal the first, and is then not among the distinct ones.
        for second in sorted({first + 1, *distinct}):
            if first < second < len(target.parts):
                yield first, second, 0
                yield first, second, 1


def _sources(target: Cell, first: int, second: int, complemented: int) -> list[Cell]:
    w1, n1 = target.parts[first]
    w2, n2 = target.parts[second]
    if complemented:
        w2 = n2 - w2
    return [Cell(((w1 + w2, n1 + n2), *other_parts(target, first, second)), target.u)]


def _first_piece(step: DerivationStep) -> Parts:
    first = step.arguments[0]
    return (step.target.parts[first],)


RULE = Rule(
    "split",
    rank=60,
    name="a part split in two",
    choices=_pairs_of_parts,
    sources=_sources,
    words=lambda step, code: cut_off(step, code, _first_piece(step)),
    search=lambda step, code: find_cuts(code, _first_piece(step)),
    size=average_size,
    can_build=lambda target, sizes: _matrix_bits(sizes[0], target.length) <= limits.SPLIT_BITS,
)
