"""Complementing and reordering parts, which changes no distance.

To *reduce* a code, drop each part that is all zeros or all ones, complement each *heavy* part (one
with w > n/2), and sort the parts. To *restore* it is to undo that. The constructions and the atlas
deal only in reduced codes. The same two changes are defined here for a permutation of the
positions, and for a witness, which is the short description of a large code.
"""

from collections.abc import Sequence

from mcwc_search.codes.derivations.parts import (
    Part,
    constant_part,
    from_parts,
    parts_of,
    require_part,
)
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code, incidence, supports
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_changes import Flipped, Moved
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts, as_parameters
from mcwc_search.core.permutations import Permutation


@checks_arguments
def complement(code: Code | Certified, part: int = 0) -> Code:
    """Exchange 0 and 1 in one part of every word. This changes no distance.

    Args:
        code: A code, or a certificate that holds one.
        part: The index of the part, counted from 0.

    Returns:
        The code in which that part has weight n - w instead of w.

    Raises:
        InputError: If the code has no such part, or the new weight is past the limit.

    Example:
        >>> code = Code.from_matrix("A(5,4,2)", [[1, 1, 0, 0, 0], [0, 0, 1, 1, 0]])
        >>> complement(code).to_matrix().tolist()
        [[0, 0, 1, 1, 1], [1, 1, 0, 0, 1]]
    """
    code = as_code(code)
    require_part(code, part)
    parts = parts_of(code)
    parts[part] = complemented(parts[part])
    return from_parts(parts, code.parameters.distance)


def complemented(part: Part) -> Part:
    weight = part.length - part.weight
    limits.require_within("the weight of a word", weight, limits.WORD_WEIGHT)
    is_zero = incidence(part.words, part.length) == 0
    return Part(supports(is_zero, weight), part.length)


@checks_arguments
def reorder(code: Code | Certified, order: Sequence[int]) -> Code:
    """Put the parts of a code in another order. This changes no distance.

    Args:
        code: A code, or a certificate that holds one.
        order: The indices of the parts, counted from 0, in the order in which they are wanted.

    Returns:
        The code whose part i is part `order[i]` of the given code.

    Raises:
        InputError: If `order` does not name each part exactly once.

    Example:
        >>> code = Code.from_matrix("T(1,2;2,3;2)", [[1, 0, 0, 1, 1]])
        >>> reorder(code, [1, 0]).to_matrix().tolist()
        [[0, 1, 1, 1, 0]]
    """
    code = as_code(code)
    parts = parts_of(code)
    if sorted(order) != list(range(len(parts))):
        raise InputError(f"the order must name each of the parts 0..{len(parts) - 1} once")
    return from_parts([parts[index] for index in order], code.parameters.distance)


def reduced_order(parameters: Parameters) -> list[int]:
    """Return, for each reduced part in turn, the index of the part that it comes from."""
    reduced_parts = {
        index: (min(w, n - w), n) for index, (w, n) in enumerate(parameters.parts) if 0 < w < n
    }
    return sorted(reduced_parts, key=reduced_parts.__getitem__)


def reduce_code(code: Code) -> Code:
    """Return the same code on its reduced parts."""
    given = parts_of(code)
    parts = []
    for index in reduced_order(code.parameters):
        part = given[index]
        is_heavy = 2 * part.weight > part.length
        parts.append(complemented(part) if is_heavy else part)
    if not parts:
        # A code needs at least one part, so it keeps one position that is always 0.
        parts.append(constant_part(len(code), weight=0, length=1))
    return from_parts(parts, code.parameters.distance)


def restore(code: Code, parameters: Parameters) -> Code:
    """Take a code on the reduced parts of `parameters` to the parts as they are given there.

    If a part of the code is too short, it is first lengthened by zeros.
    """
    reduced_parts = dict(zip(reduced_order(parameters), parts_of(code), strict=False))
    parts = []
    for index, (w, n) in enumerate(parameters.parts):
        if index in reduced_parts:
            part = Part(reduced_parts[index].words, n)
            parts.append(part if part.weight == w else complemented(part))
        else:
            parts.append(constant_part(len(code), w, n))
    return from_parts(parts, parameters.distance)


def reduce_permutation(images: Permutation, parameters: Parameters) -> Permutation | None:
    """Return what a permutation does to the positions of the reduced parts.

    Return None if it moves one of those positions into a part that reducing drops.
    """
    positions = _original_positions(parameters)
    reduced_position = {position: index for index, position in enumerate(positions)}
    if any(images[position] not in reduced_position for position in positions):
        return None
    return tuple(reduced_position[images[position]] for position in positions)


def restore_permutation(images: Permutation, parameters: Parameters) -> Permutation:
    """Undo `reduce_permutation`. The positions of the dropped parts are fixed."""
    positions = _original_positions(parameters)
    restored = list(range(parameters.length))
    for position, image in zip(positions, images, strict=True):
        restored[position] = positions[image]
    return tuple(restored)


def _original_positions(parameters: Parameters) -> list[int]:
    """Return, for each position of the reduced code in turn, the position that it comes from."""
    spans = parameters.spans
    return [position for part in reduced_order(parameters) for position in spans[part]]


def reduce_witness(witness: Witness, parameters: Parameters) -> Witness:
    """Do to a witness what `reduce_code` does to its code."""
    cell = Cell.of(parameters)
    if list(cell.parts) == parameters.parts:
        return witness
    if heavy_runs := _heavy_runs(parameters):
        witness = Flipped(witness, cell.weight, heavy_runs)
    moves = _restoring_moves(cell.parts, parameters)
    moves_back = [(target, count, start) for start, count, target in moves]
    return Moved(witness, cell.length, cell.weight, moves_back)


def restore_witness(witness: Witness, parts: Parts, parameters: Parameters) -> Witness:
    """Do to a witness on these parts what `restore` does to its code."""
    if list(parts) == parameters.parts:
        return witness
    witness = Moved(witness, parameters.length, witness.weight, _restoring_moves(parts, parameters))
    if heavy_runs := _heavy_runs(parameters):
        witness = Flipped(witness, parameters.weight, heavy_runs)
    return witness


def _restoring_moves(parts: Parts, parameters: Parameters) -> list[tuple[int, int, int]]:
    """Return for each reduced part its start, its length, and its start when it is restored."""
    # Only the positions matter here, so any distance will do.
    reduced_spans = as_parameters(parts, u=1).spans
    restored_spans = parameters.spans
    return [
        (span.start, len(span), restored_spans[index].start)
        for span, index in zip(reduced_spans, reduced_order(parameters), strict=False)
    ]


def _heavy_runs(parameters: Parameters) -> list[tuple[int, int]]:
    """Return the start and the length of each part that has more ones than zeros."""
    return [
        (span.start, len(span))
        for span, w in zip(parameters.spans, parameters.weights, strict=True)
        if 2 * w > len(span)
    ]
